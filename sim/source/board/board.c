#include "sim/source/board/board.h"

#include "sim/source/board/translator.h"
#include "sim/source/board/waits.h"
#include "sim/source/board/warnings.h"
#include "sim/support/encoding.h"
#include "sim/support/numbers.h"
#include "sim/trace/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    SECOND_NS = 1000000000,
    USUAL_TICK_NS = 1000000,
    USUAL_TICK_HZ = 1000,
    LAST_RESORT_HZ = 1000000,
};

static const struct {
    const char *kernel, *recorder;
    uint32_t lacks;
} hook_sets[HOOKS_COUNT] = {
    [HOOKS_FREERTOS_10] = {"freertos", "SystemView, with the hooks of FreeRTOS 10",
                           LACKS(WAITS) | LACKS(TAKE_RESULTS) | LACKS(GIVE_RESULTS)},
    [HOOKS_FREERTOS_11] = {"freertos", "SystemView, with the hooks of FreeRTOS 11", 0},
    [HOOKS_FREERTOS_11_NO_RETURNS] = {"freertos",
                                      "SystemView, with the hooks of FreeRTOS 11 and no returns",
                                      LACKS(TAKE_RESULTS) | LACKS(GIVE_RESULTS)},
    [HOOKS_ESP_IDF] = {"freertos", "SystemView, with the hooks of ESP-IDF",
                       LACKS(WAITS) | LACKS(TAKE_RESULTS) | LACKS(GIVE_RESULTS)},
    [HOOKS_ZEPHYR] = {"zephyr", "SystemView, with the hooks of Zephyr", LACKS(GIVE_RESULTS)},
    [HOOKS_RTTHREAD] = {"rtthread", "SystemView, with the hooks of RT-Thread",
                        LACKS(GIVE_RESULTS) | LACKS(TIME_LIMITS) | LACKS(BOOSTS) | LACKS(WAKES)},
    [HOOKS_PERCEPIO] = {"freertos", "Percepio's recorder for FreeRTOS", 0},
};

struct board_trace {
    const char *path;
    const format_reader *reader;
    board_file file;
    entity_table entities;
    decoder decoder;
    wait_finder waits;
    translator translator;
    bool has_failed;
};

static void begin(board_trace *self)
{
    decoder *from = &self->decoder;
    entities_rewind(&self->entities);
    from->entities = &self->entities;
    from->chosen = self->file.chosen;
    from->clock_hz = self->file.clock_hz;
    from->counts = from->second_counts = from->added = from->last_id = 0;
    from->second_ns = 0;
    from->has_begun = false;
    from->running = from->last_object = NONE;
    self->reader->begin(from);
}

// The longest that can be read. Where no clock ran, the one with the most packets.
static const board_recording *longest(const contents *found)
{
    const board_recording *best = &found->recordings.items[0];
    for (size_t index = 1; index < found->recordings.count; index++) {
        const board_recording *next = &found->recordings.items[index];
        int64_t longer_ns = recording_length_ns(next, 0) - recording_length_ns(best, 0);
        if (!next->refusal &&
            (best->refusal || longer_ns > 0 || (longer_ns == 0 && next->packets > best->packets)))
            best = next;
    }
    return best;
}

// False after adding an error.
static bool choose(board_trace *self, diagnostics *problems)
{
    board_file *file = &self->file;
    size_t count = file->found.recordings.count;
    uint32_t cores = file->found.cores ? file->found.cores : 1;
    text why = {0};
    if (self->decoder.window.has_failed)
        text_add(&why, "cannot read it to its end");
    else if (file->choice.core >= cores && cores == 1)
        text_add(&why, "this file holds one core, so --core can only be 0");
    else if (file->choice.core >= cores)
        text_printf(&why, "this file holds cores 0 to %" PRIu32 ", and no other", cores - 1);
    else if (count == 0)
        text_add(&why, "this SystemView file holds no recording that can be read");
    else if (file->choice.recording > count)
        text_printf(&why, "there is no recording %" PRIu32 ": this file holds %zu",
                    file->choice.recording, count);
    else
        file->chosen = file->choice.recording
                           ? &file->found.recordings.items[file->choice.recording - 1]
                           : longest(&file->found);
    if (file->chosen && file->chosen->refusal)
        text_add(&why, file->chosen->refusal);
    bool is_good = file->chosen && !why.length;
    if (!is_good)
        diagnostics_error(problems, self->path, (place){0}, "%s", text_chars(&why));
    text_free(&why);
    return is_good;
}

