// Remedies for a trace or a C program, which are tried on a scenario that is made from it.
#include "sim/tools/explain/remedy.h"

#include <stdlib.h>

static void fit_to_trace(const derived_scenario *made, const declarations *modelled, remedy *found)
{
    if (found->task == NONE)
        return;
    found->task = declarations_find_actor(made->decls, name_of_actor(modelled, found->task));
    if (found->before.is_finished)
        return;
    text sentence = {0};
    text_printf(&sentence,
                "%s %s's job never ends in the episode, so it may have more work than this counts.",
                found->sentence, name_of_actor(made->decls, found->task));
    free(found->sentence);
    found->sentence = sentence.chars;
}

remedy_list remedies_find_derived(const derived_scenario *made, int32_t task,
                                  const run_options *options)
{
    remedy_list list = {0};
    if (!derive_matches(made))
        return list;
    const measures *figures = source_measures(made->model);
    int32_t same = task == NONE ? NONE
                                : declarations_find_actor(figures->state.decls,
                                                          name_of_actor(made->decls, task));
    if (task != NONE && same == NONE)
        return list;
    explanation found;
    explain_start(&found, figures);
    found.only = same;
    diagnostics none = {0}; // a scenario always runs
    figures = source_run(made->model, &(run_options){.sink = explain_sink(&found)}, &none);
    list = remedies_find(made->model, figures, &found, same, options);
    for (size_t index = 0; index < list.count; index++)
        fit_to_trace(made, figures->state.decls, &list.items[index]);
    explain_free(&found);
    return list;
}
