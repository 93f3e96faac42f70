/* What a C program can ask of the simulator, beside its kernel's own API. These calls cost no time,
 * whatever SEMSIM_CALL_COST says. */
#ifndef SEMSIM_H
#define SEMSIM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Task or ISR. Uses that much CPU time, and can be preempted. The clock starts with the
 * scheduler, so before that it returns at once. */
void semsim_work_us(uint64_t us);

/* Any context. The simulated time since the scheduler started. */
uint64_t semsim_now_us(void);

/* Any context. Ends the run, writes the trace and the report, and exits with `status`. */
__attribute__((__noreturn__)) void semsim_stop(int status);

/* Task. Each job of the caller must be done that long after its release, and 0 means that it has no
 * deadline. Without this call, a task that loops on a period has that period as its deadline. */
void semsim_set_deadline_us(uint64_t us);

/* Any context. Puts a mark with that text on the caller's lane. The text is copied. */
void semsim_mark(const char *note);

typedef struct semsim_interrupt semsim_interrupt;

/* Any context. Makes an interrupt with that ISR. `level` is from 1 to 9999, and a larger one
 * preempts a smaller. */
semsim_interrupt *semsim_attach_interrupt(const char *name, int level, void (*handler)(void));

/* Any context. Raises it now. The ISR runs before this returns, unless it has to wait. */
void semsim_raise(semsim_interrupt *interrupt);

/* Any context. Raises it at that time, which must not have passed. Each call adds one time. */
void semsim_raise_at_us(semsim_interrupt *interrupt, uint64_t at_us);

/* Any context. Raises it at `first_us` and after every period, in place of all earlier plans.
 * A later semsim_raise_at_us ends this. */
void semsim_raise_every_us(semsim_interrupt *interrupt, uint64_t first_us, uint64_t period_us);

/* In the next two, `semaphore` is what the kernel's calls take: a SemaphoreHandle_t, a pointer to
 * a struct k_sem or k_mutex, an rt_sem_t or an rt_mutex_t. */

/* Any context. Gives it a name for the trace and the report. The name is copied. */
void semsim_name_semaphore(void *semaphore, const char *name);

typedef enum {
    SEMSIM_SIGNAL,
    SEMSIM_LOCK
} semsim_role;

/* Any context. Changes the measures, and never the schedule. A mutex is always a lock, and without
 * this call a semaphore is one once a task gives back what it took. */
void semsim_set_role(void *semaphore, semsim_role role);

#ifdef __cplusplus
}
#endif

#endif
