// The time that a program's own code takes. This is where it can be preempted.
#include "sim/source/firmware/hooks/hooks.h"
#include "sim/source/firmware/runtime.h"

#include <errno.h>
#include <unistd.h>

#define LONGEST_MASKED_NS INT64_C(1000000000)

enum {
    PS_IN_NS = 1000
};

// On a board it would hang there, which is what a failed configASSERT is meant to do.
static void check_for_halt(runtime *self, const code_site *site)
{
    const machine *m = &self->recorder.machine;
    bool is_endless = site && site->is_endless;
    bool is_long = m->masked && m->now_ns - m->tick_due_ns > LONGEST_MASKED_NS &&
                   m->now_ns - self->instant_ns > LONGEST_MASKED_NS;
    if (!is_long && !(is_endless && (m->masked || m->depth)))
        return;
    runtime_note_call(self, site);
    if (is_long)
        board_fault("spin", NULL, "it ran for 1 s with interrupts masked, and made no call");
    board_fault("spin", NULL, "it entered an endless loop %s, as after a failed assertion",
                m->depth ? "in an ISR" : "with interrupts masked");
}

// Under the host's C library nothing may switch, so the time is owed until that has returned.
__attribute__((noinline)) static void work_until_paid(runtime *self, const void *site)
{
    timed_code *code = &self->code;
    if (sites_are_under_host(self))
        return;
    int error = errno; // all tasks share it
    int64_t work_ns = code->owed_ps / PS_IN_NS;
    code->owed_ps %= PS_IN_NS;
    self->has_moved = true;
    runtime_name_caller(self);
    const code_site *known = sites_find(code, site);
    check_for_halt(self, known);
    machine_work(&self->recorder.machine, known && known->is_endless ? TIME_LIMIT_NS : work_ns);
    errno = error;
}

// On a board, main may end in an empty loop once the scheduler has stopped.
static void exit_if_endless(const runtime *self, const void *site)
{
    const code_site *known = sites_find(&self->code, site);
    if (known && known->is_endless) {
        fflush(NULL);
        _exit(self->status);
    }
}

// NULL where code takes no time: in main before the scheduler starts, and in the idle hook, which
// cannot be preempted here as it can on a board.
static inline runtime *spend(const void *site, int64_t cycles)
{
    runtime *self = runtime_get();
    self->code.hook_count++;
    if (self->phase != PHASE_RUNNING || self->is_in_idle_hook) {
        if (self->phase == PHASE_ENDED)
            exit_if_endless(self, site);
        return NULL;
    }
    timed_code *code = &self->code;
    machine *m = &self->recorder.machine;
    code->owed_ps += cycles * code->cycle_ps;
    int64_t until_ns = m->now_ns + code->owed_ps / PS_IN_NS;
    if (until_ns > m->due_ns || until_ns > jobs_next_timer_ns(&self->recorder.analysis.jobs) ||
        m->depth > self->handler_depth) {
        work_until_paid(self, site);
    } else {
        // Nothing is due, so only the clock needs to know.
        m->now_ns = until_ns;
        code->owed_ps %= PS_IN_NS;
        self->has_moved = true;
    }
    return self;
}

static inline runtime *spend_on_access(const void *site, const void *address, size_t size)
{
    runtime *self =
        spend(site, CODE_ACCESS_CYCLES * (size <= sizeof(uint64_t) ? 1 : (int64_t)size / 4));
    timed_code *code = &(self ? self : runtime_get())->code;
    if (self && code->asked.watches_points)
        timing_pass_point(self, sites_find(code, site));
    code->access.site = site;
    code->access.address = (uintptr_t)address;
    return self;
}

// A cycle more or less, by a fixed sequence. A loop whose length divides the tick would otherwise
// be preempted at the same point every time, and might never show its race.
void semsim_code_block(const void *site)
{
    uint64_t *sequence = &runtime_get()->code.block_sequence;
    *sequence = *sequence * UINT64_C(6364136223846793005) + 1;
    spend(site, CODE_BLOCK_CYCLES - 1 + (int64_t)((*sequence >> 32) * 3 >> 32));
}

void semsim_code_read(const void *site, const void *address, size_t size)
{
    runtime *self = spend_on_access(site, address, size);
    const code_site *known = self ? sites_find(&self->code, site) : NULL;
    if (known && known->read_number)
        races_read(self, known, address, size);
}

void semsim_code_write(const void *site, const void *address, size_t size)
{
    runtime *self = spend_on_access(site, address, size);
    if (self && self->code.races)
        races_write(self, sites_find(&self->code, site), address, size);
}
