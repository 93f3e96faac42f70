#include "sim/tools/derive/drafting.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

json_draft *draft_add(json_draft *parent, const char *key, json_type type, const char *chars)
{
    json_draft item = {
        .type = type, .key = key ? memory_copy_text(key) : NULL, .chars = memory_copy_text(chars)};
    ARRAY_PUSH(parent->items, item);
    return &parent->items.items[parent->items.count - 1];
}

json_draft *draft_add_list(json_draft *parent, const char *key)
{
    return draft_add(parent, key, JSON_ARRAY, "");
}

json_draft *draft_add_object(json_draft *list)
{
    return draft_add(list, NULL, JSON_OBJECT, "");
}

void draft_add_string(json_draft *parent, const char *key, const char *chars)
{
    if (chars)
        draft_add(parent, key, JSON_STRING, chars);
}

void draft_add_number(json_draft *parent, const char *key, int64_t number)
{
    char chars[24];
    snprintf(chars, sizeof chars, "%" PRId64, number);
    draft_add(parent, key, JSON_NUMBER, chars);
}

time_text draft_time(int64_t time_ns)
{
    time_text time = time_format(time_ns);
    char *space = strchr(time.chars, ' ');
    if (space)
        memmove(space, space + 1, strlen(space));
    return time;
}

void draft_add_time(json_draft *parent, const char *key, int64_t time_ns)
{
    draft_add_string(parent, key, draft_time(time_ns).chars);
}
