#include "sim/analysis/outlook.h"

#include <stdlib.h>

outlook outlook_new(const run_state *state)
{
    outlook view = {.actor_count = state->actors.count,
                    .supply_count = 2 * state->semaphores.count + state->actors.count};
    view.actors = memory_zeroed(view.actor_count, sizeof *view.actors);
    view.supplies = memory_zeroed(view.supply_count, sizeof *view.supplies);
    for (size_t index = 0; index < view.supply_count; index++)
        view.supplies[index].spent = NONE;
    return view;
}

void outlook_free(outlook *view)
{
    for (size_t index = 0; index < view->actor_count; index++)
        free(view->actors[index].lacks.items);
    for (size_t index = 0; index < view->supply_count; index++)
        free(view->supplies[index].coming.items);
    free(view->actors);
    free(view->supplies);
}
