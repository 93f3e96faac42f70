// Tasks and two nested timer interrupts pass tokens as fast as they can, and count every result.
#include "tests/target/stress.h"
#include "kernel/cortex_m/cortex_m.h"
#include "kernel/cortex_m/registers.h"
#include "kernel/semaphore.h"
#include "tests/target/firmware/board.h"

enum {
    TASK_COUNT = 8,
    LEVEL_COUNT = 5,
    STACK_BYTES = 1024,
    STACK_PAINT = 0xA5,
    POOL_TOKENS = 2,
    TICK_CYCLES = 5003,
    SLOW_CYCLES = 3001,
    FAST_MIN_CYCLES = 40,
    FAST_SPREAD_CYCLES = 2000,
    WIND_DOWN_TICKS = 200,
    EXCEPTION_PENDSV = 14,
    EXCEPTION_SYSTICK = 15,
    XPSR_EXCEPTION = 0x1FF,
};

// A task or a handler. Each keeps its own counts, so that counting needs no masking.
typedef struct {
    stress_tally tallies[STRESS_SEMAPHORE_COUNT];
    uint32_t random;
} actor;

typedef struct {
    cortex_m_task cpu;
    actor self;
    void (*round)(actor *self);
    uint8_t stack[STACK_BYTES];
} worker;

static struct {
    stress_request request;
    stress_report report;
    kernel kernel;
    kernel_level levels[LEVEL_COUNT];
    uint32_t level_words[KERNEL_LEVEL_WORDS(LEVEL_COUNT)];
    kernel_semaphore semaphores[STRESS_SEMAPHORE_COUNT];
    worker workers[TASK_COUNT];
    actor fast, slow;
    uint32_t interrupts, ticks_since_stop;
    bool switch_is_asked;
    volatile bool is_stopping, is_locked;
} run;

extern char board_pause_start[], board_unmask_start[], board_kernel_start[], board_kernel_end[];

// The linker puts these two between the port and the kernel.
void __real_port_request_switch(kernel *k);
kernel_task *__real_kernel_switch(kernel *k);

void __wrap_port_request_switch(kernel *k)
{
    run.switch_is_asked = true;
    __real_port_request_switch(k);
}

kernel_task *__wrap_kernel_switch(kernel *k)
{
    run.report.unasked_switches += !run.switch_is_asked;
    run.switch_is_asked = false;
    return __real_kernel_switch(k);
}

static uint32_t random_below(actor *self, uint32_t bound)
{
    self->random = self->random * 1664525 + 1013904223;
    return (self->random >> 12) % bound;
}

static bool take(actor *self, stress_semaphore which, int64_t timeout_ticks)
{
    kernel_result result = semaphore_take(&run.kernel, &run.semaphores[which], timeout_ticks);
    self->tallies[which].taken += result == RESULT_OK;
    self->tallies[which].timeouts += result == RESULT_TIMEOUT;
    return result == RESULT_OK;
}

static void give(actor *self, stress_semaphore which)
{
    self->tallies[which].given += semaphore_give(&run.kernel, &run.semaphores[which]) == RESULT_OK;
}

static void dawdle(actor *self)
{
    for (volatile uint32_t left = random_below(self, 40); left > 0; left--)
        continue;
}

static void borrow(actor *self, int64_t timeout_ticks)
{
    if (take(self, STRESS_POOL, timeout_ticks))
        give(self, STRESS_POOL);
}

static void poll(actor *self)
{
    take(self, STRESS_EVENTS, 0);
    take(self, STRESS_EVENTS, 0);
    give(self, STRESS_EVENTS);
    take(self, STRESS_FLAG, 0);
    borrow(self, 0);
}

static void consume(actor *self)
{
    take(self, STRESS_EVENTS, 1);
}

static void await_flag(actor *self)
{
    take(self, STRESS_FLAG, KERNEL_FOREVER);
}

