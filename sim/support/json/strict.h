// Rewrites JSON as people type it into the strict form that cJSON parses.
#ifndef SIM_SUPPORT_JSON_STRICT_H
#define SIM_SUPPORT_JSON_STRICT_H

#include "sim/support/json/json.h"

typedef struct {
    text chars; // every scalar is a string here, since cJSON would round numbers to doubles
    ARRAY(json_value) values; // in the order of the text, with only their types and places
} json_strict;

// `chars` is valid UTF-8. Returns false after a mistake that leaves the meaning in doubt.
bool json_make_strict(const json_reader *in, const char *chars, json_strict *out);

#endif
