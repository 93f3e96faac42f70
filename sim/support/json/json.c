#include "sim/support/json/json.h"

#include "sim/support/encoding.h"
#include "sim/support/json/strict.h"
#include "sim/support/json/tokens.h"

#include <cJSON.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

struct json_document {
    json_value *values;
    char *strings;
};

// The next value and the next free byte of a document that is being filled in.
typedef struct {
    json_value *value;
    char *strings;
} filler;

void json_error(const json_reader *in, place at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diagnostics_add(in->problems, true, in->path, at, format, arguments);
    va_end(arguments);
}

void json_warning(const json_reader *in, place at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diagnostics_add(in->problems, false, in->path, at, format, arguments);
    va_end(arguments);
}

static bool decode(const json_reader *in, const char *bytes, size_t size, text *out)
{
    encoding found = encoding_detect(bytes, size);
    size -= found.mark_size;
    size_t used = encoding_convert(found, bytes + found.mark_size, size, out);
    const char *chars = text_chars(out);
    size_t valid = encoding_valid_length(chars);
    if (valid == out->length && used == size)
        return true;

    json_scanner scanner = {.next = chars, .at = {1, 1}};
    json_scanner_advance(&scanner, chars + valid);
    if (memchr(chars, '\0', out->length))
        json_error(in, scanner.at, "this is not a text file: it has a zero byte");
    else if (found.unit_size > 1)
        json_error(in, scanner.at, "this is not valid UTF-%zu; save the file as UTF-8",
                   found.unit_size * 8);
    else
        json_error(in, scanner.at,
                   "byte 0x%02x is not UTF-8: the file seems to be in a legacy code page, such as "
                   "Windows-1252 or GBK; save it as UTF-8",
                   (uint8_t)chars[valid]);
    return false;
}

static const char *keep(filler *next, const char *chars)
{
    char *kept = next->strings;
    next->strings = stpcpy(kept, chars) + 1;
    return kept;
}

static json_value *fill(filler *next, const cJSON *parsed)
{
    json_value *value = next->value++;
    value->key = parsed->string ? keep(next, parsed->string) : NULL;
    value->chars = parsed->valuestring ? keep(next, parsed->valuestring) : "";
    const json_value **link = &value->first;
    for (const cJSON *item = parsed->child; item; item = item->next) {
        json_value *added = fill(next, item);
        *link = added;
        link = &added->next;
    }
    return value;
}

// Each parse by cJSON writes to its global error pointer, even one that succeeds.
static cJSON *parse_alone(const text *chars)
{
    static pthread_mutex_t parsing = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&parsing);
    cJSON *parsed = cJSON_ParseWithLength(chars->chars, chars->length);
    pthread_mutex_unlock(&parsing);
    return parsed;
}

// Takes over the memory of `strict`: no string is longer decoded than it was in its quotes.
static json_document *build(const json_reader *in, json_strict *strict)
{
    cJSON *parsed = parse_alone(&strict->chars);
    if (!parsed) {
        json_error(in, (place){0}, "there is not enough memory to read the file");
        return NULL;
    }
    json_document *document = memory_zeroed(1, sizeof *document);
    *document = (json_document){strict->values.items, strict->chars.chars};
    *strict = (json_strict){0};
    fill(&(filler){document->values, document->strings}, parsed);
    cJSON_Delete(parsed);
    return document;
}

json_document *json_parse(const json_reader *in, const char *bytes, size_t size)
{
    if (size > JSON_SIZE_LIMIT) {
        json_error(in, (place){0}, "the file is too large; the limit is %d MiB",
                   JSON_SIZE_LIMIT >> 20);
        return NULL;
    }
    text decoded = {0};
    json_strict strict = {0};
    bool is_understood = decode(in, size ? bytes : "", size, &decoded) &&
                         json_make_strict(in, text_chars(&decoded), &strict);
    text_free(&decoded);
    json_document *document = is_understood ? build(in, &strict) : NULL;
    text_free(&strict.chars);
    free(strict.values.items);
    return document;
}

const json_value *json_root(const json_document *document)
{
    return document->values;
}

void json_free(json_document *document)
{
    if (!document)
        return;
    free(document->values);
    free(document->strings);
    free(document);
}
