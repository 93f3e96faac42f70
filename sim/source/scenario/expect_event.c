#include "sim/source/scenario/expect_load.h"

#include "sim/support/encoding.h"
#include "sim/support/suggest.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const char *words;
    event_kind kind;
    bool has_object, suits_interrupts;
} verb;

// A verb that starts with another verb comes before it, so that the longer one matches.
static const verb verbs[] = {
    {"runs", EVENT_RUN, false, true},
    {"starts", EVENT_RELEASE, false, true},
    {"completes", EVENT_COMPLETE, false, false},
    {"finishes", EVENT_COMPLETE, false, false},
    {"misses", EVENT_MISS, false, false},
    {"takes", EVENT_TAKE, true, true},
    {"gives", EVENT_GIVE, true, true},
    {"resets", EVENT_RESET, true, false},
    {"deletes", EVENT_DELETE, true, false},
    {"blocks on", EVENT_BLOCK, true, false},
    {"blocks", EVENT_BLOCK, false, false},
    {"waits for", EVENT_BLOCK, true, false},
    {"waits on", EVENT_BLOCK, true, false},
    {"waits", EVENT_BLOCK, false, false},
    {"times out on", EVENT_TIMEOUT, true, false},
    {"times out", EVENT_TIMEOUT, false, false},
    {"wakes", EVENT_WAKE, false, false},
    {"sleeps", EVENT_SLEEP, false, false},
    {"yields", EVENT_YIELD, false, false},
    {"ends", EVENT_EXIT, false, false},
};

// An event's words, cut in three.
typedef struct {
    text actor, object;
    const verb *does;
} phrase;

static void set_trimmed(text *out, const char *chars, size_t length)
{
    text_clear(out);
    text_add_bytes(out, chars, length);
    out->length = encoding_trimmed_length(out->chars);
    out->chars[out->length] = '\0';
}

static bool cut_at(const char *chars, const char *gap, phrase *parts)
{
    const char *word = encoding_skip_spaces(gap);
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        size_t length = strlen(verbs[i].words);
        if (strncasecmp(word, verbs[i].words, length) != 0)
            continue;
        const char *rest = encoding_skip_spaces(word + length);
        if (*rest && rest == word + length)
            continue;
        set_trimmed(&parts->actor, chars, (size_t)(gap - chars));
        set_trimmed(&parts->object, rest, strlen(rest));
        parts->does = &verbs[i];
        return true;
    }
    return false;
}

// A name may have spaces and even a verb in it, so the cut goes after a name that exists if it can.
static void cut(const loader *self, const char *chars, phrase *parts)
{
    enum {
        MOST_CUTS = 64
    };
    const char *first = NULL;
    const char *gap = strchr(chars, ' ');
    for (int tries = 0; gap && tries < MOST_CUTS; tries++, gap = strchr(gap + 1, ' ')) {
        if (!cut_at(chars, gap, parts))
            continue;
        if (loader_find(self, parts->actor.chars) &&
            (parts->object.length == 0 || loader_find(self, parts->object.chars)))
            return;
        first = first ? first : gap;
    }
    if (first)
        cut_at(chars, first, parts);
}

static void report_no_verb(const loader *self, const json_value *value)
{
    const char *words[COUNT_OF(verbs) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        words[i] = verbs[i].words;
    const char *chars = encoding_skip_spaces(value->chars);
    const char *second = encoding_skip_spaces(chars + strcspn(chars, " "));
    text typed = {0};
    text hint = {0};
    text_add_bytes(&typed, second, strcspn(second, " "));
    suggest_add_hint(&hint, typed.chars, words);
    json_error(&self->in, value->at, "%s is not a name and then what it does%s", JSON_SHOW(value),
               text_chars(&hint));
    text_free(&typed);
    text_free(&hint);
}

static void report_stray_object(const loader *self, const phrase *parts, place at)
{
    const char *words = parts->does->words;
    for (const verb *longer = verbs; longer < parts->does; longer++) {
        if (strncmp(longer->words, words, strlen(words)) == 0) {
            json_error(&self->in, at, "%s cannot follow \"%s\"; write \"%s\" and a semaphore",
                       JSON_QUOTE(parts->object.chars), words, longer->words);
            return;
        }
    }
    json_error(&self->in, at, "nothing can follow \"%s\", but %s does", words,
               JSON_QUOTE(parts->object.chars));
}

static void resolve(const loader *self, const phrase *parts, place at, expect_event *pattern)
{
    const char *actor = parts->actor.chars;
    pattern->kind = parts->does->kind;
    if (pattern->kind != EVENT_RUN || strcasecmp(actor, "idle") != 0 || loader_find(self, actor))
        pattern->actor = loader_resolve(self, actor, at, NAME_ACTOR);

    bool is_interrupt =
        pattern->actor >= 0 && scenario_actor(self->plan, pattern->actor)->is_interrupt;
    if (is_interrupt && !parts->does->suits_interrupts)
        json_error(&self->in, at,
                   "%s is an interrupt, which only \"starts\", \"runs\", \"takes\" and \"gives\"",
                   JSON_QUOTE(actor));
    if (is_interrupt && pattern->kind == EVENT_RELEASE)
        pattern->kind = EVENT_RAISE;

    if (parts->object.length > 0 && parts->does->has_object)
        pattern->object = loader_resolve(self, parts->object.chars, at, NAME_SEMAPHORE);
    else if (parts->object.length > 0)
        report_stray_object(self, parts, at);
}

static expect_event read_event(const loader *self, const json_value *value)
{
    expect_event pattern = {.actor = NONE, .object = ANY, .words = value->chars};
    if (value->type != JSON_STRING) {
        json_error(&self->in, value->at, "an event is text such as \"logger takes bus\", not %s",
                   JSON_SHOW(value));
        return pattern;
    }
    phrase parts = {0};
    cut(self, encoding_skip_spaces(value->chars), &parts);
    if (parts.does)
        resolve(self, &parts, value->at, &pattern);
    else
        report_no_verb(self, value);
    text_free(&parts.actor);
    text_free(&parts.object);
    return pattern;
}

void expect_read_events(const loader *self, const json_value *value, expectation *wanted)
{
    for (const json_value *item = json_first_item(value); item; item = json_next_item(value, item))
        ARRAY_PUSH(wanted->events, read_event(self, item));
    if (wanted->events.count == 0)
        json_error(&self->in, value->at, "%s needs at least one event", JSON_QUOTE(value->key));
}
