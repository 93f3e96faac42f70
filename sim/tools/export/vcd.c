// A value change dump, as IEEE 1364 has it. Each signal shows how an instant leaves it.
#include "sim/analysis/describe_objects.h"
#include "sim/support/encoding.h"
#include "sim/support/name_map.h"
#include "sim/tools/export/format.h"

#include <inttypes.h>
#include <stdlib.h>

// Every actor and semaphore has room for all of these, and declares those that suit it.
typedef enum {
    SIGNAL_RUNNING,
    SIGNAL_READY,
    SIGNAL_BLOCKED,
    SIGNAL_SLEEPING,
    SIGNAL_PRIORITY,
    SIGNAL_RELEASE,
    SIGNAL_MISS,
    SIGNAL_PENDING,
    SIGNAL_RAISE,
    SIGNAL_COUNT,
    SIGNAL_WAITERS,
    SIGNAL_HOLDER,
    SIGNAL_TAKE,
    SIGNAL_GIVE,
    SIGNAL_LOST,
    SIGNAL_MASKS,
    SIGNAL_LOCKS_SCHEDULER,
    SIGNAL_SUSPENDED,
    SIGNAL_KINDS
} signal_kind;

enum {
    OF_TASK = 1,
    OF_INTERRUPT = 2,
    OF_SEMAPHORE = 4,
    OF_LOCK = 8,
    LONGEST_NAME = 200 // bytes; GTKWave's readers have fixed buffers
};

typedef enum {
    TYPE_WIRE,
    TYPE_INTEGER,
    TYPE_EVENT
} signal_type;

static const struct {
    const char *name;
    signal_type type;
    int owners;
} kinds[SIGNAL_KINDS] = {
    {"running", TYPE_WIRE, OF_TASK | OF_INTERRUPT},
    {"ready", TYPE_WIRE, OF_TASK},
    {"blocked", TYPE_WIRE, OF_TASK},
    {"sleeping", TYPE_WIRE, OF_TASK},
    {"priority", TYPE_INTEGER, OF_TASK},
    {"release", TYPE_EVENT, OF_TASK},
    {"miss", TYPE_EVENT, OF_TASK},
    {"pending", TYPE_WIRE, OF_INTERRUPT},
    {"raise", TYPE_EVENT, OF_INTERRUPT},
    {"count", TYPE_INTEGER, OF_SEMAPHORE},
    {"waiters", TYPE_INTEGER, OF_SEMAPHORE},
    {"holder", TYPE_INTEGER, OF_LOCK},
    {"take", TYPE_EVENT, OF_SEMAPHORE},
    {"give", TYPE_EVENT, OF_SEMAPHORE},
    {"lost", TYPE_EVENT, OF_SEMAPHORE | OF_INTERRUPT},
    {"masks_interrupts", TYPE_WIRE, OF_TASK | OF_INTERRUPT},
    {"locks_scheduler", TYPE_WIRE, OF_TASK},
    {"suspended", TYPE_WIRE, OF_TASK},
};

typedef struct {
    int32_t value, written;
    bool is_declared, is_listed, is_known;
} wave;

typedef struct {
    const run_state *state;
    text *out;
    size_t actors; // the semaphores' waves follow theirs
    wave *waves;
    ARRAY(size_t) changed;
    int64_t now_ns;
} vcd;

// Letters only, so that no code can be taken for a keyword, a time or a value.
static void add_code(text *out, size_t index)
{
    do
        text_add_bytes(out, &(char){(char)('A' + index % 26)}, 1);
    while (index /= 26);
}

static bool suits_a_name(const char *start, uint32_t code)
{
    if (code >= 0x80)
        return code >= 0xc0 && code != ENCODING_INVALID && (code < 0x2000 || code > 0x206f) &&
               encoding_skip_spaces(start) == start;
    return (code >= '0' && code <= '9') || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
}

