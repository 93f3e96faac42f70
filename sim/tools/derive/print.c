// Says how closely a scenario matches the trace that it was made from.
#include "sim/support/numbers.h"
#include "sim/support/table.h"
#include "sim/tools/derive/derive.h"

#include <inttypes.h>

void derive_describe_stretch(const derived_scenario *made, text *out)
{
    text_printf(out, "the %s from %s to %s", made->decls->cpu_hz ? "program's run" : "trace",
                TIME_TEXT(int64_max(made->from_ns, 0)), TIME_TEXT(made->to_ns));
}

static void describe_calls(const match *found, text *out)
{
    if (found->first_unlike_ns != TIME_NEVER)
        text_printf(out,
                    " Its takes and gives first differ at %s: %" PRId64 " of %" PRId64
                    " are the same, and it adds %" PRId64 ".",
                    TIME_TEXT(found->first_unlike_ns), found->same_calls, found->calls,
                    found->extra_calls);
    if (found->first_unlike_ns != TIME_NEVER || !found->calls)
        return;
    text_printf(out, " Its takes and gives, %" PRId64 " in all, have the same results",
                found->calls);
    if (found->worst_shift_ns)
        text_printf(out, ", at times up to %s off.", TIME_TEXT(found->worst_shift_ns));
    else
        text_add(out, " and times.");
}

static void describe_tasks(const derived_scenario *made, text *out)
{
    const task_match *first = NULL;
    int64_t count = 0;
    for (size_t index = 0; index < made->closeness.tasks.count; index++) {
        const task_match *row = &made->closeness.tasks.items[index];
        if (!row->is_close && count++ == 0)
            first = row;
    }
    if (!first)
        return;
    text_printf(out, " The times of %s", name_of_actor(made->decls, first->task));
    if (count > 1) {
        text_add(out, " and ");
        text_add_count(out, count - 1, "other task");
    }
    text_add(out, " are more than 5% off.");
}

void derive_describe_match(const derived_scenario *made, text *out)
{
    const match *found = &made->closeness;
    text_add(out, found->faults       ? "The scenario does not match "
                  : made->lacks_facts ? "The scenario has only a part of "
                                      : "The scenario matches ");
    derive_describe_stretch(made, out);
    text_add(out, ".");
    if (made->subject.has_finding)
        text_printf(out, " It %s the finding \"%s\".", found->has_finding ? "has" : "lacks",
                    made->subject.title);
    if (found->adds_error)
        text_add(out, " It adds a deadlock or a fault.");
    describe_calls(found, out);
    describe_tasks(made, out);
    text_add(out, text_chars(&made->caveats));
}

static void add_pair(table *grid, int64_t traced_ns, int64_t modelled_ns)
{
    table_add(grid, "%s", TIME_TEXT(traced_ns));
    table_add(grid, "%s", TIME_TEXT(modelled_ns));
}

void derive_print(const derived_scenario *made, const terminal *screen, text *out)
{
    static const char *const headings[] = {"Response",    "in scenario", "Inversion",
                                           "in scenario", "CPU",         "in scenario"};
    text words = {0};
    derive_describe_match(made, &words);
    terminal_add_wrapped(out, screen, "", words.chars);
    text_free(&words);
    if (!made->closeness.tasks.count)
        return;
    table grid = {0};
    table_left_column(&grid, "Task");
    for (size_t index = 0; index < COUNT_OF(headings); index++)
        table_right_column(&grid, headings[index]);
    for (size_t index = 0; index < made->closeness.tasks.count; index++) {
        const task_match *row = &made->closeness.tasks.items[index];
        table_add(&grid, "%s", name_of_actor(made->decls, row->task));
        table_style(&grid, row->is_close ? STYLE_PLAIN : STYLE_RED);
        add_pair(&grid, row->traced.response_ns, row->modelled.response_ns);
        add_pair(&grid, row->traced.inversion_ns, row->modelled.inversion_ns);
        add_pair(&grid, row->traced.cpu_ns, row->modelled.cpu_ns);
    }
    text_add(out, "\n");
    table_finish(&grid, screen, out);
}
