// Hints for the few paths that every event takes. They change no result.
#ifndef KERNEL_HOT_H
#define KERNEL_HOT_H

// Inlines all that it calls. An event's kind is then a constant, and only its own case is left.
#define HOT __attribute__((flatten))

// Also where the compiler would find it too large before that.
#define INLINED inline __attribute__((always_inline))

// Keeps a large function out of a hot one.
#define APART __attribute__((noinline))

// The same, and the way to it is laid out as a rare one.
#define COLD __attribute__((noinline, cold))

#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define MOSTLY(condition) __builtin_expect(!!(condition), 1)

// Spares later tests of what is known to hold. UBSan checks that it does.
#define KNOWN(condition) ((condition) ? (void)0 : __builtin_unreachable())

#endif
