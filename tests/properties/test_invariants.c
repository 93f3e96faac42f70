// What holds of every run. The ledger is kept here, apart from the analysis that it also checks.
#include "tests/harness/property.h"
#include "tests/harness/suite.h"

enum {
    MOST = 128
};

typedef enum {
    UNSTARTED,
    READY,
    BLOCKED,
    ASLEEP,
    ENDED
} phase;

typedef struct {
    const trial *tried;
    const declarations *decls;
    int64_t now_ns, idle_ns;
    int32_t running;
    struct {
        phase phase;
        int32_t priority, base, wants, takes_unreturned;
        int64_t cpu_ns;
        int64_t open_jobs, inversion_ns, worst_inversion_ns;
    } actors[MOST];
    struct {
        int32_t tokens, owner, depth;
    } semaphores[MOST];
} ledger;

#define HOLDS(claim) PROPERTY(book->tried, book->now_ns, claim)

static bool is_task(const ledger *book, int32_t actor)
{
    return actor != NONE && !book->decls->actors.items[actor].is_interrupt;
}

static void check_waiting(ledger *book, int32_t id, int64_t length_ns)
{
    const declarations *decls = book->decls;
    int32_t running = book->running, wants = book->actors[id].wants;
    bool is_ready = book->actors[id].phase == READY, is_blocked = book->actors[id].phase == BLOCKED;
    if (is_blocked && decls->kernel->semaphore_is_handed_over &&
        !semaphore_kind_is_mutex(decls->semaphores.items[wants].kind))
        HOLDS(book->semaphores[wants].tokens == 0);
    if (is_ready && decls->kernel->has_protocols)
        HOLDS(running != NONE && (!is_task(book, running) ||
                                  book->actors[running].priority >= book->actors[id].priority));
    if (book->actors[id].open_jobs && is_task(book, running) &&
        (is_ready || (is_blocked && decls->semaphores.items[wants].is_lock)) &&
        urgency_of(decls, book->actors[running].base) < urgency_of(decls, book->actors[id].base))
        book->actors[id].inversion_ns += length_ns;
    if (book->actors[id].inversion_ns > book->actors[id].worst_inversion_ns)
        book->actors[id].worst_inversion_ns = book->actors[id].inversion_ns;
}

static void pass_time(ledger *book, int64_t length_ns)
{
    if (book->running == NONE)
        book->idle_ns += length_ns;
    else
        book->actors[book->running].cpu_ns += length_ns;
    HOLDS(!is_task(book, book->running) || book->actors[book->running].phase == READY);
    for (int32_t id = 0; (size_t)id < book->decls->actors.count; id++)
        if (is_task(book, id))
            check_waiting(book, id, length_ns);
}

// Each state follows from the one before, so that they tile the run with no gap or overlap.
static void enter(ledger *book, int32_t id, phase next)
{
    phase last = book->actors[id].phase;
    HOLDS(next == READY ? last != READY && last != ENDED : last == READY && book->running == id);
    book->actors[id].phase = next;
}

static void check_take(ledger *book, const event *happened, bool is_mutex)
{
    int32_t id = happened->object;
    HOLDS(happened->other == NONE ? happened->actor == book->running
                                  : book->actors[happened->actor].phase == BLOCKED);
    HOLDS(book->actors[happened->actor].takes_unreturned++ == 0);
    if (is_mutex) {
        HOLDS(book->semaphores[id].depth == 0 || book->semaphores[id].owner == happened->actor);
        book->semaphores[id].owner = happened->actor;
        HOLDS(++book->semaphores[id].depth == happened->number);
    } else {
        HOLDS(--book->semaphores[id].tokens == happened->number && happened->number >= 0);
    }
}

static void check_give(ledger *book, const event *happened, bool is_mutex)
{
    int32_t id = happened->object;
    HOLDS(happened->actor == book->running);
    if (is_mutex) {
        bool owns = book->semaphores[id].depth && book->semaphores[id].owner == happened->actor;
        HOLDS(happened->detail == (owns ? RESULT_OK : RESULT_NOT_OWNER));
        // A kernel that frees the mutexes of a task that ends does so however deeply they nest.
        bool frees_all = happened->step == NONE;
        HOLDS(frees_all || happened->number == book->semaphores[id].depth - owns);
        book->semaphores[id].depth = happened->number;
    } else {
        bool has_room = book->semaphores[id].tokens < book->decls->semaphores.items[id].limit;
        HOLDS(happened->detail == (has_room ? RESULT_OK : RESULT_FULL));
        HOLDS((book->semaphores[id].tokens += has_room) == happened->number);
    }
}

