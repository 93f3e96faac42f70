#include "sim/support/times.h"

#include "sim/support/decimal.h"
#include "sim/support/encoding.h"
#include "sim/support/memory.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    const char *name;
    int64_t size_ns;
    int decimals;
} time_unit;

// Printing takes the first that fits. The last two are the micro sign and the Greek mu.
static const time_unit units[] = {{"s", 1000000000, 9}, {"ms", 1000000, 6},   {"us", 1000, 3},
                                  {"ns", 1, 0},         {"\u00b5s", 1000, 3}, {"\u03bcs", 1000, 3}};

time_text time_format(int64_t time_ns)
{
    if (time_ns == 0)
        return (time_text){"0 ms"};
    uint64_t size_ns = time_ns < 0 ? -(uint64_t)time_ns : (uint64_t)time_ns;
    const time_unit *unit = units;
    while (size_ns < (uint64_t)unit->size_ns)
        unit++;
    time_text out;
    size_t length = (size_t)snprintf(out.chars, sizeof out.chars, "%s%" PRIu64 ".%0*" PRIu64,
                                     time_ns < 0 ? "-" : "", size_ns / (uint64_t)unit->size_ns,
                                     unit->decimals, size_ns % (uint64_t)unit->size_ns);
    while (out.chars[length - 1] == '0')
        length--;
    length -= out.chars[length - 1] == '.';
    snprintf(out.chars + length, sizeof out.chars - length, " %s", unit->name);
    return out;
}

static bool is_unit(const char *typed, const char *name)
{
    for (; *name; typed++, name++)
        if (*typed != *name && !(*name >= 'a' && *name <= 'z' && *typed == *name - 'a' + 'A'))
            return false;
    return !*encoding_skip_spaces(typed);
}

static int64_t unit_size_ns(const char *typed)
{
    for (size_t index = 0; index < COUNT_OF(units); index++)
        if (is_unit(typed, units[index].name))
            return units[index].size_ns;
    // Either mu in upper case.
    return is_unit(typed, "\u039cs") ? 1000 : 0;
}

const char *time_parse(const char *chars, int64_t tick_ns, int64_t *time_ns)
{
    if (encoding_has_full_width(chars))
        return "it has full-width characters; type plain ones";
    decimal number;
    const char *rest = decimal_read(encoding_skip_spaces(chars), &number);
    if (!rest)
        return tick_ns ? "a time is a number of ticks, or a number with a unit such as \"250us\""
                       : "it must be a number with a unit, such as \"1ms\"";
    if (decimal_has_comma(rest))
        return "a decimal comma or a thousands separator is ambiguous; write 1.5 or 1500";
    rest = encoding_skip_spaces(rest);
    int64_t size_ns = *rest ? unit_size_ns(rest) : tick_ns;
    if (size_ns == 0)
        return *rest ? "the unit must be ns, us, ms or s" : "it needs a unit: ns, us, ms or s";
    if (number.is_negative)
        return "a time cannot be negative";
    int64_t product_ns = 0;
    decimal_fit fit = decimal_scale(number, size_ns, &product_ns);
    if (fit == DECIMAL_FRACTION)
        return "it is not a whole number of nanoseconds";
    if (fit == DECIMAL_TOO_LARGE || product_ns > TIME_LIMIT_NS)
        return "it is too long; the limit is 73 years";
    *time_ns = product_ns;
    return NULL;
}
