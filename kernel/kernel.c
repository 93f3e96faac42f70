#include "kernel/internal.h"

void kernel_init(kernel *k, const kernel_config *config)
{
    *k = (kernel){.behaviour = CONTAINER_OF(config->traits, const kernel_behaviour, traits),
                  .config = *config,
                  .top_ready = KERNEL_NO_PRIORITY};
    list_init(&k->locked);
    for (kernel_priority priority = 0; priority < config->level_count; priority++) {
        kernel_level *level = &config->levels[priority];
        list_init(&level->tasks);
        level->cursor = &level->tasks;
        config->level_words[priority / 32] = 0;
    }
}

void kernel_leave_handler(kernel *k)
{
    uint32_t before = port_mask(k);
    if (k->behaviour->handler_end_reschedules)
        k->behaviour->reschedule(k);
    port_unmask(k, before);
}

kernel_task *kernel_switch(kernel *k)
{
    k->running = k->behaviour->choose(k);
    return k->running;
}

void kernel_fault(kernel *k, kernel_fault_rule rule, const kernel_semaphore *semaphore)
{
    port_mask(k);
    note_fault(k, rule, semaphore);
    port_halt(k);
}
