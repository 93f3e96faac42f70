#include "sim/trace/scan.h"

#include "sim/support/decimal.h"
#include "sim/support/encoding.h"

#include <stdlib.h>
#include <string.h>

const char *scan_skip_spaces(const char *at)
{
    while (*at == ' ' || *at == '\t' || *at == '\r')
        at++;
    return at;
}

static bool expected(scanner *scan, const char *what)
{
    scan->mistake = what;
    return false;
}

static bool accept(scanner *scan, char wanted)
{
    scan->at = scan_skip_spaces(scan->at);
    if (*scan->at != wanted)
        return false;
    scan->at++;
    return true;
}

static uint32_t read_unit(const char *escape)
{
    if (escape[0] != '\\' || escape[1] != 'u' || strspn(escape + 2, "0123456789abcdefABCDEF") < 4)
        return 0;
    char digits[5] = "";
    memcpy(digits, escape + 2, 4);
    return (uint32_t)strtoul(digits, NULL, 16);
}

static bool copy_unicode_escape(scanner *scan, char **out)
{
    uint32_t first = read_unit(scan->at);
    uint32_t second = (first & 0xfc00) == 0xd800 ? read_unit(scan->at + 6) : 0;
    const uint8_t units[] = {first & 0xff, (first >> 8) & 0xff, second & 0xff,
                             (second >> 8) & 0xff};
    text character = {0};
    encoding_convert((encoding){.unit_size = 2}, (const char *)units, second ? 4 : 2, &character);
    size_t length = encoding_valid_length(text_chars(&character));
    memcpy(*out, text_chars(&character), length);
    text_free(&character);
    *out += length;
    scan->at += !length ? 0 : second ? 12 : 6;
    return length || expected(scan, "a valid escape other than \\u0000");
}

static bool copy_escape(scanner *scan, char **out)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = scan->at[1] ? strchr(letters, scan->at[1]) : NULL;
    if (!letter)
        return copy_unicode_escape(scan, out);
    *(*out)++ = meanings[letter - letters];
    scan->at += 2;
    return true;
}

static bool copy_wide_character(scanner *scan, char **out)
{
    const char *next = scan->at;
    if (encoding_next(&next) == ENCODING_INVALID)
        return expected(scan, "UTF-8; was the file saved in a legacy code page?");
    while (scan->at < next)
        *(*out)++ = *scan->at++;
    return true;
}

// After the opening quote. A string never grows by being unescaped, so there is room.
static bool read_string(scanner *scan, const char **chars)
{
    char *out = scan->strings.items + scan->strings.count;
    *chars = out;
    for (;;) {
        const char *at = scan->at;
        while ((uint8_t)(*at - 1) < 0x7f && *at != '"' && *at != '\\')
            *out++ = *at++;
        scan->at = at;
        if (*at == '"')
            break;
        if (!*at)
            return expected(scan, "a closing quote");
        if (!(*at == '\\' ? copy_escape(scan, &out) : copy_wide_character(scan, &out)))
            return false;
    }
    scan->at++;
    *out++ = '\0';
    scan->strings.count = (size_t)(out - scan->strings.items);
    return true;
}

// The only nested value that matters is a deadlock's cycle, which its reader scans separately.
static bool skip_nested(scanner *scan)
{
    size_t depth = 0;
    do {
        const char *unused;
        char next = *scan->at;
        if (!next)
            return expected(scan, "a closing bracket");
        scan->at++;
        if (next == '"' && !read_string(scan, &unused))
            return false;
        depth += next == '[' || next == '{';
        depth -= next == ']' || next == '}';
    } while (depth);
    return true;
}

static bool accept_word(scanner *scan, const char *word)
{
    bool is_there = strncmp(scan->at, word, strlen(word)) == 0;
    scan->at += is_there ? strlen(word) : 0;
    return is_there;
}

static const char *skip_digits(const char *at)
{
    while (*at >= '0' && *at <= '9')
        at++;
    return at;
}

static bool read_value(scanner *scan, scan_member *member)
{
    member->start = scan->at = scan_skip_spaces(scan->at);
    if (accept(scan, '"')) {
        member->type = JSON_STRING;
        return read_string(scan, &member->chars);
    }
    if (*scan->at == '[' || *scan->at == '{') {
        member->type = *scan->at == '[' ? JSON_ARRAY : JSON_OBJECT;
        return skip_nested(scan);
    }
    const char *end = skip_digits(scan->at);
    decimal unused;
    if (end == scan->at || (*end != ',' && *end != '}'))
        end = decimal_read(scan->at, &unused);
    if (end) {
        member->type = JSON_NUMBER;
        scan->at = end;
        return true;
    }
    member->type = *scan->at == 'n' ? JSON_NULL : JSON_BOOLEAN;
    return accept_word(scan, "null") || accept_word(scan, "true") || accept_word(scan, "false") ||
           expected(scan, "a value");
}

bool scan_object(scanner *scan, const char *chars, size_t length)
{
    scan->strings.items = memory_grow(scan->strings.items, &scan->strings.capacity, length + 1, 1);
    scan->members.count = scan->strings.count = 0;
    scan->at = chars;
    if (!accept(scan, '{'))
        return expected(scan, "\"{\": a trace has one JSON object on each line");
    while (!accept(scan, '}')) {
        scan_member member = {.chars = ""};
        if (!accept(scan, '"'))
            return expected(scan, "a key in double quotes");
        if (!read_string(scan, &member.key))
            return false;
        if (!accept(scan, ':'))
            return expected(scan, "\":\"");
        if (!read_value(scan, &member))
            return false;
        ARRAY_PUSH(scan->members, member);
        if (!accept(scan, ',') && *scan->at != '}')
            return expected(scan, "\",\" or \"}\"");
    }
    return true;
}

const scan_member *scan_find(const scanner *scan, const char *key)
{
    for (size_t index = 0; index < scan->members.count; index++) {
        const scan_member *member = &scan->members.items[index];
        if (strcmp(member->key, key) == 0)
            return member;
    }
    return NULL;
}

bool scan_integer(const scan_member *member, int64_t *number)
{
    bool is_number = member->type == JSON_NUMBER;
    const char *at = is_number ? member->start : member->chars, *end = skip_digits(at);
    if (is_number && end - at <= 18 && (*end == ',' || *end == '}')) {
        for (*number = 0; at < end; at++)
            *number = *number * 10 + (*at - '0');
        return true;
    }
    decimal exact;
    end = decimal_read(at, &exact);
    return end && (is_number || !*end) && decimal_scale(exact, 1, number) == DECIMAL_WHOLE;
}

void scan_free(scanner *scan)
{
    free(scan->members.items);
    free(scan->strings.items);
}
