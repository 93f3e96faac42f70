#include "sim/tools/explore/program_survey.h"

#include "sim/source/scenario/expect.h"
#include "sim/support/hash.h"
#include "sim/support/numbers.h"
#include "sim/tools/explore/space.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LEAST_DURATION_NS INT64_C(200000000)

enum {
    LEAST_TICKS = 50,
    MARGIN = 4, // a search looks so many times as far as the last new thing
};

typedef struct {
    int32_t actor, step;
    uint64_t taken;
} taking_line;

typedef struct {
    program_survey found;
    ARRAY(int64_t) woken_ns; // by actor
    ARRAY(taking_line) takes;
    bool is_settled;
} surveyor;

uint64_t program_survey_bit(const char *semaphore)
{
    return UINT64_C(1) << hash_mix(hash_name(semaphore)) % 64;
}

static void note_take(surveyor *self, const declarations *decls, const event *happened)
{
    size_t at = 0;
    while (at < self->takes.count && (self->takes.items[at].actor != happened->actor ||
                                      self->takes.items[at].step != happened->step))
        at++;
    if (at == self->takes.count)
        ARRAY_PUSH(self->takes, (taking_line){happened->actor, happened->step, 0});
    self->takes.items[at].taken |= program_survey_bit(name_of_semaphore(decls, happened->object));
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    surveyor *self = context;
    event_kind kind = happened->kind;
    while (self->woken_ns.count < decls->actors.count)
        ARRAY_PUSH(self->woken_ns, happened->t_ns);
    if (kind == EVENT_CREATE || !self->is_settled) {
        self->found.settled_ns = happened->t_ns;
        self->is_settled = kind == EVENT_RUN && happened->actor == NONE;
    }
    if (kind == EVENT_WAKE || kind == EVENT_TIMEOUT || kind == EVENT_RAISE) {
        int64_t *woken_ns = &self->woken_ns.items[happened->actor];
        self->found.longest_gap_ns =
            int64_max(self->found.longest_gap_ns, happened->t_ns - *woken_ns);
        *woken_ns = happened->t_ns;
    }
    if ((kind == EVENT_TAKE || kind == EVENT_BLOCK) && happened->step != NONE)
        note_take(self, decls, happened);
}

static int64_t next_number(char **rest)
{
    return strtoll(*rest, rest, 10);
}

static void read_line(surveyor *self, const declarations *decls, int32_t actor, char *rest)
{
    surveyed_line line = {.actor = actor, .points = next_number(&rest)};
    line.first_ns = next_number(&rest);
    for (size_t i = 0; i < TIMING_SAMPLES; i++)
        line.samples_ns[i] = next_number(&rest);
    snprintf(line.label, sizeof line.label, "%s", rest + (*rest == ' '));
    for (size_t i = 0; i < self->takes.count; i++)
        if (self->takes.items[i].actor == actor &&
            strcmp(decls->steps.items[self->takes.items[i].step], line.label) == 0)
            line.taken = self->takes.items[i].taken;
    ARRAY_PUSH(self->found.lines, line);
}

static void read_plan(surveyor *self, int32_t actor, char *rest)
{
    surveyed_plan plan = {.actor = actor, .at_ns = next_number(&rest)};
    plan.last_ns = next_number(&rest);
    plan.period_ns = next_number(&rest);
    plan.made_ns = next_number(&rest);
    plan.is_reply = next_number(&rest);
    ARRAY_PUSH(self->found.plans, plan);
}

// sim/source/program/timing.h has the format.
static void read_reply(surveyor *self, const scenario *plan, const declarations *decls, char *reply)
{
    for (char *rest = strsep(&reply, "\n"); rest; rest = strsep(&reply, "\n")) {
        const char *word = strsep(&rest, " ");
        int64_t first = rest ? next_number(&rest) : NONE;
        bool is_actor = first >= 0 && first < scenario_actor_count(plan);
        if (strcmp(word, "accesses") == 0)
            self->found.accesses = first;
        else if (strcmp(word, "line") == 0 && is_actor)
            read_line(self, decls, (int32_t)first, rest);
        else if (strcmp(word, "plan") == 0 && is_actor)
            read_plan(self, (int32_t)first, rest);
    }
}

static program_survey run_once(runner *machine, scenario plan, int64_t duration_ns,
                               run_options options)
{
    surveyor self = {.found.duration_ns = duration_ns};
    text reply = {0};
    program_setup setup = *plan.program;
    setup.survey = &reply;
    setup.duration_ns = duration_ns;
    plan.program = &setup;
    options.sink = (event_sink){receive, &self};
    const measures *figures = runner_run(machine, &plan, &options);
    self.found.end_ns = figures->state.now_ns;
    read_reply(&self, &plan, figures->state.decls, reply.chars);
    text_free(&reply);
    free(self.woken_ns.items);
    free(self.takes.items);
    return self.found;
}

// Most firmware repeats itself, and nobody has asked for the 10 s of a plain run. 0 keeps those.
static int64_t shorter_duration_ns(const program_survey *whole, const scenario *plan,
                                   const measures *figures)
{
    if (!plan->duration_is_default || plan->expect || figures->end != END_DURATION)
        return 0;
    int64_t news_ns = whole->longest_gap_ns;
    for (size_t i = 0; i < whole->lines.count; i++)
        news_ns = int64_max(news_ns, whole->lines.items[i].first_ns);
    for (size_t i = 0; i < findings_count(findings_of(figures)); i++) {
        const finding *found = findings_at(findings_of(figures), i);
        if (found->severity == SEVERITY_ERROR && found->kind != FINDING_LOST_UPDATE)
            return 0;
        news_ns = int64_max(news_ns, found->severity == SEVERITY_NOTE ? 0 : found->t_ns);
    }
    int64_t needed_ns =
        int64_max(MARGIN * news_ns, int64_max(LEAST_DURATION_NS, LEAST_TICKS * plan->tick_ns));
    int64_t unit_ns = space_round_stride(needed_ns);
    needed_ns = (needed_ns + unit_ns - 1) / unit_ns * unit_ns;
    return needed_ns < whole->end_ns ? needed_ns : 0;
}

program_survey program_survey_take(const scenario *plan, const run_options *stop)
{
    runner *machine = runner_new();
    program_survey found = run_once(machine, *plan, 0, *stop);
    int64_t duration_ns = shorter_duration_ns(&found, plan, runner_measures(machine));
    if (duration_ns) {
        program_survey_free(&found);
        found = run_once(machine, *plan, duration_ns, *stop);
    }
    runner_free(machine);
    return found;
}

void program_survey_free(program_survey *self)
{
    free(self->lines.items);
    free(self->plans.items);
}
