#include "sim/tools/expect/failure.h"

#include "sim/source/program/options.h"
#include "sim/support/encoding.h"
#include "sim/support/shellword.h"
#include "sim/support/terminal.h"
#include "sim/tools/expect/moment.h"
#include "sim/trace/words.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_WITH_EVENTS = 10
};

static void add_program_options(const char *path, const program_options *programs, text *out)
{
    for (size_t i = 0; word_list_has(&programs->mains, path) && i < programs->shared.count; i++) {
        text_add(out, " ");
        shellword_add_path(out, programs->shared.items[i]);
    }
    if (programs->trusts_scenarios)
        text_add(out, " --programs");
    if (programs->cpu_hz && (programs->trusts_scenarios || program_is_source(path)))
        text_printf(out, " --cpu %" PRId64, programs->cpu_hz);
}

void failure_view_command(const char *path, const scenario_overrides *overrides, int64_t t_ns,
                          text *out)
{
    text_add(out, "semsim view ");
    shellword_add_path(out, path);
    if (overrides && overrides->programs)
        add_program_options(path, overrides->programs, out);
    if (overrides && overrides->has_protocol)
        text_printf(out, " --protocol %s", protocol_words[overrides->protocol]);
    else if (overrides && overrides->kernel)
        text_printf(out, " --kernel %s", overrides->kernel->name);
    if (overrides && overrides->duration) {
        text_add(out, " --duration ");
        shellword_add(out, overrides->duration);
    }
    if (overrides && overrides->has_seed)
        text_printf(out, " --seed %" PRId64, overrides->seed);
    text_printf(out, " --at %s", shellword_time(t_ns).chars);
    const program_options *programs =
        overrides && program_is_source(path) ? overrides->programs : NULL;
    for (size_t i = 0; programs && i < programs->flags.count; i++) {
        text_add(out, i == 0 ? " -- " : " ");
        shellword_add(out, programs->flags.items[i]);
    }
}

// A fault that the file does not speak of is at the step that caused it.
static place place_of(const checker *check, const verdict *failed)
{
    int32_t at_step = check->figures->fault.step;
    if (failed->wanted->at.line == 0 && at_step != NONE && !check->plan->program)
        return check->plan->steps.items[at_step].at;
    return failed->wanted->at;
}

static void add_headline(const checker *check, const verdict *failed, text *out)
{
    place at = place_of(check, failed);
    text line = {0};
    text_add(&line, check->plan->path);
    if (at.line > 0)
        text_printf(&line, ":%d:%d", at.line, at.column);
    text_add(&line, ": ");
    failure_sentence(check, failed, &line);
    encoding_add_printable(out, line.chars);
    text_add(out, "\n");
    text_free(&line);
    if (failed->wanted->description) {
        text_add(out, "  (");
        encoding_add_printable(out, failed->wanted->description);
        text_add(out, ")\n");
    }
}

static void add_events(const moment *found, text *out)
{
    int width = 0;
    for (size_t i = 0; i < found->count; i++) {
        int length = (int)strlen(TIME_TEXT(found->lines[i].t_ns));
        width = length > width ? length : width;
    }
    for (size_t i = 0; i < found->count; i++) {
        text_printf(out, "  %c %*s  ", i == found->marked ? '>' : ' ', width,
                    TIME_TEXT(found->lines[i].t_ns));
        encoding_add_printable(out, text_chars(&found->lines[i].words));
        text_add(out, "\n");
    }
}

void failure_report(const checker *check, const scenario_overrides *overrides, text *out)
{
    moment moments[MOST_WITH_EVENTS] = {0};
    size_t count = 0;
    for (size_t i = 0; i < check->verdicts.count && count < MOST_WITH_EVENTS; i++)
        if (!check->verdicts.items[i].holds)
            moments[count++].failed = &check->verdicts.items[i];
    if (count > 0)
        moment_find(check, moments, count);

    size_t told = 0;
    for (size_t i = 0; i < check->verdicts.count; i++) {
        if (check->verdicts.items[i].holds)
            continue;
        add_headline(check, &check->verdicts.items[i], out);
        if (told == count)
            continue;
        add_events(&moments[told], out);
        text_add(out, "  ");
        failure_view_command(check->plan->path, overrides, moments[told].t_ns, out);
        text_add(out, "\n");
        moment_free(&moments[told++]);
    }
}

void failure_json(const checker *check, json_writer *json, const char *key)
{
    json_begin_object(json, key);
    json_put_integer(json, "checked", (int64_t)check->written);
    json_begin_array(json, "failed");
    for (size_t i = 0; i < check->verdicts.count; i++) {
        const verdict *each = &check->verdicts.items[i];
        if (each->holds)
            continue;
        place at = place_of(check, each);
        text message = {0};
        failure_sentence(check, each, &message);
        json_begin_object(json, NULL);
        json_put_optional(json, "line", at.line > 0 ? at.line : NONE);
        json_put_optional(json, "column", at.line > 0 ? at.column : NONE);
        json_put_string(json, "message", message.chars);
        json_end_object(json);
        text_free(&message);
    }
    json_end_array(json);
    json_end_object(json);
}
