// Scenarios that can be written at any size, to see how the cost of an event grows.
#ifndef TESTS_BENCH_CROWDS_H
#define TESTS_BENCH_CROWDS_H

typedef enum {
    CROWD_SECTIONS,   // periodic tasks at 70% load; a job takes ten mutexes in turn
    CROWD_SHORT_JOBS, // the same, but a job takes one, so most events are the scheduler's
    CROWD_RING,       // one token goes round every semaphore, with a switch at each
    CROWD_COUNT
} crowd_shape;

extern const char *const crowd_names[CROWD_COUNT];

// Each shape makes some 30 million events at any size.
void crowd_write(const char *path, crowd_shape shape, int tasks, int semaphores);

#endif
