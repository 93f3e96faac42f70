// JSON trace events, as Perfetto and chrome://tracing read them.
#include "sim/analysis/describe.h"
#include "sim/analysis/describe_objects.h"
#include "sim/tools/export/format.h"
#include "sim/trace/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    ACTORS_PROCESS = 1,
    SEMAPHORES_PROCESS = 2,
    FIRST_THREAD = 3 // a thread with its process's number would be taken for the main one
};

// Perfetto takes the events of one instant in the order of the file, and binds each end of a flow
// to the last slice before it. So marks keep their order. They must also follow the slices that
// begin with them, which are written only when they end.
typedef struct {
    int64_t t_ns;
    text marks;
    size_t holders; // the slices that began then, and the writer while it is the present
} instant;

typedef struct {
    int process;
    size_t thread;
    char *name;
    bool has_slices;
    text slice;          // its name; empty for none
    instant *start;      // of the slice, or NULL
    int64_t given_ns;    // when its last mark was made, if that is a give; or NONE
    int64_t counters[2]; // as last written
} track;

typedef struct {
    const run_state *state;
    text *out;
    track *tracks; // the actors', then the semaphores'
    size_t actors, count;
    instant *present;
    int64_t flows;
    text words, sentence;
} perfetto;

static void add_microseconds(text *out, const char *key, int64_t time_ns)
{
    text_printf(out, ",\"%s\":%" PRId64, key, time_ns / 1000);
    if (time_ns % 1000)
        text_printf(out, ".%03" PRId64, time_ns % 1000);
}

static void open_event(text *out, const track *on, char phase, const char *name, int64_t t_ns)
{
    text_printf(out, ",\n{\"ph\":\"%c\",\"pid\":%d,\"tid\":%zu,\"name\":", phase, on->process,
                on->thread);
    text_add_json(out, name);
    add_microseconds(out, "ts", t_ns);
}

static void add_label(text *out, const track *on, const char *what, const char *name)
{
    open_event(out, on, 'M', what, 0);
    text_add(out, ",\"args\":{\"name\":");
    text_add_json(out, name);
    text_add(out, "}}");
}

static void declare_track(perfetto *self, size_t index)
{
    const declarations *decls = self->state->decls;
    track *made = &self->tracks[index];
    *made = (track){.process = ACTORS_PROCESS,
                    .thread = FIRST_THREAD + index,
                    .has_slices = true,
                    .given_ns = NONE,
                    .counters = {INT64_MIN, INT64_MIN}};
    int64_t place = (int64_t)index;
    if (index < self->actors) {
        const declared_actor *actor = &decls->actors.items[index];
        made->name = memory_copy_text(actor->name);
        place =
            actor->is_interrupt ? -100000 - actor->priority : -urgency_of(decls, actor->priority);
    } else {
        const declared_semaphore *semaphore = &decls->semaphores.items[index - self->actors];
        made->name = memory_copy_text(semaphore->name);
        made->process = SEMAPHORES_PROCESS;
        made->has_slices = semaphore->is_lock && semaphore->limit == 1;
    }
    if (!made->has_slices)
        return;
    add_label(self->out, made, "thread_name", made->name);
    open_event(self->out, made, 'M', "thread_sort_index", 0);
    text_printf(self->out, ",\"args\":{\"sort_index\":%" PRId64 "}}", place);
}

static void *begin(const run_state *state, text *out)
{
    perfetto *self = memory_zeroed(1, sizeof *self);
    *self = (perfetto){.state = state, .out = out, .actors = state->actors.count};
    self->count = self->actors + state->semaphores.count;
    self->tracks = memory_zeroed(self->count, sizeof *self->tracks);
    text_printf(out,
                "{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n{\"ph\":\"M\",\"pid\":%d,\"tid\":0,"
                "\"name\":\"process_name\",\"ts\":0,\"args\":{\"name\":\"Tasks and interrupts\"}}",
                ACTORS_PROCESS);
    add_label(out, &(track){.process = SEMAPHORES_PROCESS}, "process_name", "Semaphores");
    for (size_t index = 0; index < self->count; index++)
        declare_track(self, index);
    return self;
}

