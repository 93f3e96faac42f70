#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/cli/running.h"
#include "sim/tools/compare/difference.h"
#include "sim/tools/compare/fingerprint.h"
#include "sim/tools/report/findings.h"
#include "sim/tools/report/report.h"
#include "sim/tools/report/side_by_side.h"
#include "sim/trace/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    source *from;
    text label, where;
    uint64_t behaviour;
    size_t leader;       // the first run that behaves as this one does
    int64_t diverges_ns; // from the first run of all
} entry;

typedef struct {
    ARRAY(entry) runs;
    size_t groups;
    diagnostics problems;
    terminal screen;
    text out;
    json_writer json; // its `out` is NULL without --json
} comparison;

static void name_entry(entry *run, const cli_arguments *arguments, size_t file,
                       const scenario_overrides *variant, size_t variants)
{
    const char *const *paths = arguments->operands.items;
    bool has_two_files = arguments->operands.count == 2;
    if (has_two_files)
        text_add(&run->label, strcmp(paths[file], "-") == 0 ? "<stdin>" : paths[file]);
    if (file == 1 && strcmp(paths[0], paths[1]) == 0)
        text_add(&run->label, "#2");
    if (variants > 1) {
        text_add(&run->label, has_two_files ? " on " : "");
        // Five headings that all begin with "textbook/" would not fit a terminal.
        if (variant->has_protocol && !cli_has(arguments, &option_kernels) &&
            !cli_has(arguments, &option_kernel))
            text_add(&run->label, protocol_words[variant->protocol]);
        else
            cli_variant_label(variant, &run->label);
    }
    const char *lead = has_two_files ? "in" : variant->has_protocol ? "with protocol" : "on";
    text_printf(&run->where, "%s %s", lead,
                !has_two_files && variant->has_protocol ? protocol_words[variant->protocol]
                                                        : run->label.chars);
}

static bool choose_variants(const cli_arguments *arguments, variant_list *variants)
{
    if (!cli_variants(arguments, variants))
        return false;
    if (arguments->operands.count == 2 || variants->count > 1)
        return true;
    scenario_overrides common = variants->items[0];
    if (arguments->programs.mains.count) {
        cli_usage_error(arguments, "a program runs only on the kernel of its API, and a comparison "
                                   "needs two runs: give a second program, or a trace");
        return false;
    }
    if (common.kernel || common.has_protocol) {
        cli_usage_error(arguments, "that is one run, and a comparison needs two: name more with "
                                   "--kernels or --protocols, or give a second file");
        return false;
    }
    for (variants->count = 0; variants->count < KERNEL_COUNT;) {
        common.kernel = kernel_traits_at(variants->count);
        ARRAY_PUSH(*variants, common);
    }
    return true;
}

static void open_file(comparison *self, const cli_arguments *arguments, size_t file,
                      const variant_list *variants)
{
    source *first = NULL;
    for (size_t index = 0; index < variants->count; index++) {
        const scenario_overrides *variant = &variants->items[index];
        entry run = {
            .from = first ? source_reopen(first, variant, &self->problems)
                          : source_open(arguments->operands.items[file], variant, &self->problems)};
        if (!run.from)
            return;
        first = first ? first : run.from;
        name_entry(&run, arguments, file, variant, variants->count);
        ARRAY_PUSH(self->runs, run);
    }
}

static bool open_all(comparison *self, const cli_arguments *arguments)
{
    variant_list variants;
    bool is_open = choose_variants(arguments, &variants);
    for (size_t file = 0; is_open && file < arguments->operands.count; file++)
        open_file(self, arguments, file, &variants);
    free(variants.items);
    is_open = is_open && !self->problems.errors;
    diagnostics_flush(&self->problems);
    return is_open;
}

static bool run_all(comparison *self)
{
    for (size_t index = 0; index < self->runs.count; index++) {
        entry *run = &self->runs.items[index];
        fingerprint *print = fingerprint_new();
        bool has_run = cli_run(run->from, fingerprint_sink(print)) != NULL;
        run->behaviour = fingerprint_value(print);
        fingerprint_free(print);
        if (!has_run || progress_is_interrupted())
            return false;
        while (self->runs.items[run->leader].behaviour != run->behaviour)
            run->leader++;
        self->groups += run->leader == index;
    }
    return true;
}

