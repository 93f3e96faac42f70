// Tells the analysis who could still end each wait, from the steps that are ahead of each actor.
#ifndef SIM_SOURCE_SCENARIO_RUN_FORESIGHT_H
#define SIM_SOURCE_SCENARIO_RUN_FORESIGHT_H

#include "sim/source/scenario/run/simulation.h"

foresight_port foresight_of(simulation *sim);

#endif
