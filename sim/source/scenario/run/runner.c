#include "sim/source/scenario/run/runner.h"

#include "sim/source/scenario/run/simulation.h"

#include <stdlib.h>

struct runner {
    simulation simulation;
};

// The start of a run whose sink has a limit.
typedef struct {
    const run_options *asked;
    int64_t events;
    int64_t end_ns; // NONE, unless it was stopped for having enough events
} opening;

runner *runner_new(void)
{
    return memory_zeroed(1, sizeof(runner));
}

void runner_free(runner *self)
{
    if (self)
        simulation_free(&self->simulation);
    free(self);
}

const measures *runner_measures(const runner *self)
{
    return &self->simulation.recorder.figures;
}

static const measures *play(runner *self, const scenario *plan, const run_options *options)
{
    for (const simulation_engine *built = simulation_engines; built->kernel; built++)
        if (built->kernel == plan->kernel && !options->is_plain)
            return (options->sink.receive ? built->heard : built->unheard)(&self->simulation, plan,
                                                                           options);
    return simulation_run(&self->simulation, plan, options);
}

static void pass_on(void *context, const declarations *decls, const event *happened)
{
    opening *start = context;
    start->events++;
    if (start->end_ns == NONE)
        start->asked->sink.receive(start->asked->sink.context, decls, happened);
}

static bool is_asked_to_stop(const run_options *asked, int64_t now_ns)
{
    return asked->should_stop && asked->should_stop(asked->stop_context, now_ns);
}

static bool ends_opening(void *context, int64_t now_ns)
{
    opening *start = context;
    if (start->events < start->asked->sink_limit)
        return is_asked_to_stop(start->asked, now_ns);
    start->end_ns = now_ns;
    return true;
}

// Never before the last event that the sink has had.
static bool ends_whole_run(void *context, int64_t now_ns)
{
    const opening *start = context;
    return now_ns > start->end_ns && is_asked_to_stop(start->asked, now_ns);
}

// A run is the same every time, and starting again unheard is quicker than going on heard.
static const measures *play_twice(runner *self, const scenario *plan, const run_options *asked)
{
    opening start = {.asked = asked, .end_ns = NONE};
    run_options options = *asked;
    options.sink = (event_sink){pass_on, &start};
    options.should_stop = ends_opening;
    options.stop_context = &start;
    const measures *figures = play(self, plan, &options);
    if (start.end_ns == NONE)
        return figures;

    options.sink = (event_sink){0};
    options.should_stop = ends_whole_run;
    figures = play(self, plan, &options);
    event last = event_make(EVENT_END, figures->state.now_ns, NONE, NONE);
    last.detail = (uint8_t)figures->end;
    asked->sink.receive(asked->sink.context, figures->state.decls, &last);
    return figures;
}

const measures *runner_run(runner *self, const scenario *plan, const run_options *options)
{
    if (options && options->sink.receive && options->sink_limit)
        return play_twice(self, plan, options);
    return play(self, plan, options ? options : &(run_options){0});
}