static void let_go(perfetto *self, instant **held)
{
    instant *moment = *held;
    *held = NULL;
    if (!moment || --moment->holders > 0)
        return;
    text_add_bytes(self->out, text_chars(&moment->marks), moment->marks.length);
    text_free(&moment->marks);
    free(moment);
}

static instant *present(perfetto *self)
{
    if (self->present && self->present->t_ns == self->state->now_ns)
        return self->present;
    let_go(self, &self->present);
    self->present = memory_zeroed(1, sizeof *self->present);
    *self->present = (instant){.t_ns = self->state->now_ns, .holders = 1};
    return self->present;
}

static void set_slice(perfetto *self, track *on, const char *name)
{
    if (strcmp(text_chars(&on->slice), name) == 0)
        return;
    instant *now = present(self);
    if (on->start && on->start != now) {
        open_event(self->out, on, 'X', on->slice.chars, on->start->t_ns);
        add_microseconds(self->out, "dur", now->t_ns - on->start->t_ns);
        text_printf(self->out, ",\"cat\":\"%s\"}",
                    on->process == ACTORS_PROCESS ? "state" : "lock");
    }
    now->holders += *name != 0;
    let_go(self, &on->start);
    on->start = *name ? now : NULL;
    text_clear(&on->slice);
    text_add(&on->slice, name);
}

static text *open_mark(perfetto *self, const track *on, char phase, const char *name)
{
    text *marks = &present(self)->marks;
    open_event(marks, on, phase, name, self->state->now_ns);
    return marks;
}

// A flow must begin and end inside a slice, so what takes no time gets one of a nanosecond.
static void add_mark(perfetto *self, track *on, bool is_slice, const event *happened)
{
    text_clear(&self->words);
    text_clear(&self->sentence);
    bool is_use = happened->kind == EVENT_USE;
    bool is_lost_give = happened->kind == EVENT_GIVE && happened->detail == RESULT_FULL;
    text_printf(&self->words, "%s%s", is_lost_give ? "lost " : "",
                is_use ? use_words[happened->op] : event_words[happened->kind]);
    if (happened->object != NONE)
        text_printf(&self->words, " %s",
                    self->tracks[self->actors + (size_t)happened->object].name);
    describe_event(&self->sentence, self->state, happened);
    on->given_ns = happened->kind == EVENT_GIVE || is_use ? happened->t_ns : NONE;
    text *marks = open_mark(self, on, is_slice ? 'X' : 'i', self->words.chars);
    text_add(marks, is_slice ? ",\"dur\":0.001" : ",\"s\":\"t\"");
    text_add(marks, ",\"cat\":\"event\",\"args\":{\"description\":");
    text_add_json(marks, self->sentence.chars);
    text_add(marks, "}}");
}

static void add_flow(perfetto *self, const event *wake)
{
    track *waker = &self->tracks[wake->other], *woken = &self->tracks[wake->actor];
    if (waker->given_ns != wake->t_ns)
        add_mark(self, waker, true, wake);
    self->flows++;
    text_printf(open_mark(self, waker, 's', "wake"), ",\"cat\":\"wake\",\"id\":%" PRId64 "}",
                self->flows);
    add_mark(self, woken, true, wake);
    text_printf(open_mark(self, woken, 'f', "wake"),
                ",\"cat\":\"wake\",\"id\":%" PRId64 ",\"bp\":\"e\"}", self->flows);
}

static void note_finding(void *context, const finding *found, const measures *figures)
{
    perfetto *self = context;
    if (found->severity == SEVERITY_NOTE)
        return;
    text_clear(&self->sentence);
    finding_message(found, figures, &self->sentence);
    open_event(self->out, &(track){.process = ACTORS_PROCESS}, 'i', finding_title(found),
               found->t_ns);
    text_printf(self->out,
                ",\"s\":\"g\",\"cat\":\"finding\",\"args\":{\"kind\":\"%s\",\"severity\":\"%s\","
                "\"description\":",
                finding_keyword(found->kind), severity_words[found->severity]);
    text_add_json(self->out, self->sentence.chars);
    text_add(self->out, "}}");
}

static void finish(perfetto *self)
{
    for (track *on = self->tracks; on < self->tracks + self->count; on++)
        set_slice(self, on, "");
    let_go(self, &self->present);
    text_add(self->out, "\n]}\n");
}

