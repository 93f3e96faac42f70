// Decimal numbers, read exactly: no floating point and no locale.
#ifndef SIM_SUPPORT_DECIMAL_H
#define SIM_SUPPORT_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

// digits * 10^exponent
typedef struct {
    uint64_t digits;
    int32_t exponent;
    bool is_negative; // never for zero
    bool is_cut;      // it had more significant digits than fit
} decimal;

typedef enum {
    DECIMAL_WHOLE,
    DECIMAL_FRACTION,
    DECIMAL_TOO_LARGE
} decimal_fit;

// Reads "3", "-1.5", "+.5" or "2e3". Returns what follows it, or NULL if there is no number.
const char *decimal_read(const char *chars, decimal *number);

// Sets `product` to number * factor if that is whole. `factor` is above 0. The rounding error in
// 0.30000000000000004 does not count as a fraction.
decimal_fit decimal_scale(decimal number, int64_t factor, int64_t *product);

// Whether `rest`, which follows a number, makes that look like "1,5" or "1,000".
bool decimal_has_comma(const char *rest);

#endif
