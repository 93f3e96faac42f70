#include "sim/support/json/fields.h"

#include "sim/support/decimal.h"
#include "sim/support/encoding.h"
#include "sim/support/suggest.h"
#include "sim/support/times.h"
#include "sim/support/word_match.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_KEYS = 64,
    LONGEST_WORD = 64
};

static const char *const note_keys[] = {"description", "comment", NULL};

// words_match knows only the spaces of ASCII, and a web page or an input method leaves others.
static const char *trim(const char *typed, char room[static LONGEST_WORD])
{
    if (!typed[encoding_plain_length(typed)])
        return typed;
    const char *at = encoding_skip_spaces(typed);
    size_t length = encoding_trimmed_length(at);
    if (length >= LONGEST_WORD)
        return typed;
    memcpy(room, at, length);
    room[length] = '\0';
    return room;
}

int json_find_word(const char *const *words, const char *typed)
{
    char room[LONGEST_WORD];
    return words_find(words, trim(typed, room));
}

static bool matches(const char *typed, const char *word)
{
    char room[LONGEST_WORD];
    return words_match(trim(typed, room), word);
}

const json_value *json_member(const json_value *object, const char *key)
{
    if (!object || object->type != JSON_OBJECT)
        return NULL;
    const json_value *member = object->first;
    while (member && !matches(member->key, key))
        member = member->next;
    return member;
}

size_t json_count(const json_value *list)
{
    size_t count = 0;
    for (const json_value *item = list ? list->first : NULL; item; item = item->next)
        count++;
    return count;
}

bool json_is_word(const json_value *value, const char *word)
{
    return value && value->type == JSON_STRING && matches(value->chars, word);
}

const json_value *json_first_item(const json_value *value)
{
    return value && value->type == JSON_ARRAY ? value->first : value;
}

const json_value *json_next_item(const json_value *value, const json_value *item)
{
    return item == value ? NULL : item->next;
}

static json_quotation clip(const char *chars, const char *quote)
{
    json_quotation out;
    size_t length = strnlen(chars, sizeof out.chars - sizeof "\"...\"");
    while (length > 0 && (chars[length] & 0xc0) == 0x80)
        length--;
    snprintf(out.chars, sizeof out.chars, "%s%.*s%s%s", quote, (int)length, chars,
             chars[length] ? "..." : "", quote);
    return out;
}

json_quotation json_quote(const char *chars)
{
    return clip(chars, "\"");
}

json_quotation json_show(const json_value *value)
{
    if (value->type == JSON_ARRAY || value->type == JSON_OBJECT)
        return clip(value->type == JSON_ARRAY ? "a list" : "an object", "");
    return clip(value->chars, value->type == JSON_STRING ? "\"" : "");
}

bool json_mismatch(const json_reader *in, const json_value *value, const char *wanted)
{
    if (value && value->key)
        json_error(in, value->at, "%s must be %s, not %s", JSON_QUOTE(value->key), wanted,
                   JSON_SHOW(value));
    else if (value)
        json_error(in, value->at, "expected %s, not %s", wanted, JSON_SHOW(value));
    return false;
}

static bool is_among(const char *typed, const char *keys)
{
    while (*keys) {
        char word[LONGEST_WORD];
        size_t length = strcspn(keys, " ");
        snprintf(word, sizeof word, "%.*s", (int)length, keys);
        if (matches(typed, word))
            return true;
        keys += length + (keys[length] == ' ');
    }
    return false;
}

bool json_add_advice(text *out, const json_value *member, const json_guess *guesses)
{
    while (guesses && guesses->keys && !is_among(member->key, guesses->keys))
        guesses++;
    if (!guesses || !guesses->keys)
        return false;
    const char *advice = guesses->advice;
    size_t length = strcspn(advice, "$");
    text_printf(out, "; %.*s", (int)length, advice);
    const json_value *given = json_first_item(member);
    bool is_plain = given && (given->type == JSON_STRING || given->type == JSON_NUMBER);
    if (advice[length])
        text_printf(out, "%s%s", is_plain ? JSON_SHOW(given) : "...", advice + length + 1);
    return true;
}

static void report_unknown_key(const json_reader *in, const json_value *member, const char *what,
                               const char *const *keys, const json_guess *guesses)
{
    text hint = {0};
    bool is_note = !suggest_word(member->key, keys) && suggest_word(member->key, note_keys);
    if (!json_add_advice(&hint, member, guesses))
        suggest_add_hint(&hint, member->key, is_note ? note_keys : keys);
    json_error(in, member->key_at, "unknown key %s in %s%s", JSON_QUOTE(member->key), what,
               text_chars(&hint));
    text_free(&hint);
}

