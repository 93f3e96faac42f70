#include "sim/tools/test/results.h"

#include "sim/support/encoding.h"

#include <string.h>

static const struct {
    const char *word;
    terminal_style style;
} marks[] = {
    [CASE_PASSED] = {"pass ", STYLE_GREEN},
    [CASE_FAILED] = {"FAIL ", STYLE_RED},
    [CASE_UNCHECKED] = {"skip ", STYLE_YELLOW},
    [CASE_RECORDED] = {"wrote", STYLE_CYAN},
};

result_counts results_count(const test_case *cases, size_t count)
{
    result_counts counts = {0};
    for (size_t i = 0; i < count; i++) {
        counts.of[cases[i].outcome]++;
        counts.written += cases[i].written;
        counts.uncompared += cases[i].remark.length > 0;
        counts.unwritten += cases[i].cannot_write;
    }
    return counts;
}

static void add_lines(text *out, const char *lead, const text *lines)
{
    for (const char *at = text_chars(lines); *at;) {
        size_t length = strcspn(at, "\n");
        text_add(out, lead);
        text_add_bytes(out, at, length);
        text_add(out, "\n");
        at += length + (at[length] == '\n');
    }
}

void results_add_case(const test_case *done, const terminal *screen, text *out)
{
    terminal_add_styled(out, screen, marks[done->outcome].style, marks[done->outcome].word);
    text_add(out, " ");
    encoding_add_printable(out, done->label.chars);
    if (done->details.length == 0) {
        text_add(out, " (");
        encoding_add_printable(out, text_chars(&done->summary));
        text_add(out, ")");
    }
    text_add(out, "\n");
    add_lines(out, "      ", &done->remark);
    add_lines(out, "", &done->details);
    if (done->details.length > 0)
        text_add(out, "\n");
}

void results_add_totals(const result_counts *counts, const char *lead, text *out)
{
    if (counts->written > 0) {
        text_add(out, lead);
        text_add_count(out, (int64_t)counts->written, "golden trace");
        text_add(out, " written\n");
    }
    if (counts->uncompared > 0)
        text_printf(out, "%s%zu with golden traces of other runs only; --update writes the rest\n",
                    lead, counts->uncompared);
    if (counts->of[CASE_UNCHECKED] > 0)
        text_printf(out, "%s%zu with nothing to check\n", lead, counts->of[CASE_UNCHECKED]);
    if (counts->of[CASE_NOT_RUN] > 0)
        text_printf(out, "%s%zu not run\n", lead, counts->of[CASE_NOT_RUN]);
    text_printf(out, "%s%zu passed, %zu failed\n", lead, counts->of[CASE_PASSED],
                counts->of[CASE_FAILED]);
}

void results_add_tap_plan(size_t count, text *out)
{
    text_printf(out, "TAP version 13\n1..%zu\n", count);
}

// A bare "#" would begin a directive.
static void add_tap_words(text *out, const text *words)
{
    text safe = {0};
    encoding_add_printable(&safe, text_chars(words));
    for (const char *at = text_chars(&safe); *at; at++) {
        if (*at == '#' || *at == '\\')
            text_add(out, "\\");
        text_add_bytes(out, at, 1);
    }
    text_free(&safe);
}

void results_add_tap_case(const test_case *done, size_t number, text *out)
{
    text_printf(out, "%s %zu - ", done->outcome == CASE_FAILED ? "not ok" : "ok", number);
    add_tap_words(out, &done->label);
    if (done->outcome == CASE_UNCHECKED || done->outcome == CASE_RECORDED) {
        text_add(out, " # SKIP ");
        add_tap_words(out, &done->summary);
    }
    text_add(out, "\n");
    add_lines(out, "# ", &done->remark);
    add_lines(out, "# ", &done->details);
    if (done->has_errors)
        add_lines(out, "# ", &done->problems);
}