static void put_runs(comparison *self)
{
    json_writer *json = &self->json;
    json_begin_object(json, NULL);
    json_put_bool(json, "identical", self->groups == 1);
    json_begin_array(json, "groups");
    for (size_t leader = 0; leader < self->runs.count; leader++) {
        if (self->runs.items[leader].leader != leader)
            continue;
        json_begin_array(json, NULL);
        for (size_t index = leader; index < self->runs.count; index++)
            if (self->runs.items[index].leader == leader)
                json_put_string(json, NULL, self->runs.items[index].label.chars);
        json_end_array(json);
    }
    json_end_array(json);
    json_begin_array(json, "runs");
    for (const entry *run = self->runs.items; run < self->runs.items + self->runs.count; run++) {
        json_begin_object(json, NULL);
        json_put_string(json, "label", run->label.chars);
        report_json(source_measures(run->from), source_scenario(run->from), json);
        report_json_findings(source_measures(run->from), source_scenario(run->from), json);
        json_end_object(json);
    }
    json_end_array(json);
    json_begin_array(json, "differences");
}

static void add_group(comparison *self, size_t leader)
{
    size_t size = 0;
    for (size_t index = 0; index < self->runs.count; index++)
        size += self->runs.items[index].leader == leader;
    text line = {0};
    for (size_t index = 0, told = 0; index < self->runs.count; index++)
        if (self->runs.items[index].leader == leader)
            text_printf(&line, "%s%s", text_separator(told++, size),
                        self->runs.items[index].label.chars);
    text_add(&line, " are identical: the same schedule, priorities and results.");
    if (size > 1) {
        text_add(&self->out, "\n");
        terminal_add_wrapped(&self->out, &self->screen, "", line.chars);
    }
    text_free(&line);
}

static void add_runs(comparison *self, const cli_arguments *arguments)
{
    labelled_run *columns = memory_zeroed(self->runs.count, sizeof *columns);
    for (size_t index = 0; index < self->runs.count; index++)
        columns[index] = (labelled_run){self->runs.items[index].label.chars,
                                        source_measures(self->runs.items[index].from)};
    if (arguments->operands.count == 1) {
        terminal_add_styled(&self->out, &self->screen, STYLE_BOLD,
                            source_scenario(self->runs.items[0].from)->name);
        text_add(&self->out, "\n\n");
    }
    side_by_side(columns, self->runs.count, &self->screen, &self->out);
    free(columns);
    for (size_t leader = 0; leader < self->runs.count; leader++)
        add_group(self, leader);
}

static void put_difference(json_writer *json, const entry *first, const entry *second,
                           const difference *found, const difference *in_cpu)
{
    json_begin_object(json, NULL);
    json_put_string(json, "first", first->label.chars);
    json_put_string(json, "second", second->label.chars);
    json_put_integer(json, "t", found->t_ns);
    json_put_string(json, "message", found->words.chars);
    json_put_optional(json, "cpu_t", in_cpu->differs ? in_cpu->t_ns : NONE);
    json_put_string(json, "cpu_message", in_cpu->differs ? in_cpu->words.chars : NULL);
    json_end_object(json);
}

static void add_difference(comparison *self, const entry *first, const entry *second,
                           const difference *found, const difference *in_cpu)
{
    text heading = {0};
    text_printf(&heading, "Where %s and %s diverge", first->label.chars, second->label.chars);
    terminal_add_heading(&self->out, &self->screen, heading.chars);
    text_free(&heading);
    terminal_add_wrapped(&self->out, &self->screen, "  ", text_chars(&found->words));
    if (!in_cpu->differs)
        terminal_add_wrapped(&self->out, &self->screen, "  ",
                             "Even so, the same tasks have the CPU at the same times.");
    else if (in_cpu->t_ns > found->t_ns)
        terminal_add_wrapped(&self->out, &self->screen, "  ", text_chars(&in_cpu->words));
}