bool json_read_object(const json_reader *in, const json_value *value, const char *what,
                      const char *const *keys)
{
    return json_read_guessed_object(in, value, what, keys, NULL);
}

bool json_read_guessed_object(const json_reader *in, const json_value *value, const char *what,
                              const char *const *keys, const json_guess *guesses)
{
    if (!value)
        return false;
    if (value->type != JSON_OBJECT) {
        json_error(in, value->at, "%s must be an object in { }, not %s", what, JSON_SHOW(value));
        return false;
    }
    const json_value *seen[MOST_KEYS + COUNT_OF(note_keys)] = {0};
    for (const json_value *member = value->first; member; member = member->next) {
        if (diagnostics_are_full(in->problems))
            break;
        int index = json_find_word(keys, member->key);
        if (index < 0 && (index = json_find_word(note_keys, member->key)) >= 0) {
            json_read_text(in, member);
            index += MOST_KEYS;
        }
        if (index < 0)
            report_unknown_key(in, member, what, keys, guesses);
        else if (seen[index])
            json_error(in, member->key_at, "duplicate key %s; the first is at line %d, column %d",
                       JSON_QUOTE(member->key), seen[index]->key_at.line,
                       seen[index]->key_at.column);
        else
            seen[index] = member;
    }
    return true;
}

const json_value *json_require(const json_reader *in, const json_value *object, const char *what,
                               const char *key)
{
    const json_value *found = json_member(object, key);
    if (found || !object || object->type != JSON_OBJECT || diagnostics_are_full(in->problems))
        return found;
    for (const json_value *member = object->first; member; member = member->next)
        if (in->problems->errors > 0 && suggest_word(member->key, (const char *const[]){key, NULL}))
            return NULL;
    json_error(in, object->at, "%s needs \"%s\"", what, key);
    return NULL;
}

bool json_read_list(const json_reader *in, const json_value *value)
{
    return value && (value->type == JSON_ARRAY || json_mismatch(in, value, "a list in [ ]"));
}

const char *json_read_text(const json_reader *in, const json_value *value)
{
    if (value && value->type == JSON_STRING)
        return value->chars;
    json_mismatch(in, value, "text in quotes");
    return NULL;
}

bool json_read_boolean(const json_reader *in, const json_value *value, bool *result)
{
    if (!value || !(matches(value->chars, "true") || matches(value->chars, "false")))
        return json_mismatch(in, value, "true or false");
    *result = matches(value->chars, "true");
    return true;
}

int json_read_keyword(const json_reader *in, const json_value *value, const char *what,
                      const char *const *words)
{
    const char *typed = json_read_text(in, value);
    int index = typed ? json_find_word(words, typed) : -1;
    if (typed && index < 0) {
        text hint = {0};
        suggest_add_hint(&hint, typed, words);
        json_error(in, value->at, "unknown %s %s%s", what, JSON_QUOTE(typed), text_chars(&hint));
        text_free(&hint);
    }
    return index;
}

bool json_read_whole(const json_reader *in, const json_value *value, int64_t min, int64_t max,
                     int64_t *result)
{
    if (!value)
        return false;
    decimal number;
    int64_t whole = 0;
    const char *rest = decimal_read(encoding_skip_spaces(value->chars), &number);
    if (rest && decimal_has_comma(rest))
        return json_mismatch(in, value,
                             "a whole number with no decimal comma or thousands separator");
    if (rest && !*encoding_skip_spaces(rest) && decimal_scale(number, 1, &whole) == DECIMAL_WHOLE &&
        whole >= min && whole <= max) {
        *result = whole;
        return true;
    }
    if (encoding_has_full_width(value->chars))
        return json_mismatch(in, value, "a whole number with no full-width characters");
    char wanted[80];
    snprintf(wanted, sizeof wanted, "a whole number from %" PRId64 " to %" PRId64, min, max);
    return json_mismatch(in, value, wanted);
}

bool json_read_time(const json_reader *in, const json_value *value, int64_t tick_ns,
                    int64_t *time_ns)
{
    if (!value || (value->type != JSON_NUMBER && value->type != JSON_STRING))
        return json_mismatch(in, value, "a time, such as \"250us\"");
    const char *problem = time_parse(value->chars, tick_ns, time_ns);
    if (problem && value->key)
        json_error(in, value->at, "%s cannot be %s: %s", JSON_QUOTE(value->key), JSON_SHOW(value),
                   problem);
    else if (problem)
        json_error(in, value->at, "cannot use the time %s: %s", JSON_SHOW(value), problem);
    return !problem;
}
