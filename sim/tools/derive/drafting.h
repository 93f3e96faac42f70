// Short ways to build a scenario's JSON. `key` is NULL in a list. What one returns lasts until its
// parent gains another item.
#ifndef SIM_TOOLS_DERIVE_DRAFTING_H
#define SIM_TOOLS_DERIVE_DRAFTING_H

#include "sim/support/json/draft.h"
#include "sim/support/times.h"

json_draft *draft_add(json_draft *parent, const char *key, json_type type, const char *chars);
json_draft *draft_add_list(json_draft *parent, const char *key);
json_draft *draft_add_object(json_draft *list);
void draft_add_string(json_draft *parent, const char *key, const char *chars); // nothing for NULL
void draft_add_number(json_draft *parent, const char *key, int64_t number);
void draft_add_time(json_draft *parent, const char *key, int64_t time_ns);

time_text draft_time(int64_t time_ns); // with no space, as scenarios have it: "2.5ms"

#endif
