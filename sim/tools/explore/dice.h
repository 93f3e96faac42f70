// Chance that is the same on every machine.
#ifndef SIM_TOOLS_EXPLORE_DICE_H
#define SIM_TOOLS_EXPLORE_DICE_H

#include "sim/support/hash.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    uint64_t state;
} dice;

static inline int64_t dice_roll(dice *self, int64_t below)
{
    return below > 0 ? (int64_t)(hash_mix(self->state++) % (uint64_t)below) : 0;
}

static inline size_t dice_pick(dice *self, size_t count)
{
    return (size_t)dice_roll(self, (int64_t)count);
}

static inline bool dice_one_in(dice *self, int64_t chances)
{
    return dice_roll(self, chances) == 0;
}

#endif
