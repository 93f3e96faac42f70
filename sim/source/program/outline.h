// A C++ source as far as it can be read without the preprocessor: its tokens, and what stands at
// file scope. Any text gives an outline, even one that would not compile.
#ifndef SIM_SOURCE_PROGRAM_OUTLINE_H
#define SIM_SOURCE_PROGRAM_OUTLINE_H

#include "sim/support/memory.h"

#include <stdbool.h>

typedef struct {
    const char *at;
    size_t length;
} token;

// A declaration or a definition at file scope, as indexes of tokens.
typedef struct {
    size_t first, end;
    size_t value; // where its body or its first value begins; `end` if it has none
    size_t name;  // of the function that it defines, or 0
} item;

typedef struct {
    ARRAY(token) tokens;      // outside directives
    ARRAY(token) macro_words; // inside them
    ARRAY(token) directives;  // each whole, from the word after its #
    ARRAY(item) items;
} outline;

// It points into `source`.
outline outline_read(const char *source);
void outline_free(outline *self);

bool token_is(const token *word, const char *chars);

#endif
