#include "kernel/port.h"
#include "kernel/cortex_m/cortex_m.h"
#include "kernel/cortex_m/registers.h"

// The stack of a task that does not have the CPU.
typedef struct {
    uint32_t r3_to_r11[9]; // r3 only keeps the stack aligned to 8 bytes
    uint32_t exception_return;
    exception_frame frame;
} saved_context;

_Static_assert(sizeof(saved_context) == CORTEX_M_CONTEXT_BYTES, "the header states this size");

#define RETURN_TO_PROCESS_STACK UINT32_C(0xFFFFFFFD)
#define XPSR_THUMB (UINT32_C(1) << 24)

// An ISR gets no argument, so it has to find the kernel here.
static struct {
    kernel *kernel;
    void *idle_stack_pointer;
} cpu;

uint32_t port_mask(kernel *k)
{
    (void)k;
    uint32_t before;
    __asm__ volatile("mrs %0, primask\n"
                     "cpsid i"
                     : "=r"(before)
                     :
                     : "memory");
    return before;
}

// Without the barrier the caller could run on for a few instructions before a requested switch.
void port_unmask(kernel *k, uint32_t before)
{
    (void)k;
    __asm__ volatile("msr primask, %0\n"
                     "isb"
                     :
                     : "r"(before)
                     : "memory");
}

void port_request_switch(kernel *k)
{
    (void)k;
    SCB->interrupt_state = SCB_SET_PENDSV;
    __asm__ volatile("dsb" ::: "memory");
}

void port_pause(kernel *k)
{
    (void)k;
    __asm__ volatile("cpsie i\n"
                     "isb\n"
                     "cpsid i" ::
                         : "memory");
}

bool port_in_handler(kernel *k)
{
    (void)k;
    uint32_t exception;
    __asm__ volatile("mrs %0, ipsr" : "=r"(exception));
    return exception != 0;
}

void port_halt(kernel *k)
{
    port_mask(k);
    for (;;)
        cortex_m_sleep();
}

static void **stack_pointer_of(kernel_task *task)
{
    return task ? &CONTAINER_OF(task, cortex_m_task, task)->stack_pointer : &cpu.idle_stack_pointer;
}

__attribute__((used)) static void *swap_stacks(void *stack_pointer)
{
    // An ISR that came between PendSV's entry and its mask may have asked again. This switch
    // answers that too, and a second one would cost an equal task its turn.
    SCB->interrupt_state = SCB_CLEAR_PENDSV;
    *stack_pointer_of(cpu.kernel->running) = stack_pointer;
    return *stack_pointer_of(kernel_switch(cpu.kernel));
}

// Bit 2 of lr is clear for idle, whose context stays on the main stack while tasks run.
__attribute__((naked)) void cortex_m_pendsv_handler(void)
{
    __asm__ volatile("cpsid i\n"
                     "tst lr, #4\n"
                     "ittee eq\n"
                     "pusheq {r3-r11, lr}\n"
                     "moveq r0, sp\n"
                     "mrsne r0, psp\n"
                     "stmdbne r0!, {r3-r11, lr}\n"
                     "bl swap_stacks\n"
                     "ldmia r0!, {r3-r11, lr}\n"
                     "tst lr, #4\n"
                     "ite eq\n"
                     "moveq sp, r0\n"
                     "msrne psp, r0\n"
                     "cpsie i\n"
                     "bx lr");
}

void cortex_m_systick_handler(void)
{
    kernel_tick(cpu.kernel);
}

void cortex_m_leave_handler(void)
{
    kernel_leave_handler(cpu.kernel);
}

void cortex_m_enable_interrupt(uint32_t number, uint8_t priority)
{
    NVIC->priority[number] = priority;
    NVIC->set_enable[number / 32] = UINT32_C(1) << (number % 32);
}

static void end_task(void)
{
    task_exit(cpu.kernel);
}

void cortex_m_task_prepare(cortex_m_task *task, void *stack, size_t stack_bytes,
                           void (*entry)(void *argument), void *argument)
{
    size_t unaligned_bytes = ((uintptr_t)stack + stack_bytes) % 8;
    if (stack_bytes < unaligned_bytes + sizeof(saved_context))
        kernel_fault(cpu.kernel, FAULT_OUT_OF_RANGE, NULL);
    task->stack_pointer = (char *)stack + stack_bytes - unaligned_bytes - sizeof(saved_context);
    *(saved_context *)task->stack_pointer =
        (saved_context){.exception_return = RETURN_TO_PROCESS_STACK,
                        .frame = {.r0 = (uintptr_t)argument,
                                  .lr = (uintptr_t)end_task,
                                  .pc = (uintptr_t)entry & ~(uintptr_t)1,
                                  .xpsr = XPSR_THUMB}};
}

void cortex_m_init(kernel *k, const kernel_config *config)
{
    port_mask(k);
    cpu.kernel = k;
    SCB->configuration |= SCB_ALIGN_STACK; // off after reset on the first revisions of the core
    SCB->pendsv_priority = UINT8_MAX;
    SCB->systick_priority = 0;
    kernel_init(k, config);
}

void cortex_m_start(uint32_t tick_cycles)
{
    if (tick_cycles < 2 || tick_cycles > CORTEX_M_MAX_TICK_CYCLES)
        kernel_fault(cpu.kernel, FAULT_OUT_OF_RANGE, NULL);
    SYSTICK->reload = tick_cycles - 1;
    SYSTICK->current = 0;
    SYSTICK->control = SYSTICK_ENABLE | SYSTICK_INTERRUPTS | SYSTICK_CPU_CLOCK;
    port_unmask(cpu.kernel, 0);
}

void cortex_m_sleep(void)
{
    __asm__ volatile("wfi");
}
