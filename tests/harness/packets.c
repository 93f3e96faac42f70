#include "tests/harness/packets.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t step, id;
    bool is_byte;
    text fields;
} written;

typedef struct {
    void (*number)(text *out, uint32_t number);
    void (*string)(text *out, const char *chars, size_t length);
} field_encoding;

static void add_byte(text *out, size_t byte)
{
    text_add_bytes(out, &(char){(char)byte}, 1);
}

static void add_short_number(text *out, uint32_t number)
{
    for (; number > 127; number >>= 7)
        add_byte(out, number | 128);
    add_byte(out, number);
}

static void add_counted_string(text *out, const char *chars, size_t length)
{
    add_byte(out, length);
    text_add_bytes(out, chars, length);
}

static void add_word(text *out, uint32_t word)
{
    for (int shift = 0; shift < 32; shift += 8)
        add_byte(out, word >> shift);
}

static void add_padded_string(text *out, const char *chars, size_t length)
{
    text_add_bytes(out, chars, length);
    text_add_bytes(out, "\0\0\0", 4 - length % 4);
}

static uint32_t read_number(const char **at)
{
    char *rest = NULL;
    long long number = strtoll(*at, &rest, 0);
    if (rest == *at)
        abort();
    *at = rest;
    return (uint32_t)number;
}

// False at the end of the script.
static bool read_packet(const char **at, field_encoding fields, written *out)
{
    *at += strspn(*at, " ");
    if (!**at)
        return false;
    out->step = **at == '+' ? read_number(at) : 0;
    *at += strspn(*at, " ");
    out->is_byte = **at == '!';
    *at += out->is_byte;
    out->id = read_number(at);
    text_clear(&out->fields);
    while (**at == '(' || **at == ',') {
        if (*++*at != '\'') {
            fields.number(&out->fields, read_number(at));
            continue;
        }
        size_t length = strcspn(++*at, "'");
        fields.string(&out->fields, *at, length);
        *at += length + 1;
    }
    *at += **at == ')';
    return true;
}

void packets_add_sysview(text *out, const char *script)
{
    written next = {0};
    while (read_packet(&script, (field_encoding){add_short_number, add_counted_string}, &next)) {
        if (next.is_byte) {
            add_byte(out, next.id);
            continue;
        }
        add_short_number(out, next.id);
        if (next.id >= 24)
            add_short_number(out, (uint32_t)next.fields.length);
        text_add_bytes(out, text_chars(&next.fields), next.fields.length);
        add_short_number(out, next.step);
    }
    text_free(&next.fields);
}

void packets_begin_percepio(text *out, uint32_t format, uint32_t cores)
{
    const uint32_t hz = 1000000;
    const uint32_t words[18] = {
        0x50534600,           0x1aa10000 | format, [3] = cores, [8] = 1, format < 13 ? hz : 0,
        format < 13 ? 0 : hz, [12] = 1000,         [16] = 28,   3};
    for (size_t index = 0; index < sizeof words / sizeof *words; index++)
        add_word(out, words[index]);
}

void packets_add_percepio(text *out, percepio_clock *clock, const char *script)
{
    written next = {0};
    while (read_packet(&script, (field_encoding){add_word, add_padded_string}, &next)) {
        add_word(out, next.id | (uint32_t)next.fields.length / 4 << 12 | clock->sequence++ << 16);
        add_word(out, clock->time += next.step);
        text_add_bytes(out, text_chars(&next.fields), next.fields.length);
    }
    text_free(&next.fields);
}
