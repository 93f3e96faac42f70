#include "sim/analysis/describe.h"

#include "sim/analysis/describe_hangs.h"
#include "sim/analysis/describe_objects.h"
#include "sim/trace/protocols.h"
#include "sim/trace/words.h"

#include <inttypes.h>

// An event with its names looked up. Those that it lacks are "".
typedef struct {
    text *out;
    const run_state *state;
    const declarations *decls;
    const event *at;
    const char *actor, *object;
} scene;

static const char *name_of(const scene *view, int32_t actor)
{
    return name_of_actor(view->decls, actor);
}

static const semaphore_state *object_state(const scene *view)
{
    return &view->state->semaphores.items[view->at->object];
}

static bool is_mutex(const scene *view)
{
    return semaphore_kind_is_mutex(view->decls->semaphores.items[view->at->object].kind);
}

static void say_create(const scene *view)
{
    if (view->at->object != NONE) {
        const declared_semaphore *made = &view->decls->semaphores.items[view->at->object];
        const char *kind = describe_kind(view->decls, made->kind);
        text_printf(view->out, "%s is %s %s", view->object, *kind == 'e' ? "an" : "a", kind);
        if (made->kind <= SEMAPHORE_COUNTING || made->kind == OBJECT_QUEUE)
            text_printf(view->out, " that starts at %d of %d%s", made->initial, made->limit,
                        made->is_lock ? ", used as a lock" : "");
        text_add(view->out, made->is_inferred ? " (inferred)" : "");
        return;
    }
    const declared_actor *made = &view->decls->actors.items[view->at->actor];
    text_printf(view->out, "%s is %s %d", view->actor,
                made->is_interrupt ? "an interrupt of level" : "a task of priority",
                made->priority);
    text_add(view->out, made->is_inferred ? " (inferred)" : "");
    if (made->period_ns)
        text_printf(view->out, ", released every %s", TIME_TEXT(made->period_ns));
}

// The highest-priority task that is ready, or else outranks the running one and waits for a lock.
static int32_t most_urgent_rival(const scene *view)
{
    const declarations *decls = view->decls;
    const actor_state *tasks = view->state->actors.items;
    int32_t best = NONE;
    for (int32_t index = 0; (size_t)index < view->state->actors.count; index++) {
        const actor_state *task = &tasks[index];
        bool waits_for_lock =
            state_waits_for_lock(view->state, task) && !task->is_deadlocked &&
            urgency_of(decls, task->base) > urgency_of(decls, tasks[view->at->actor].base);
        if (index == view->at->actor || decls->actors.items[index].is_interrupt ||
            (task->status != STATUS_READY && !waits_for_lock))
            continue;
        if (best == NONE || urgency_of(decls, task->base) > urgency_of(decls, tasks[best].base))
            best = index;
    }
    return best;
}

static void say_run(const scene *view)
{
    int32_t actor = view->at->actor;
    if (actor == NONE) {
        text_add(view->out, view->at->detail ? "The recording does not show who runs"
                                             : "Nothing is ready to run, so the CPU is idle");
        return;
    }
    if (view->decls->actors.items[actor].is_interrupt) {
        text_printf(view->out, "The ISR of %s runs", view->actor);
        return;
    }
    const actor_state *task = &view->state->actors.items[actor];
    text_printf(view->out, "%s runs at %spriority %d", view->actor,
                task->priority == task->base ? "" : "its raised ", task->priority);
    int32_t rival = most_urgent_rival(view);
    if (rival == NONE)
        return;
    const actor_state *other = &view->state->actors.items[rival];
    if (other->status == STATUS_READY)
        text_printf(view->out, ", ahead of %s", name_of(view, rival));
    else
        text_printf(view->out, ", while %s waits for %s", name_of(view, rival),
                    name_of_semaphore(view->decls, other->wants));
}

static void say_take(const scene *view)
{
    if (view->at->other == NONE)
        text_printf(view->out, "%s takes %s", view->actor, view->object);
    else
        text_printf(view->out, "%s gets %s straight from %s", view->actor, view->object,
                    name_of(view, view->at->other));
    if (!is_mutex(view))
        text_printf(view->out, "; the count is now %d", view->at->number);
    else if (view->at->number > 1)
        text_printf(view->out, " again, and holds it %d deep", view->at->number);
}

static void say_give(const scene *view)
{
    const index_list *waiters = &object_state(view)->waiters;
    text_printf(view->out, "%s gives %s", view->actor, view->object);
    if (view->at->detail == RESULT_FULL && !is_mutex(view))
        text_printf(view->out, ", which is at its limit of %d, so the give is lost",
                    view->decls->semaphores.items[view->at->object].limit);
    else if (view->at->detail != RESULT_OK)
        text_add(view->out, " without holding it, so nothing changes");
    else if (is_mutex(view) && view->at->number > 0)
        text_printf(view->out, " once, and still holds it %d deep", view->at->number);
    else if (waiters->count)
        text_printf(view->out, ", for which %s is waiting", name_of(view, waiters->items[0]));
    else if (is_mutex(view))
        text_add(view->out, ", which is now free");
    else
        text_printf(view->out, "; the count is now %d", view->at->number);
}

