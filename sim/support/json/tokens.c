#include "sim/support/json/tokens.h"

#include "sim/support/decimal.h"
#include "sim/support/encoding.h"
#include "sim/support/json/fields.h"

#include <stdlib.h>
#include <string.h>

void json_scanner_advance(json_scanner *self, const char *end)
{
    for (const char *at = self->next; at < end; at++) {
        if (*at == '\n' || (*at == '\r' && at[1] != '\n'))
            self->at = (place){self->at.line + 1, 1};
        else if ((*at & 0xc0) != 0x80)
            self->at.column++;
    }
    self->next = end;
}

static uint32_t character_at(const char *at)
{
    return encoding_next(&at);
}

static bool ends_line(char letter)
{
    return !letter || letter == '\n' || letter == '\r';
}

static bool starts_comment(const char *at)
{
    return at[0] == '/' && (at[1] == '/' || at[1] == '*');
}

static bool skip_spaces_and_comments(json_scanner *self)
{
    for (;;) {
        json_scanner_advance(self, encoding_skip_spaces(self->next));
        const char *at = self->next;
        bool is_fence = at[0] == '`' && at[1] == '`' && at[2] == '`';
        if (*at != '#' && !is_fence && !starts_comment(at))
            return true;
        if (is_fence)
            json_error(self->in, self->at, "this line is a Markdown code fence; remove it");
        if (*at == '#')
            json_error(self->in, self->at, "a comment starts with //, not #");
        bool is_block = at[0] == '/' && at[1] == '*';
        const char *end = is_block ? strstr(at + 2, "*/") : at + strcspn(at, "\r\n");
        if (!end) {
            json_error(self->in, self->at, "this comment is never closed with */");
            return false;
        }
        json_scanner_advance(self, is_block ? end + 2 : end);
    }
}

// The JSON punctuation that `code` stands for, or 0.
static char punctuation_for(uint32_t code)
{
    code = encoding_narrow(code);
    if (code == ';' || code == '=')
        return code == ';' ? ',' : ':';
    return (char)(code > 0 && code < 0x80 && strchr("{}[]:,", (int)code) ? code : 0);
}

static bool is_odd_quote(uint32_t code)
{
    return (code >= 0x2018 && code <= 0x201f) || code == 0xab || code == 0xbb || code == 0xff02;
}

static bool is_quote(uint32_t code)
{
    return code == '"' || code == '\'' || is_odd_quote(code);
}

static void read_punctuation(json_scanner *self, char kind)
{
    const char *end = self->next;
    uint32_t code = encoding_next(&end);
    if (code != (uint32_t)kind)
        json_error(self->in, self->at, "%s\"%.*s\" is not JSON; type a plain \"%c\"",
                   code < 0x80 ? "" : "the full-width punctuation ", (int)(end - self->next),
                   self->next, kind);
    self->token.kind = kind;
    json_scanner_advance(self, end);
}

// The value of \uXXXX, or -1.
static long unicode_escape(const char *at)
{
    char digits[5] = {0};
    if (at[0] != '\\' || at[1] != 'u')
        return -1;
    memcpy(digits, at + 2, strnlen(at + 2, 4));
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

// cJSON would silently cut the string at an escape that it cannot decode.
static const char *measure_escape(const char *at, size_t *length)
{
    *length = 2;
    if (at[1] && strchr("\"\\/bfnrt", at[1]))
        return NULL;
    long code = unicode_escape(at);
    *length = code < 0 ? 1 : 6;
    if (code < 0)
        return at[1] == 'u' ? "the escape \\u needs four hexadecimal digits"
                            : "unknown escape; write a backslash as \\\\";
    if (code == 0)
        return "text cannot hold the character \\u0000";
    if (code < 0xd800 || code > 0xdfff)
        return NULL;
    long low = unicode_escape(at + 6);
    if (code > 0xdbff || low < 0xdc00 || low > 0xdfff)
        return "this escape is half of a surrogate pair";
    *length = 12;
    return NULL;
}

static void add_literally(text *body, const char *chars, const char *end)
{
    for (; chars < end; chars++) {
        if ((uint8_t)*chars < 0x20 || *chars == '"' || *chars == '\\')
            text_printf(body, "\\u%04x", *chars);
        else
            text_add_bytes(body, chars, 1);
    }
}

static void read_escape(json_scanner *self)
{
    size_t length;
    const char *problem = measure_escape(self->next, &length);
    if (problem) {
        json_error(self->in, self->at, "%s", problem);
        add_literally(&self->token.body, self->next, self->next + length);
    } else {
        text_add_bytes(&self->token.body, self->next, length);
    }
    json_scanner_advance(self, self->next + length);
}

static bool closes(uint32_t opening, uint32_t code)
{
    if (is_odd_quote(opening))
        return code == '"' || (is_odd_quote(code) && (code != 0x2019 || opening < 0x201c));
    return code == opening;
}

// Nearly every string is all plain, and is copied in one go.
static void read_plain_run(json_scanner *self)
{
    const char *end = self->next;
    while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\'' && *end != '\\')
        end++;
    text_add_bytes(&self->token.body, self->next, (size_t)(end - self->next));
    json_scanner_advance(self, end);
}