// Spaces, "$", dots and brackets all mean something to a reader. The caller frees the result.
static char *scope_name(const char *name, name_map *taken)
{
    text safe = {0};
    text_add(&safe, *name ? "" : "_");
    while (*name && safe.length < LONGEST_NAME) {
        const char *start = name;
        bool suits = suits_a_name(start, encoding_next(&name));
        text_add_bytes(&safe, suits ? start : "_", suits ? (size_t)(name - start) : 1);
    }
    size_t length = safe.length;
    for (size_t number = taken->count + 1; name_map_get(taken, safe.chars) != NONE; number++) {
        safe.length = length;
        text_printf(&safe, "_%zu", number);
    }
    name_map_put(taken, safe.chars, 0);
    return safe.chars;
}

static void declare_signals(vcd *self, size_t owner, int sort)
{
    static const char *const types[] = {"wire 1", "integer 32", "event 1"};
    for (size_t kind = 0; kind < SIGNAL_KINDS; kind++) {
        if (!(kinds[kind].owners & sort))
            continue;
        self->waves[owner * SIGNAL_KINDS + kind].is_declared = true;
        text_printf(self->out, "$var %s ", types[kinds[kind].type]);
        add_code(self->out, owner * SIGNAL_KINDS + kind);
        text_printf(self->out, " %s $end\n", kinds[kind].name);
    }
}

static int sort_of(const vcd *self, size_t owner, const char **name)
{
    const declarations *decls = self->state->decls;
    if (owner < self->actors) {
        *name = decls->actors.items[owner].name;
        return decls->actors.items[owner].is_interrupt ? OF_INTERRUPT : OF_TASK;
    }
    *name = decls->semaphores.items[owner - self->actors].name;
    return OF_SEMAPHORE | (decls->semaphores.items[owner - self->actors].is_lock ? OF_LOCK : 0);
}

static void declare_group(vcd *self, const char *title, int wanted)
{
    name_map taken = {0};
    ARRAY(char *) names = {0};
    for (size_t owner = 0; owner < self->actors + self->state->semaphores.count; owner++) {
        const char *name;
        int sort = sort_of(self, owner, &name);
        if (!(sort & wanted))
            continue;
        if (!names.count)
            text_printf(self->out, "$scope module %s $end\n", title);
        char *scope = scope_name(name, &taken);
        ARRAY_PUSH(names, scope);
        if (sort == OF_TASK)
            text_printf(self->out, "$comment holder %zu is %s $end\n", owner + 1, scope);
        text_printf(self->out, "$scope module %s $end\n", scope);
        declare_signals(self, owner, sort);
        text_add(self->out, "$upscope $end\n");
    }
    text_add(self->out, names.count ? "$upscope $end\n" : "");
    name_map_free(&taken);
    while (names.count)
        free(names.items[--names.count]);
    free(names.items);
}

static void *begin(const run_state *state, text *out)
{
    vcd *self = memory_zeroed(1, sizeof *self);
    *self = (vcd){.state = state, .out = out, .actors = state->actors.count};
    self->waves =
        memory_zeroed(self->actors + state->semaphores.count, SIGNAL_KINDS * sizeof(wave));
    text_add(out, "$version semsim $end\n$timescale 1ns $end\n$scope module semsim $end\n");
    declare_group(self, "interrupts", OF_INTERRUPT);
    declare_group(self, "tasks", OF_TASK);
    declare_group(self, "semaphores", OF_SEMAPHORE);
    text_add(out, "$upscope $end\n$enddefinitions $end\n#0\n");
    return self;
}

static void set(vcd *self, size_t owner, signal_kind kind, int32_t value)
{
    wave *signal = &self->waves[owner * SIGNAL_KINDS + kind];
    signal->value = value;
    if (signal->is_declared && !signal->is_listed)
        ARRAY_PUSH(self->changed, owner * SIGNAL_KINDS + kind);
    signal->is_listed = true;
}

static void add_value(text *out, signal_type type, uint32_t value)
{
    if (type != TYPE_INTEGER) {
        text_add(out, value ? "1" : "0");
        return;
    }
    text_add(out, "b");
    for (int bit = value ? 31 - __builtin_clz(value) : 0; bit >= 0; bit--)
        text_add(out, value >> bit & 1 ? "1" : "0");
    text_add(out, " ");
}

