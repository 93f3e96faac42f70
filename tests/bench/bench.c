// Times whole runs of `semsim run`, report included. Arguments: the program, and a scratch folder.
#include "sim/run/source.h"
#include "tests/bench/stopwatch.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const char *program, *folder;
    double mebibytes;
    int missed;
} bench;

static void judge(bench *self, bool is_met, const char *target)
{
    printf("  target %s: %s\n", target, is_met ? "met" : "MISSED");
    self->missed += !is_met;
}

static double seconds_of(bench *self, const char *path, const char *option, const char *value)
{
    timing taken = stopwatch_run((const char *[]){self->program, "run", path, option, value, NULL});
    self->mebibytes = fmax(self->mebibytes, taken.mebibytes);
    return taken.seconds;
}

static double events_in(const char *path)
{
    diagnostics problems = {0};
    source *from = source_open(path, NULL, &problems);
    double events = (double)source_play(from, NULL, &problems)->events;
    source_close(from);
    diagnostics_free(&problems);
    return events;
}

static void time_workloads(bench *self)
{
    static const struct {
        const char *path, *target;
        double share;
    } workloads[] = {{"tests/bench/ping-pong.json", "1/8", 8},
                     {"tests/bench/periodic.json", "1/3", 3},
                     {"tests/bench/mostly-idle.json", "1/8", 8}};
    double baseline = stopwatch_baseline_seconds();
    printf("Baseline, two million swapcontext switches: %.0f ms\n", baseline * 1e3);
    for (size_t index = 0; index < COUNT_OF(workloads); index++) {
        for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
            const char *name = kernel_traits_at(kernel)->name;
            double seconds = seconds_of(self, workloads[index].path, "--kernel", name);
            printf("%-29s %-9s %4.0f ms = 1/%-4.1f", workloads[index].path, name, seconds * 1e3,
                   baseline / seconds);
            judge(self, baseline / seconds >= workloads[index].share, workloads[index].target);
        }
    }
}

static void time_traces(bench *self)
{
    static const char *const paths[] = {"tests/bench/ping-pong.json", "tests/bench/periodic.json"};
    for (size_t index = 0; index < COUNT_OF(paths); index++) {
        double seconds = seconds_of(self, paths[index], "--trace", "/dev/null");
        double millions = events_in(paths[index]) / seconds / 1e6;
        printf("%-29s --trace /dev/null: %.1f million events a second", paths[index], millions);
        judge(self, millions >= 5, "5");
    }
    printf("Most memory in any run above: %.1f MiB", self->mebibytes);
    judge(self, self->mebibytes < 16, "16");
}

// Periodic tasks of different priorities at 70% load, which between them use every mutex.
static void write_crowd(const char *path, int tasks, int mutexes)
{
    FILE *file = fopen(path, "w");
    if (!file)
        abort();
    fputs("{\"kernel\": \"freertos\", \"duration\": \"1800s\", \"semaphores\": [", file);
    for (int index = 0; index < mutexes; index++)
        fprintf(file, "%s{\"name\": \"m%d\", \"kind\": \"mutex\"}", index ? ", " : "", index);
    fputs("], \"tasks\": [", file);
    for (int index = 0; index < tasks; index++) {
        int period = tasks + index;
        fprintf(file, "%s{\"name\": \"t%d\", \"priority\": %d, \"period\": %d, \"steps\": [",
                index ? ",\n" : "", index, tasks - index, period);
        for (int section = 0; section < 10; section++) {
            int mutex = (index * 10 + section) % mutexes;
            fprintf(file, "%s{\"take\": \"m%d\"}, {\"work\": \"%dns\"}, {\"give\": \"m%d\"}",
                    section ? ", " : "", mutex, period * 70000 / tasks, mutex);
        }
        fputs("]}", file);
    }
    fputs("]}\n", file);
    if (fclose(file))
        abort();
}

static double crowd_ns_per_event(bench *self, int tasks, int mutexes)
{
    text path = {0};
    text_printf(&path, "%s/crowd-%d.json", self->folder, tasks);
    write_crowd(path.chars, tasks, mutexes);
    self->mebibytes = 0;
    double fixed = seconds_of(self, path.chars, "--duration", "1");
    double cost_ns =
        (seconds_of(self, path.chars, NULL, NULL) - fixed) * 1e9 / events_in(path.chars);
    printf(
        "%d tasks and %d mutexes: %.1f ns an event, besides %.0f ms to load and report; %.0f MiB\n",
        tasks, mutexes, cost_ns, fixed * 1e3, self->mebibytes);
    text_free(&path);
    return cost_ns;
}

int main(int count, char **arguments)
{
    if (count != 3)
        return 2;
    setvbuf(stdout, NULL, _IOLBF, 0);
    bench self = {.program = arguments[1], .folder = arguments[2]};
    time_workloads(&self);
    time_traces(&self);
    double few_ns = crowd_ns_per_event(&self, 10, 3);
    double many_ns = crowd_ns_per_event(&self, 1000, 10000);
    printf("Cost of an event in the crowd: %.2f times", many_ns / few_ns);
    judge(&self, many_ns <= 2 * few_ns, "2");
    return self.missed > 0;
}
