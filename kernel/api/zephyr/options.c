// The Zephyr API: what prj.conf changes in the configuration that the program was compiled with.
#include "kernel/api/zephyr/options.h"

#include "kernel/api/zephyr/private.h"

// A -D flag wins over the file.
static bool was_left_to_file(const struct semsim_zephyr_config *config, const zephyr_option *option)
{
    for (const char *name = config->unset_options; *name; name++)
        if (*name == ' ' && zephyr_option_is(option, name + 1))
            return true;
    return false;
}

// `is_compiled_in` if the headers' macros have used the value, so that it is too late to change.
static int *setting_of(struct semsim_zephyr_config *config, const zephyr_option *option,
                       bool *is_compiled_in)
{
    const struct {
        const char *name;
        int *setting;
        bool is_compiled_in;
    } settings[] = {
        {"CONFIG_SYS_CLOCK_TICKS_PER_SEC", &config->tick_rate, true},
        {"CONFIG_NUM_COOP_PRIORITIES", &config->cooperative_count, true},
        {"CONFIG_NUM_PREEMPT_PRIORITIES", &config->preemptible_count, true},
        {"CONFIG_MAIN_THREAD_PRIORITY", &config->main_priority, false},
        {"CONFIG_TIMESLICING", &config->has_slicing, false},
        {"CONFIG_TIMESLICE_SIZE", &config->slice_ms, false},
        {"CONFIG_TIMESLICE_PRIORITY", &config->slice_priority, false},
        {"CONFIG_POLL", &config->has_poll, false},
        {"CONFIG_SYSTEM_WORKQUEUE_PRIORITY", &config->work_priority, false},
        {"CONFIG_SYSTEM_WORKQUEUE_NO_YIELD", &config->work_has_no_yield, false},
    };
    for (size_t index = 0; index < ARRAY_SIZE(settings); index++) {
        *is_compiled_in = settings[index].is_compiled_in;
        if (zephyr_option_is(option, settings[index].name))
            return settings[index].setting;
    }
    return NULL;
}

static void apply(struct semsim_zephyr_config *config, const zephyr_option *option)
{
    int length = option->name_length, number;
    const char *stand_in = zephyr_option_stand_in(option);
    if (stand_in)
        board_warn(
            "prj.conf:%d: %.*s is not modelled, so the schedule may differ on a board. Here %s",
            option->line, length, option->name, stand_in);
    bool is_compiled_in;
    int *setting = setting_of(config, option, &is_compiled_in);
    if (!setting || !was_left_to_file(config, option))
        return;
    if (!zephyr_option_number(option, &number))
        board_warn("prj.conf:%d: %.*s is ignored, since it is not y, n or a decimal number",
                   option->line, length, option->name);
    else if (!is_compiled_in)
        *setting = number;
    else if (*setting != number)
        board_warn("prj.conf:%d: the program runs with %d for %.*s. Compile it with -D%.*s=%d",
                   option->line, *setting, length, option->name, length, option->name, number);
}

void zephyr_apply_options(struct semsim_zephyr_config *config)
{
    zephyr_option poll = {.rest = "CONFIG_POLL=n"}; // Zephyr's default, unlike that with no file
    if (config->options && zephyr_option_next(&poll))
        apply(config, &poll);
    for (zephyr_option next = {.rest = config->options}; next.rest && zephyr_option_next(&next);)
        apply(config, &next);
    if (!config->has_slicing)
        config->slice_ms = 0;
}
