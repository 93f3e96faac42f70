// A copy of a JSON document that can be changed, and written out for people to read.
#ifndef SIM_SUPPORT_JSON_DRAFT_H
#define SIM_SUPPORT_JSON_DRAFT_H

#include "sim/support/json/json.h"

typedef struct json_draft {
    json_type type;
    char *key, *chars; // as in a json_value, but owned
    ARRAY(struct json_draft) items;
} json_draft;

json_draft json_draft_of(const json_value *value);
void json_draft_free(json_draft *draft);

// NULL if there is none. A pointer lasts until its object gains or loses a member.
json_draft *json_draft_member(json_draft *object, const char *key);

// Makes that member a number or a string. A new one goes before the first list in the object.
void json_draft_set(json_draft *object, const char *key, json_type type, const char *chars);
void json_draft_change(json_draft *value, json_type type, const char *chars);
void json_draft_remove(json_draft *object, const char *key);

// Puts an empty object before item `index` of a list, and returns it.
json_draft *json_draft_insert_object(json_draft *list, size_t index);

// Strict JSON, with whatever fits on one line kept on one line.
void json_draft_write(const json_draft *draft, text *out);

#endif
