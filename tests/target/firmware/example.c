// The least that runs on a board: a timer interrupt gives a semaphore, and a task takes it.
#include "kernel/behaviour.h"
#include "kernel/cortex_m/cortex_m.h"
#include "tests/target/firmware/board.h"

enum {
    LEVEL_COUNT = 4
};

static kernel rtos;
static kernel_level levels[LEVEL_COUNT];
static uint32_t level_words[KERNEL_LEVEL_WORDS(LEVEL_COUNT)];
static kernel_semaphore sample_ready;
static cortex_m_task reader;
static char reader_stack[512];

void board_timer0_handler(void)
{
    BOARD_TIMER0->clear_interrupt = 1;
    semaphore_give(&rtos, &sample_ready);
    cortex_m_leave_handler();
}

static void read_samples(void *argument)
{
    (void)argument;
    for (int left = 3; left > 0; left--)
        if (semaphore_take(&rtos, &sample_ready, 100) == RESULT_OK)
            board_write("sample\n", 7);
    board_exit(OUTCOME_DONE);
}

int main(void)
{
    cortex_m_init(&rtos, &(kernel_config){.traits = &freertos_behaviour.traits,
                                          .levels = levels,
                                          .level_words = level_words,
                                          .level_count = LEVEL_COUNT});
    semaphore_init(&sample_ready, &(semaphore_config){.kind = SEMAPHORE_BINARY, .limit = 1});
    task_init(&rtos, &reader.task, 0, 1);
    cortex_m_task_prepare(&reader, reader_stack, sizeof reader_stack, read_samples, NULL);
    task_start(&rtos, &reader.task);

    cortex_m_enable_interrupt(BOARD_TIMER0_INTERRUPT, 0x80);
    board_start_timer(BOARD_TIMER0, BOARD_CLOCK_HZ / 100);
    cortex_m_start(BOARD_CLOCK_HZ / 1000);
    for (;;)
        cortex_m_sleep();
}
