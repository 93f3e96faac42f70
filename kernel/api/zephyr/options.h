// Reads the text of a prj.conf, for the library and for the command that builds a program.
#ifndef KERNEL_API_ZEPHYR_OPTIONS_H
#define KERNEL_API_ZEPHYR_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *rest; // of the text; start with all of it
    int line;
    const char *name, *value; // "CONFIG_POLL" and "y", with no final zeros
    int name_length, value_length;
} zephyr_option;

static inline int zephyr_option_span(const char *text, const char *stops)
{
    for (int length = 0;; length++)
        for (const char *stop = stops; stop == stops || stop[-1]; stop++)
            if (text[length] == *stop)
                return length;
}

static inline bool zephyr_option_begins(const char *text, const char *start)
{
    while (*start && *text == *start)
        text++, start++;
    return !*start;
}

// Moves on to the next line that sets an option. False after the last.
static inline bool zephyr_option_next(zephyr_option *option)
{
    while (*option->rest) {
        const char *name = option->rest;
        option->rest += zephyr_option_span(name, "\n");
        option->rest += *option->rest == '\n';
        option->line++;
        while (*name == ' ' || *name == '\t')
            name++;
        bool is_comment = zephyr_option_begins(name, "# CONFIG_");
        option->name = name + 2 * is_comment;
        option->name_length = zephyr_option_span(option->name, "= \t\r\n");
        const char *after = option->name + option->name_length;
        if (!zephyr_option_begins(option->name, "CONFIG_") ||
            !zephyr_option_begins(after, is_comment ? " is not set" : "="))
            continue;
        option->value = is_comment ? "n" : after + 1;
        option->value_length =
            zephyr_option_span(option->value, *option->value == '"' ? "\r\n" : " \t#\r\n");
        return true;
    }
    return false;
}

static inline bool zephyr_option_is(const zephyr_option *option, const char *name)
{
    return zephyr_option_span(name, " ") == option->name_length &&
           __builtin_memcmp(name, option->name, (size_t)option->name_length) == 0;
}

// y is 1 and n is 0. False if it is no whole number of up to nine digits.
static inline bool zephyr_option_number(const zephyr_option *option, int *number)
{
    const char *value = option->value;
    *number = *value == 'y';
    if (option->value_length == 1 && (*value == 'y' || *value == 'n'))
        return true;
    int first = *value == '-';
    if (option->value_length <= first || option->value_length > first + 9)
        return false;
    for (int index = first; index < option->value_length; index++) {
        if (value[index] < '0' || value[index] > '9')
            return false;
        *number = *number * 10 + (first ? '0' - value[index] : value[index] - '0');
    }
    return true;
}

// What semsim does in its place, if the option would change the schedule and is not modelled.
static inline const char *zephyr_option_stand_in(const zephyr_option *option)
{
    static const struct {
        const char *name;
        int harmless;
        const char *stand_in;
    } unmodelled[] = {
        {"CONFIG_SMP", 0, "there is one CPU"},
        {"CONFIG_MP_MAX_NUM_CPUS", 1, "there is one CPU"},
        {"CONFIG_MP_NUM_CPUS", 1, "there is one CPU"},
        {"CONFIG_MULTITHREADING", 1, "threads are on"},
        {"CONFIG_SYS_CLOCK_EXISTS", 1, "there is a clock"},
        {"CONFIG_SCHED_DEADLINE", 0, "equal threads run in the order in which they became ready"},
        {"CONFIG_NUM_METAIRQ_PRIORITIES", 0, "no thread preempts a cooperative one"},
        {"CONFIG_TIMESLICE_PER_THREAD", 0, "all threads have one slice length"},
        {"CONFIG_PRIORITY_CEILING", -127, "priority inheritance has no limit"},
        {"CONFIG_WAITQ_SCALABLE", 0, "a waiter keeps its place when its priority changes"},
        {"CONFIG_ZERO_LATENCY_IRQS", 0, "irq_lock masks every interrupt"},
        {"CONFIG_BOOT_DELAY", 0, "threads start at time 0"},
        {"CONFIG_PM", 0, "waking from idle takes no time"},
        {"CONFIG_LOG_MODE_DEFERRED", 0, "there is no logging thread"},
        {"CONFIG_SHELL", 0, "there is no shell thread"},
        {"CONFIG_BT", 0, "there are no Bluetooth threads"},
        {"CONFIG_NETWORKING", 0, "there are no network threads"},
    };
    int number;
    for (size_t index = 0; index < sizeof unmodelled / sizeof *unmodelled; index++)
        if (zephyr_option_is(option, unmodelled[index].name) &&
            !(zephyr_option_number(option, &number) && number == unmodelled[index].harmless))
            return unmodelled[index].stand_in;
    return NULL;
}

#endif
