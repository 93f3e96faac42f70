/* semsim's own header for the Zephyr 3.7 API: logging, written at once to the console. */
#ifndef ZEPHYR_INCLUDE_LOGGING_LOG_H_
#define ZEPHYR_INCLUDE_LOGGING_LOG_H_

#include "../kernel.h"

#define LOG_LEVEL_NONE 0
#define LOG_LEVEL_ERR 1
#define LOG_LEVEL_WRN 2
#define LOG_LEVEL_INF 3
#define LOG_LEVEL_DBG 4

#ifdef LOG_LEVEL
#define SEMSIM_LOG_LEVEL LOG_LEVEL
#else
#define SEMSIM_LOG_LEVEL CONFIG_LOG_DEFAULT_LEVEL
#endif

#ifdef __cplusplus
extern "C" {
#endif

struct semsim_log_module {
    const char *name;
    int level;
};

void semsim_zephyr_log(const struct semsim_log_module *, int, const char *, ...);
void semsim_zephyr_log_in(const struct semsim_log_module *, const char *, const char *, ...);
void semsim_zephyr_hexdump(const struct semsim_log_module *, int, const void *, size_t,
                           const char *);

#ifdef __cplusplus
}
#endif

#define SEMSIM_LOG_MODULE(name, level, ...)                                                        \
    static const struct semsim_log_module semsim_this_module __maybe_unused = {#name, level}
#define LOG_MODULE_REGISTER(...) SEMSIM_LOG_MODULE(__VA_ARGS__, SEMSIM_LOG_LEVEL, 0)
#define LOG_MODULE_DECLARE(...) LOG_MODULE_REGISTER(__VA_ARGS__)

#define LOG_ERR(...) semsim_zephyr_log(&semsim_this_module, LOG_LEVEL_ERR, __VA_ARGS__)
#define LOG_WRN(...) semsim_zephyr_log(&semsim_this_module, LOG_LEVEL_WRN, __VA_ARGS__)
#define LOG_INF(...) semsim_zephyr_log(&semsim_this_module, LOG_LEVEL_INF, __VA_ARGS__)
#define LOG_DBG(...) semsim_zephyr_log_in(&semsim_this_module, __func__, __VA_ARGS__)
#define LOG_HEXDUMP_ERR(data, length, title)                                                       \
    semsim_zephyr_hexdump(&semsim_this_module, LOG_LEVEL_ERR, data, length, title)
#define LOG_HEXDUMP_WRN(data, length, title)                                                       \
    semsim_zephyr_hexdump(&semsim_this_module, LOG_LEVEL_WRN, data, length, title)
#define LOG_HEXDUMP_INF(data, length, title)                                                       \
    semsim_zephyr_hexdump(&semsim_this_module, LOG_LEVEL_INF, data, length, title)
#define LOG_HEXDUMP_DBG(data, length, title)                                                       \
    semsim_zephyr_hexdump(&semsim_this_module, LOG_LEVEL_DBG, data, length, title)
#define LOG_PRINTK printk
#define LOG_RAW printk

#endif