// The last instant is stamped even if nothing changes then, to show how long the run is.
static void write_instant(vcd *self, bool is_last)
{
    size_t before = self->out->length;
    if (self->now_ns)
        text_printf(self->out, "#%" PRId64 "\n", self->now_ns);
    size_t stamped = self->out->length;
    for (size_t index = 0; index < self->changed.count; index++) {
        size_t code = self->changed.items[index];
        wave *signal = &self->waves[code];
        signal_type type = kinds[code % SIGNAL_KINDS].type;
        if (type == TYPE_EVENT || !signal->is_known || signal->value != signal->written) {
            add_value(self->out, type, (uint32_t)signal->value);
            add_code(self->out, code);
            text_add(self->out, "\n");
        }
        *signal = (wave){signal->value, signal->value, .is_declared = true, .is_known = true};
    }
    self->changed.count = 0;
    if (self->out->length == stamped && !is_last)
        self->out->length = before;
}

static void note_event(void *context, const event *happened)
{
    static const signal_kind pulses[EVENT_KIND_COUNT] = {
        [EVENT_RELEASE] = SIGNAL_RELEASE, [EVENT_MISS] = SIGNAL_MISS, [EVENT_RAISE] = SIGNAL_RAISE,
        [EVENT_LOST] = SIGNAL_LOST,       [EVENT_TAKE] = SIGNAL_TAKE, [EVENT_GIVE] = SIGNAL_GIVE};
    vcd *self = context;
    if (happened->t_ns > self->now_ns)
        write_instant(self, false);
    self->now_ns = happened->t_ns;
    signal_kind pulse = pulses[happened->kind];
    if (pulse == SIGNAL_GIVE && happened->detail == RESULT_FULL)
        pulse = SIGNAL_LOST;
    if (happened->kind == EVENT_USE && happened->detail == RESULT_OK)
        pulse = use_is_take(happened) ? SIGNAL_TAKE : use_is_give(happened) ? SIGNAL_GIVE : pulse;
    if (kinds[pulse].type == TYPE_EVENT)
        set(self,
            happened->object == NONE ? (size_t)happened->actor
                                     : self->actors + (size_t)happened->object,
            pulse, 1);
    if (happened->kind == EVENT_END)
        write_instant(self, true);
}

static void note_actor(void *context, int32_t id)
{
    vcd *self = context;
    const actor_state *actor = &self->state->actors.items[id];
    bool is_running = self->state->running == id;
    set(self, (size_t)id, SIGNAL_RUNNING, is_running);
    set(self, (size_t)id, SIGNAL_READY, actor->status == STATUS_READY && !is_running);
    set(self, (size_t)id, SIGNAL_BLOCKED, actor->status == STATUS_BLOCKED);
    set(self, (size_t)id, SIGNAL_SLEEPING, actor->status == STATUS_SLEEPING);
    set(self, (size_t)id, SIGNAL_PRIORITY, actor->priority);
    set(self, (size_t)id, SIGNAL_PENDING, actor->is_pending);
    set(self, (size_t)id, SIGNAL_MASKS, actor->masks);
    set(self, (size_t)id, SIGNAL_LOCKS_SCHEDULER, actor->locks_scheduler);
    set(self, (size_t)id, SIGNAL_SUSPENDED, actor->is_suspended);
}

static void note_semaphore(void *context, int32_t id)
{
    vcd *self = context;
    const semaphore_state *semaphore = &self->state->semaphores.items[id];
    size_t owner = self->actors + (size_t)id;
    set(self, owner, SIGNAL_COUNT, semaphore->count);
    set(self, owner, SIGNAL_WAITERS, (int32_t)semaphore->waiters.count);
    set(self, owner, SIGNAL_HOLDER,
        semaphore->holds.count ? semaphore->holds.items[0].task + 1 : 0);
}

static void release(void *context)
{
    vcd *self = context;
    free(self->waves);
    free(self->changed.items);
    free(self);
}

const export_format format_vcd = {begin, note_event, note_actor, note_semaphore, NULL, release};
