#include "sim/tools/test/results.h"

#include "sim/support/encoding.h"

#include <string.h>

// `safe` has no control character but newlines, and is valid UTF-8.
static void add_escaped(text *out, const char *safe)
{
    for (const char *at = safe; *at;) {
        const char *start = at;
        uint32_t character = encoding_next(&at);
        if (character == '&')
            text_add(out, "&amp;");
        else if (character == '<')
            text_add(out, "&lt;");
        else if (character == '>')
            text_add(out, "&gt;");
        else if (character == '"')
            text_add(out, "&quot;");
        else if (character == 0xfffe || character == 0xffff) // XML has no way to write these
            text_add(out, "?");
        else
            text_add_bytes(out, start, (size_t)(at - start));
    }
}

static void add_attribute(text *out, const char *name, const char *value, size_t length)
{
    text raw = {0};
    text safe = {0};
    text_add_bytes(&raw, value, length);
    encoding_add_printable(&safe, raw.chars);
    text_printf(out, " %s=\"", name);
    add_escaped(out, text_chars(&safe));
    text_add(out, "\"");
    text_free(&raw);
    text_free(&safe);
}

static void add_outcome(const test_case *done, text *out)
{
    const char *summary = done->outcome == CASE_NOT_RUN ? "not run" : text_chars(&done->summary);
    text_add(out, done->outcome == CASE_FAILED ? "      <failure" : "      <skipped");
    add_attribute(out, "message", summary, strlen(summary));
    if (done->outcome != CASE_FAILED) {
        text_add(out, "/>\n");
        return;
    }
    text_add(out, ">");
    add_escaped(out, text_chars(&done->details));
    add_escaped(out, text_chars(&done->problems));
    text_add(out, "</failure>\n");
}

// CI servers group tests by class, so that is the folder.
static void add_case(const test_case *done, text *out)
{
    const char *slash = strrchr(done->path, '/');
    text_add(out, "    <testcase");
    if (slash)
        add_attribute(out, "classname", done->path, (size_t)(slash - done->path));
    else
        text_add(out, " classname=\"semsim\"");
    add_attribute(out, "name", done->label.chars, done->label.length);
    add_attribute(out, "file", done->path, strlen(done->path));
    if (done->outcome == CASE_PASSED && done->remark.length == 0) {
        text_add(out, "/>\n");
        return;
    }
    text_add(out, ">\n");
    if (done->outcome != CASE_PASSED)
        add_outcome(done, out);
    if (done->remark.length > 0)
        text_printf(out, "      <system-out>%s</system-out>\n", done->remark.chars);
    text_add(out, "    </testcase>\n");
}

void results_add_junit(const test_case *cases, size_t count, text *out)
{
    result_counts counts = results_count(cases, count);
    size_t failed = counts.of[CASE_FAILED];
    text_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    text_printf(out, "<testsuites tests=\"%zu\" failures=\"%zu\" errors=\"0\">\n", count, failed);
    text_printf(out,
                "  <testsuite name=\"semsim\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" "
                "skipped=\"%zu\">\n",
                count, failed, count - failed - counts.of[CASE_PASSED]);
    for (size_t i = 0; i < count; i++)
        add_case(&cases[i], out);
    text_add(out, "  </testsuite>\n</testsuites>\n");
}
