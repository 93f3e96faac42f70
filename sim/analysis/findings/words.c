#include "sim/analysis/findings/findings.h"

#include <inttypes.h>

const char *const finding_words[FINDING_KIND_COUNT + 1] = {
    "semaphore_as_lock", "lost_give",        "lost_interrupt", "token_taken",  "boost_kept",
    "boost_dropped",     "boost_not_passed", "no_yield",       "ends_holding", "starved",
    "lock_order",        "not_owner",        "starts_taken",   "late_token",   "backlog"};

const char *finding_title(const finding *found)
{
    static const char *const titles[FINDING_KIND_COUNT] = {
        [FINDING_SEMAPHORE_AS_LOCK] = "Binary semaphore used as a lock",
        [FINDING_LOST_GIVE] = "Events lost at the limit",
        [FINDING_LOST_INTERRUPT] = "Interrupts lost",
        [FINDING_TOKEN_TAKEN] = "Token taken before the woken waiter ran",
        [FINDING_BOOST_KEPT] = "Boost kept too long",
        [FINDING_BOOST_DROPPED] = "Boost dropped too early",
        [FINDING_BOOST_NOT_PASSED] = "Boost not passed along the chain",
        [FINDING_NO_YIELD] = "Handler did not yield",
        [FINDING_ENDS_HOLDING] = "Task ended holding a mutex",
        [FINDING_STARVED] = "Starved task",
        [FINDING_LOCK_ORDER] = "Locks taken in opposite orders",
        [FINDING_NOT_OWNER] = "Lock given without being held",
        [FINDING_STARTS_TAKEN] = "Lock that starts taken",
        [FINDING_LATE_TOKEN] = "Event served too late",
        [FINDING_BACKLOG] = "Backlog that keeps growing"};
    return found->is_of_job ? "Job ended holding a mutex" : titles[found->kind];
}

const char *finding_advice(const finding *found)
{
    static const char *const advice[FINDING_KIND_COUNT] = {
        [FINDING_SEMAPHORE_AS_LOCK] = "Use a mutex for a lock, and keep semaphores for signals.",
        [FINDING_LOST_GIVE] = "Use a counting semaphore whose limit covers the longest burst, or "
                              "handle all that is waiting at each wake.",
        [FINDING_LOST_INTERRUPT] = "Shorten the handlers that run before it, or raise its level.",
        [FINDING_TOKEN_TAKEN] = "This kernel does not hand a token over, so let the waiter run "
                                "before taking it again.",
        [FINDING_BOOST_KEPT] =
            "Hold one mutex at a time, for a short time, and wait for it with no "
            "timeout.",
        [FINDING_BOOST_DROPPED] = "Hold one mutex at a time, and do not set the priority of a task "
                                  "that holds one.",
        [FINDING_BOOST_NOT_PASSED] =
            "Do not wait for one mutex while holding another, or guard both "
            "things with one mutex.",
        [FINDING_NO_YIELD] = "End the handler with portYIELD_FROM_ISR.",
        [FINDING_ENDS_HOLDING] = "Give the mutex on every path out of the task.",
        [FINDING_STARVED] = "Make the tasks ahead of it wait now and then, or raise its priority.",
        [FINDING_LOCK_ORDER] = "Take the locks in one order in every task.",
        [FINDING_NOT_OWNER] =
            "Give a lock once for each take that succeeded, from the task that took it.",
        [FINDING_STARTS_TAKEN] =
            "Set its \"initial\" to the number of tasks that it admits, or use a mutex.",
        [FINDING_LATE_TOKEN] = "Raise the task's priority, or shorten what it does between takes.",
        [FINDING_BACKLOG] = "Do less for each event, give the task more of the CPU, or slow the "
                            "source. A higher limit only puts off the loss."};
    if (found->is_of_job)
        return "Give the mutex on every path through the job.";
    if (found->kind == FINDING_NOT_OWNER && found->other_ns != NONE)
        return "Check the result of the take, and skip the section and its give if it failed. In a "
               "scenario, put them in the take's \"then\".";
    return advice[found->kind];
}

