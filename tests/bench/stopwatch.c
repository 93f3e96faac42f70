#include "tests/bench/stopwatch.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

enum {
    RUNS = 5
};

static double now_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

timing stopwatch_run(const char *const *arguments)
{
    timing best = {.seconds = INFINITY};
    for (int run = 0; run < RUNS; run++) {
        double start = now_seconds();
        pid_t child = fork();
        if (child == 0) {
            dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
            dup2(STDOUT_FILENO, STDERR_FILENO);
            execv(arguments[0], (char *const *)arguments);
            _exit(127);
        }
        int status = 0;
        struct rusage usage;
        if (wait4(child, &status, 0, &usage) != child || status != 0) {
            fprintf(stderr, "%s %s %s failed\n", arguments[0], arguments[1], arguments[2]);
            abort();
        }
        best.seconds = fmin(best.seconds, now_seconds() - start);
        best.mebibytes = fmax(best.mebibytes, (double)usage.ru_maxrss / 1024);
    }
    return best;
}

static ucontext_t here, there;

static void bounce(void)
{
    for (;;)
        swapcontext(&there, &here);
}

double stopwatch_baseline_seconds(void)
{
    static char stack[65536];
    getcontext(&there);
    there.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    makecontext(&there, bounce, 0);
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        double start = now_seconds();
        for (int trip = 0; trip < 1000000; trip++)
            swapcontext(&here, &there);
        best = fmin(best, now_seconds() - start);
    }
    return best;
}
