/* semsim's own header for the Zephyr 3.7 API: the console. The compiler is not asked to check the
 * formats, since those that suit a 32-bit board's types would draw warnings here. */
#ifndef ZEPHYR_INCLUDE_SYS_PRINTK_H_
#define ZEPHYR_INCLUDE_SYS_PRINTK_H_

#include "../types.h"

#include <stdarg.h>
#if __STDC_HOSTED__
#include <inttypes.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

void printk(const char *fmt, ...);
void vprintk(const char *fmt, va_list ap);
int snprintk(char *str, size_t size, const char *fmt, ...);
int vsnprintk(char *str, size_t size, const char *fmt, va_list ap);

#ifdef __cplusplus
}
#endif

#endif