static void check_return(ledger *book, const event *happened)
{
    HOLDS(happened->actor == book->running);
    bool has_taken = happened->op == OP_TAKE && happened->detail == RESULT_OK;
    HOLDS(book->actors[happened->actor].takes_unreturned == has_taken);
    book->actors[happened->actor].takes_unreturned = 0;
    HOLDS(happened->number == NONE ||
          happened->number == book->semaphores[happened->object].tokens);
}

static void check_call(ledger *book, const event *happened)
{
    const declared_semaphore *declared = &book->decls->semaphores.items[happened->object];
    if (happened->kind == EVENT_CREATE)
        book->semaphores[happened->object].tokens = declared->initial;
    else if (happened->kind == EVENT_RESET)
        book->semaphores[happened->object].tokens = happened->number;
    else if (happened->kind == EVENT_TAKE)
        check_take(book, happened, semaphore_kind_is_mutex(declared->kind));
    else if (happened->kind == EVENT_GIVE)
        check_give(book, happened, semaphore_kind_is_mutex(declared->kind));
    else if (happened->kind == EVENT_RETURN)
        check_return(book, happened);
    HOLDS(book->semaphores[happened->object].tokens <= declared->limit);
}

static void check_actor(ledger *book, const event *happened)
{
    int32_t id = happened->actor;
    switch (happened->kind) {
    case EVENT_CREATE:
        book->actors[id].priority = book->actors[id].base = book->decls->actors.items[id].priority;
        break;
    case EVENT_WAKE:
    case EVENT_TIMEOUT:
        enter(book, id, READY);
        break;
    case EVENT_BLOCK:
        enter(book, id, BLOCKED);
        book->actors[id].wants = happened->object;
        break;
    case EVENT_SLEEP:
    case EVENT_EXIT:
        enter(book, id, happened->kind == EVENT_SLEEP ? ASLEEP : ENDED);
        break;
    case EVENT_PRIORITY:
        HOLDS(happened->value == book->actors[id].priority && happened->value != happened->number);
        book->actors[id].priority = happened->number;
        break;
    case EVENT_BASE:
        book->actors[id].base = happened->number;
        break;
    case EVENT_RELEASE:
        book->actors[id].open_jobs++;
        break;
    case EVENT_COMPLETE:
    case EVENT_WITHDRAW:
        HOLDS(book->actors[id].open_jobs-- > 0);
        book->actors[id].inversion_ns = 0;
        break;
    default:
        break;
    }
}

static void check_states(const ledger *book)
{
    static const phase phases[] = {
        [STATUS_UNSTARTED] = UNSTARTED, [STATUS_READY] = READY,         [STATUS_BLOCKED] = BLOCKED,
        [STATUS_SLEEPING] = ASLEEP,     [STATUS_BETWEEN_JOBS] = ASLEEP, [STATUS_ENDED] = ENDED};
    const run_state *state = &runner_measures(book->tried->engine)->state;
    HOLDS(state->running == book->running);
    for (int32_t id = 0; (size_t)id < state->actors.count; id++)
        HOLDS(!is_task(book, id) ||
              phases[state->actors.items[id].status] == book->actors[id].phase);
}

static void check_event(void *context, const declarations *decls, const event *happened)
{
    ledger *book = context;
    book->decls = decls;
    HOLDS(happened->t_ns >= book->now_ns);
    if (happened->t_ns > book->now_ns)
        pass_time(book, happened->t_ns - book->now_ns);
    book->now_ns = happened->t_ns;
    if (happened->kind == EVENT_RUN)
        book->running = happened->actor;
    if (happened->object != NONE)
        check_call(book, happened);
    if (happened->actor != NONE)
        check_actor(book, happened);
    check_states(book);
}

static void books_balance(const trial *tried)
{
    ledger *book = &(ledger){.tried = tried, .running = NONE};
    const measures *figures =
        runner_run(tried->engine, tried->plan, &(run_options){.sink = {check_event, book}});
    int64_t spent_ns = book->idle_ns;
    for (size_t id = 0; id < figures->actors.count; id++) {
        const actor_measures *measured = &figures->actors.items[id];
        spent_ns += measured->cpu_ns;
        HOLDS(measured->cpu_ns == book->actors[id].cpu_ns);
        HOLDS(measured->worst_inversion.total_ns == book->actors[id].worst_inversion_ns);
        HOLDS(measured->unfinished == book->actors[id].open_jobs);
    }
    HOLDS(spent_ns == book->now_ns && book->now_ns <= tried->plan->duration_ns);
}

START_TEST(tokens_holders_and_time_are_all_accounted_for)
{
    property_try_variant(_i, 1500, books_balance);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("invariants");
    tcase_add_loop_test(suite_case(suite, "invariants"),
                        tokens_holders_and_time_are_all_accounted_for, 0, GENERATE_VARIANTS);
    return suite;
}
