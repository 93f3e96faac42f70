#include "sim/cli/options.h"
#include "sim/source/scenario/examples.h"
#include "sim/support/json/writer.h"
#include "sim/support/table.h"

#include <string.h>
#include <unistd.h>

static const cli_option option_list_json = {.name = "json", .help = "print the list as JSON"};

// NULL only if the program was built with a broken example.
static scenario *load(const example *each)
{
    diagnostics problems = {0};
    scenario *plan = scenario_load(each->bytes, each->size, each->path, NULL, &problems);
    diagnostics_flush(&problems);
    return plan;
}

static void add_row(const example *each, size_t name_columns, const terminal *screen, text *out)
{
    scenario *plan = load(each);
    text lead = {0};
    text_printf(&lead, "  %-*s  ", (int)name_columns, each->name);
    terminal_add_wrapped(out, screen, lead.chars, plan ? plan->name : "");
    text_free(&lead);
    scenario_free(plan);
}

static void list_text(text *out)
{
    const terminal screen = terminal_of(STDOUT_FILENO);
    size_t name_columns = 0;
    for (const example *each = examples; each->name; each++)
        if (strlen(each->name) > name_columns)
            name_columns = strlen(each->name);
    for (const example *each = examples; each->name; each++) {
        if (each == examples || strcmp(each->group, each[-1].group) != 0) {
            text_add(out, each == examples ? "" : "\n");
            terminal_add_styled(out, &screen, STYLE_BOLD, each->group);
            text_add(out, "\n");
        }
        add_row(each, name_columns, &screen, out);
    }
    text_add(out, "\n");
    terminal_add_styled(out, &screen, STYLE_BOLD, recorded_examples[0].group);
    text_printf(out, "\n  %-*s  A SystemView trace of an inversion on FreeRTOS\n",
                (int)name_columns, recorded_examples[0].name);
    text_add(out, "\nRun one:   semsim run example:inversion\n"
                  "Read it:   semsim examples inversion\n"
                  "Copy it:   semsim new mine.json --from inversion\n");
}

static void list_json(text *out)
{
    json_writer json = {.out = out};
    json_begin_object(&json, NULL);
    json_begin_array(&json, "examples");
    for (const example *each = examples; each->name; each++) {
        scenario *plan = load(each);
        json_begin_object(&json, NULL);
        json_put_string(&json, "name", each->name);
        json_put_string(&json, "group", each->group);
        json_put_string(&json, "title", plan ? plan->name : NULL);
        json_put_string(&json, "description", plan ? plan->description : NULL);
        json_put_string(&json, "kernel", plan ? plan->kernel->name : NULL);
        json_end_object(&json);
        scenario_free(plan);
    }
    json_end_array(&json);
    json_begin_array(&json, "traces");
    for (const example *each = recorded_examples; each->name; each++)
        json_put_string(&json, NULL, each->name);
    json_end_array(&json);
    json_end_object(&json);
}

static cli_status run(const cli_arguments *arguments)
{
    text out = {0};
    if (arguments->operands.count) {
        diagnostics problems = {0};
        const example *found = examples_require(arguments->operands.items[0], &problems);
        diagnostics_flush(&problems);
        if (!found)
            return CLI_ERROR;
        if (found == recorded_examples && isatty(STDOUT_FILENO))
            return cli_error(
                "%s is not text; send it to a file, or try \"semsim explain example:%s\"",
                found->name, found->name);
        text_add_bytes(&out, found->bytes, found->size);
    } else if (cli_has(arguments, &option_list_json)) {
        list_json(&out);
    } else {
        list_text(&out);
    }
    cli_print(&out);
    text_free(&out);
    return CLI_DONE;
}

const cli_command command_examples = {
    .name = "examples",
    .operands = "[NAME]",
    .least = 0,
    .most = 1,
    .summary = "list the built-in scenarios, or print one",
    .description = "Lists the course of scenarios that is built into semsim. Any command takes "
                   "example:NAME in place of a file. With NAME, prints that scenario.",
    .options = (const cli_option *const[]){&option_list_json, NULL},
    .examples = (const cli_example[]){{"semsim examples", "List them."},
                                      {"semsim examples inversion", "Read one."},
                                      {0}},
    .run = run,
};
