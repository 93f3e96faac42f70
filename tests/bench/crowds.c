#include "tests/bench/crowds.h"

#include <stdio.h>
#include <stdlib.h>

const char *const crowd_names[CROWD_COUNT] = {"sections", "short-jobs", "ring"};

static void write_section(FILE *file, int taken, int work_ns, int given)
{
    fprintf(file, "{\"take\": \"s%d\"}, {\"work\": \"%dns\"}, {\"give\": \"s%d\"}", taken, work_ns,
            given);
}

static void write_periodic(FILE *file, int index, int tasks, int mutexes, int sections)
{
    int period = tasks + index, work_ns = period * (700000 / sections / tasks);
    fprintf(file, "\"priority\": %d, \"period\": %d, \"steps\": [", tasks - index, period);
    if (sections == 1) {
        work_ns /= 2;
        fprintf(file, "{\"work\": \"%dns\"}, ", work_ns);
    }
    for (int section = 0; section < sections; section++) {
        int mutex = (index * 10 + section) % mutexes;
        fputs(section ? ", " : "", file);
        write_section(file, mutex, work_ns, mutex);
    }
    fputs("]", file);
}

static void write_relay(FILE *file, int index, int tasks, int signals)
{
    fprintf(file, "\"priority\": %d, \"steps\": [{\"repeat\": \"forever\", \"steps\": [",
            1 + index % 5);
    for (int taken = index; taken < signals; taken += tasks) {
        fputs(taken > index ? ", " : "", file);
        write_section(file, taken, 1000, (taken + 1) % signals);
    }
    fputs("]}]", file);
}

void crowd_write(const char *path, crowd_shape shape, int tasks, int semaphores)
{
    static const int seconds[CROWD_COUNT] = {900, 4500, 3};
    FILE *file = fopen(path, "w");
    if (!file)
        abort();
    if (shape == CROWD_RING && semaphores < tasks)
        semaphores = tasks;
    fprintf(file, "{\"duration\": \"%ds\", \"semaphores\": [", seconds[shape]);
    for (int index = 0; index < semaphores; index++) {
        fprintf(file, "%s{\"name\": \"s%d\", ", index ? ", " : "", index);
        if (shape == CROWD_RING)
            fprintf(file, "\"kind\": \"binary\", \"initial\": %d}", index == 0);
        else
            fputs("\"kind\": \"mutex\"}", file);
    }
    fputs("], \"tasks\": [", file);
    for (int index = 0; index < tasks; index++) {
        fprintf(file, "%s{\"name\": \"t%d\", ", index ? ",\n" : "", index);
        if (shape == CROWD_RING)
            write_relay(file, index, tasks, semaphores);
        else
            write_periodic(file, index, tasks, semaphores, shape == CROWD_SECTIONS ? 10 : 1);
        fputs("}", file);
    }
    fputs("]}\n", file);
    if (fclose(file))
        abort();
}
