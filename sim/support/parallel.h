// Spreads numbered jobs over threads.
#ifndef SIM_SUPPORT_PARALLEL_H
#define SIM_SUPPORT_PARALLEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// `worker` is below the number of workers, and 0 is the calling thread. False stops all workers.
typedef bool parallel_job(void *context, size_t worker, int64_t index);

// Does the jobs 0 to count - 1, each once. A worker takes `batch` consecutive jobs at a time.
void parallel_run(int64_t count, int64_t batch, size_t workers, parallel_job *job, void *context);

// One of `count` shares of some numbered work, for other machines to do the rest: it has every job
// whose number leaves `index` when divided by `count`.
typedef struct {
    int64_t index, count;
} shard;

static inline int64_t shard_size(shard part, int64_t jobs)
{
    return jobs / part.count + (part.index < jobs % part.count);
}

#endif
