// Keywords as people type them.
#ifndef SIM_SUPPORT_WORD_MATCH_H
#define SIM_SUPPORT_WORD_MATCH_H

#include <stdbool.h>

// Whether they are the same but for letter case, spaces around, and "-", "_" or " " inside.
bool words_match(const char *typed, const char *word);

// The index of the word that matches in a list that ends with NULL, or -1.
int words_find(const char *const *words, const char *typed);

#endif
