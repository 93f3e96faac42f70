// Cuts JSON text into tokens with places. It reads past what a word processor or another language
// would have put there, and says what that was.
#ifndef SIM_SUPPORT_JSON_TOKENS_H
#define SIM_SUPPORT_JSON_TOKENS_H

#include "sim/support/json/json.h"

// Any other kind of token is its own character, one of {}[]:,
enum {
    JSON_TOKEN_END = 0,
    JSON_TOKEN_SCALAR = 's',
    JSON_TOKEN_BROKEN = '!' // reported; nothing after it can be trusted
};

typedef struct {
    char kind;
    json_type type;     // of a scalar
    const char *source; // where it starts in the text
    place at, end;
    text body; // of a scalar: what goes between the quotes of a strict JSON string
} json_token;

typedef struct {
    const json_reader *in;
    const char *next; // valid UTF-8 that ends with a zero
    place at;
    json_token token;
} json_scanner;

// Moves to `end`, counting lines and columns.
void json_scanner_advance(json_scanner *self, const char *end);

// Reads the next token into self->token.
void json_scanner_read(json_scanner *self);

#endif