static void say_return(const scene *view)
{
    static const char *const meanings[RESULT_COUNT] = {
        [RESULT_OK] = "",
        [RESULT_BUSY] = ": it would have had to wait",
        [RESULT_TIMEOUT] = ": it waited too long",
        [RESULT_FULL] = ": the count was at its limit",
        [RESULT_NOT_OWNER] = ": it is not the holder",
        [RESULT_RESET] = ": the semaphore was reset under it",
        [RESULT_DELETED] = ": the semaphore was deleted under it",
        [RESULT_ABORTED] = ": another task cut the wait short",
    };
    text_printf(view->out, "%s's %s of %s returns %s%s", view->actor, op_words[view->at->op],
                view->object, result_words[view->at->detail], meanings[view->at->detail]);
}

static void add_holders(const scene *view, int32_t lock)
{
    const semaphore_state *held = &view->state->semaphores.items[lock];
    size_t count = held->holds.count;
    if (count > 3) {
        text_add(view->out, ", of which none is left");
        return;
    }
    for (size_t index = 0; index < count; index++) {
        int32_t holder = held->holds.items[index].task;
        text_printf(view->out, "%s%s", index ? text_separator(index, count) : ", which ",
                    holder == view->at->actor ? "it itself" : name_of(view, holder));
    }
    text_add(view->out, count == 0 ? "" : count == 1 ? " holds" : " hold");
}

static void say_block(const scene *view)
{
    text_printf(view->out, "%s waits", view->actor);
    if (TIME_IS_GIVEN(view->at->value))
        text_printf(view->out, ", until %s at most,", TIME_TEXT(view->at->value));
    text_add(view->out, " for ");
    describe_wait(view->out, view->decls, view->at->object, (wait_purpose)view->at->detail);
    if (view->at->other == NONE || view->at->other == view->at->object) {
        add_holders(view, view->at->object);
        return;
    }
    text_printf(view->out, ", blocked by the ceiling of %s",
                name_of_semaphore(view->decls, view->at->other));
    add_holders(view, view->at->other);
}

static void say_requeue(const scene *view)
{
    int32_t queue = view->at->other == NONE ? view->at->object : view->at->other;
    text_printf(view->out, "%s moves to place %d in the queue of %s", view->actor,
                view->at->number + 1, name_of_semaphore(view->decls, queue));
}

static void say_sleep(const scene *view)
{
    static const char *const doings[SLEEP_REASON_COUNT] = {
        "sleeps", "waits for its next period", "is suspended", "waits for another task to end"};
    text_printf(view->out, "%s %s", view->actor,
                view->at->op ? "stops, for a reason that was not recorded"
                             : doings[view->at->detail]);
    if (TIME_IS_GIVEN(view->at->value))
        text_printf(view->out, "%s %s", view->at->detail == SLEEP_PERIOD ? ", at" : " until",
                    TIME_TEXT(view->at->value));
}

static void say_wake(const scene *view)
{
    const char *object = *view->object ? view->object : "its semaphore";
    wake_reason reason = view->at->detail;
    text_printf(view->out, "%s is ready", view->actor);
    if (reason == WAKE_START)
        text_add(view->out, view->decls->recording.recorder
                                ? ", and what it did before is not known"
                                : " for the first time");
    else if (reason == WAKE_TIME)
        text_add(view->out,
                 view->decls->recording.recorder ? " again" : ", since its time has come");
    else if (reason == WAKE_HANDED && *view->object &&
             semaphore_kind_is_object(view->decls->semaphores.items[view->at->object].kind))
        text_printf(view->out, ", now that its wait for %s is over", object);
    else if (reason == WAKE_HANDED)
        text_printf(view->out, ", now that it has %s", object);
    else if (reason == WAKE_RETRY)
        text_printf(view->out, ", and will try again for %s when it runs", object);
    else if (reason == WAKE_RESUMED)
        text_printf(view->out, ", woken by %s",
                    view->at->other == NONE ? "another task" : name_of(view, view->at->other));
    else
        text_printf(view->out, ", since %s was %s", object, wake_words[reason]);
}

static void say_exit(const scene *view)
{
    const index_list *held = &view->state->actors.items[view->at->actor].held;
    text_printf(view->out, "%s ends", view->actor);
    for (size_t index = 0; index < held->count; index++)
        text_printf(view->out, "%s%s", index ? text_separator(index, held->count) : ", holding ",
                    name_of_semaphore(view->decls, held->items[index]));
}

