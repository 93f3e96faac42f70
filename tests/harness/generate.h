// Scenarios made from a seed, the same on every machine.
#ifndef TESTS_HARNESS_GENERATE_H
#define TESTS_HARNESS_GENERATE_H

#include "kernel/traits.h"
#include "sim/support/text.h"

typedef struct {
    const kernel_traits *kernel;
    kernel_protocol protocol; // used if the kernel has protocols
    // Only work and properly nested mutexes, which is what the textbook theorems assume.
    // Otherwise every step and key that the kernel has, misuse included.
    bool is_disciplined;
    // Many more tasks and much longer waits, for which the kernel uses other data structures.
    bool is_crowded;
    // Sections, suspend, resume, kill, either, ranges of work and jitter too, with a seed.
    bool has_control;
    // Takes outside a section that may wait forever, so that tasks hang on signals too.
    bool has_signals;
} generate_options;

// Replaces `out` with a scenario that loads.
void generate_scenario(text *out, uint64_t seed, generate_options options);

// Each kernel, and textbook under each protocol.
enum {
    GENERATE_VARIANTS = KERNEL_COUNT - 1 + PROTOCOL_COUNT
};
generate_options generate_variant(int index);

// How many seeds to try: `usual`, or $SEMSIM_SEEDS for a longer hunt.
uint64_t generate_seed_count(uint64_t usual);

#endif
