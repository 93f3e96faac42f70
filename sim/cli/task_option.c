#include "sim/cli/task_option.h"

#include "sim/support/suggest.h"

#include <stdlib.h>

bool cli_task(const cli_arguments *arguments, const cli_option *option, const run_state *state,
              int32_t *task)
{
    const char *name = cli_value(arguments, option);
    *task = name ? declarations_find_actor(state->decls, name) : NONE;
    if (!name || state_is_task(state, *task))
        return true;
    ARRAY(const char *) names = {0};
    for (int32_t actor = 0; (size_t)actor < state->actors.count; actor++)
        if (state_is_task(state, actor))
            ARRAY_PUSH(names, name_of_actor(state->decls, actor));
    ARRAY_PUSH(names, NULL);
    text hint = {0};
    if (names.count > 1)
        suggest_add_hint(&hint, name, names.items);
    cli_error("--%s: \"%s\" is %s%s", option->name, name,
              *task == NONE ? "not a task" : "an interrupt", text_chars(&hint));
    text_free(&hint);
    free(names.items);
    return false;
}
