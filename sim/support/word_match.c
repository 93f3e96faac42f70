#include "sim/support/word_match.h"

static const char *skip_fillers(const char *at)
{
    while (*at == ' ' || *at == '\t' || *at == '-' || *at == '_')
        at++;
    return at;
}

// tolower would make "I" depend on the locale.
static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool words_match(const char *typed, const char *word)
{
    for (;; typed++, word++) {
        typed = skip_fillers(typed);
        word = skip_fillers(word);
        if (lower(*typed) != lower(*word))
            return false;
        if (!*word)
            return true;
    }
}

int words_find(const char *const *words, const char *typed)
{
    for (int index = 0; words[index]; index++)
        if (words_match(typed, words[index]))
            return index;
    return -1;
}