typedef struct {
    const char *actor, *victim, *intruder, *semaphore;
    time_text at, lasted;
} names;

static void describe_cycle(const finding *found, const declarations *decls, text *out)
{
    for (size_t index = 0; index < found->cycle->count; index++) {
        const lock_pair *pair = &found->cycle->items[index];
        text_printf(out, "%s%s held %s and asked for %s at %s", index ? "; " : "",
                    name_of_actor(decls, pair->task), name_of_semaphore(decls, pair->held),
                    name_of_semaphore(decls, pair->wanted), TIME_TEXT(pair->t_ns));
    }
    text_add(out, found->was_harmless
                      ? ". They did not deadlock in this run, but with other timing they could."
                      : ". That is the deadlock.");
}

static void describe_kept(const finding *found, const names *name, text *out)
{
    text_printf(out, "At %s %s was still at priority %d", name->at.chars, name->actor,
                found->priority);
    if (name->semaphore)
        text_printf(out, ", inherited over %s", name->semaphore);
    text_printf(out,
                ", though no task that urgent was waiting for it any more. So it ran ahead of "
                "%s. In all, it held others up for %s.",
                name->victim, name->lasted.chars);
}

static void describe_unboosted(const finding *found, const names *name, text *out)
{
    if (found->kind == FINDING_BOOST_DROPPED)
        text_printf(out, "%s fell to priority %d while it still held %s, which %s was waiting for.",
                    name->actor, found->priority, name->semaphore, name->victim);
    else
        text_printf(out, "%s waited for %s at priority %d, but the holder, %s, was left at %d.",
                    name->victim, name->semaphore, found->victim_priority, name->actor,
                    found->priority);
    text_printf(out, " So at %s %s ran instead of %s. In all, that cost %s.", name->at.chars,
                name->intruder, name->actor, name->lasted.chars);
}

static void describe_starved(const finding *found, const names *name, text *out)
{
    if (name->semaphore)
        text_printf(out, "%s asked for %s at %s, and others kept getting it first", name->victim,
                    name->semaphore, name->at.chars);
    else
        text_printf(out, "%s was ready from %s on, and did not get the CPU", name->victim,
                    name->at.chars);
    text_printf(out, " for %s%s.", name->lasted.chars, found->count > 1 ? " in all" : "");
}

static void describe_not_owner(const finding *found, const names *name, text *out)
{
    text_printf(out, "%s gave %s, which ", name->actor, name->semaphore);
    if (found->victim == NONE)
        text_add(out, "nobody held");
    else
        text_printf(out, "%s held", name->victim);
    if (found->other_ns != NONE)
        text_printf(out, ", though its own take had failed at %s", TIME_TEXT(found->other_ns));
    text_add(out, found->was_harmless
                      ? ". The kernel refused the give."
                      : ". A semaphore has no owner, so the lock then had a token too many.");
}

static void describe_late_token(const finding *found, const declarations *decls, const names *name,
                                text *out)
{
    text_printf(out,
                "%s gave %s, and the token lay there for %s. Counted from the give, %s missed its "
                "deadline of %s.",
                name->actor, name->semaphore, name->lasted.chars, name->victim,
                TIME_TEXT(decls->actors.items[found->victim].deadline_ns));
}

static void describe_backlog(const finding *found, const names *name, text *out)
{
    text_printf(out, "From %s on, %s was given faster than %s took it. At %s it held ",
                name->at.chars, name->semaphore, name->victim, TIME_TEXT(found->other_ns));
    text_add_count(out, found->left, "token");
    text_printf(out, ", and one from %s had lain there for %s.", name->actor, name->lasted.chars);
}

