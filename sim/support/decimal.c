#include "sim/support/decimal.h"

#include <stddef.h>

#define DIGITS_FULL UINT64_C(1000000000000000000)
#define DOUBLE_PRECISION UINT64_C(1000000000000000)

enum {
    EXPONENT_LIMIT = 100000000
};

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static const char *read_digits(const char *at, bool is_fraction, decimal *number)
{
    for (; is_digit(*at); at++) {
        if (number->digits < DIGITS_FULL) {
            number->digits = number->digits * 10 + (uint64_t)(*at - '0');
            number->exponent -= is_fraction;
        } else {
            number->is_cut |= *at != '0';
            number->exponent += !is_fraction;
        }
    }
    return at;
}

static const char *read_exponent(const char *start, decimal *number)
{
    if (*start != 'e' && *start != 'E')
        return start;
    const char *at = start + 1 + (start[1] == '-' || start[1] == '+');
    if (!is_digit(*at))
        return start;
    int32_t exponent = 0;
    for (; is_digit(*at); at++)
        if (exponent < EXPONENT_LIMIT)
            exponent = exponent * 10 + (*at - '0');
    number->exponent += start[1] == '-' ? -exponent : exponent;
    return at;
}

const char *decimal_read(const char *chars, decimal *number)
{
    *number = (decimal){0};
    const char *at = chars + (*chars == '-' || *chars == '+');
    if (!is_digit(at[*at == '.']))
        return NULL;
    at = read_digits(at, false, number);
    if (at[0] == '.' && is_digit(at[1]))
        at = read_digits(at + 1, true, number);
    number->is_negative = *chars == '-' && number->digits > 0;
    return read_exponent(at, number);
}

static bool cancel(uint64_t prime, uint64_t *digits, uint64_t *factor)
{
    uint64_t *from = *digits % prime == 0 ? digits : factor;
    if (*from % prime != 0)
        return false;
    *from /= prime;
    return true;
}

static decimal_fit scale_exactly(decimal number, uint64_t factor, int64_t *product)
{
    int64_t size = 0;
    for (; number.digits > 0 && number.exponent < 0; number.exponent++)
        if (!cancel(2, &number.digits, &factor) || !cancel(5, &number.digits, &factor))
            return DECIMAL_FRACTION;
    if (__builtin_mul_overflow(number.digits, factor, &size))
        return DECIMAL_TOO_LARGE;
    for (; size > 0 && number.exponent > 0; number.exponent--)
        if (__builtin_mul_overflow(size, 10, &size))
            return DECIMAL_TOO_LARGE;
    if (number.is_cut)
        return DECIMAL_FRACTION;
    *product = number.is_negative ? -size : size;
    return DECIMAL_WHOLE;
}

decimal_fit decimal_scale(decimal number, int64_t factor, int64_t *product)
{
    decimal_fit fit = scale_exactly(number, (uint64_t)factor, product);
    if (fit != DECIMAL_FRACTION)
        return fit;
    uint64_t dropped = 1;
    for (; number.digits / dropped >= DOUBLE_PRECISION; dropped *= 10)
        number.exponent++;
    number.digits = (number.digits + dropped / 2) / dropped;
    number.is_cut = false;
    // A long run of zeroes or nines marks a floating-point rounding error.
    return number.digits % 1000 == 0 ? scale_exactly(number, (uint64_t)factor, product) : fit;
}

bool decimal_has_comma(const char *rest)
{
    return rest[0] == ',' && is_digit(rest[1]);
}
