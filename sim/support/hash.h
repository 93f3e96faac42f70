// Hashes that are the same on every machine, for tables, fingerprints and drawing at random.
#ifndef SIM_SUPPORT_HASH_H
#define SIM_SUPPORT_HASH_H

#include <stdint.h>

// SplitMix64 gives the mixes of a seed and of each HASH_STRIDE after it.
#define HASH_STRIDE UINT64_C(0x9e3779b97f4a7c15)

static inline uint64_t hash_mix(uint64_t bits)
{
    bits += HASH_STRIDE;
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

// The order of the two matters.
static inline uint64_t hash_pair(uint64_t first, uint64_t second)
{
    return hash_mix(hash_mix(first) ^ second);
}

// FNV-1a
static inline uint64_t hash_name(const char *name)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (; *name; name++)
        hash = (hash ^ (uint8_t)*name) * UINT64_C(0x100000001b3);
    return hash;
}

#endif
