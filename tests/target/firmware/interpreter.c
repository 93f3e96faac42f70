// Runs the plan on standard input as real tasks and interrupt handlers. It only raises interrupts
// and makes calls: the NVIC and the kernel decide who runs.
#include "kernel/cortex_m/cortex_m.h"
#include "kernel/cortex_m/registers.h"
#include "kernel/semaphore.h"
#include "tests/target/firmware/board.h"
#include "tests/target/firmware/recorder.h"
#include "tests/target/firmware/slots.h"
#include "tests/target/plan.h"

enum {
    STACK_BYTES = 4096
};

static struct {
    plan plan;
    kernel kernel;
    kernel_level levels[PLAN_MAX_LEVELS];
    uint32_t level_words[KERNEL_LEVEL_WORDS(PLAN_MAX_LEVELS)];
    kernel_semaphore semaphores[PLAN_MAX_SEMAPHORES];
    cortex_m_task tasks[PLAN_MAX_TASKS];
    char stacks[PLAN_MAX_TASKS][STACK_BYTES];
    int32_t timer_interrupts;
} run;

static void run_steps(plan_steps steps);

static void note_return(event_op op, int32_t target, kernel_result result)
{
    const kernel_semaphore *semaphore = &run.semaphores[target];
    bool counts = !semaphore_kind_is_mutex(semaphore->kind) && !semaphore_is_deleted(semaphore);
    recorder_return(op, target, result, counts ? (int32_t)semaphore_count(semaphore) : NONE);
}

static void run_take(const plan_step *step)
{
    int64_t timeout_ticks = step->amount == PLAN_FOREVER ? KERNEL_FOREVER : step->amount;
    kernel_result result =
        semaphore_take(&run.kernel, &run.semaphores[step->target], timeout_ticks);
    note_return(OP_TAKE, step->target, result);
    run_steps(result == RESULT_OK ? step->body : step->otherwise);
}

static kernel_result give(kernel_semaphore *semaphore)
{
    int32_t interrupt = recorder_actor() - run.plan.task_count;
    bool wants_switch = false;
    if (interrupt >= 0 && run.plan.interrupts[interrupt].forgets_yield)
        return semaphore_give_without_yield(&run.kernel, semaphore, &wants_switch);
    return semaphore_give(&run.kernel, semaphore);
}

static void run_step(const plan_step *step)
{
    if (step->action != PLAN_GIVE && step->action != PLAN_REPEAT)
        slots_await_interrupts();
    switch ((plan_action)step->action) {
    case PLAN_WORK:
        for (int32_t left = step->amount; left > 0; left--)
            slots_work();
        break;
    case PLAN_SLEEP:
        task_sleep(&run.kernel, step->amount);
        break;
    case PLAN_YIELD:
        task_yield(&run.kernel);
        break;
    case PLAN_TAKE:
        run_take(step);
        break;
    case PLAN_GIVE:
        note_return(OP_GIVE, step->target, give(&run.semaphores[step->target]));
        break;
    case PLAN_RESET:
        semaphore_reset(&run.kernel, &run.semaphores[step->target], (uint32_t)step->amount);
        note_return(OP_RESET, step->target, RESULT_OK);
        break;
    case PLAN_DELETE:
        semaphore_delete(&run.kernel, &run.semaphores[step->target]);
        note_return(OP_DELETE, step->target, RESULT_OK);
        break;
    case PLAN_SET_PRIORITY:
        task_set_priority(&run.kernel, &run.tasks[step->target].task, step->amount);
        break;
    case PLAN_REPEAT:
        for (int32_t done = 0; step->amount == PLAN_FOREVER || done < step->amount; done++)
            run_steps(step->body);
        break;
    }
}

static void run_steps(plan_steps steps)
{
    for (int32_t index = 0; index < steps.count; index++)
        run_step(&run.plan.steps[steps.first + index]);
}

static void run_task(void *argument)
{
    const plan_task *task = argument;
    run_steps(task->steps);
    for (int64_t release_tick = task->start_tick; task->period_ticks;) {
        release_tick += task->period_ticks;
        task_sleep_until(&run.kernel, release_tick, SLEEP_PERIOD);
        run_steps(task->steps);
    }
}

