#include "sim/scenario/examples.h"

#include "sim/trace/words.h"

const example *examples_find(const char *name)
{
    for (const example *each = examples; each->name; each++)
        if (words_match(name, each->name))
            return each;
    return NULL;
}
