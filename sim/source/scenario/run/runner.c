#include "sim/source/scenario/run/runner.h"

#include "sim/source/program/program.h"
#include "sim/source/scenario/run/simulation.h"

#include <stdlib.h>

struct runner {
    simulation simulation;
};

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
    return &self->simulation.recorder.analysis.figures;
}

const measures *runner_run(runner *self, const scenario *plan, const run_options *options)
{
    if (!plan->program)
        return simulation_run(&self->simulation, plan, options);
    recorder *own = &self->simulation.recorder;
    program_run_quietly(plan->program, &own->analysis, &own->decls, options);
    return &own->analysis.figures;
}