static void report_curly_quote(const json_scanner *self, place at)
{
    json_error(self->in, at, "curly quotes are not JSON; type straight ones (\")");
}

static void read_string(json_scanner *self)
{
    const char *end = self->next;
    uint32_t opening = encoding_next(&end);
    if (opening == '\'')
        json_error(self->in, self->at, "single quotes are not JSON; type double ones (\")");
    else if (opening != '"')
        report_curly_quote(self, self->at);
    json_scanner_advance(self, end);

    place curly_at = {0};
    for (read_plain_run(self); !ends_line(*self->next); read_plain_run(self)) {
        if (*self->next == '\\') {
            read_escape(self);
            continue;
        }
        end = self->next;
        uint32_t code = encoding_next(&end);
        if (closes(opening, code)) {
            json_scanner_advance(self, end);
            return;
        }
        curly_at = is_odd_quote(code) ? self->at : curly_at;
        add_literally(&self->token.body, self->next, end);
        json_scanner_advance(self, end);
    }
    if (curly_at.line)
        report_curly_quote(self, curly_at);
    json_error(self->in, self->token.at, "this text has no closing quote on its line");
    self->token.kind = JSON_TOKEN_BROKEN;
}

static bool ends_word(const char *at)
{
    uint32_t code = character_at(at);
    return !code || punctuation_for(code) || is_quote(code) || starts_comment(at) ||
           encoding_skip_spaces(at) != at;
}

// "1.5 ms" is one word, so that it gets one message.
static const char *find_word_end(const char *at)
{
    for (;;) {
        while (!ends_word(at))
            encoding_next(&at);
        const char *after = at + strspn(at, " ");
        if (ends_word(after) || (uint8_t)*after < 'A')
            return at;
        at = after;
    }
}

static json_type classify_word(json_scanner *self, const char *word)
{
    static const char *const literals[] = {"null", "true", "false", NULL};
    decimal number;
    const char *rest = decimal_read(word, &number);
    if (rest && !*rest) {
        const char *digits = word + (*word == '-');
        if (digits[0] == '0' && digits[1] >= '0' && digits[1] <= '9')
            json_error(self->in, self->at, "a number cannot start with an extra 0");
        return JSON_NUMBER;
    }
    int literal = json_find_word(literals, word);
    if (literal >= 0)
        return literal == 0 ? JSON_NULL : JSON_BOOLEAN;
    if (encoding_has_full_width(word)) {
        json_error(self->in, self->at, "%s has full-width characters; type plain ones",
                   JSON_QUOTE(word));
        self->token.kind = JSON_TOKEN_BROKEN;
    } else {
        json_error(self->in, self->at, "%s needs double quotes around it", JSON_QUOTE(word));
    }
    return JSON_STRING;
}

static void read_word(json_scanner *self)
{
    json_token *token = &self->token;
    const char *end = find_word_end(self->next);
    add_literally(&token->body, self->next, end);
    token->type = classify_word(self, text_chars(&token->body));
    if (token->type == JSON_NULL || token->type == JSON_BOOLEAN) {
        bool is_true = strpbrk(token->body.chars, "tT") != NULL;
        text_clear(&token->body);
        text_add(&token->body, token->type == JSON_NULL ? "null" : is_true ? "true" : "false");
    }
    json_scanner_advance(self, end);
}

void json_scanner_read(json_scanner *self)
{
    json_token *token = &self->token;
    bool is_readable = skip_spaces_and_comments(self);
    text_clear(&token->body);
    *token = (json_token){JSON_TOKEN_SCALAR, JSON_STRING, self->next, self->at, {0}, token->body};
    uint32_t code = character_at(self->next);
    if (!is_readable)
        token->kind = JSON_TOKEN_BROKEN;
    else if (!code)
        token->kind = JSON_TOKEN_END;
    else if (is_quote(code))
        read_string(self);
    else if (punctuation_for(code))
        read_punctuation(self, punctuation_for(code));
    else
        read_word(self);
    token->end = self->at;
}
