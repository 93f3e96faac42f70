#include "tests/bench/stopwatch.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

enum {
    ROUNDS = 3
};

static double cpu_seconds(int whose)
{
    struct rusage usage;
    getrusage(whose, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

static double now_seconds(void)
{
    return cpu_seconds(RUSAGE_SELF) + cpu_seconds(RUSAGE_CHILDREN);
}

static void run_program(timing *timed)
{
    const char *const *arguments = timed->arguments;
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
        fprintf(stderr, "%s failed\n", arguments[0]);
        abort();
    }
    timed->mebibytes = fmax(timed->mebibytes, (double)usage.ru_maxrss / 1024);
}

static ucontext_t here, there;

static void bounce(void)
{
    for (;;)
        swapcontext(&there, &here);
}

static void run_baseline(void)
{
    static char stack[65536];
    getcontext(&there);
    there.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    makecontext(&there, bounce, 0);
    for (int trip = 0; trip < 1000000; trip++)
        swapcontext(&here, &there);
}

void stopwatch_time(timing *all, size_t count)
{
    for (int round = 0; round < ROUNDS; round++) {
        for (timing *timed = all; timed < all + count; timed++) {
            double start = now_seconds();
            if (timed->arguments[0])
                run_program(timed);
            else
                run_baseline();
            timed->seconds = fmin(round ? timed->seconds : INFINITY, now_seconds() - start);
        }
    }
}
