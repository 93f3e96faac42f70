// The Zephyr API: the console and logging.
#include "kernel/api/zephyr/private.h"

#include "kernel/api/zephyr/include/zephyr/logging/log.h"

void vprintk(const char *fmt, va_list ap)
{
    board_enter(CALL_PLAIN);
    board_print(fmt, ap);
}

void printk(const char *fmt, ...)
{
    va_list arguments;
    va_start(arguments, fmt);
    vprintk(fmt, arguments);
    va_end(arguments);
}

int vsnprintk(char *str, size_t size, const char *fmt, va_list ap)
{
    return board_format(str, size, fmt, ap);
}

int snprintk(char *str, size_t size, const char *fmt, ...)
{
    va_list arguments;
    va_start(arguments, fmt);
    int length = vsnprintk(str, size, fmt, arguments);
    va_end(arguments);
    return length;
}

// Not through printk, since no other thread may print between the parts of a line.
static void print_part(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    board_print(format, arguments);
    va_end(arguments);
}

static void print_line(const struct semsim_log_module *module, int level, const char *function,
                       const char *format, va_list arguments)
{
    static const char *const levels[] = {"", "err", "wrn", "inf", "dbg"};
    if (level > module->level)
        return;
    uint64_t now_us = k_cyc_to_us_floor64(k_cycle_get_64());
    unsigned seconds = (unsigned)(now_us / USEC_PER_SEC), us = (unsigned)(now_us % USEC_PER_SEC);
    print_part("[%02u:%02u:%02u.%03u,%03u] <%s> %s: ", seconds / 3600, seconds / 60 % 60,
               seconds % 60, us / 1000, us % 1000, levels[level], module->name);
    if (function)
        print_part("%s: ", function);
    board_print(format, arguments);
    print_part("\n");
}

void semsim_zephyr_log(const struct semsim_log_module *module, int level, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(module, level, NULL, format, arguments);
    va_end(arguments);
}

void semsim_zephyr_log_in(const struct semsim_log_module *module, const char *function,
                          const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(module, LOG_LEVEL_DBG, function, format, arguments);
    va_end(arguments);
}

void semsim_zephyr_hexdump(const struct semsim_log_module *module, int level, const void *data,
                           size_t length, const char *title)
{
    enum {
        ROW_BYTES = 16
    };
    semsim_zephyr_log(module, level, "%s", title);
    for (size_t index = 0; level <= module->level && index < length; index++)
        print_part("%s%02x%c", index % ROW_BYTES ? "" : "    ", ((const uint8_t *)data)[index],
                   index + 1 == length || (index + 1) % ROW_BYTES == 0 ? '\n' : ' ');
}
