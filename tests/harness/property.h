// Tries a property on many generated scenarios. A failure prints its seed and its scenario.
#ifndef TESTS_HARNESS_PROPERTY_H
#define TESTS_HARNESS_PROPERTY_H

#include "sim/source/scenario/run/runner.h"
#include "tests/harness/generate.h"

typedef struct {
    uint64_t seed;
    text json;
    const scenario *plan;
    runner *engine; // used for every seed
} trial;

void property_try(generate_options options, uint64_t seeds, void (*property)(const trial *));

// Tries that many seeds on one variant of generate_variant, and then a few with many tasks.
void property_try_variant(int variant, uint64_t seeds, void (*property)(const trial *));

_Noreturn void property_fail(const trial *tried, const char *claim, int64_t at_ns);

#define PROPERTY(tried, at_ns, claim) ((claim) ? (void)0 : property_fail(tried, #claim, at_ns))

#endif
