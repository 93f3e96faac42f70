// A JSON file as people write it, with the place of every key and value.
#ifndef SIM_SUPPORT_JSON_JSON_H
#define SIM_SUPPORT_JSON_JSON_H

#include "sim/support/diagnostics.h"

enum {
    JSON_SIZE_LIMIT = 32 << 20, // bytes
    JSON_VALUE_LIMIT = 4000000, // a file of nothing but "0," would otherwise take gigabytes
    JSON_DEPTH_LIMIT = 100
};

typedef enum {
    JSON_NULL,
    JSON_BOOLEAN,
    JSON_NUMBER,
    JSON_STRING,
    JSON_ARRAY,
    JSON_OBJECT
} json_type;

typedef struct json_value {
    json_type type;
    const char *key;   // as written; NULL unless it is a member of an object
    const char *chars; // a string's text, a number as written, "true", "false", "null"; else ""
    place at, key_at;
    const struct json_value *first, *next; // its first item or member, and the one after itself
} json_value;

typedef struct json_document json_document;

// The file that is being read, and where its mistakes go.
typedef struct {
    const char *path;
    diagnostics *problems;
} json_reader;

// Takes any Unicode encoding, comments and trailing commas. A mistake whose meaning is plain, such
// as a missing comma, is reported and still gives a document, so that the caller can go on to find
// the others. Otherwise it returns NULL. Safe on any thread.
json_document *json_parse(const json_reader *in, const char *bytes, size_t size);
const json_value *json_root(const json_document *document);
void json_free(json_document *document);

void json_error(const json_reader *in, place at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void json_warning(const json_reader *in, place at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
