#include "sim/tools/compare/fingerprint.h"

#include "sim/support/hash.h"

#include <stdlib.h>

typedef struct {
    uint64_t name;
    int32_t priority, settled; // now, and when this instant began
    bool has_moved;
} hashed_actor;

// Only the outcome of an instant counts, since kernels reach it in different ways. A switch to a
// task that blocks at once, or a priority that falls and rises again, changes nothing.
struct fingerprint {
    uint64_t value;
    int64_t now_ns, moments;
    uint64_t calls;  // those that have returned at this instant, in order
    uint64_t misses; // at this instant, as a sum
    int32_t running;
    uint64_t settled_cpu;
    ARRAY(hashed_actor) actors;
    ARRAY(uint64_t) semaphores;
    ARRAY(int32_t) moved;
    bool is_cpu_only;
    fingerprint_log *log;
};

fingerprint *fingerprint_new(void)
{
    fingerprint *print = memory_zeroed(1, sizeof *print);
    print->running = NONE;
    return print;
}

void fingerprint_free(fingerprint *print)
{
    if (!print)
        return;
    free(print->actors.items);
    free(print->semaphores.items);
    free(print->moved.items);
    free(print);
}

void fingerprint_keep_log(fingerprint *print, fingerprint_log *log)
{
    print->log = log;
    print->is_cpu_only = log->is_cpu_only;
}

// A sum, so that the order of the changes does not matter.
static uint64_t settle_priorities(fingerprint *print)
{
    uint64_t sum = 0;
    while (print->moved.count) {
        hashed_actor *task = &print->actors.items[print->moved.items[--print->moved.count]];
        if (task->priority != task->settled)
            sum += hash_pair(task->name, (uint32_t)task->priority);
        task->settled = task->priority;
        task->has_moved = false;
    }
    return sum;
}

static uint64_t settle_cpu(fingerprint *print)
{
    uint64_t before = print->settled_cpu;
    print->settled_cpu = 0;
    if (print->running != NONE) {
        const hashed_actor *actor = &print->actors.items[print->running];
        print->settled_cpu =
            hash_pair(actor->name, print->is_cpu_only ? 0 : (uint32_t)actor->priority);
    }
    return print->settled_cpu == before ? 0 : hash_pair(print->settled_cpu, 1);
}

static void close_instant(fingerprint *print, uint64_t outcome)
{
    uint64_t priorities = settle_priorities(print);
    if (!print->is_cpu_only && (print->calls || priorities))
        outcome = hash_pair(hash_pair(outcome, print->calls), priorities);
    if (!print->is_cpu_only && print->misses)
        outcome = hash_pair(outcome, print->misses);
    print->calls = print->misses = 0;
    if (!outcome)
        return;
    print->value = hash_pair(hash_pair(print->value, (uint64_t)print->now_ns), outcome);
    fingerprint_log *log = print->log;
    print->moments++;
    if (log && print->moments > log->skip && (print->moments - log->skip) % log->stride == 0 &&
        log->kept.count < log->most)
        ARRAY_PUSH(log->kept, (fingerprint_moment){print->now_ns, print->value});
}

static void learn_name(fingerprint *print, const declarations *decls, const event *happened)
{
    if (happened->object == NONE) {
        const declared_actor *actor = &decls->actors.items[happened->actor];
        int32_t priority = actor->is_interrupt ? 0 : actor->priority;
        ARRAY_PUSH(print->actors,
                   (hashed_actor){hash_name(actor->name), priority, priority, false});
        return;
    }
    if (happened->kind == EVENT_CREATE)
        ARRAY_PUSH(print->semaphores, 0);
    print->semaphores.items[happened->object] =
        hash_name(name_of_semaphore(decls, happened->object));
}

static void move_priority(fingerprint *print, const event *happened)
{
    hashed_actor *task = &print->actors.items[happened->actor];
    if (!task->has_moved)
        ARRAY_PUSH(print->moved, happened->actor);
    task->has_moved = true;
    task->priority = happened->number;
}

static void add_return(fingerprint *print, const event *call)
{
    uint64_t result = (uint64_t)call->op << 8 | call->detail;
    print->calls = hash_pair(hash_pair(print->calls, print->actors.items[call->actor].name),
                             print->semaphores.items[call->object] + result);
}

// Whether a run at rest is a deadlock is a verdict, which an older trace may give otherwise.
static uint64_t hash_end(const event *end)
{
    return hash_pair(end_is_at_rest((end_reason)end->detail) ? END_DURATION : end->detail, 2);
}

void fingerprint_add(fingerprint *print, const declarations *decls, const event *happened)
{
    if (happened->t_ns != print->now_ns)
        close_instant(print, settle_cpu(print));
    print->now_ns = happened->t_ns;
    switch (happened->kind) {
    case EVENT_CREATE:
    case EVENT_UPDATE:
        learn_name(print, decls, happened);
        break;
    case EVENT_RUN:
        print->running = happened->actor;
        break;
    case EVENT_PRIORITY:
        move_priority(print, happened);
        break;
    case EVENT_RETURN:
        add_return(print, happened);
        break;
    case EVENT_MISS:
        print->misses += hash_pair(print->actors.items[happened->actor].name, 3);
        break;
    case EVENT_END:
        print->running = NONE;
        close_instant(print, print->is_cpu_only ? settle_cpu(print) : hash_end(happened));
        break;
    default:
        break;
    }
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    fingerprint_add(context, decls, happened);
}

event_sink fingerprint_sink(fingerprint *print)
{
    return (event_sink){receive, print};
}

uint64_t fingerprint_value(const fingerprint *print)
{
    return print->value;
}