void board_spare_handler(void)
{
    int32_t index = (int32_t)(SCB->interrupt_state & SCB_ACTIVE_EXCEPTION) -
                    BOARD_FIRST_INTERRUPT_EXCEPTION - BOARD_FIRST_SPARE_INTERRUPT;
    int32_t interrupted = recorder_actor();
    recorder_run(run.plan.task_count + index);
    run_steps(run.plan.interrupts[index].steps);
    cortex_m_leave_handler();
    slots_await_interrupts();
    recorder_run(interrupted);
}

static int32_t times_due(const plan_interrupt *interrupt, int32_t now)
{
    if (interrupt->period_slots)
        return now >= interrupt->start_slot &&
               (now - interrupt->start_slot) % interrupt->period_slots == 0;
    int32_t times = 0;
    for (int32_t index = 0; index < interrupt->raise_count; index++)
        times += run.plan.raise_slots[interrupt->first_raise + index] == now;
    return times;
}

static void raise_interrupt(int32_t index)
{
    uint32_t bit = UINT32_C(1) << (BOARD_FIRST_SPARE_INTERRUPT + index);
    recorder_add(NVIC->set_pending[0] & bit ? EVENT_LOST : EVENT_RAISE, run.plan.task_count + index,
                 NONE);
    NVIC->set_pending[0] = bit;
}

static void begin_slot(bool is_tick)
{
    slots_meet(recorder_actor() == NONE);
    int32_t now = slots_now();
    if (now == run.plan.duration_slots)
        board_exit(OUTCOME_DONE);
    if (is_tick)
        cortex_m_systick_handler();
    for (int32_t index = 0; index < run.plan.task_count; index++)
        if (now == run.plan.tasks[index].start_tick * run.plan.tick_slots)
            task_start(&run.kernel, &run.tasks[index].task);
    for (int32_t index = 0; index < run.plan.interrupt_count; index++)
        for (int32_t left = times_due(&run.plan.interrupts[index], now); left > 0; left--)
            raise_interrupt(index);
}

void board_systick_handler(void)
{
    begin_slot(true);
}

// SysTick begins the slots that fall on a tick.
void board_timer0_handler(void)
{
    BOARD_TIMER0->clear_interrupt = 1;
    int32_t count = run.timer_interrupts++;
    if (count == 0 || count % run.plan.tick_slots != 0)
        begin_slot(false);
}

static void create_semaphore(int32_t id)
{
    const plan_semaphore *declared = &run.plan.semaphores[id];
    semaphore_init(&run.semaphores[id], &(semaphore_config){.id = id,
                                                            .kind = (semaphore_kind)declared->kind,
                                                            .initial = (uint32_t)declared->initial,
                                                            .limit = (uint32_t)declared->limit,
                                                            .is_fifo = declared->is_fifo,
                                                            .has_ceiling = declared->has_ceiling,
                                                            .ceiling = declared->ceiling});
}

int main(void)
{
    board_read(&run.plan, sizeof run.plan);
    kernel_config config = {.traits = kernel_traits_at((size_t)run.plan.kernel_index),
                            .observer = &recorder_observer,
                            .levels = run.levels,
                            .level_words = run.level_words,
                            .level_count = run.plan.level_count,
                            .cooperative_count = run.plan.cooperative_count,
                            .top_priority = run.plan.top_priority,
                            .protocol = (kernel_protocol)run.plan.protocol,
                            .slice_ticks = (uint32_t)run.plan.slice_ticks};
    cortex_m_init(&run.kernel, &config);
    for (int32_t id = 0; id < run.plan.semaphore_count; id++)
        create_semaphore(id);
    for (int32_t id = 0; id < run.plan.task_count; id++) {
        plan_task *task = &run.plan.tasks[id];
        task_init(&run.kernel, &run.tasks[id].task, id, task->priority);
        cortex_m_task_prepare(&run.tasks[id], run.stacks[id], STACK_BYTES, run_task, task);
    }
    for (int32_t index = 0; index < run.plan.interrupt_count; index++)
        cortex_m_enable_interrupt((uint32_t)(BOARD_FIRST_SPARE_INTERRUPT + index),
                                  (uint8_t)run.plan.interrupts[index].nvic_priority);
    slots_start();
    cortex_m_start((uint32_t)run.plan.tick_slots * PLAN_SLOT_CYCLES);
    board_spin();
}
