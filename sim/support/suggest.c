#include "sim/support/suggest.h"

#include "sim/support/encoding.h"

#include <string.h>

enum {
    LONGEST_WORD = 64
};

typedef struct {
    uint32_t letters[LONGEST_WORD];
    size_t count;
} spelling;

// Letter case, full-width forms and spaces at the ends make no difference.
static bool spell(const char *chars, spelling *out)
{
    chars = encoding_skip_spaces(chars);
    for (out->count = 0; *encoding_skip_spaces(chars); out->count++) {
        if (out->count == LONGEST_WORD)
            return false;
        uint32_t code = encoding_narrow(encoding_next(&chars));
        out->letters[out->count] = code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code;
    }
    return true;
}

static size_t smaller(size_t left, size_t right)
{
    return left < right ? left : right;
}

// Letters added, dropped, changed or swapped with the next. Gives up once it is above `limit`.
static size_t count_edits(const spelling *from, const spelling *to, size_t limit)
{
    size_t rows[3][LONGEST_WORD + 1];
    for (size_t column = 0; column <= to->count; column++)
        rows[0][column] = column;
    for (size_t line = 1; line <= from->count; line++) {
        size_t *row = rows[line % 3], *above = rows[(line - 1) % 3];
        size_t least = row[0] = line;
        for (size_t column = 1; column <= to->count; column++) {
            const uint32_t *left = &from->letters[line - 1], *right = &to->letters[column - 1];
            size_t edits = smaller(smaller(row[column - 1], above[column]) + 1,
                                   above[column - 1] + (*left != *right));
            if (line > 1 && column > 1 && left[0] == right[-1] && left[-1] == right[0])
                edits = smaller(edits, rows[(line - 2) % 3][column - 2] + 1);
            row[column] = edits;
            least = smaller(least, edits);
        }
        if (least > limit)
            return least;
    }
    return rows[from->count % 3][to->count];
}

// "prio" for "priority", or "timeout_ms" for "timeout".
static bool one_starts_the_other(const spelling *left, const spelling *right)
{
    size_t shared = smaller(left->count, right->count);
    return shared >= 3 && memcmp(left->letters, right->letters, shared * sizeof(uint32_t)) == 0;
}

void suggest_offer(suggestion *search, const char *candidate)
{
    spelling typed, known;
    if (!spell(search->typed, &typed) || !spell(candidate, &known))
        return;
    size_t longer = typed.count > known.count ? typed.count : known.count;
    size_t limit = smaller(longer / 3, 3);
    size_t edits = count_edits(&typed, &known, limit);
    bool is_prefix = one_starts_the_other(&typed, &known);
    if (edits > limit && !is_prefix)
        return;
    // A shared beginning ranks between one edit and two.
    size_t distance = is_prefix && edits > 1 ? 3 : edits * 2;
    if (!search->best || distance < search->distance) {
        search->best = candidate;
        search->distance = distance;
    }
}

const char *suggest_word(const char *typed, const char *const *words)
{
    suggestion search = {.typed = typed};
    for (; *words; words++)
        suggest_offer(&search, *words);
    return search.best;
}

void suggest_add_hint(text *out, const char *typed, const char *const *words)
{
    const char *nearest = suggest_word(typed, words);
    if (nearest) {
        text_printf(out, "; did you mean \"%s\"?", nearest);
        return;
    }
    for (size_t index = 0; words[index]; index++) {
        const char *before = index == 0 ? "; expected " : words[index + 1] ? ", " : " or ";
        text_printf(out, "%s%s", before, words[index]);
    }
}
