#include "sim/support/parallel.h"

#include "sim/support/memory.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    int64_t count, batch;
    parallel_job *job;
    void *context;
    atomic_int_least64_t next;
    atomic_bool is_stopped;
} job_queue;

typedef struct {
    job_queue *queue;
    size_t number;
    pthread_t thread;
} worker;

static void *work(void *argument)
{
    const worker *self = argument;
    job_queue *queue = self->queue;
    while (!atomic_load(&queue->is_stopped)) {
        int64_t first = atomic_fetch_add(&queue->next, queue->batch);
        if (first >= queue->count)
            break;
        for (int64_t i = first; i < first + queue->batch && i < queue->count; i++) {
            if (!queue->job(queue->context, self->number, i)) {
                atomic_store(&queue->is_stopped, true);
                break;
            }
        }
    }
    return NULL;
}

void parallel_run(int64_t count, int64_t batch, size_t workers, parallel_job *job, void *context)
{
    job_queue queue = {.count = count, .batch = batch, .job = job, .context = context};
    worker *pool = memory_zeroed(workers, sizeof *pool);
    for (size_t i = 0; i < workers; i++)
        pool[i] = (worker){.queue = &queue, .number = i};

    // If the system refuses a thread, those that did start do its share.
    size_t started = 1;
    while (started < workers && (int64_t)started * batch < count &&
           pthread_create(&pool[started].thread, NULL, work, &pool[started]) == 0)
        started++;
    work(&pool[0]);
    for (size_t i = 1; i < started; i++)
        pthread_join(pool[i].thread, NULL);
    free(pool);
}
