/* semsim's own header for the Zephyr 3.7 API: assertions, which end the run with a fault. */
#ifndef ZEPHYR_INCLUDE_SYS___ASSERT_H_
#define ZEPHYR_INCLUDE_SYS___ASSERT_H_

#include "../autoconf.h"

#ifdef __cplusplus
extern "C" {
#endif

__attribute__((__noreturn__)) void semsim_zephyr_fail(const char *, const char *, int, const char *,
                                                      ...);

#ifdef __cplusplus
}
#endif

#define __ASSERT(test, ...)                                                                        \
    (!CONFIG_ASSERT || (test) ? (void)0                                                            \
                              : semsim_zephyr_fail(#test, __FILE__, __LINE__, __VA_ARGS__))
#define __ASSERT_NO_MSG(test) __ASSERT(test, "")

#endif