// Returns when they diverge, or NONE after an error.
static int64_t tell_apart(comparison *self, const entry *first, const entry *second)
{
    const difference_side one = {.where = first->where.chars, .from = first->from};
    const difference_side other = {.where = second->where.chars, .from = second->from};
    progress line = {.words = "Looking for where the runs diverge."};
    const run_options options = {.should_stop = progress_should_stop, .stop_context = &line};
    difference found = {0}, in_cpu = {0};
    bool is_found = difference_find(&one, &other, &options, &found, &self->problems) &&
                    difference_find_in_cpu(&one, &other, &options, &in_cpu, &self->problems);
    progress_clear(&line);
    if (is_found && self->json.out)
        put_difference(&self->json, first, second, &found, &in_cpu);
    else if (is_found)
        add_difference(self, first, second, &found, &in_cpu);
    text_free(&found.words);
    text_free(&in_cpu.words);
    return is_found ? found.t_ns : NONE;
}

// Compares each group with the first. Two groups that diverge from it at the same time may stay
// alike for a while, so they are also compared with each other.
static bool tell_differences(comparison *self)
{
    entry *runs = self->runs.items;
    for (size_t index = 1; index < self->runs.count; index++) {
        if (runs[index].leader != index)
            continue;
        runs[index].diverges_ns = tell_apart(self, &runs[0], &runs[index]);
        size_t peer = 1;
        while (runs[peer].leader != peer || runs[peer].diverges_ns != runs[index].diverges_ns)
            peer++;
        if (runs[index].diverges_ns == NONE ||
            (peer < index && tell_apart(self, &runs[peer], &runs[index]) == NONE))
            return false;
    }
    return true;
}

static bool compare(comparison *self, const cli_arguments *arguments)
{
    if (!open_all(self, arguments) || !run_all(self))
        return false;
    // The figures come first, since finding a difference repeats the runs.
    if (self->json.out)
        put_runs(self);
    else
        add_runs(self, arguments);
    if (!tell_differences(self))
        return false;
    if (self->json.out) {
        json_end_array(&self->json);
        json_end_object(&self->json);
    }
    return cli_print(&self->out);
}

static cli_status run(const cli_arguments *arguments)
{
    comparison self = {.screen = terminal_of(STDOUT_FILENO)};
    self.json.out = cli_has(arguments, &option_json) ? &self.out : NULL;
    bool is_done = compare(&self, arguments);
    diagnostics_flush(&self.problems);
    for (size_t index = 0; index < self.runs.count; index++) {
        source_close(self.runs.items[index].from);
        text_free(&self.runs.items[index].label);
        text_free(&self.runs.items[index].where);
    }
    free(self.runs.items);
    text_free(&self.out);
    return is_done ? CLI_DONE : CLI_ERROR;
}

static const cli_example examples[] = {
    {"semsim compare example:chain", "See which kernels pass a priority along a chain of mutexes."},
    {"semsim compare example:deadlock --protocols all", "See which protocols prevent a deadlock."},
    {"semsim compare example:inversion example:inheritance", "Set a design beside its cure."},
    {0},
};

const cli_command command_compare = {
    .name = "compare",
    .operands = "FILE [FILE]",
    .least = 1,
    .most = 2,
    .summary = "set kernels, protocols or two files side by side",
    .description =
        "Runs one scenario on every kernel, or on the kernels and protocols named, or "
        "takes two scenarios, C programs or traces. Prints the figures side by side, groups the "
        "runs that are identical, and tells the first moment at which the others "
        "diverge.\n"
        "The exit status is 0 whether or not they differ.",
    .options = (const cli_option *const[]){&option_kernels, &option_protocols, &option_kernel,
                                           &option_protocol, &option_duration, &option_cpu,
                                           &option_programs, &option_draw_seed, &option_recording,
                                           &option_core, &option_clock, &option_json, NULL},
    .examples = examples,
    .run = run,
};
