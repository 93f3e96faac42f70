#include "sim/source/scenario/expect_load.h"

#include "sim/support/encoding.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const loader *file;
    const json_value *value;
    expect_kind kind;
} range_reader;

static const struct {
    const char *sign;
    bool sets_min, sets_max, is_strict;
} comparisons[] = {
    {"<=", false, true, false}, {"≤", false, true, false}, {"<", false, true, true},
    {">=", true, false, false}, {"≥", true, false, false}, {">", true, false, true},
    {"==", true, true, false},  {"=", true, true, false},
};

static bool read_number(const range_reader *self, const json_value *value, int64_t *number)
{
    const json_reader *in = &self->file->in;
    if (expect_is_a_time(self->kind))
        return json_read_time(in, value, self->file->plan->tick_ns, number);
    if (self->kind == EXPECT_PRIORITY)
        return json_read_whole(in, value, -9999, 9999, number);
    return json_read_whole(in, value, 0, INT64_MAX - 1, number);
}

// Reads a piece of the string as if it stood there alone.
static bool read_piece(const range_reader *self, const char *chars, size_t length, int64_t *number)
{
    text piece = {0};
    text_add_bytes(&piece, chars, length);
    json_value alone = *self->value;
    alone.chars = encoding_skip_spaces(text_chars(&piece));
    bool is_read = read_number(self, &alone, number);
    text_free(&piece);
    return is_read;
}

static bool read_words(const range_reader *self, expect_range *range)
{
    const char *chars = encoding_skip_spaces(self->value->chars);
    const char *dots = strstr(chars, "..");
    if (dots)
        return read_piece(self, chars, (size_t)(dots - chars), &range->min) &&
               read_piece(self, dots + 2, strlen(dots + 2), &range->max);

    size_t i = 0;
    while (i < COUNT_OF(comparisons) &&
           strncmp(chars, comparisons[i].sign, strlen(comparisons[i].sign)) != 0)
        i++;
    bool is_bare = i == COUNT_OF(comparisons);
    chars += is_bare ? 0 : strlen(comparisons[i].sign);
    int64_t number = 0;
    if (!read_piece(self, chars, strlen(chars), &number))
        return false;

    range->is_strict = !is_bare && comparisons[i].is_strict;
    if (is_bare || comparisons[i].sets_min)
        range->min = number + range->is_strict;
    if (is_bare || comparisons[i].sets_max)
        range->max = number - range->is_strict;
    return true;
}

static bool read_limits(const range_reader *self, expect_range *range)
{
    static const char *const keys[] = {"min", "max", NULL};
    const json_reader *in = &self->file->in;
    size_t errors_before = in->problems->errors;
    json_read_object(in, self->value, "a limit", keys);
    bool has_min = read_number(self, json_member(self->value, "min"), &range->min);
    bool has_max = read_number(self, json_member(self->value, "max"), &range->max);
    if (!has_min && !has_max && in->problems->errors == errors_before)
        json_error(in, self->value->at, "a limit needs \"min\" or \"max\"");
    return in->problems->errors == errors_before;
}

static bool is_truth(const range_reader *self)
{
    if (self->kind <= EXPECT_STUCK)
        return true;
    bool is_count = !expect_is_a_time(self->kind) && self->kind != EXPECT_PRIORITY;
    return is_count && (self->value->type == JSON_BOOLEAN || json_is_word(self->value, "true") ||
                        json_is_word(self->value, "false"));
}

static bool read_range(const range_reader *self, expect_range *range)
{
    if (is_truth(self)) {
        bool truth = false;
        bool is_read = json_read_boolean(&self->file->in, self->value, &truth);
        *range = (expect_range){.min = truth, .max = truth ? INT64_MAX : 0};
        return is_read;
    }
    if (self->value->type == JSON_OBJECT)
        return read_limits(self, range);
    if (self->value->type == JSON_STRING)
        return read_words(self, range);
    bool is_read = read_number(self, self->value, &range->min);
    range->max = range->min;
    return is_read;
}

void expect_read_range(const loader *self, const json_value *value, expectation *wanted)
{
    range_reader reader = {.file = self, .value = value, .kind = wanted->kind};
    expect_range *range = &wanted->range;
    *range = (expect_range){.min = INT64_MIN, .max = INT64_MAX};
    if (!read_range(&reader, range))
        return;
    if (range->min > range->max)
        json_error(&self->in, value->at, "this range is empty: the smaller end comes first");
    else if (range->max < 0 && wanted->kind != EXPECT_PRIORITY)
        json_error(&self->in, value->at, "%s is never below 0", JSON_QUOTE(value->key));
}
