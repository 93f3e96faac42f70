// Indented JSON for --json, with exact 64-bit integers, which cJSON cannot print.
#ifndef SIM_SUPPORT_JSON_WRITER_H
#define SIM_SUPPORT_JSON_WRITER_H

#include "sim/support/text.h"

#include <stdbool.h>
#include <stdint.h>

// Begin with {.out = &some_text}. Closing the outermost object adds a newline.
typedef struct {
    text *out;
    int depth;
    bool has_items;
} json_writer;

// `key` is NULL for the outermost value and for an item of an array.
void json_begin_object(json_writer *json, const char *key);
void json_end_object(json_writer *json);
void json_begin_array(json_writer *json, const char *key);
void json_end_array(json_writer *json);

void json_put_string(json_writer *json, const char *key, const char *chars); // NULL is null
void json_put_integer(json_writer *json, const char *key, int64_t number);
void json_put_optional(json_writer *json, const char *key, int64_t number); // negative is null
void json_put_bool(json_writer *json, const char *key, bool truth);
void json_put_raw(json_writer *json, const char *key, const char *value); // already JSON

#endif