static void hold_lock(actor *self)
{
    if (!take(self, STRESS_LOCK, random_below(self, 2) ? 1 : KERNEL_FOREVER))
        return;
    if (run.is_locked)
        run.report.lock_overlaps++;
    run.is_locked = true;
    if (random_below(self, 16) == 0)
        task_sleep(&run.kernel, 2);
    dawdle(self);
    run.is_locked = false;
    give(self, STRESS_LOCK);
}

static void contend(actor *self)
{
    if (take(self, STRESS_POOL, 1)) {
        hold_lock(self);
        give(self, STRESS_POOL);
    }
    if (random_below(self, 4) == 0)
        give(self, STRESS_EVENTS);
    task_yield(&run.kernel);
}

static void barge_in(actor *self)
{
    task_sleep(&run.kernel, 1);
    hold_lock(self);
    take(self, STRESS_EVENTS, 0);
}

// The flag's waiter never ends, so a flag that is still set at the end is a wake-up that was lost.
static void work(void *argument)
{
    worker *task = argument;
    while (!run.is_stopping || task->round == await_flag)
        task->round(&task->self);
}

static void signal_something(actor *self)
{
    uint32_t choice = random_below(self, 8);
    bool wants_switch = false;
    if (choice == 0)
        self->tallies[STRESS_EVENTS].given +=
            semaphore_give_without_yield(&run.kernel, &run.semaphores[STRESS_EVENTS],
                                         &wants_switch) == RESULT_OK;
    else if (choice <= 2)
        give(self, STRESS_EVENTS);
    else if (choice == 3)
        give(self, STRESS_FLAG);
    else if (choice == 4)
        take(self, STRESS_EVENTS, 0);
    else
        borrow(self, 0);
    cortex_m_leave_handler();
}

static stress_landing landing_of(const exception_frame *frame)
{
    uint32_t exception = frame->xpsr & XPSR_EXCEPTION;
    if (exception == EXCEPTION_PENDSV)
        return LANDED_IN_SWITCH;
    if (frame->pc < (uintptr_t)board_pause_start || frame->pc >= (uintptr_t)board_kernel_end)
        return LANDED_OUTSIDE;
    if (exception)
        return exception == EXCEPTION_SYSTICK ? LANDED_IN_TICK : LANDED_IN_HANDLER_CALL;
    if (frame->pc < (uintptr_t)board_unmask_start)
        return LANDED_BLOCKING;
    return frame->pc < (uintptr_t)board_kernel_start ? LANDED_AT_UNMASK : LANDED_IN_CALL;
}

// The gap is random, so that the interrupt cannot fall into step with the tasks. It is sometimes
// long, so that waits time out too.
__attribute__((used)) static void fast_interrupt(const exception_frame *frame)
{
    run.report.landings[landing_of(frame)]++;
    signal_something(&run.fast);
    uint32_t spread = random_below(&run.fast, 128) ? FAST_SPREAD_CYCLES : 6 * TICK_CYCLES;
    BOARD_TIMER0->value = FAST_MIN_CYCLES + random_below(&run.fast, spread);
    BOARD_TIMER0->clear_interrupt = 1;
    if (++run.interrupts == run.request.interrupts) {
        BOARD_TIMER0->control = BOARD_TIMER1->control = 0;
        run.is_stopping = true;
    }
}

__attribute__((naked)) void board_timer0_handler(void)
{
    __asm__ volatile("tst lr, #4\n"
                     "ite eq\n"
                     "moveq r0, sp\n"
                     "mrsne r0, psp\n"
                     "b fast_interrupt");
}

void board_timer1_handler(void)
{
    BOARD_TIMER1->clear_interrupt = 1;
    signal_something(&run.slow);
}

static void add_tallies(const actor *from)
{
    for (int which = 0; which < STRESS_SEMAPHORE_COUNT; which++) {
        stress_tally *total = &run.report.tallies[which];
        total->given += from->tallies[which].given;
        total->taken += from->tallies[which].taken;
        total->timeouts += from->tallies[which].timeouts;
    }
}

