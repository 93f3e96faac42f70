#include "sim/support/encoding.h"

#include "sim/support/memory.h"

static uint32_t unit_at(encoding from, const char *bytes)
{
    uint32_t unit = 0;
    for (size_t index = 0; index < from.unit_size; index++)
        unit = unit << 8 | (uint8_t)bytes[from.is_big_endian ? index : from.unit_size - 1 - index];
    return unit;
}

encoding encoding_detect(const char *bytes, size_t size)
{
    static const encoding wide[] = {{4, false, 0}, {4, true, 0}, {2, false, 0}, {2, true, 0}};
    for (size_t index = 0; index < COUNT_OF(wide); index++) {
        encoding found = wide[index];
        uint32_t first = size >= found.unit_size ? unit_at(found, bytes) : 0;
        found.mark_size = first == 0xfeff ? found.unit_size : 0;
        if (found.mark_size || (first > 0 && first < 0x80))
            return found;
    }
    bool has_mark = size >= 3 && unit_at((encoding){3, true, 0}, bytes) == 0xefbbbf;
    return (encoding){.unit_size = 1, .mark_size = has_mark ? 3 : 0};
}

static void add_character(text *out, uint32_t code)
{
    static const uint8_t leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    uint8_t bytes[4];
    for (size_t index = length - 1; index > 0; index--, code >>= 6)
        bytes[index] = (uint8_t)(0x80 | (code & 0x3f));
    bytes[0] = (uint8_t)(code > 0x7f ? 0xff : leads[length] | code);
    text_add_bytes(out, (const char *)bytes, length);
}

size_t encoding_convert(encoding from, const char *bytes, size_t size, text *out)
{
    if (from.unit_size == 1) {
        text_add_bytes(out, bytes, size);
        return size;
    }
    size_t used = 0;
    for (; size - used >= from.unit_size; used += from.unit_size) {
        uint32_t code = unit_at(from, bytes + used);
        if (from.unit_size == 2 && (code & 0xfc00) == 0xd800) {
            if (size - used < 4)
                break;
            uint32_t low = unit_at(from, bytes + used + 2);
            if ((low & 0xfc00) == 0xdc00) {
                code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
                used += 2;
            }
        }
        add_character(out, code > 0x10ffff ? 0xd800 : code);
    }
    return used;
}

uint32_t encoding_next(const char **at)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)(*at)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return ENCODING_INVALID;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t index = 1; index < length; index++) {
        if ((bytes[index] & 0xc0) != 0x80)
            return ENCODING_INVALID;
        code = code << 6 | (bytes[index] & 0x3fU);
    }
    if (code < smallest[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
        return ENCODING_INVALID;
    *at += length - 1;
    return code;
}

size_t encoding_valid_length(const char *chars)
{
    const char *end = chars;
    for (const char *at = chars; *at && encoding_next(&at) != ENCODING_INVALID;)
        end = at;
    return (size_t)(end - chars);
}

static bool is_space(uint32_t code)
{
    if (code < 0x80)
        return code == ' ' || (code >= '\t' && code <= '\r');
    return code == 0xa0 || (code >= 0x2000 && code <= 0x200b) || code == 0x202f || code == 0x2060 ||
           code == 0x3000 || code == 0xfeff;
}

const char *encoding_skip_spaces(const char *chars)
{
    for (const char *at = chars; is_space(encoding_next(&at));)
        chars = at;
    return chars;
}

size_t encoding_trimmed_length(const char *chars)
{
    const char *end = chars;
    for (const char *at = chars; *at;)
        if (!is_space(encoding_next(&at)))
            end = at;
    return (size_t)(end - chars);
}

uint32_t encoding_narrow(uint32_t code)
{
    if (code > 0xff00 && code < 0xff5f)
        return code - 0xfee0;
    switch (code) {
    case 0x3001:
        return ',';
    case 0x3002:
        return '.';
    case 0x3010:
        return '[';
    case 0x3011:
        return ']';
    default:
        return code;
    }
}

bool encoding_has_full_width(const char *chars)
{
    while (*chars) {
        uint32_t code = encoding_next(&chars);
        if (encoding_narrow(code) != code)
            return true;
    }
    return false;
}

// The last two ranges break lines or reverse the text after them.
static bool is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

// Unicode sets these aside, and PDF and XML refuse them.
static bool is_noncharacter(uint32_t code)
{
    return (code & 0xfffe) == 0xfffe || (code >= 0xfdd0 && code <= 0xfdef);
}

size_t encoding_plain_length(const char *chars)
{
    size_t length = 0;
    while (chars[length] >= ' ' && chars[length] <= '~')
        length++;
    return length;
}

void encoding_add_printable(text *out, const char *chars)
{
    while (*chars) {
        const char *start = chars;
        chars += encoding_plain_length(chars);
        if (chars > start) {
            text_add_bytes(out, start, (size_t)(chars - start));
            continue;
        }
        uint32_t code = encoding_next(&chars);
        if (code == ENCODING_INVALID)
            text_printf(out, "\\x%02x", (uint8_t)*start);
        else if (is_control(code) || is_noncharacter(code))
            text_printf(out, "\\u%04x", code);
        else
            text_add_bytes(out, start, (size_t)(chars - start));
    }
}