void token_wait_describe(const token_wait *wait, const declarations *decls, int32_t task, text *out)
{
    text_printf(out,
                "Tokens of %s lay waiting for %s for up to %s (one that %s gave at %s), which no "
                "response counts.",
                name_of_semaphore(decls, wait->semaphore), name_of_actor(decls, task),
                TIME_TEXT(wait->waited_ns), name_of_actor(decls, wait->giver),
                TIME_TEXT(wait->given_ns));
    if (wait->left)
        text_printf(out, " %" PRId64 " %s left.", wait->left, wait->left == 1 ? "was" : "were");
}

static void describe_instant(const finding *found, const declarations *decls, const names *name,
                             text *out)
{
    text_printf(out, "At %s ", name->at.chars);
    if (found->kind == FINDING_SEMAPHORE_AS_LOCK)
        text_printf(out,
                    "%s waited for %s, held by the less urgent %s. A semaphore has no owner, "
                    "so the kernel could not raise %s's priority.",
                    name->victim, name->semaphore, name->actor, name->actor);
    else if (found->kind == FINDING_LOST_GIVE)
        text_printf(out, "%s gave %s, which was at its limit of %d, so that event was lost.",
                    name->actor, name->semaphore, decls->semaphores.items[found->semaphore].limit);
    else if (found->kind == FINDING_LOST_INTERRUPT)
        text_printf(out,
                    "%s was raised again before its handler had begun, so that event was lost.",
                    name->actor);
    else if (found->kind == FINDING_TOKEN_TAKEN)
        text_printf(out, "%s took %s, which %s had been woken for. When %s ran, it was gone.",
                    name->actor, name->semaphore, name->victim, name->victim);
    else if (found->kind == FINDING_NOT_OWNER)
        describe_not_owner(found, name, out);
    else if (found->kind == FINDING_LATE_TOKEN)
        describe_late_token(found, decls, name, out);
    else if (found->is_of_job)
        text_printf(out, "a job of %s ended while it held %s.", name->actor, name->semaphore);
    else if (found->was_harmless)
        text_printf(out, "%s ended while it held %s. %s freed it, in whatever state it was left.",
                    name->actor, name->semaphore, decls->kernel->title);
    else
        text_printf(out, "%s ended while it held %s, which no task can now take.", name->actor,
                    name->semaphore);
    if (found->count == 2)
        text_add(out, " This happened twice.");
    else if (found->count > 2)
        text_printf(out, " This happened %" PRId64 " times.", found->count);
}

void finding_describe(const finding *found, const declarations *decls, text *out)
{
    const names name = {
        .actor = name_of_actor(decls, found->actor),
        .victim = name_of_actor(decls, found->victim),
        .intruder = name_of_actor(decls, found->intruder),
        .semaphore = found->semaphore == NONE ? NULL : name_of_semaphore(decls, found->semaphore),
        .at = time_format(found->t_ns),
        .lasted = time_format(found->lasted_ns)};
    switch (found->kind) {
    case FINDING_BOOST_KEPT:
        describe_kept(found, &name, out);
        break;
    case FINDING_BOOST_DROPPED:
    case FINDING_BOOST_NOT_PASSED:
        describe_unboosted(found, &name, out);
        break;
    case FINDING_NO_YIELD:
        text_printf(out,
                    "At %s %s gave %s and woke %s, but asked for no switch, so %s had to wait "
                    "for the next one. In all, that cost %s.",
                    name.at.chars, name.actor, name.semaphore, name.victim, name.victim,
                    name.lasted.chars);
        break;
    case FINDING_STARVED:
        describe_starved(found, &name, out);
        break;
    case FINDING_STARTS_TAKEN:
        text_printf(out,
                    "At %s %s asked for %s, which starts at 0. Whoever gives it takes it first, so "
                    "nobody can ever get it.",
                    name.at.chars, name.victim, name.semaphore);
        break;
    case FINDING_BACKLOG:
        describe_backlog(found, &name, out);
        break;
    case FINDING_LOCK_ORDER:
        describe_cycle(found, decls, out);
        break;
    default:
        describe_instant(found, decls, &name, out);
    }
}
