// Gives a run the timing that semsim asks for, and tells a search what could be varied.
#include "sim/source/firmware/runtime.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

enum {
    AFTERMATH_S = 2 // of CPU time, for whatever the program does once its run is over
};

static bool is_same(const char *asked, const char *chars)
{
    return strncmp(asked, chars, TIMING_NAME_BYTES - 1) == 0;
}

static bool repeats(const char *other, const char *name)
{
    size_t length = strlen(name);
    return other && strncmp(other, name, length) == 0 && (!other[length] || other[length] == '#');
}

// The journal will give a repeated name its number, "worker#2", but may not have yet. A semaphore
// of that name counts too, if it was made first.
static bool has_name(const declarations *decls, int32_t actor, const char *asked)
{
    const char *name = name_of_actor(decls, actor);
    if (!repeats(asked, name))
        return is_same(asked, name);
    const char *rest = asked + strlen(name);
    long number = *rest ? strtol(rest + 1, NULL, 10) : 1;
    for (int32_t earlier = 0; earlier < actor; earlier++)
        number -= repeats(name_of_actor(decls, earlier), name);
    for (int32_t index = 0; number > 1 && (size_t)index < decls->semaphores.count; index++)
        number -= repeats(name_of_semaphore(decls, index), name);
    return number == 1;
}

void timing_start(runtime *self)
{
    asked_timing *asked = &self->code.asked;
    asked->uses = board_keep((asked->entries.count + 1) * sizeof *asked->uses);
    asked->watches_points = asked->head.wants_survey;
    for (size_t index = 0; index < asked->entries.count; index++)
        asked->watches_points |= asked->entries.items[index].kind == TIMING_DELAY;
}

void timing_attach_handlers(runtime *self)
{
    const timing_list *entries = &self->code.asked.entries;
    board_interrupt *latest = NULL;
    for (size_t index = 0; index < entries->count; index++) {
        const timing_entry *entry = &entries->items[index];
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        void (*handler)(void) = (void (*)(void))(uintptr_t)entry->address;
        if (entry->kind == TIMING_HANDLER)
            latest = interrupts_attach(entry->name, (int)entry->number, handler);
        else if (entry->kind == TIMING_ARRIVAL && latest)
            interrupts_plan(latest, entry->time_ns, entry->period_ns);
    }
}

static planned_start first_plan(runtime *self, int32_t actor, int64_t at_ns, int64_t period_ns)
{
    asked_timing *asked = &self->code.asked;
    planned_start made = {actor, at_ns, period_ns, board_now_ns(), at_ns, 0, false};
    for (size_t index = 0; index < asked->entries.count; index++) {
        const timing_entry *entry = &asked->entries.items[index];
        if (entry->kind == TIMING_START && has_name(&self->recorder.decls, actor, entry->name)) {
            made.shift_ns = entry->time_ns - at_ns;
            asked->uses[index]++;
        }
    }
    return made;
}

int64_t timing_move_arrival(runtime *self, int32_t actor, int64_t at_ns, int64_t period_ns)
{
    asked_timing *asked = &self->code.asked;
    // A handler that plans its own next arrival has been moved already.
    if (!self->options.cpu_hz || self->recorder.machine.actor == actor)
        return at_ns;
    size_t index = 0;
    while (index < asked->starts.count && asked->starts.items[index].actor != actor)
        index++;
    if (index == asked->starts.count)
        ARRAY_PUSH(asked->starts, first_plan(self, actor, at_ns, period_ns));
    planned_start *start = &asked->starts.items[index];
    start->is_reply |= board_now_ns() >= start->at_ns && board_now_ns() > start->made_ns;
    if (!start->is_reply && at_ns > start->last_ns)
        start->last_ns = at_ns;
    return start->shift_ns && at_ns + start->shift_ns < board_now_ns() ? board_now_ns()
                                                                       : at_ns + start->shift_ns;
}

static watched_line *line_of(runtime *self, int32_t at_step)
{
    asked_timing *asked = &self->code.asked;
    while (asked->lines.count <= (size_t)at_step) {
        const char *label = self->recorder.decls.steps.items[asked->lines.count];
        watched_line added = {0};
        for (size_t index = 0; index < asked->entries.count; index++)
            if (asked->entries.items[index].kind == TIMING_DELAY &&
                is_same(asked->entries.items[index].detail, label))
                ARRAY_PUSH(added.delays, (int32_t)index);
        ARRAY_PUSH(asked->lines, added);
    }
    return &asked->lines.items[at_step];
}

