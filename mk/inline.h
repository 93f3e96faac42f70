// What the optimiser is told about the engine of mk/core.mk. No source file includes this.
#include "sim/analysis/analysis.h"

// Every event passes through this, so all that it calls is inlined.
__attribute__((flatten, noinline)) __typeof__(analysis_add) analysis_add;
