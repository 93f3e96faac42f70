// Typed values out of a JSON document, with a message for each one that is wrong.
// Keys and keywords match as words_match has it. Every function takes NULL for a value that is
// absent: it then reports nothing, leaves its result alone, and returns false, NULL or -1.
#ifndef SIM_SUPPORT_JSON_FIELDS_H
#define SIM_SUPPORT_JSON_FIELDS_H

#include "sim/support/json/json.h"
#include "sim/support/text.h"

#include <stdint.h>

// These report nothing.
const json_value *json_member(const json_value *object, const char *key);
size_t json_count(const json_value *list);
bool json_is_word(const json_value *value, const char *word);
int json_find_word(const char *const *words, const char *typed); // the index, or -1

// For a value that is one item or a list of them:
// for (item = json_first_item(value); item; item = json_next_item(value, item))
const json_value *json_first_item(const json_value *value);
const json_value *json_next_item(const json_value *value, const json_value *item);

// A short quotation for a message: "text" in quotes, a number, `a list`, `an object`.
typedef struct {
    char chars[88];
} json_quotation;
json_quotation json_quote(const char *chars);
json_quotation json_show(const json_value *value);
#define JSON_QUOTE(chars_) (json_quote(chars_).chars)
#define JSON_SHOW(value) (json_show(value).chars)

// Reports `"key" must be WANTED, not VALUE`, and returns false.
bool json_mismatch(const json_reader *in, const json_value *value, const char *wanted);

// Whether it is an object. Reports each key that is repeated, or is neither in `keys` (at most 64,
// then NULL) nor "description" or "comment". `what` is such as "a task".
bool json_read_object(const json_reader *in, const json_value *value, const char *what,
                      const char *const *keys);

// Keys that are wrong but likely, with spaces between them, and what to write instead. In the
// advice, $ stands for the value that was given. A list of them ends with {0}.
typedef struct {
    const char *keys, *advice;
} json_guess;

// json_read_object, with that advice for those keys. `guesses` may be NULL.
bool json_read_guessed_object(const json_reader *in, const json_value *value, const char *what,
                              const char *const *keys, const json_guess *guesses);

// Adds `; ADVICE` and returns true, if the member's key is one of the guesses.
bool json_add_advice(text *out, const json_value *member, const json_guess *guesses);

// json_member, but reports a missing key, unless the object has a misspelling of it.
const json_value *json_require(const json_reader *in, const json_value *object, const char *what,
                               const char *key);

bool json_read_list(const json_reader *in, const json_value *value);
const char *json_read_text(const json_reader *in, const json_value *value);
bool json_read_boolean(const json_reader *in, const json_value *value, bool *result);

// The index in `words`, or -1. `what` is such as "kernel".
int json_read_keyword(const json_reader *in, const json_value *value, const char *what,
                      const char *const *words);

// Takes 3, 3.0 and "3".
bool json_read_whole(const json_reader *in, const json_value *value, int64_t min, int64_t max,
                     int64_t *result);

// As time_parse.
bool json_read_time(const json_reader *in, const json_value *value, int64_t tick_ns,
                    int64_t *time_ns);

#endif
