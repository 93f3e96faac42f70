#include "sim/tools/compare/difference.h"

#include "sim/tools/compare/contrast.h"
#include "sim/tools/compare/fingerprint.h"

#include <stdlib.h>

enum {
    STRIDE = 4096,         // moments between the checkpoints of the first pass
    INSTANT_EVENTS = 50000 // kept of the instant at which the runs diverge
};

typedef struct {
    const difference_side *sides[2];
    const run_options *options;
    diagnostics *problems;
    bool is_cpu_only;
    bool has_enough; // the present sink needs no more events
    bool is_stopped;
} search;

static bool should_stop(void *context, int64_t now_ns)
{
    search *self = context;
    const run_options *options = self->options;
    if (options && options->should_stop && options->should_stop(options->stop_context, now_ns))
        self->is_stopped = true;
    return self->is_stopped || self->has_enough;
}

static bool run_side(search *self, size_t index, event_sink sink)
{
    const difference_side *side = self->sides[index];
    self->has_enough = false;
    if (side->from) {
        run_options options = {.sink = sink, .should_stop = should_stop, .stop_context = self};
        return source_run(side->from, &options, self->problems) && !self->is_stopped;
    }
    for (size_t at = 0; at < side->count && !self->has_enough; at++)
        sink.receive(sink.context, side->decls, &side->events[at]);
    return true;
}

typedef struct {
    search *owner;
    fingerprint *behaviour;
    fingerprint_log log;
} logger;

static void log_event(void *context, const declarations *decls, const event *happened)
{
    logger *self = context;
    fingerprint_add(self->behaviour, decls, happened);
    self->owner->has_enough = self->log.kept.count == self->log.most;
}

typedef struct {
    bool differs;
    size_t shared; // how many of the kept moments are alike
    int64_t t_ns;  // of the first that is not
} divergence;

static divergence compare_logs(const logger logs[2])
{
    const fingerprint_log *one = &logs[0].log, *other = &logs[1].log;
    divergence found = {fingerprint_value(logs[0].behaviour) !=
                            fingerprint_value(logs[1].behaviour),
                        0, TIME_NEVER};
    while (found.shared < one->kept.count && found.shared < other->kept.count &&
           one->kept.items[found.shared].value == other->kept.items[found.shared].value)
        found.shared++;
    for (size_t index = 0; index < 2; index++) {
        const fingerprint_log *log = &logs[index].log;
        if (found.shared < log->kept.count && log->kept.items[found.shared].t_ns < found.t_ns)
            found.t_ns = log->kept.items[found.shared].t_ns;
    }
    return found;
}

static bool find_divergence(search *self, fingerprint_log window, divergence *found)
{
    logger logs[2];
    bool has_run = true;
    window.is_cpu_only = self->is_cpu_only;
    for (size_t index = 0; index < 2; index++) {
        logs[index] = (logger){self, fingerprint_new(), window};
        fingerprint_keep_log(logs[index].behaviour, &logs[index].log);
        has_run = has_run && run_side(self, index, (event_sink){log_event, &logs[index]});
    }
    *found = compare_logs(logs);
    for (size_t index = 0; index < 2; index++) {
        fingerprint_free(logs[index].behaviour);
        free(logs[index].log.kept.items);
    }
    return has_run;
}

typedef struct {
    search *owner;
    contrast_side *side;
    int64_t t_ns;
} watcher;

static void watch_event(void *context, const declarations *decls, const event *happened)
{
    watcher *self = context;
    contrast_side *side = self->side;
    if (!side->after.decls) {
        state_reset(&side->before, decls);
        state_reset(&side->after, decls);
    }
    self->owner->has_enough = happened->t_ns > self->t_ns;
    if (self->owner->has_enough)
        return;
    state_apply(&side->after, happened);
    if (happened->t_ns < self->t_ns)
        state_apply(&side->before, happened);
    else if (side->events.count < INSTANT_EVENTS)
        ARRAY_PUSH(side->events, *happened);
    if (happened->kind == EVENT_END) {
        side->has_ended = true;
        side->end = happened->detail;
    }
}

static bool put_in_words(search *self, difference *found)
{
    contrast_side sides[2] = {{.where = self->sides[0]->where}, {.where = self->sides[1]->where}};
    bool has_run = true;
    for (size_t index = 0; index < 2 && has_run; index++)
        has_run = run_side(self, index,
                           (event_sink){watch_event, &(watcher){self, &sides[index], found->t_ns}});
    if (has_run)
        (self->is_cpu_only ? contrast_cpu : contrast_behaviour)(sides, found->t_ns, &found->words);
    for (size_t index = 0; index < 2; index++) {
        state_free(&sides[index].before);
        state_free(&sides[index].after);
        free(sides[index].events.items);
    }
    return has_run;
}

// First the stretch between two checkpoints, then the moment within it, then what happened there.
static bool find(search *self, difference *found)
{
    divergence coarse, fine;
    found->differs = false;
    text_clear(&found->words);
    if (!find_divergence(self, (fingerprint_log){.stride = STRIDE, .most = SIZE_MAX}, &coarse))
        return false;
    if (!coarse.differs)
        return true;
    fingerprint_log stretch = {
        .skip = (int64_t)coarse.shared * STRIDE, .stride = 1, .most = STRIDE};
    if (!find_divergence(self, stretch, &fine))
        return false;
    found->differs = true;
    found->t_ns = fine.t_ns;
    return put_in_words(self, found);
}

bool difference_find(const difference_side *first, const difference_side *second,
                     const run_options *options, difference *found, diagnostics *problems)
{
    return find(&(search){.sides = {first, second}, .options = options, .problems = problems},
                found);
}

bool difference_find_in_cpu(const difference_side *first, const difference_side *second,
                            const run_options *options, difference *found, diagnostics *problems)
{
    search in_cpu = {
        .sides = {first, second}, .options = options, .problems = problems, .is_cpu_only = true};
    return find(&in_cpu, found);
}