static void add_priority_cause(const scene *view)
{
    const char *other = view->at->other == NONE ? NULL : name_of(view, view->at->other);
    priority_cause cause = view->at->detail;
    if (cause == PRIORITY_SET && other)
        text_printf(view->out, ", as set by %s", other);
    else if (!*view->object)
        return;
    else if (cause == PRIORITY_INHERIT && other)
        text_printf(view->out, ", because %s waits for %s", other, view->object);
    else if (cause == PRIORITY_CEILING)
        text_printf(view->out, ", for holding %s", view->object);
    else if (cause == PRIORITY_RESTORE)
        text_printf(view->out, ", now that %s is %s", view->object,
                    object_state(view)->is_deleted ? "deleted" : "given");
    else if (cause == PRIORITY_TIMEOUT && other)
        text_printf(view->out, ", because %s stopped waiting for %s", other, view->object);
}

static void say_priority(const scene *view)
{
    int32_t from = (int32_t)view->at->value, to = view->at->number;
    bool rises = urgency_of(view->decls, to) > urgency_of(view->decls, from);
    text_printf(view->out, "%s %s from priority %d to %d", view->actor, rises ? "rises" : "falls",
                from, to);
    add_priority_cause(view);
}

static void say_base(const scene *view)
{
    text_printf(view->out, "%s's own priority is set from %" PRId64 " to %d", view->actor,
                view->at->value, view->at->number);
    if (view->at->other != NONE && view->at->other != view->at->actor)
        text_printf(view->out, " by %s", name_of(view, view->at->other));
}

static void say_job(const scene *view, const char *what)
{
    text_printf(view->out, "Job %" PRId64 " of %s %s", view->at->value + 1, view->actor, what);
}

static void say_release(const scene *view)
{
    const actor_state *task = &view->state->actors.items[view->at->actor];
    int64_t deadline_ns = view->decls->actors.items[view->at->actor].deadline_ns;
    say_job(view, "is released");
    if (deadline_ns)
        text_printf(view->out, ", due at %s", TIME_TEXT(view->at->t_ns + deadline_ns));
    if (task->jobs_released > task->jobs_closed + 1)
        text_add(view->out, ", while the one before is unfinished");
}

static void say_fault(const scene *view)
{
    const declarations *decls = view->decls;
    text_add(view->out, "Fault");
    if (*view->actor)
        text_printf(view->out, " in %s", view->actor);
    if (view->at->step != NONE)
        text_printf(view->out, " at %s", decls->steps.items[view->at->step]);
    if (*view->object)
        text_printf(view->out, ", on %s", view->object);
    text_printf(view->out, ": %s",
                decls->fault_message ? decls->fault_message : "a rule was broken");
}

static void say_mark(const scene *view)
{
    const char *who = *view->actor ? view->actor : "The program";
    const char *words = view->decls->texts.items[view->at->number];
    if (view->at->detail == MARK_PIN)
        text_printf(view->out, "%s sets %s to %" PRId64, who, words, view->at->value);
    else
        text_printf(view->out, "%s %s \"%s\"", who,
                    view->at->detail == MARK_PRINT ? "prints" : "marks", words);
}

static void say_lost_update(const scene *view)
{
    const char *line = source_line_of(view->decls, (int32_t)view->at->value);
    text_printf(view->out, "%s overwrites %s, and the update that %s made%s%s is lost", view->actor,
                view->decls->texts.items[view->at->number], name_of(view, view->at->other),
                line ? " at " : "", line ? line : "");
}

const char *describe_end(end_reason reason)
{
    static const char *const clauses[END_REASON_COUNT] = {
        [END_DURATION] = "its duration was over",
        [END_FINISHED] = "nothing more could happen",
        [END_DEADLOCK] = "a deadlock left nothing that could happen",
        [END_FAULT] = "a fault ended it",
        [END_STOPPED] = "the program stopped it",
        [END_INTERRUPTED] = "it was interrupted",
        [END_CUT_SHORT] = "the trace was cut short",
        [END_RECORDING] = "the recording ended",
    };
    return clauses[reason];
}

static void say_control(const scene *view)
{
    event_kind kind = view->at->kind;
    int32_t caller = view->at->other;
    text_printf(view->out, "%s %ss %s", caller == NONE ? "The program" : name_of(view, caller),
                event_words[kind], caller == view->at->actor ? "itself" : view->actor);
    if (!view->at->value)
        return;
    bool has_ended = view->state->actors.items[view->at->actor].status == STATUS_ENDED;
    text_printf(view->out, ", which %s, so nothing changes",
                has_ended              ? "has ended"
                : kind == EVENT_RESUME ? "is not suspended"
                                       : "is not ready to run");
}

