// Remedies for a trace or a C program, which are tried on a scenario that is made from it.
#include "sim/tools/explain/remedy.h"

// The end of an episode can cut a job short, and then its work is not known.
static bool is_known(const remedy *found)
{
    return found->task == NONE || found->before.is_finished || found->before.is_hung;
}

static void keep_for_trace(const derived_scenario *made, const declarations *modelled,
                           remedy_list *list)
{
    remedy_list kept = {0}, dropped = {0};
    for (size_t index = 0; index < list->count; index++) {
        remedy found = list->items[index];
        if (found.task != NONE)
            found.task = declarations_find_actor(made->decls, name_of_actor(modelled, found.task));
        if (is_known(&found))
            ARRAY_PUSH(kept, found);
        else
            ARRAY_PUSH(dropped, found);
    }
    remedies_free(&dropped);
    list->count = 0;
    remedies_free(list);
    *list = kept;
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
    keep_for_trace(made, figures->state.decls, &list);
    explain_free(&found);
    return list;
}
