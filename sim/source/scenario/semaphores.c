// A scenario's semaphores: what the file says of them, and what follows from the steps.
#include "sim/source/scenario/loader.h"

#include "sim/source/scenario/guesses.h"
#include "sim/source/scenario/keys.h"
#include "sim/trace/words.h"

#include <stdlib.h>

enum {
    DEFAULT_COUNTING_LIMIT = 65535
};

static void read_counts(const loader *self, const json_value *object, declared_semaphore *out)
{
    const json_value *initial = json_member(object, "initial"),
                     *limit = json_member(object, "limit");
    int64_t tokens = 0, most = out->kind == SEMAPHORE_BINARY ? 1 : DEFAULT_COUNTING_LIMIT;
    json_read_whole(&self->in, initial, 0, INT32_MAX, &tokens);
    if (limit && !json_read_whole(&self->in, limit, 1, INT32_MAX, &most))
        most = INT32_MAX;
    else if (limit && out->kind == SEMAPHORE_BINARY && most != 1)
        json_error(&self->in, limit->at,
                   "the limit of a binary semaphore is 1; for more, use \"kind\": \"counting\"");
    if (initial && tokens > most)
        json_error(&self->in, initial->at, "\"initial\" is %d, above the limit of %d", (int)tokens,
                   (int)most);
    out->initial = (int32_t)tokens;
    out->limit = (int32_t)most;
}

static void refuse_on_mutex(const loader *self, const json_value *value, const char *why)
{
    if (value)
        json_error(&self->in, value->key_at, "%s is for binary and counting semaphores: a mutex %s",
                   JSON_QUOTE(value->key), why);
}

static void read_order_and_role(const loader *self, const json_value *object,
                                declared_semaphore *out)
{
    const json_value *order = json_member(object, "order"), *role = json_member(object, "role");
    bool is_mutex = semaphore_kind_is_mutex(out->kind);
    bool is_fifo = json_read_keyword(&self->in, order, "order", order_words) == 1;
    if (is_fifo && is_mutex)
        refuse_on_mutex(self, order, "queues by priority, never fifo");
    else if (is_fifo)
        out->is_fifo = loader_has_feature(self, TRAIT(has_fifo), order->at,
                                          "FIFO queue (\"order\": \"fifo\")", out->name);
    int chosen = json_read_keyword(&self->in, role, "role", role_words);
    if (is_mutex && chosen == 0)
        refuse_on_mutex(self, role, "is always a lock");
    out->is_lock = is_mutex || chosen == 1;
}

static void read_ceiling(const loader *self, const json_value *value, declared_semaphore *out)
{
    const scenario *plan = self->plan;
    int32_t ceiling;
    if (!loader_read_priority(self, value, out->name, &ceiling) ||
        !loader_has_feature(self, TRAIT(has_ceilings), value->at, "mutex ceiling", out->name))
        return;
    out->has_ceiling = true;
    out->ceiling = ceiling;
    if (!kernel_minds_ceilings(plan->kernel, plan->protocol) && !self->kernel_is_unknown)
        json_warning(&self->in, value->at, "the ceiling of %s has no effect under the protocol %s",
                     JSON_QUOTE(out->name), protocol_words[plan->protocol]);
}

static void read_fields(loader *self, const json_value *object, declared_semaphore *out)
{
    const json_value *ceiling = json_member(object, "ceiling");
    if (!json_member(object, "type")) // which has its own message
        json_require(&self->in, object, "a semaphore", "kind");
    int kind =
        json_read_keyword(&self->in, json_member(object, "kind"), "kind", semaphore_kind_words);
    out->kind = kind == NONE ? SEMAPHORE_COUNTING : (semaphore_kind)kind;
    read_order_and_role(self, object, out);
    if (semaphore_kind_is_mutex(out->kind)) {
        out->initial = out->limit = 1;
        refuse_on_mutex(self, json_member(object, "initial"), "starts free");
        refuse_on_mutex(self, json_member(object, "limit"), "has one holder");
        read_ceiling(self, ceiling, out);
        return;
    }
    read_counts(self, object, out);
    if (ceiling && kind != NONE)
        json_error(&self->in, ceiling->key_at, "only a mutex has a ceiling, and %s is %s",
                   JSON_QUOTE(out->name), semaphore_kind_words[kind]);
}

void loader_read_semaphore(loader *self, const json_value *object)
{
    scenario_semaphore read = {.at = object->at};
    int32_t index = (int32_t)self->plan->semaphores.count;
    json_read_guessed_object(&self->in, object, "a semaphore", semaphore_keys, semaphore_guesses);
    read.declared.name = loader_declare(self, object, NAME_SEMAPHORE, index);
    read_fields(self, object, &read.declared);
    ARRAY_PUSH(self->plan->semaphores, read);
}

// Each actor's steps lie together, so remembering the last actor is enough to count them.
typedef struct {
    int32_t last_taker, last_giver; // the index of the actor plus one, or 0
    int32_t takers, givers, both;
    const declared_actor *most_urgent_taker;
} usage;

static bool is_more_urgent(const scenario *plan, int32_t priority, int32_t other)
{
    return plan->smallest_is_urgent ? priority < other : priority > other;
}

static void note_use(const loader *self, const step *call, usage *use)
{
    const declared_actor *actor = scenario_actor(self->plan, call->actor);
    bool is_take = call->kind == STEP_TAKE;
    int32_t *last = is_take ? &use->last_taker : &use->last_giver;
    if (*last == call->actor + 1 || (is_take && actor->is_interrupt))
        return;
    *last = call->actor + 1;
    use->takers += is_take;
    use->givers += !is_take;
    use->both += use->last_taker == use->last_giver;
    if (is_take && (!use->most_urgent_taker ||
                    is_more_urgent(self->plan, actor->priority, use->most_urgent_taker->priority)))
        use->most_urgent_taker = actor;
}

static void derive_ceiling(const loader *self, const json_value *object,
                           const declared_actor *taker, declared_semaphore *mutex)
{
    if (!mutex->has_ceiling) {
        mutex->has_ceiling = true;
        mutex->ceiling = taker->priority;
    } else if (kernel_minds_ceilings(self->plan->kernel, self->plan->protocol) &&
               is_more_urgent(self->plan, taker->priority, mutex->ceiling)) {
        json_warning(&self->in, json_member(object, "ceiling")->at,
                     "%s takes %s but has a priority above its ceiling, so the protocol's "
                     "guarantees do not hold",
                     JSON_QUOTE(taker->name), JSON_QUOTE(mutex->name));
    }
}

void loader_derive_from_steps(loader *self, const json_value *semaphores)
{
    scenario *plan = self->plan;
    usage *uses = memory_zeroed(plan->semaphores.count, sizeof *uses);
    for (size_t index = 0; index < plan->steps.count; index++) {
        const step *call = &plan->steps.items[index];
        if ((call->kind == STEP_TAKE || call->kind == STEP_GIVE) && call->target != NONE)
            note_use(self, call, &uses[call->target]);
    }
    size_t index = 0;
    for (const json_value *object = json_first_item(semaphores); object; object = object->next) {
        const usage *use = &uses[index];
        declared_semaphore *semaphore = &plan->semaphores.items[index++].declared;
        bool is_mutex = semaphore_kind_is_mutex(semaphore->kind);
        if (is_mutex && plan->kernel->has_protocols && use->most_urgent_taker)
            derive_ceiling(self, object, use->most_urgent_taker, semaphore);
        if (!is_mutex && !json_member(object, "role"))
            semaphore->is_lock =
                semaphore->initial > 0 && use->takers == use->both && use->givers == use->both;
    }
    free(uses);
}