static void say_section(const scene *view)
{
    static const char *const doings[] = {"masks interrupts", "unmasks interrupts",
                                         "locks the scheduler", "unlocks the scheduler"};
    text_printf(view->out, "%s %s", view->actor, doings[view->at->kind - EVENT_MASK]);
}

static void say_plain(const scene *view)
{
    text *out = view->out;
    switch (view->at->kind) {
    case EVENT_RESET:
        text_printf(out, "%s resets %s to %d", view->actor, view->object, view->at->number);
        break;
    case EVENT_USE:
        describe_use(out, view->decls, view->at);
        break;
    case EVENT_DELETE:
        text_printf(out, "%s deletes %s", view->actor, view->object);
        break;
    case EVENT_TIMEOUT:
        text_printf(out, "%s's wait for %s times out", view->actor, view->object);
        break;
    case EVENT_YIELD:
        text_printf(out, "%s yields to any ready task of the same priority", view->actor);
        break;
    case EVENT_MASK:
    case EVENT_UNMASK:
    case EVENT_LOCK_SCHEDULER:
    case EVENT_UNLOCK_SCHEDULER:
        say_section(view);
        break;
    case EVENT_SUSPEND:
    case EVENT_RESUME:
    case EVENT_KILL:
        say_control(view);
        break;
    case EVENT_COMPLETE:
        say_job(view, "is complete");
        break;
    case EVENT_WITHDRAW:
        text_printf(out,
                    view->state->is_running_unknown
                        ? "The job of %s is not followed across the gap"
                        : "%s goes straight to its first wait, so that was no job",
                    view->actor);
        break;
    case EVENT_GAP:
        text_add(out,
                 "Packets were lost, so it is no longer known who runs, waits or holds a lock");
        break;
    case EVENT_UNKNOWN:
        text_printf(out, "The count and the holder of %s are no longer known", view->object);
        break;
    case EVENT_MISS:
        say_job(view, "misses its deadline");
        break;
    case EVENT_RAISE:
        text_printf(out, "Interrupt %s is raised", view->actor);
        break;
    case EVENT_LOST:
        text_printf(out, "Interrupt %s is raised while still pending, so one is lost", view->actor);
        break;
    case EVENT_VERDICT:
        text_printf(out, "%s is %s", view->actor,
                    view->at->detail == HANG_NONE ? "waiting, but not stuck" : "stuck");
        break;
    case EVENT_DEADLOCK:
        text_add(out, "Deadlock: ");
        describe_deadlock(out, view->state, &view->decls->deadlocks.items[view->at->number]);
        break;
    default:
        text_printf(out, "This is the end: the run went on until %s",
                    describe_end(view->at->detail));
    }
}

void describe_event(text *out, const run_state *after, const event *happened)
{
    static void (*const sayers[EVENT_KIND_COUNT])(const scene *) = {
        [EVENT_CREATE] = say_create,
        [EVENT_UPDATE] = say_create,
        [EVENT_RUN] = say_run,
        [EVENT_TAKE] = say_take,
        [EVENT_GIVE] = say_give,
        [EVENT_RETURN] = say_return,
        [EVENT_BLOCK] = say_block,
        [EVENT_REQUEUE] = say_requeue,
        [EVENT_SLEEP] = say_sleep,
        [EVENT_WAKE] = say_wake,
        [EVENT_EXIT] = say_exit,
        [EVENT_PRIORITY] = say_priority,
        [EVENT_BASE] = say_base,
        [EVENT_RELEASE] = say_release,
        [EVENT_FAULT] = say_fault,
        [EVENT_MARK] = say_mark,
        [EVENT_LOST_UPDATE] = say_lost_update,
    };
    const declarations *decls = after->decls;
    scene view = {out, after, decls, happened, "", ""};
    if (happened->actor != NONE)
        view.actor = name_of_actor(decls, happened->actor);
    if (happened->object != NONE)
        view.object = name_of_semaphore(decls, happened->object);
    (sayers[happened->kind] ? sayers[happened->kind] : say_plain)(&view);
    if (source_line_of(decls, happened->step) && happened->kind != EVENT_FAULT)
        text_printf(out, " (%s)", source_line_of(decls, happened->step));
    text_add(out, ".");
}

void describe_kernel(text *out, const declarations *decls)
{
    if (!decls->kernel->has_protocols) {
        text_add(out, decls->kernel->title);
        return;
    }
    text_printf(out, "%s kernel, protocol %s", decls->kernel->name,
                protocol_words[decls->protocol]);
    if (decls->protocol != PROTOCOL_NONE)
        text_printf(out, " (%s)", protocol_initials(decls->protocol));
}

void describe_kernel_at_work(text *out, const declarations *decls)
{
    if (decls->kernel->has_protocols && !declarations_have_mutex(decls))
        text_printf(out, "%s kernel", decls->kernel->name);
    else
        describe_kernel(out, decls);
}
