#include "sim/source/scenario/examples.h"

#include "sim/support/suggest.h"
#include "sim/trace/words.h"

#include <string.h>

const example *examples_find(const char *name)
{
    for (const example *each = examples; each->name; each++)
        if (words_match(name, each->name))
            return each;
    for (const example *each = recorded_examples; each->name; each++)
        if (words_match(name, each->name))
            return each;
    return NULL;
}

const example *examples_require(const char *typed, diagnostics *problems)
{
    size_t prefix = strlen(EXAMPLE_PREFIX);
    suggestion search = {.typed = strncmp(typed, EXAMPLE_PREFIX, prefix) ? typed : typed + prefix};
    const example *found = examples_find(search.typed);
    if (found)
        return found;
    for (const example *known = examples; known->name; known++)
        suggest_offer(&search, known->name);
    for (const example *known = recorded_examples; known->name; known++)
        suggest_offer(&search, known->name);
    if (search.best)
        diagnostics_error(problems, typed, (place){0}, "no such example; did you mean %s%s?",
                          search.typed == typed ? "" : EXAMPLE_PREFIX, search.best);
    else
        diagnostics_error(problems, typed, (place){0},
                          "no such example; \"semsim examples\" lists them");
    return NULL;
}
