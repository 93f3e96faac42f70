// Hints for the few paths that every event takes. They change no result.
#ifndef SIM_SUPPORT_HOT_H
#define SIM_SUPPORT_HOT_H

// Inlines all that it calls. An event's kind is then a constant, and only its own case is left.
#define HOT __attribute__((flatten))

// Also across files, and where the compiler would find it too large before that.
#define INLINED inline __attribute__((always_inline))

// Keeps a rare or large function out of a hot one.
#define APART __attribute__((noinline))

#define RARELY(condition) __builtin_expect(!!(condition), 0)

#endif