static void note_event(void *context, const event *happened)
{
    const uint64_t instants = 1ULL << EVENT_TAKE | 1ULL << EVENT_RESET | 1ULL << EVENT_DELETE |
                              1ULL << EVENT_TIMEOUT | 1ULL << EVENT_RELEASE | 1ULL << EVENT_MISS |
                              1ULL << EVENT_RAISE | 1ULL << EVENT_LOST | 1ULL << EVENT_DEADLOCK |
                              1ULL << EVENT_FAULT | 1ULL << EVENT_SUSPEND | 1ULL << EVENT_RESUME |
                              1ULL << EVENT_KILL;
    perfetto *self = context;
    if (happened->kind == EVENT_END) {
        finish(self);
    } else if (happened->kind == EVENT_GIVE || happened->kind == EVENT_USE) {
        add_mark(self, &self->tracks[happened->actor], true, happened);
    } else if (happened->kind == EVENT_WAKE && happened->other != NONE) {
        add_flow(self, happened);
    } else if (instants >> happened->kind & 1 && happened->actor != NONE) {
        add_mark(self, &self->tracks[happened->actor], false, happened);
    }
}

static void set_counter(perfetto *self, track *on, size_t which, const char *what, int64_t value)
{
    if (on->counters[which] == value)
        return;
    on->counters[which] = value;
    text_clear(&self->words);
    text_printf(&self->words, "%s %s", on->name, what);
    open_event(self->out, on, 'C', self->words.chars, self->state->now_ns);
    text_printf(self->out, ",\"args\":{\"value\":%" PRId64 "}}", value);
}

static void add_wait(perfetto *self, const actor_state *actor)
{
    const declarations *decls = self->state->decls;
    text_add(&self->words, "waiting for ");
    if (semaphore_kind_is_object(decls->semaphores.items[actor->wants].kind))
        describe_wait(&self->words, decls, actor->wants, actor->purpose);
    else
        text_add(&self->words, self->tracks[self->actors + (size_t)actor->wants].name);
}

static void note_actor(void *context, int32_t id)
{
    perfetto *self = context;
    const actor_state *actor = &self->state->actors.items[id];
    bool is_task = state_is_task(self->state, id);
    text_clear(&self->words);
    if (self->state->running == id)
        text_add(&self->words, actor->masks             ? "running, interrupts masked"
                               : actor->locks_scheduler ? "running, scheduler locked"
                                                        : "running");
    else if (!is_task)
        text_add(&self->words, actor->is_pending ? "pending" : "");
    else if (actor->is_unknown)
        text_add(&self->words,
                 actor->status == STATUS_SLEEPING ? "waiting, not recorded for what" : "not known");
    else if (actor->status == STATUS_BLOCKED)
        add_wait(self, actor);
    else if (actor->is_suspended)
        text_add(&self->words, "suspended");
    else if (actor->status == STATUS_READY || actor->status == STATUS_SLEEPING)
        text_add(&self->words, actor->status == STATUS_READY ? "ready" : "sleeping");
    set_slice(self, &self->tracks[id], text_chars(&self->words));
    if (is_task)
        set_counter(self, &self->tracks[id], 0, "priority", actor->priority);
}

static void note_semaphore(void *context, int32_t id)
{
    perfetto *self = context;
    const semaphore_state *semaphore = &self->state->semaphores.items[id];
    track *on = &self->tracks[self->actors + (size_t)id];
    if (on->has_slices)
        set_slice(self, on,
                  semaphore->holds.count ? self->tracks[semaphore->holds.items[0].task].name : "");
    if (!semaphore_kind_is_mutex(self->state->decls->semaphores.items[id].kind))
        set_counter(self, on, 0, "count", semaphore->count);
    set_counter(self, on, 1, "waiters", (int64_t)semaphore->waiters.count);
}

static void release(void *context)
{
    perfetto *self = context;
    for (track *on = self->tracks; on < self->tracks + self->count; on++) {
        free(on->name);
        text_free(&on->slice);
        let_go(self, &on->start);
    }
    let_go(self, &self->present);
    free(self->tracks);
    text_free(&self->words);
    text_free(&self->sentence);
    free(self);
}

const export_format format_perfetto = {begin,          note_event,   note_actor,
                                       note_semaphore, note_finding, release};