// With no clock rate, counts pass for nanoseconds until the ticks among them suggest one.
static void take_survey(board_trace *self)
{
    board_file *file = &self->file;
    uint32_t known_hz = file->choice.clock_hz ? file->choice.clock_hz : file->chosen->clock_hz;
    file->clock_hz = known_hz ? known_hz : SECOND_NS;
    begin(self);
    file->seen = survey_take(&self->decoder, self->reader);
    file->has_bad_name = self->entities.has_bad_name;
    file->is_clock_assumed = !known_hz;
    int64_t tick = survey_round(file->seen.tick_ns);
    file->seen.tick_ns = known_hz ? tick : 0;
    if (file->chosen->tick_hz)
        file->seen.tick_ns = SECOND_NS / file->chosen->tick_hz;
    if (known_hz)
        return;
    file->is_clock_from_ticks = tick > 0 && tick < UINT32_MAX / USUAL_TICK_HZ;
    file->clock_hz = file->is_clock_from_ticks ? (uint32_t)tick * USUAL_TICK_HZ : LAST_RESORT_HZ;
    file->seen.first_loss_ns = counts_to_ns((uint64_t)file->seen.first_loss_ns, file->clock_hz);
}

board_trace *board_open(FILE *stream, const char *path, board_format format, board_choice choice,
                        diagnostics *problems)
{
    if (format != BOARD_SYSTEMVIEW && format != BOARD_PERCEPIO) {
        board_refuse(format, path, problems);
        return NULL;
    }
    board_trace *self = memory_zeroed(1, sizeof *self);
    self->path = path;
    self->reader = format == BOARD_SYSTEMVIEW ? &sysview_reader : &percepio_reader;
    self->file.choice = choice;
    self->decoder.window.stream = stream;
    self->decoder.core = choice.core;
    int64_t size = fseeko(stream, 0, SEEK_END) == 0 ? ftello(stream) : 0;
    self->reader->list(&self->decoder.window, int64_max(size, 0), choice.core, &self->file.found);
    if (!choose(self, problems)) {
        board_close(self);
        return NULL;
    }
    take_survey(self);
    board_warn(&self->file, path, problems);
    return self;
}

static uint32_t lacks_of(const board_file *file)
{
    const survey *seen = &file->seen;
    const bool lacks[UNRECORDED_COUNT] = {
        [UNRECORDED_TIME] = file->chosen->counts == 0,
        [UNRECORDED_CLOCK] = file->is_clock_assumed && file->chosen->counts,
        [UNRECORDED_SWITCHES] = !seen->has_switches,
        [UNRECORDED_OTHER_CORES] = file->found.cores > 1 || seen->has_other_core,
        [UNRECORDED_CALLS] = !seen->has_calls,
        [UNRECORDED_PRIORITIES] = seen->lacks_priorities,
        [UNRECORDED_INTERRUPTS] = !seen->has_interrupts,
        [UNRECORDED_TICK] = seen->tick_ns == 0};
    uint32_t bits = hook_sets[file->chosen->hooks].lacks;
    for (unsigned what = 0; what < UNRECORDED_COUNT; what++)
        bits |= (uint32_t)lacks[what] << what;
    return bits;
}

void board_rewind(board_trace *self, declarations *decls, event_sink sink)
{
    const board_file *file = &self->file;
    const char *slash = strrchr(self->path, '/');
    text name = {0};
    encoding_add_printable(&name, slash ? slash + 1 : self->path);
    if (file->found.cores > 1)
        text_printf(&name, ", core %" PRIu32, file->choice.core);
    if (file->found.recordings.count > 1)
        text_printf(&name, ", recording %td", file->chosen - file->found.recordings.items + 1);
    declarations_clear(decls);
    decls->name = declarations_keep(decls, text_chars(&name));
    text_free(&name);
    decls->kernel = words_find_kernel(hook_sets[file->chosen->hooks].kernel);
    decls->protocol = PROTOCOL_INHERIT;
    decls->smallest_is_urgent = decls->kernel->smallest_is_urgent;
    decls->slice_ticks = decls->kernel->default_slice_ticks;
    decls->tick_ns =
        file->seen.tick_ns ? int64_min(file->seen.tick_ns, TIME_LIMIT_NS) : USUAL_TICK_NS;
    decls->recording = (recording_info){hook_sets[file->chosen->hooks].recorder, lacks_of(file)};
    begin(self);
    waits_rewind(&self->waits);
    translator_begin(&self->translator, &self->decoder, file->seen.tick, decls, sink);
}

// The translator stays as far behind as the queue allows, so that waits.c can add to the facts.
bool board_read(board_trace *self)
{
    decoder *from = &self->decoder;
    const uint64_t lag = QUEUE_FACTS - 2 * BATCH_FACTS;
    size_t surveyed = self->entities.all.count;
    bool has_more = self->reader->read(from, from->added + BATCH_FACTS);
    // An entity that the survey did not meet means that the file has changed since.
    self->has_failed |= from->window.has_failed || self->entities.all.count > surveyed;
    if (!has_more)
        decoder_add(from, FACT_END, NONE, NONE);
    waits_look(&self->waits, from);
    translator_advance(&self->translator, !has_more           ? from->added
                                          : from->added > lag ? from->added - lag
                                                              : 0);
    return has_more;
}

bool board_has_failed(const board_trace *self)
{
    return self->has_failed;
}

void board_close(board_trace *self)
{
    if (!self)
        return;
    translator_free(&self->translator);
    entities_free(&self->entities);
    free(self->waits.tasks.items);
    free(self->file.found.recordings.items);
    free(self);
}
