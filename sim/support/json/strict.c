#include "sim/support/json/strict.h"

#include "sim/support/decimal.h"
#include "sim/support/json/fields.h"
#include "sim/support/json/tokens.h"

#include <string.h>

typedef struct {
    json_scanner scanner;
    json_strict *out;
    place last_end; // of the token before the present one
    bool last_was_number;
} rewriter;

// The list or object that is being read.
typedef struct {
    char closer;
    const char *noun;
    place at;
    int depth;
} bracket;

static bool rewrite_value(rewriter *self, place key_at, int depth);

static const json_token *step_on(rewriter *self)
{
    const json_token *token = &self->scanner.token;
    self->last_end = token->end;
    self->last_was_number = token->kind == JSON_TOKEN_SCALAR && token->type == JSON_NUMBER;
    json_scanner_read(&self->scanner);
    return token;
}

static bool starts_value(const json_token *token)
{
    return token->kind == JSON_TOKEN_SCALAR || token->kind == '{' || token->kind == '[';
}

static bool report_unexpected(const rewriter *self, const char *wanted)
{
    const json_token *token = &self->scanner.token;
    const char mark[] = {token->kind, '\0'};
    if (token->kind == JSON_TOKEN_END)
        json_error(self->scanner.in, self->last_end, "expected %s, but the file ends", wanted);
    else if (token->kind != JSON_TOKEN_BROKEN)
        json_error(self->scanner.in, token->at, "expected %s, not %s", wanted,
                   JSON_QUOTE(token->kind == JSON_TOKEN_SCALAR ? text_chars(&token->body) : mark));
    return false;
}

static bool report_unclosed(const rewriter *self, const bracket *open)
{
    text wanted = {0};
    text_printf(&wanted, "\"%c\" to close the %s from line %d, column %d", open->closer, open->noun,
                open->at.line, open->at.column);
    report_unexpected(self, wanted.chars);
    text_free(&wanted);
    return false;
}

static void copy_scalar(rewriter *self)
{
    const text *body = &self->scanner.token.body;
    text_add_bytes(&self->out->chars, "\"", 1);
    text_add_bytes(&self->out->chars, text_chars(body), body->length);
    text_add_bytes(&self->out->chars, "\"", 1);
    step_on(self);
}

static bool rewrite_member(rewriter *self, const bracket *open)
{
    const json_token *token = &self->scanner.token;
    place key_at = token->at;
    if (token->kind != JSON_TOKEN_SCALAR)
        return report_unclosed(self, open);
    if (token->type != JSON_STRING)
        return report_unexpected(self, "a key in quotes");
    copy_scalar(self);
    if (token->kind == ':')
        step_on(self);
    else if (starts_value(token))
        json_error(self->scanner.in, self->last_end, "a colon is missing after this key");
    else
        return report_unexpected(self, "a colon and a value after the key");
    text_add_bytes(&self->out->chars, ":", 1);
    return rewrite_value(self, key_at, open->depth);
}

// In a list, 1,5 is two numbers. In an object it can only be meant as one.
static void skip_decimal_comma(rewriter *self)
{
    const json_token *token = &self->scanner.token;
    if (!self->last_was_number || !decimal_has_comma(token->source))
        return;
    json_error(self->scanner.in, token->at,
               "a decimal comma or a thousands separator is not JSON; write 1.5 or 1500");
    const char *rest = token->source;
    while (decimal_has_comma(rest))
        rest += 1 + strspn(rest + 1, "0123456789.");
    json_scanner_advance(&self->scanner, rest);
    step_on(self);
}

static void read_commas(rewriter *self, bool follows_item)
{
    const json_token *token = &self->scanner.token;
    if (follows_item && token->kind == ',')
        step_on(self);
    else if (follows_item && starts_value(token))
        json_error(self->scanner.in, self->last_end, "a comma is missing here");
    for (; token->kind == ','; step_on(self))
        json_error(self->scanner.in, token->at, "one comma too many");
}

static bool rewrite_items(rewriter *self, const bracket *open)
{
    const json_token *token = &self->scanner.token;
    bool is_object = open->closer == '}';
    for (bool follows_item = false;; follows_item = true) {
        if (is_object)
            skip_decimal_comma(self);
        read_commas(self, follows_item);
        if (token->kind == open->closer)
            return true;
        if (!starts_value(token))
            return report_unclosed(self, open);
        if (follows_item)
            text_add_bytes(&self->out->chars, ",", 1);
        if (!(is_object ? rewrite_member(self, open)
                        : rewrite_value(self, (place){0}, open->depth)))
            return false;
    }
}

static bool has_room(const rewriter *self, int depth)
{
    const json_token *token = &self->scanner.token;
    if (self->out->values.count == JSON_VALUE_LIMIT)
        json_error(self->scanner.in, token->at, "too many values; the limit is %d",
                   JSON_VALUE_LIMIT);
    else if (depth == JSON_DEPTH_LIMIT && token->kind != JSON_TOKEN_SCALAR)
        json_error(self->scanner.in, token->at, "nested too deeply; the limit is %d brackets",
                   JSON_DEPTH_LIMIT);
    else
        return true;
    return false;
}

static bool rewrite_value(rewriter *self, place key_at, int depth)
{
    const json_token *token = &self->scanner.token;
    if (!starts_value(token))
        return report_unexpected(self, "a value");
    if (!has_room(self, depth))
        return false;
    bool is_object = token->kind == '{';
    json_type type = is_object ? JSON_OBJECT : token->kind == '[' ? JSON_ARRAY : token->type;
    ARRAY_PUSH(self->out->values, (json_value){.type = type, .at = token->at, .key_at = key_at});
    if (token->kind == JSON_TOKEN_SCALAR) {
        copy_scalar(self);
        return true;
    }
    bracket open = {is_object ? '}' : ']', is_object ? "object" : "list", token->at, depth + 1};
    text_add_bytes(&self->out->chars, &token->kind, 1);
    step_on(self);
    if (!rewrite_items(self, &open))
        return false;
    text_add_bytes(&self->out->chars, &open.closer, 1);
    step_on(self);
    return true;
}

static bool rewrite_file(rewriter *self)
{
    const json_token *token = step_on(self);
    if (token->kind == JSON_TOKEN_END) {
        json_error(self->scanner.in, (place){1, 1}, "the file is empty");
        return false;
    }
    if (!rewrite_value(self, (place){0}, 0))
        return false;
    return token->kind == JSON_TOKEN_END ||
           report_unexpected(self, "the end of the file after the outermost value");
}

bool json_make_strict(const json_reader *in, const char *chars, json_strict *out)
{
    rewriter self = {.scanner = {.in = in, .next = chars, .at = {1, 1}}, .out = out};
    bool is_understood = rewrite_file(&self);
    text_free(&self.scanner.token.body);
    return is_understood;
}
