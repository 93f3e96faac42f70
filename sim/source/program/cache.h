// Keeps built programs, a folder each. Any number of processes can use it at once.
#ifndef SIM_SOURCE_PROGRAM_CACHE_H
#define SIM_SOURCE_PROGRAM_CACHE_H

#include "sim/support/diagnostics.h"

typedef struct {
    uint64_t halves[2];
} cache_key;

void cache_key_add(cache_key *key, const char *bytes, size_t size);

// All zeroes needs cache_open.
typedef struct {
    text root;
    text work; // a new folder of our own to build in
    text entry;
    bool is_temporary; // no cache can be written, so `root` goes when this is closed
} program_cache;

bool cache_open(program_cache *cache, diagnostics *problems);

// Sets `entry`, and returns whether it is there.
bool cache_find(program_cache *cache, cache_key key);

// Makes `work` the entry, and removes those that have not been used for a week.
bool cache_keep(program_cache *cache, diagnostics *problems);

void cache_close(program_cache *cache);

#endif
