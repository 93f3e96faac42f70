#include "sim/source/board/warnings.h"

#include <inttypes.h>

enum {
    MOST_LISTED = 20,
    FEW_TICKS = 2,
};

typedef struct {
    const board_file *file;
    const char *path;
    diagnostics *problems;
} warner;

static void warn(const warner *self, const char *format, ...) __attribute__((format(printf, 2, 3)));
static void warn(const warner *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diagnostics_add(self->problems, false, self->path, (place){0}, format, arguments);
    va_end(arguments);
}

int64_t recording_length_ns(const board_recording *of, uint32_t clock_hz)
{
    clock_hz = clock_hz ? clock_hz : of->clock_hz;
    return counts_to_ns(of->counts, clock_hz ? clock_hz : 1000000000);
}

static void warn_of_recordings(const warner *self)
{
    const board_file *file = self->file;
    size_t count = file->found.recordings.count;
    if (count == 1 || file->choice.recording)
        return;
    text list = {0};
    for (size_t index = 0; index < count && index < MOST_LISTED; index++) {
        const board_recording *each = &file->found.recordings.items[index];
        int64_t length_ns =
            recording_length_ns(each, each->clock_hz ? file->choice.clock_hz : file->clock_hz);
        text_printf(&list, "%s%zu: ", index ? ", " : "", index + 1);
        if (each->refusal)
            text_add(&list, "cannot be read");
        else if (length_ns)
            text_add(&list, TIME_TEXT(survey_round(length_ns)));
        else
            text_add_count(&list, each->packets, "packet");
    }
    warn(self,
         "this file holds %zu recordings (%s%s); this is the longest, number %td, and "
         "--recording N takes another",
         count, list.chars, count > MOST_LISTED ? ", ..." : "",
         file->chosen - file->found.recordings.items + 1);
    text_free(&list);
}

static void warn_of_ends(const warner *self)
{
    const board_file *file = self->file;
    const board_recording *chosen = file->chosen;
    if (chosen->lacks_start)
        warn(self,
             "the start of this recording is missing, so it is read from its first whole "
             "packet, at byte %" PRId64 ", and its kernel is a guess",
             chosen->from);
    else if (file->found.skipped_bytes)
        warn(self,
             "the file starts inside a packet or an earlier recording, so %" PRId64
             " bytes before the first start are left out",
             file->found.skipped_bytes);
    if (chosen->end == ENDS_INSIDE_PACKET)
        warn(self, "the recording is cut off inside a packet, at byte %" PRId64, chosen->to);
    else if (chosen->end == ENDS_IN_MEMORY)
        warn(self,
             "the %" PRId64 " bytes from byte %" PRId64 " on are raw memory or damaged, and "
             "are left out",
             chosen->limit - chosen->to, chosen->to);
    if (file->seen.losses)
        warn(self,
             "packets were lost %" PRId64 " time%s, first at %s, because the recorder's buffer "
             "overflowed; a larger buffer or a faster link helps",
             file->seen.losses, file->seen.losses == 1 ? "" : "s",
             TIME_TEXT(file->seen.first_loss_ns));
}

static void warn_of_clock(const warner *self)
{
    const board_file *file = self->file;
    if (file->chosen->counts == 0)
        warn(self, "the recorder's clock never ran, so all is at time 0 and only the order is "
                   "known; on a Cortex-M, enable the cycle counter (DWT_CYCCNT) before recording");
    else if (file->is_clock_assumed)
        warn(self,
             "the file gives no clock rate, so %" PRIu32 " Hz is assumed%s; give the true "
             "rate with --clock",
             file->clock_hz, file->is_clock_from_ticks ? ", which makes the tick 1 ms" : "");
    if (file->chosen->counts && file->seen.timeless_ticks > FEW_TICKS)
        warn(self,
             "the recorder's clock started late, so the first %" PRId64 " ticks are all at "
             "time 0",
             file->seen.timeless_ticks);
}

void board_warn(const board_file *file, const char *path, diagnostics *problems)
{
    const warner self = {file, path, problems};
    warn_of_recordings(&self);
    if (file->found.cores > 1 && !file->choice.has_core)
        warn(&self, "this file holds %" PRIu32 " cores; this is core 0, and --core N takes another",
             file->found.cores);
    warn_of_ends(&self);
    warn_of_clock(&self);
    if (file->has_bad_name)
        warn(&self, "a name is not UTF-8, so its bad bytes are cut off or written as escapes");
    if (file->seen.lacks_names)
        warn(&self, "the file has no names for some tasks, so they are called by their addresses");
}
