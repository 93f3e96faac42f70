#include "viz/model/listing.h"

#include "sim/source/scenario/keys.h"
#include "viz/model/listing_code.h"

#include <inttypes.h>
#include <stdlib.h>

static void add_work(text *out, const step *work)
{
    if (work->spread_ns)
        text_printf(out, " %s to", TIME_TEXT(work->amount - work->spread_ns));
    text_printf(out, " %s", TIME_TEXT(work->amount));
}

static void add_operands(text *out, const scenario *plan, const step *written)
{
    step_kind kind = written->kind;
    if (step_uses_semaphore(kind))
        text_printf(out, " %s", plan->semaphores.items[written->target].declared.name);
    if (kind == STEP_SET_PRIORITY || kind == STEP_SUSPEND || kind == STEP_RESUME ||
        kind == STEP_KILL)
        text_printf(out, " %s", scenario_actor(plan, written->target)->name);

    if (kind == STEP_WORK)
        add_work(out, written);
    else if (kind == STEP_SLEEP)
        text_printf(out, " %s", TIME_TEXT(written->amount * plan->tick_ns));
    else if (kind == STEP_TAKE && written->amount != STEP_FOREVER)
        text_printf(out, ", timeout %s", TIME_TEXT(written->amount * plan->tick_ns));
    else if (kind == STEP_RESET || kind == STEP_SET_PRIORITY)
        text_printf(out, " to %" PRId64, written->amount);
    else if (kind == STEP_REPEAT && written->amount == STEP_FOREVER)
        text_add(out, " forever");
    else if (kind == STEP_REPEAT)
        text_printf(out, " %" PRId64 " time%s", written->amount, written->amount == 1 ? "" : "s");
}

static void add_line(listing_lines *out, const char *words, int depth, int32_t at_step)
{
    ARRAY_PUSH(*out, (listing_line){memory_copy_text(words), depth, at_step, 0});
}

static void add_steps(listing_lines *out, const scenario *plan, step_list steps, int depth);

static void add_block(listing_lines *out, const scenario *plan, const char *heading,
                      step_list steps, int depth)
{
    add_line(out, heading, depth, NONE);
    add_steps(out, plan, steps, depth + 1);
}

static void add_step(listing_lines *out, const scenario *plan, int32_t index, int depth)
{
    const step *written = &plan->steps.items[index];
    if (written->kind == STEP_EITHER) {
        for (int32_t i = 0; i < written->body.count; i++)
            add_block(out, plan,
                      i ? "or:" : "either:", plan->steps.items[written->body.first + i].body,
                      depth);
        return;
    }
    text words = {0};
    text_add(&words, step_words[written->kind]);
    add_operands(&words, plan, written);
    if (written->body.count)
        text_add(&words, written->kind == STEP_TAKE ? ", then:" : ":");
    add_line(out, words.chars, depth, index);
    text_free(&words);
    add_steps(out, plan, written->body, depth + 1);
    if (written->otherwise.count)
        add_block(out, plan, "if that fails:", written->otherwise, depth);
}

static void add_steps(listing_lines *out, const scenario *plan, step_list steps, int depth)
{
    for (int32_t i = 0; i < steps.count; i++)
        add_step(out, plan, steps.first + i, depth);
}

listing listing_of(const timeline *line)
{
    listing made = {.is_code = source_program_files(line->from) != NULL};
    const scenario *plan = source_scenario(line->from);
    if (plan || made.is_code)
        ARRAY_RESIZE(made.actors, line->decls->actors.count);
    if (made.is_code)
        listing_code_fill(&made, source_program_files(line->from), line);
    for (int32_t actor = 0; plan && (size_t)actor < made.actors.count; actor++) {
        const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
        add_steps(&made.actors.items[actor], plan,
                  interrupt ? interrupt->steps : plan->tasks.items[actor].steps, 0);
    }
    return made;
}

void listing_free(listing *self)
{
    for (size_t actor = 0; actor < self->actors.count; actor++) {
        listing_lines *lines = &self->actors.items[actor];
        for (size_t i = 0; i < lines->count; i++)
            free(lines->items[i].words);
        free(lines->items);
    }
    free(self->actors.items);
    *self = (listing){0};
}

static void add_arrivals(text *out, const scenario_interrupt *interrupt)
{
    for (size_t i = 0; i < interrupt->at_count; i++)
        text_printf(out, "%s%s", i ? text_separator(i, interrupt->at_count) : ", at ",
                    TIME_TEXT(interrupt->at_ns[i]));
    if (interrupt->start_ns)
        text_printf(out, ", from %s", TIME_TEXT(interrupt->start_ns));
    if (interrupt->period_ns)
        text_printf(out, ", every %s", TIME_TEXT(interrupt->period_ns));
    if (interrupt->jitter_ns)
        text_printf(out, ", up to %s late", TIME_TEXT(interrupt->jitter_ns));
    if (interrupt->declared.forgets_yield)
        text_add(out, ", does not yield");
}

void listing_add_timing(text *out, const timeline *line, int32_t actor)
{
    const declared_actor *declared = &line->decls->actors.items[actor];
    const scenario *plan = source_scenario(line->from);
    text_printf(out, "%s %d", declared->is_interrupt ? "interrupt of level" : "priority",
                declared->priority);
    if (plan && declared->is_interrupt)
        add_arrivals(out, scenario_interrupt_of(plan, actor));
    else if (plan && plan->tasks.items[actor].start_ns)
        text_printf(out, ", from %s", TIME_TEXT(plan->tasks.items[actor].start_ns));
    if (declared->period_ns)
        text_printf(out, ", every %s", TIME_TEXT(declared->period_ns));
    if (declared->deadline_ns && declared->deadline_ns != declared->period_ns)
        text_printf(out, ", deadline %s", TIME_TEXT(declared->deadline_ns));
}
