// Times as people write and read them. Neither direction depends on the locale.
#ifndef SIM_SUPPORT_TIMES_H
#define SIM_SUPPORT_TIMES_H

#include <stdint.h>

#define TIME_NEVER INT64_MAX
// About 73 years. No time in a run is larger, so a sum of three cannot overflow.
#define TIME_LIMIT_NS (INT64_MAX / 4)
// When a wait will end that does have an end, but a board did not record it.
#define TIME_UNKNOWN (3 * TIME_LIMIT_NS + 1)
#define TIME_IS_GIVEN(until_ns) ((until_ns) < TIME_UNKNOWN)

typedef struct {
    char chars[40];
} time_text;

// Exact, in the largest unit up to seconds that leaves a whole part: "14 ms", "2.5 ms", "20 us".
time_text time_format(int64_t time_ns);
#define TIME_TEXT(time_ns) (time_format(time_ns).chars)

// Reads "250us", " 1.5 ms " or a bare number of ticks; with `tick_ns` 0 the unit is required.
// Returns NULL, or why `chars` is no time.
const char *time_parse(const char *chars, int64_t tick_ns, int64_t *time_ns);

#endif
