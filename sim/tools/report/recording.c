#include "sim/tools/report/recording.h"

#include "sim/analysis/describe_recording.h"
#include "sim/analysis/findings/unjudged.h"
#include "sim/trace/words.h"

void report_add_recording(const measures *figures, const terminal *screen, text *out)
{
    const declarations *decls = figures->state.decls;
    if (!decls->recording.recorder)
        return;
    text line = {0};
    text_printf(&line,
                "Recorded on a board for %s by %s. Its limits:", TIME_TEXT(figures->state.now_ns),
                decls->recording.recorder);
    terminal_add_wrapped(out, screen, "", line.chars);
    text_free(&line);
    sentence_list limits = describe_recording(figures);
    for (size_t index = 0; index < limits.count; index++)
        terminal_add_wrapped(out, screen, "  - ", limits.items[index]);
    sentences_free(&limits);
}

void report_json_recording(const measures *figures, json_writer *json)
{
    const recording_info *recording = &figures->state.decls->recording;
    if (!recording->recorder)
        return;
    json_begin_object(json, "recording");
    json_put_string(json, "recorder", recording->recorder);
    json_put_integer(json, "gaps", figures->gaps);
    json_put_integer(json, "unknown_time", figures->unknown_ns);
    json_begin_array(json, "unrecorded");
    for (unrecorded what = 0; what < UNRECORDED_COUNT; what++)
        if (recording_lacks(recording, what))
            json_put_string(json, NULL, unrecorded_words[what]);
    json_end_array(json);
    json_begin_array(json, "not_judged");
    for (finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        if (!finding_can_be_ruled_out(figures, kind))
            json_put_string(json, NULL, finding_keyword(kind));
    json_end_array(json);
    sentence_list limits = describe_recording(figures);
    json_begin_array(json, "limits");
    for (size_t index = 0; index < limits.count; index++)
        json_put_string(json, NULL, limits.items[index]);
    json_end_array(json);
    sentences_free(&limits);
    json_end_object(json);
}
