#include "sim/source/program/outline.h"

#include "sim/support/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_word_char(char c)
{
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c > 127;
}

static const char *after(const char *at, const char *last)
{
    const char *found = strstr(at, last);
    return found ? found + strlen(last) : at + strlen(at);
}

static const char *after_raw_string(const char *at)
{
    text last = {0};
    text_printf(&last, ")%.*s\"", (int)strcspn(at + 2, "("), at + 2);
    at = after(at, last.chars);
    text_free(&last);
    return at;
}

static const char *after_token(const char *at)
{
    char first = *at;
    if (first == 'R' && at[1] == '"')
        return after_raw_string(at);
    if (first == '"' || first == '\'') {
        for (at++; *at && *at != first && *at != '\n'; at++)
            at += *at == '\\' && at[1];
        return at + (*at == first);
    }
    if (!is_word_char(first))
        return at + 1;
    while (is_word_char(*at) || (*at == '\'' && isdigit((unsigned char)first)))
        at++;
    return at;
}

static void add_to_directive(outline *self, token word)
{
    token *whole = &self->directives.items[self->directives.count - 1];
    if (whole->length == 0) // it begins after the #
        whole->at = *word.at == '#' ? word.at + 1 : word.at;
    whole->length = (size_t)(word.at + word.length - whole->at);
    ARRAY_PUSH(self->macro_words, word);
}

static void read_tokens(outline *self, const char *at)
{
    for (bool is_in_directive = false; *at;) {
        if (strncmp(at, "//", 2) == 0) {
            at += strcspn(at, "\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            at = after(at + 2, "*/");
        } else if (*at == '\\') {
            at = after(at, "\n");
        } else if (isspace((unsigned char)*at)) {
            if (*at++ == '\n')
                is_in_directive = false;
        } else {
            token found = {at, (size_t)(after_token(at) - at)};
            if (!is_in_directive && *at == '#') {
                ARRAY_PUSH(self->directives, ((token){0}));
                is_in_directive = true;
            }
            if (is_in_directive)
                add_to_directive(self, found);
            else
                ARRAY_PUSH(self->tokens, found);
            at += found.length;
        }
    }
}

bool token_is(const token *word, const char *chars)
{
    return word->length == strlen(chars) && memcmp(word->at, chars, word->length) == 0;
}

// The word before the last parenthesis of a head such as `static int f(int a)`. There is none for
// a member, an operator or a macro, nor where a default value must not be repeated.
static size_t find_name(const token *tokens, size_t first, size_t end)
{
    size_t name = 0;
    for (size_t at = first, depth = 0; at < end; at++) {
        if (token_is(&tokens[at], "=") || token_is(&tokens[at], "operator"))
            return 0;
        if (token_is(&tokens[at], "(") && depth++ == 0 && at > first + 1)
            name = at - 1;
        depth -= token_is(&tokens[at], ")");
    }
    bool is_plain = name && is_word_char(*tokens[name].at) && !token_is(&tokens[name - 1], ":");
    return is_plain && token_is(&tokens[end - 1], ")") ? name : 0;
}

static item read_item(const token *tokens, size_t first, size_t count)
{
    item found = {.first = first, .end = count, .value = count};
    for (size_t at = first, depth = 0; at < count; at++) {
        char c = *tokens[at].at;
        if ((c == '{' || c == '=') && depth == 0 && found.value == count) {
            found.value = at;
            found.name = c == '{' ? find_name(tokens, first, at) : 0;
        }
        depth += c == '{' || c == '(';
        depth -= depth && (c == '}' || c == ')');
        // A type's definition and a list of values go on to their semicolon.
        bool is_body =
            c == '}' && found.value > first && found.value < count &&
            *tokens[found.value].at == '{' &&
            (token_is(&tokens[found.value - 1], ")") || token_is(&tokens[first], "namespace") ||
             token_is(&tokens[first], "extern") || token_is(&tokens[found.value - 1], "const"));
        if (depth == 0 && (c == ';' || is_body)) {
            found.end = at + 1;
            break;
        }
    }
    return found;
}

outline outline_read(const char *source)
{
    outline self = {0};
    read_tokens(&self, source);
    for (size_t at = 0; at < self.tokens.count; at = self.items.items[self.items.count - 1].end)
        ARRAY_PUSH(self.items, read_item(self.tokens.items, at, self.tokens.count));
    return self;
}

void outline_free(outline *self)
{
    free(self->tokens.items);
    free(self->macro_words.items);
    free(self->directives.items);
    free(self->items.items);
}
