// Reads what a file leaves open, and the picks that settle it. choices.h says what a run takes.
#include "sim/source/scenario/loader.h"

#include "sim/support/encoding.h"
#include "sim/support/times.h"

#include <string.h>

// What follows the number in "1.5 ms", or "".
static const char *unit_of(const char *time)
{
    return encoding_skip_spaces(time + strspn(time, " \t+-.0123456789eE"));
}

// In "200..500us" the unit is that of both ends.
static const char *parse_range(const char *typed, int64_t tick_ns, int64_t *least_ns,
                               int64_t *most_ns)
{
    const char *dots = strstr(typed, ".."), *upper = dots + 2;
    if (*upper == '.' || strstr(upper, ".."))
        return "a range has two dots between its two ends, as in \"1..6\"";
    text lower = {0};
    text_add_bytes(&lower, typed, (size_t)(dots - typed));
    if (!*unit_of(text_chars(&lower)))
        text_add(&lower, unit_of(upper));
    const char *problem = time_parse(upper, tick_ns, most_ns);
    if (!problem)
        problem = time_parse(text_chars(&lower), tick_ns, least_ns);
    text_free(&lower);
    return !problem && *least_ns > *most_ns ? "the shorter time comes first" : problem;
}

void loader_read_work(loader *self, const json_value *value, step *out)
{
    if (value->type != JSON_STRING || !strstr(value->chars, "..")) {
        if (value->type == JSON_ARRAY)
            json_mismatch(&self->in, value, "a time, or a range such as \"1..6\"");
        else
            json_read_time(&self->in, value, self->plan->tick_ns, &out->amount);
        return;
    }
    int64_t least_ns = 0;
    const char *problem = parse_range(value->chars, self->plan->tick_ns, &least_ns, &out->amount);
    if (problem)
        json_error(&self->in, value->at, "\"work\" cannot be %s: %s", JSON_SHOW(value), problem);
    else
        out->spread_ns = out->amount - least_ns;
    out->range = self->range_count++;
}

static void read_pick(const loader *self, const json_value *item, const choice *open,
                      int64_t *picked)
{
    if (open->kind == CHOICE_BRANCH)
        json_read_whole(&self->in, item, open->least, open->most, picked);
    else if (json_read_time(&self->in, item, self->plan->tick_ns, picked) &&
             (*picked < open->least || *picked > open->most))
        json_error(&self->in, item->at, "the pick %s is outside the range, which is %s to %s",
                   TIME_TEXT(*picked), TIME_TEXT(open->least), TIME_TEXT(open->most));
}

pick_list loader_read_picks(const loader *self, const json_value *object, choice open)
{
    const json_value *list = json_member(object, "pick");
    if (!list)
        return (pick_list){0};
    int64_t *values = memory_zeroed(json_count(list) + 1, sizeof *values);
    ARRAY_PUSH(self->plan->kept, values);
    size_t count = 0;
    for (const json_value *item = json_first_item(list); item; item = json_next_item(list, item))
        read_pick(self, item, &open, &values[count++]);
    return (pick_list){values, count};
}