static void add_worker(const worker *task)
{
    const kernel_task *state = &task->cpu.task;
    add_tallies(&task->self);
    run.report.unfinished_tasks += task->round != await_flag && state->state != TASK_ENDED;
    run.report.boosted_tasks += state->priority != state->base;
    uint32_t used_bytes = STACK_BYTES;
    while (used_bytes > 0 && task->stack[STACK_BYTES - used_bytes] == STACK_PAINT)
        used_bytes--;
    if (used_bytes > run.report.most_stack_bytes)
        run.report.most_stack_bytes = used_bytes;
}

void board_systick_handler(void)
{
    cortex_m_systick_handler();
    if (!run.is_stopping || ++run.ticks_since_stop < WIND_DOWN_TICKS)
        return;
    add_tallies(&run.fast);
    add_tallies(&run.slow);
    for (int index = 0; index < TASK_COUNT && run.workers[index].round; index++)
        add_worker(&run.workers[index]);
    for (int which = 0; which < STRESS_SEMAPHORE_COUNT; which++)
        run.report.tallies[which].left = semaphore_count(&run.semaphores[which]);
    board_write(&run.report, sizeof run.report);
    board_exit(OUTCOME_DONE);
}

static void create_semaphores(void)
{
    static const semaphore_config configs[STRESS_SEMAPHORE_COUNT] = {
        [STRESS_EVENTS] = {.kind = SEMAPHORE_COUNTING, .limit = UINT32_MAX},
        [STRESS_FLAG] = {.kind = SEMAPHORE_BINARY, .limit = 1},
        [STRESS_POOL] = {.kind = SEMAPHORE_COUNTING, .initial = POOL_TOKENS, .limit = POOL_TOKENS},
        [STRESS_LOCK] = {.kind = SEMAPHORE_MUTEX},
    };
    for (int which = 0; which < STRESS_SEMAPHORE_COUNT; which++) {
        semaphore_init(&run.semaphores[which], &configs[which]);
        run.report.tallies[which].given = semaphore_count(&run.semaphores[which]);
    }
}

static void start_worker(int32_t id, kernel_priority priority, void (*round)(actor *self))
{
    worker *task = &run.workers[id];
    task->round = round;
    task->self.random = run.fast.random ^ random_below(&run.fast, UINT32_MAX);
    __builtin_memset(task->stack, STACK_PAINT, STACK_BYTES);
    task_init(&run.kernel, &task->cpu.task, id, priority);
    cortex_m_task_prepare(&task->cpu, task->stack, STACK_BYTES, work, task);
    task_start(&run.kernel, &task->cpu.task);
}

static void start_workers(void)
{
    static const struct {
        kernel_priority priority;
        void (*round)(actor *self);
    } roles[TASK_COUNT] = {{0, contend}, {0, contend}, {0, contend},    {1, barge_in},
                           {2, consume}, {2, consume}, {3, await_flag}, {4, barge_in}};
    for (int32_t id = 0; id < TASK_COUNT; id++)
        start_worker(id, roles[id].priority, roles[id].round);
}

int main(void)
{
    board_read(&run.request, sizeof run.request);
    cortex_m_init(&run.kernel,
                  &(kernel_config){.traits = kernel_traits_at(run.request.kernel_index),
                                   .levels = run.levels,
                                   .level_words = run.level_words,
                                   .level_count = LEVEL_COUNT,
                                   .protocol = PROTOCOL_INHERIT,
                                   .slice_ticks = 1});
    run.fast.random = run.request.seed;
    run.slow.random = ~run.request.seed;
    create_semaphores();
    if (run.request.only_polls)
        start_worker(0, 0, poll);
    else
        start_workers();
    SCB->systick_priority = 0x40; // so that the fast interrupt lands in the tick too
    cortex_m_enable_interrupt(BOARD_TIMER0_INTERRUPT, 0);
    cortex_m_enable_interrupt(BOARD_TIMER1_INTERRUPT, 0x80);
    board_start_watchdog(run.request.interrupts * 2 * FAST_SPREAD_CYCLES + BOARD_CLOCK_HZ);
    board_start_timer(BOARD_TIMER0, FAST_SPREAD_CYCLES);
    board_start_timer(BOARD_TIMER1, SLOW_CYCLES);
    cortex_m_start(TICK_CYCLES);
    board_spin();
}