static bool has_an_arrival_come(const asked_timing *asked)
{
    for (size_t index = 0; index < asked->starts.count; index++)
        if (asked->starts.items[index].at_ns + asked->starts.items[index].shift_ns < board_now_ns())
            return true;
    return false;
}

// Half of the samples are the first points after an interrupt has come, and half are the last.
static void count_point(const asked_timing *asked, watched_line *line, int32_t actor)
{
    size_t index = 0;
    while (index < line->visits.count && line->visits.items[index].actor != actor)
        index++;
    if (index == line->visits.count)
        ARRAY_PUSH(line->visits, (line_visit){.actor = actor, .first_ns = board_now_ns()});
    line_visit *visit = &line->visits.items[index];
    const size_t half = TIMING_SAMPLES / 2;
    size_t sample = visit->early_samples < half && has_an_arrival_come(asked)
                        ? visit->early_samples++
                        : half + (size_t)visit->points % half;
    visit->samples_ns[sample] = board_now_ns();
    visit->points++;
}

static void delay(runtime *self, int64_t delay_ns)
{
    int error = errno;
    char note[64];
    snprintf(note, sizeof note, "delayed here for %s", TIME_TEXT(delay_ns));
    marks_add_note(note);
    machine_work(&self->recorder.machine, delay_ns);
    errno = error;
}

void timing_pass_point(runtime *self, const code_site *site)
{
    asked_timing *asked = &self->code.asked;
    int32_t actor = self->recorder.machine.actor;
    if (!site || site->is_in_api || self->recorder.machine.masked || actor == NONE)
        return;
    watched_line *line = line_of(self, sites_step(self, site));
    if (asked->head.wants_survey)
        count_point(asked, line, actor);
    int64_t delay_ns = 0;
    for (size_t index = 0; index < line->delays.count; index++) {
        const timing_entry *entry = &asked->entries.items[line->delays.items[index]];
        if (has_name(&self->recorder.decls, actor, entry->name) && !sites_are_under_host(self) &&
            (++asked->uses[line->delays.items[index]] == entry->number || !entry->number))
            delay_ns = entry->time_ns;
    }
    if (delay_ns)
        delay(self, delay_ns);
}

static void send_survey(const runtime *self)
{
    const asked_timing *asked = &self->code.asked;
    text out = {0};
    text_printf(&out, "%c", TIMING_SURVEY_FOLLOWS);
    for (size_t at_step = 0; at_step < asked->lines.count; at_step++) {
        const watched_line *line = &asked->lines.items[at_step];
        for (size_t index = 0; index < line->visits.count; index++) {
            line_visit visit = line->visits.items[index];
            text_printf(&out, "line %d %" PRId64 " %" PRId64, visit.actor, visit.points,
                        visit.first_ns);
            for (size_t sample = 0; sample < TIMING_SAMPLES; sample++)
                text_printf(&out, " %" PRId64, visit.samples_ns[sample]);
            text_printf(&out, " %s\n", self->recorder.decls.steps.items[at_step]);
        }
    }
    for (size_t index = 0; index < asked->starts.count; index++) {
        planned_start start = asked->starts.items[index];
        text_printf(&out, "plan %d %" PRId64 " %" PRId64 " %" PRId64 " %" PRId64 " %d\n",
                    start.actor, start.at_ns + start.shift_ns, start.last_ns + start.shift_ns,
                    start.period_ns, start.made_ns, start.is_reply);
    }
    text_printf(&out, "accesses %" PRId64 "\n", self->code.hook_count);
    dprintf(self->options.reply_descriptor, "%s", out.chars);
    text_free(&out);
}

// A witness that no longer fits its program must not pass for a mended bug.
static void warn_of_unused(const asked_timing *asked)
{
    for (size_t index = 0; index < asked->entries.count; index++) {
        const timing_entry *entry = &asked->entries.items[index];
        if (entry->kind == TIMING_START && !asked->uses[index])
            board_warn("\"starts\" had no effect: no arrival of %s was planned", entry->name);
        if (entry->kind == TIMING_DELAY &&
            (!asked->uses[index] || asked->uses[index] < entry->number))
            board_warn("a delay had no effect: %s did not come to that point of %s with "
                       "interrupts enabled",
                       entry->name, entry->detail);
    }
}

void timing_finish(runtime *self)
{
    if (!self->options.reply_descriptor) {
        warn_of_unused(&self->code.asked);
        return;
    }
    if (self->code.asked.head.wants_survey)
        send_survey(self);
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = AFTERMATH_S}, NULL);
}
