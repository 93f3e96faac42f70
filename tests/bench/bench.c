// Times whole runs, report included. Arguments: semsim, the C workload, and a scratch folder.
#include "kernel/traits.h"
#include "sim/support/memory.h"
#include "sim/support/text.h"
#include "tests/bench/crowds.h"
#include "tests/bench/stopwatch.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *program, *firmware, *folder;
    double mebibytes;
    int missed;
} bench;

static void judge(bench *self, bool is_met, double target)
{
    printf("  target %g: %s\n", target, is_met ? "met" : "MISSED");
    self->missed += !is_met;
}

static timing run_of(const bench *self, const char *path, size_t kernel, const char *option,
                     const char *value)
{
    return (timing){.arguments = {self->program, "run", path, "--kernel",
                                  kernel_traits_at(kernel)->name, option, value}};
}

// Not counted in this process, since a child's peak memory includes that of its parent.
static double events_in(const timing *run)
{
    text command = {0};
    text_printf(&command, "'%s' run '%s' --kernel %s --json 2>/dev/null", run->arguments[0],
                run->arguments[2], run->arguments[4]);
    FILE *figures = popen(command.chars, "r"); // NOLINT(cert-env33-c)
    text_free(&command);
    double events = NAN;
    for (char line[256]; figures && fgets(line, sizeof line, figures);)
        if (strncmp(line, "  \"events\":", 11) == 0)
            events = strtod(line + 11, NULL);
    if (!figures || pclose(figures) || isnan(events))
        abort();
    return events;
}

// Each target is the most CPU time allowed, as a multiple of the baseline.
static const struct {
    const char *path;
    double target;
} workloads[] = {{"tests/bench/ping-pong.json", 1},
                 {"tests/bench/periodic.json", 2},
                 {"tests/bench/mostly-idle.json", 0.35}};
static const double firmware_target = 1.5;

enum {
    RUN_COUNT = COUNT_OF(workloads) * KERNEL_COUNT,
    FIRMWARE_RUN = RUN_COUNT,
    BASELINE_RUN,
    TIMING_COUNT
};

static void judge_run(bench *self, const timing *run, double baseline, double target)
{
    printf("%4.0f ms = %.2f", run->seconds * 1e3, run->seconds / baseline);
    judge(self, run->seconds <= target * baseline, target);
    self->mebibytes = fmax(self->mebibytes, run->mebibytes);
}

static void time_workloads(bench *self)
{
    timing runs[TIMING_COUNT] = {[FIRMWARE_RUN].arguments = {self->firmware}};
    for (size_t at = 0; at < RUN_COUNT; at++)
        runs[at] = run_of(self, workloads[at / KERNEL_COUNT].path, at % KERNEL_COUNT, NULL, NULL);
    stopwatch_time(runs, COUNT_OF(runs));
    double baseline = runs[BASELINE_RUN].seconds;
    printf("Baseline, two million swapcontext switches: %.0f ms\n", baseline * 1e3);
    for (size_t at = 0; at < RUN_COUNT; at++) {
        printf("%-29s %-9s ", runs[at].arguments[2], runs[at].arguments[4]);
        judge_run(self, &runs[at], baseline, workloads[at / KERNEL_COUNT].target);
    }
    printf("%-29s %-9s ", "tests/bench/ping-pong.c", "freertos");
    judge_run(self, &runs[FIRMWARE_RUN], baseline, firmware_target);
}

static void time_traces(bench *self)
{
    for (size_t at = 0; at < COUNT_OF(workloads); at++) {
        timing run = run_of(self, workloads[at].path, KERNEL_TEXTBOOK, "--trace", "/dev/null");
        stopwatch_time(&run, 1);
        double millions = events_in(&run) / run.seconds / 1e6;
        printf("%-29s --trace /dev/null: %.1f million events a second", run.arguments[2], millions);
        judge(self, millions >= 4, 4);
        self->mebibytes = fmax(self->mebibytes, run.mebibytes);
    }
    printf("Most memory in any run above: %.1f MiB", self->mebibytes);
    judge(self, self->mebibytes < 16, 16);
}

// It includes the build, if the cache does not have it.
static void time_busy_loop(bench *self)
{
    timing run = {
        .arguments = {self->program, "run", "tests/bench/busy-loop.c", "--duration", "1s"}};
    stopwatch_time(&run, 1);
    printf("%-29s one simulated second: %.2f s", run.arguments[2], run.seconds);
    judge(self, run.seconds <= 1, 1);
}

// The second search is of one run: it only builds and reports.
static void time_program_search(bench *self)
{
    timing runs[2] = {{.arguments = {self->program, "explore", "tests/bench/meter.json",
                                     "--programs", "-j1", "--runs=5001"}},
                      {.arguments = {self->program, "explore", "tests/bench/meter.json",
                                     "--programs", "-j1", "--runs=1"}}};
    stopwatch_time(runs, COUNT_OF(runs));
    double rate = 5000 / (runs[0].seconds - runs[1].seconds);
    printf("%-29s explore: %.0f runs a second", runs[0].arguments[2], rate);
    judge(self, rate >= 1000, 1000);
}

// The second run is of one tick: it only loads and reports.
static double ns_per_event(const timing runs[2])
{
    return (runs[0].seconds - runs[1].seconds) * 1e9 / events_in(runs);
}

static void time_crowd(bench *self, crowd_shape shape)
{
    text few = {0}, many = {0};
    text_printf(&few, "%s/%s-10.json", self->folder, crowd_names[shape]);
    text_printf(&many, "%s/%s-1000.json", self->folder, crowd_names[shape]);
    crowd_write(few.chars, shape, 10, 3);
    crowd_write(many.chars, shape, 1000, 10000);
    timing all[KERNEL_COUNT * 4];
    for (size_t at = 0; at < COUNT_OF(all); at++)
        all[at] = run_of(self, at % 4 < 2 ? few.chars : many.chars, at / 4,
                         at % 2 ? "--duration" : NULL, "1");
    stopwatch_time(all, COUNT_OF(all));
    for (const timing *runs = all; runs < all + COUNT_OF(all); runs += 4) {
        double few_ns = ns_per_event(&runs[0]), many_ns = ns_per_event(&runs[2]);
        printf("%-10s %-9s %4.1f ns against %4.1f = %.2f times, besides %3.0f ms; %.0f MiB\n",
               crowd_names[shape], runs[0].arguments[4], many_ns, few_ns, many_ns / few_ns,
               runs[3].seconds * 1e3, runs[2].mebibytes);
    }
    text_free(&few);
    text_free(&many);
}

int main(int count, char **arguments)
{
    if (count != 4)
        return 2;
    setvbuf(stdout, NULL, _IOLBF, 0);
    bench self = {.program = arguments[1], .firmware = arguments[2], .folder = arguments[3]};
    time_workloads(&self);
    time_traces(&self);
    time_busy_loop(&self);
    time_program_search(&self);
    puts("An event with 1,000 tasks and 10,000 semaphores, against 10 and 3; loading and the "
         "report are apart:");
    for (crowd_shape shape = 0; shape < CROWD_COUNT; shape++)
        time_crowd(&self, shape);
    return self.missed > 0;
}
