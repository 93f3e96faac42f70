// What only the host can see: a task that spins, crashes or runs out of stack, and Ctrl-C. A
// handler that ends the run never returns: the machine leaves its stack for main's.
#include "sim/source/firmware/runtime.h"
#include "sim/support/host.h"

#include <sys/time.h>

#define SIGNAL_STACK_BYTES ((size_t)512 * 1024)
#define STACK_RESERVE_BYTES ((size_t)64 * 1024) // for the simulator's side of a call

enum {
    WATCH_INTERVAL_US = 50000,
    GRACE_S = 2,
};

static const struct {
    int number;
    const char *clause;
} crashes[] = {
    {SIGSEGV, "it used an address that is not its own (SIGSEGV)"},
    {SIGBUS, "it used an address that is not its own (SIGBUS)"},
    {SIGFPE, "it divided by zero (SIGFPE)"},
    {SIGILL, "it ran an illegal instruction (SIGILL)"},
    {SIGABRT, "it called abort, or an assert failed (SIGABRT)"},
};

// A signal handler has nowhere else to keep it.
static int64_t spun_ns;

static const fiber *stack_in_use(const runtime *self)
{
    return self->phase == PHASE_RUNNING ? &self->recorder.machine.current->fiber : NULL;
}

_Noreturn static void overflow(const fiber *stack)
{
    board_fault("stack_overflow", NULL,
                "it overflowed its stack, which has %zu KiB here, far more than on a board",
                stack->stack_bytes / 1024);
}

void guard_check_stack(runtime *self)
{
    const fiber *stack = stack_in_use(self);
    if (stack &&
        (uintptr_t)__builtin_frame_address(0) - (uintptr_t)stack->stack < STACK_RESERVE_BYTES)
        overflow(stack);
}

static void on_crash(int number, siginfo_t *info, void *context)
{
    (void)context;
    guard_stop();
    runtime *self = runtime_get();
    bool is_at_access = self->code.access.address == (uintptr_t)info->si_addr;
    const code_site *site = is_at_access ? sites_find(&self->code, self->code.access.site) : NULL;
    runtime_note_call(self, site);
    const fiber *stack = stack_in_use(self);
    if (stack && (number == SIGSEGV || number == SIGBUS) &&
        (uintptr_t)stack->stack - (uintptr_t)info->si_addr <= FIBER_GUARD_BYTES)
        overflow(stack);
    size_t index = 0;
    while (crashes[index].number != number)
        index++;
    if (site && self->recorder.machine.actor == NONE) // main has no events to carry a line
        board_fault("crash", NULL, "at %s %s",
                    source_line_of(&self->recorder.decls, sites_step(self, site)),
                    crashes[index].clause);
    board_fault("crash", NULL, "%s%s", crashes[index].clause, site ? "" : "; gdb will show where");
}

_Noreturn static void spin(const runtime *self)
{
    const char *decls = self->phase == PHASE_RUNNING ? "it" : "main";
    if (self->halt_file)
        board_fault("spin", NULL,
                    "%s disabled interrupts at %s:%d and then spun for %s of the host's CPU time, "
                    "as after a failed configASSERT",
                    decls, self->halt_file, self->halt_line, TIME_TEXT(self->options.watchdog_ns));
    board_fault(
        "spin", NULL,
        "%s spun for %s of the host's CPU time without calling the kernel; %s "
        "(SEMSIM_WATCHDOG sets this limit)",
        decls, TIME_TEXT(self->options.watchdog_ns),
        self->options.cpu_hz
            ? "no time passes before the scheduler starts, in the idle hook or in the C library"
            : "simulated time passes only in semsim_work_us and in calls, so nothing could "
              "preempt it; with \"semsim run FILE.c\" code takes time");
}

static void on_watch(int number)
{
    (void)number;
    runtime *self = runtime_get();
    spun_ns = self->has_moved ? 0 : spun_ns + (int64_t)WATCH_INTERVAL_US * 1000;
    self->has_moved = false;
    if (spun_ns && self->stop_signal)
        runtime_stop(self, END_INTERRUPTED, 0);
    int64_t limit_ns = self->options.watchdog_ns;
    if (limit_ns && spun_ns >= limit_ns)
        spin(self);
}

static void on_grace_over(int number)
{
    (void)number;
    runtime_stop(runtime_get(), END_INTERRUPTED, 0);
}

// The run ends at its next call. A task that waits in the host, as for input, may never make one.
static void on_stop(int number)
{
    runtime *self = runtime_get();
    if (self->stop_signal || self->phase == PHASE_ENDED)
        return;
    self->stop_signal = number;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_grace_over, .sa_flags = SA_ONSTACK},
              NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_sec = GRACE_S}, NULL);
}

// One that the parent ignores, as a shell does for a job in the background, stays ignored.
static void handle_stop(int number, void (*handler)(int))
{
    struct sigaction before, action = {.sa_handler = handler};
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        sigaction(number, &action, NULL);
}

void guard_start(void)
{
    sigaltstack(&(stack_t){.ss_sp = board_keep(SIGNAL_STACK_BYTES), .ss_size = SIGNAL_STACK_BYTES},
                NULL);
    struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t index = 0; index < COUNT_OF(crashes); index++)
        sigaction(crashes[index].number, &action, NULL);
    handle_stop(SIGINT, on_stop);
    handle_stop(SIGTERM, on_stop);
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = on_stop}, NULL);

    action = (struct sigaction){.sa_handler = on_watch, .sa_flags = SA_RESTART | SA_ONSTACK};
    sigaction(SIGVTALRM, &action, NULL);
    struct timeval interval = {.tv_usec = WATCH_INTERVAL_US};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){interval, interval}, NULL);
}

void guard_release(void)
{
    handle_stop(SIGINT, SIG_DFL);
    handle_stop(SIGTERM, SIG_DFL);
}

void guard_stop(void)
{
    // A task that was stopped inside printf may have left a stream half locked.
    host_stop_locking(stdout);
    host_stop_locking(stderr);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){0}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    for (size_t index = 0; index < COUNT_OF(crashes); index++)
        sigaction(crashes[index].number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
}
