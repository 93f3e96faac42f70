/* semsim's own header for the RT-Thread 5 API: logging. Define DBG_TAG and DBG_LVL before it. */
#ifndef RT_DBG_H__
#define RT_DBG_H__

#include "rtthread.h"

#define DBG_ERROR 0
#define DBG_WARNING 1
#define DBG_INFO 2
#define DBG_LOG 3

#ifndef DBG_TAG
#define DBG_TAG "DBG"
#endif
#ifndef DBG_LVL
#define DBG_LVL DBG_WARNING
#endif

#define SEMSIM_LOG(level, letter, format, ...)                                                     \
    ((void)((level) <= (DBG_LVL) &&                                                                \
            rt_kprintf("[" letter "/" DBG_TAG "] " format "\n", __VA_ARGS__)))

/* The 0 is there for a format that has no arguments. */
#define LOG_E(...) SEMSIM_LOG(DBG_ERROR, "E", __VA_ARGS__, 0)
#define LOG_W(...) SEMSIM_LOG(DBG_WARNING, "W", __VA_ARGS__, 0)
#define LOG_I(...) SEMSIM_LOG(DBG_INFO, "I", __VA_ARGS__, 0)
#define LOG_D(...) SEMSIM_LOG(DBG_LOG, "D", __VA_ARGS__, 0)
#define LOG_RAW(...) rt_kprintf(__VA_ARGS__)

#endif
