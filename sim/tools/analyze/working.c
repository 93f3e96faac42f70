// The arithmetic of --iterations, laid out as on a blackboard.
#include "sim/tools/analyze/print.h"

#include "sim/support/numbers.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_ROUNDS = 40
};

static void word_sections(const bounds *found, const task_bound *bound, text *out)
{
    const section *longest = &bound->longest, *masked = &bound->longest_masked;
    if (longest->task == NONE && masked->task != NONE && found->rule != RULE_SUM_OF_TASKS)
        text_printf(out, "the masked or locked section of %s",
                    bounds_actor_name(found, masked->task));
    else if (longest->task == NONE && masked->task == NONE)
        text_add(out, bound->blocking_ns ? "no section" : "no lower-priority task can block it");
    else if (found->rule == RULE_SUM_OF_TASKS)
        text_add(out, "the sum over tasks");
    else if (found->rule != RULE_ONE_SECTION)
        text_printf(out, "the smaller of %s over tasks and %s over mutexes",
                    TIME_TEXT(bound->over_tasks_ns), TIME_TEXT(bound->over_locks_ns));
    else
        text_printf(out, "the section of %s on %s", bounds_actor_name(found, longest->task),
                    found->plan->semaphores.items[longest->lock].declared.name);
    if (found->rule == RULE_ONE_SECTION && longest->task != NONE && masked->task != NONE)
        text_printf(out, " %s the masked or locked one of %s",
                    bound->below_ns > int64_max(longest->length_ns, masked->length_ns) ? "and"
                                                                                       : "or",
                    bounds_actor_name(found, masked->task));
}

static void word_blocking(const bounds *found, const task_bound *bound, text *out)
{
    text_printf(out, "%s: ", bound->blocking_ns ? TIME_TEXT(bound->blocking_ns) : "0");
    word_sections(found, bound, out);
    if (bound->late_switch_ns)
        text_printf(out, ", plus %s for a switch that waits for the tick",
                    TIME_TEXT(bound->late_switch_ns));
    if (bound->overdue_ns)
        text_printf(out, ", plus %s of lost ticks", TIME_TEXT(bound->overdue_ns));
    int64_t lower_ns = bound->blocking_ns - bound->below_ns - bound->overdue_ns;
    if (lower_ns)
        text_printf(out, ", plus %s for the lower-priority jobs that count as ahead",
                    TIME_TEXT(lower_ns));
}

static void word_own_terms(const bounds *found, int32_t task, int64_t job, text *out)
{
    if (job > 0)
        text_printf(out, "%" PRId64 " x ", job + 1);
    text_add(out, TIME_TEXT(found->needs.actors[task].work_ns));
    if (found->tasks[task].below_ns)
        text_printf(out, " + %s", TIME_TEXT(found->tasks[task].below_ns));
    if (bounds_setup_ns(found, task))
        text_printf(out, " + %s (before loops)", TIME_TEXT(bounds_setup_ns(found, task)));
}

static void word_round(const bounds *found, int32_t task, const bounds_iteration *round, text *out)
{
    word_own_terms(found, task, round->job, out);
    size_t actors = (size_t)scenario_actor_count(found->plan);
    int64_t *releases = memory_zeroed(actors, sizeof *releases);
    bounds_releases(found, task, round->window_ns, releases);
    for (int32_t other = 0; (size_t)other < actors; other++) {
        if (other != task && releases[other] && found->needs.actors[other].work_ns)
            text_printf(out, " + %" PRId64 " x %s (%s)", releases[other],
                        TIME_TEXT(found->needs.actors[other].work_ns),
                        bounds_actor_name(found, other));
    }
    free(releases);
    if (round->next_ns != found->needs.actors[task].work_ns)
        text_printf(out, " = %s", TIME_TEXT(round->next_ns));
}

static void add_round(const bounds *found, int32_t task, const bounds_iteration *round,
                      const terminal *screen, text *out)
{
    text line = {0};
    text_printf(&line, "%s needs ", TIME_TEXT(round->window_ns));
    word_round(found, task, round, &line);
    terminal_add_wrapped(out, screen, "  w = ", line.chars);
    if (round->next_ns == round->window_ns &&
        (round->delays_next || round->job || round->release_ns)) {
        text_clear(&line);
        text_printf(&line, "So job %" PRId64 ", released at %s, takes %s%s", round->job + 1,
                    TIME_TEXT(round->release_ns), TIME_TEXT(round->window_ns - round->release_ns),
                    round->delays_next ? ", and delays the next." : ".");
        terminal_add_wrapped(out, screen, "  ", line.chars);
    }
    text_free(&line);
}

static void add_rounds(const bounds *found, int32_t task, const terminal *screen, text *out)
{
    if (found->tasks[task].counts_last_instant)
        terminal_add_wrapped(out, screen, "  ",
                             "It has calls left after its last work, so a release at the very end "
                             "of w counts too.");
    iteration_list rounds = {0};
    bounds_iterations(found, task, &rounds);
    for (size_t index = 0; index < rounds.count; index++) {
        if (index < MOST_ROUNDS || index + 1 == rounds.count)
            add_round(found, task, &rounds.items[index], screen, out);
        else if (index == MOST_ROUNDS)
            text_printf(out, "  ... and %zu more, which --json lists\n", rounds.count - index - 1);
    }
    text_printf(out, "  R = %s\n", TIME_TEXT(found->tasks[task].response_ns));
    free(rounds.items);
}

void bounds_print_working(const bounds *found, int32_t task, const terminal *screen, text *out)
{
    const task_bound *bound = &found->tasks[task];
    if (bound->blocking_ns == NONE)
        return;
    text_add(out, "\n");
    terminal_add_styled(out, screen, STYLE_BOLD, bounds_actor_name(found, task));
    text_add(out, "\n");
    text line = {0};
    word_blocking(found, bound, &line);
    terminal_add_wrapped(out, screen, "  B = ", line.chars);
    text_free(&line);
    if (bound->response_ns != NONE)
        add_rounds(found, task, screen, out);
}
