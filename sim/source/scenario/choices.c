#include "sim/source/scenario/choices.h"

#include "sim/support/hash.h"
#include "sim/support/numbers.h"

enum {
    MICROSECOND_NS = 1000,
    FEWEST_MICROSECONDS = 10
};

choice choice_of_step(const scenario *plan, int32_t index)
{
    const step *open = &plan->steps.items[index];
    if (open->kind == STEP_EITHER)
        return (choice){CHOICE_BRANCH, open->actor, index, 0, open->body.count - 1};
    return (choice){CHOICE_WORK, open->actor, index, int64_max(0, open->amount - open->spread_ns),
                    open->amount};
}

choice choice_of_interrupt(const scenario *plan, int32_t actor)
{
    return (choice){CHOICE_JITTER, actor, NONE, 0, scenario_interrupt_of(plan, actor)->jitter_ns};
}

scenario_choices choices_list(const scenario *plan)
{
    scenario_choices all = {0};
    for (int32_t index = 0; (size_t)index < plan->steps.count; index++) {
        const step *next = &plan->steps.items[index];
        if (next->spread_ns > 0 || (next->kind == STEP_EITHER && next->body.count > 1))
            ARRAY_PUSH(all, choice_of_step(plan, index));
    }
    for (int32_t actor = (int32_t)plan->tasks.count; actor < scenario_actor_count(plan); actor++)
        if (scenario_interrupt_of(plan, actor)->jitter_ns > 0)
            ARRAY_PUSH(all, choice_of_interrupt(plan, actor));
    return all;
}

pick_list *choice_picks(const scenario *plan, const choice *which)
{
    return which->kind == CHOICE_JITTER ? &scenario_interrupt_of(plan, which->actor)->picks
                                        : &plan->steps.items[which->step].picks;
}

// A draw depends on nothing that the schedule decides, so one seed gives every kernel the same
// work. Whole microseconds keep the times readable.
static int64_t draw(const scenario *plan, const choice *which, int64_t occurrence)
{
    int32_t source = which->step == NONE ? -1 - which->actor : plan->steps.items[which->step].range;
    uint64_t bits =
        hash_pair(hash_pair((uint64_t)plan->seed, (uint32_t)source), (uint64_t)occurrence);
    int64_t spread_ns = which->most - which->least;
    bool is_wide =
        spread_ns % MICROSECOND_NS == 0 && spread_ns / MICROSECOND_NS >= FEWEST_MICROSECONDS;
    int64_t grain_ns = is_wide ? MICROSECOND_NS : 1;
    return which->least + (int64_t)(bits % (uint64_t)(spread_ns / grain_ns + 1)) * grain_ns;
}

int64_t choice_value(const scenario *plan, const choice *which, int64_t occurrence)
{
    const pick_list *picks = choice_picks(plan, which);
    if (picks->count)
        return picks->values[int64_min(occurrence, (int64_t)picks->count - 1)];
    if (plan->has_seed && which->kind != CHOICE_BRANCH)
        return draw(plan, which, occurrence);
    return which->kind == CHOICE_WORK ? which->most : 0;
}
