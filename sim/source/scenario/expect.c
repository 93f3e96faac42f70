#include "sim/source/scenario/expect_load.h"

#include "sim/trace/words.h"

#include <stdlib.h>

enum {
    OF_RUN = 8, // a flag, combined with those of name_kind
    MOST_KEYS = 64
};

const char *const expect_state_words[] = {"running",   "ready", "blocked", "sleeping",
                                          "unstarted", "ended", NULL};

typedef struct {
    const char *key;
    expect_kind kind;
    unsigned subjects;
} check_key;

static const check_key check_keys[] = {
    {"deadlock", EXPECT_DEADLOCK, OF_RUN | NAME_TASK},
    {"fault", EXPECT_FAULT, OF_RUN},
    {"stuck", EXPECT_STUCK, OF_RUN | NAME_TASK},
    {"misses", EXPECT_MISSES, OF_RUN | NAME_TASK},
    {"deadline_misses", EXPECT_MISSES, OF_RUN | NAME_TASK},
    {"lost_gives", EXPECT_LOST_GIVES, OF_RUN | NAME_SEMAPHORE},
    {"timeouts", EXPECT_TIMEOUTS, OF_RUN | NAME_SEMAPHORE},
    {"jobs", EXPECT_JOBS, NAME_TASK},
    {"unfinished", EXPECT_UNFINISHED, NAME_TASK},
    {"lost", EXPECT_LOST, NAME_INTERRUPT},
    {"takes", EXPECT_TAKES, NAME_SEMAPHORE},
    {"findings", EXPECT_FINDING, OF_RUN | NAME_ACTOR | NAME_SEMAPHORE},
    {"response", EXPECT_RESPONSE, NAME_TASK},
    {"worst_response", EXPECT_RESPONSE, NAME_TASK},
    {"inversion", EXPECT_INVERSION, NAME_TASK},
    {"worst_inversion", EXPECT_INVERSION, NAME_TASK},
    {"wait", EXPECT_WAIT, NAME_SEMAPHORE},
    {"hold", EXPECT_HOLD, NAME_SEMAPHORE},
    {"running", EXPECT_RUNNING, OF_RUN},
    {"priority", EXPECT_PRIORITY, NAME_TASK},
    {"state", EXPECT_STATE, NAME_TASK},
    {"count", EXPECT_COUNT, NAME_SEMAPHORE},
    {"holder", EXPECT_HOLDER, NAME_SEMAPHORE},
    {"order", EXPECT_ORDER, OF_RUN},
    {"never", EXPECT_NEVER, OF_RUN},
    {"result", EXPECT_RESULT, NAME_ACTOR},
};

static const char *const other_keys[] = {"task",    "interrupt", "semaphore", "at",   "take",
                                         "give",    "reset",     "delete",    "call", "kernel",
                                         "kernels", "protocol",  "protocols"};

static const struct {
    const char *key;
    name_kind kind;
} subject_keys[] = {
    {"task", NAME_TASK}, {"interrupt", NAME_INTERRUPT}, {"semaphore", NAME_SEMAPHORE}};

typedef struct {
    const loader *file;
    const json_reader *in;
    const json_value *object, *at;
    unsigned subject;
    expectation common; // what all of its checks share
} entry;

const char *expect_key(size_t index)
{
    if (index < COUNT_OF(check_keys))
        return check_keys[index].key;
    index -= COUNT_OF(check_keys);
    return index < COUNT_OF(other_keys) ? other_keys[index] : NULL;
}

static void read_subject(entry *self)
{
    self->subject = OF_RUN;
    for (size_t i = 0; i < COUNT_OF(subject_keys); i++) {
        const json_value *name = json_member(self->object, subject_keys[i].key);
        int32_t index = loader_read_name(self->file, name, subject_keys[i].kind);
        if (name && self->subject != OF_RUN) {
            json_error(self->in, name->key_at,
                       "an expectation is about one task, interrupt or semaphore; give %s an "
                       "entry of its own",
                       JSON_SHOW(name));
        } else if (name) {
            self->subject = subject_keys[i].kind;
            *(self->subject == NAME_SEMAPHORE ? &self->common.semaphore : &self->common.actor) =
                index;
        }
    }
}

// One of the two filters: whether the entry has it, and whether it names the run.
typedef struct {
    const json_value *given;
    bool matches;
} filter;

static filter read_kernels(const entry *self, const char *key, bool *has_protocols)
{
    filter found = {.given = json_member(self->object, key)};
    for (const json_value *item = json_first_item(found.given); item;
         item = json_next_item(found.given, item)) {
        const kernel_traits *kernel = loader_read_kernel(self->file, item);
        found.matches |= kernel == self->file->plan->kernel;
        *has_protocols |= !kernel || kernel->has_protocols;
    }
    return found;
}

static filter read_protocols(const entry *self, const char *key)
{
    filter found = {.given = json_member(self->object, key)};
    for (const json_value *item = json_first_item(found.given); item;
         item = json_next_item(found.given, item))
        found.matches |= loader_read_protocol(self->file, item) == (int)self->file->plan->protocol;
    return found;
}

static filter either_spelling(const entry *self, filter one, filter several)
{
    if (one.given && several.given)
        json_error(self->in, several.given->key_at, "%s and %s mean the same; keep one of them",
                   JSON_QUOTE(one.given->key), JSON_QUOTE(several.given->key));
    filter found = one.given ? one : several;
    if (found.given && !json_first_item(found.given))
        json_error(self->in, found.given->at, "%s is empty, so this would never be checked",
                   JSON_QUOTE(found.given->key));
    return found;
}

static bool applies(const entry *self, expectations *all)
{
    bool lists_protocols = false;
    filter kernel = read_kernels(self, "kernel", &lists_protocols);
    kernel = either_spelling(self, kernel, read_kernels(self, "kernels", &lists_protocols));
    filter protocol = read_protocols(self, "protocol");
    protocol = either_spelling(self, protocol, read_protocols(self, "protocols"));
    if (kernel.given && protocol.given && !lists_protocols)
        json_error(self->in, protocol.given->key_at,
                   "only the textbook kernel has protocols, and this expectation leaves it out");

    if (kernel.given && !kernel.matches)
        return false;
    if (!protocol.given)
        return true;
    scenario *plan = self->file->plan;
    if (plan->kernel->has_protocols)
        return protocol.matches;
    if (!kernel.given && self->file->written && !self->file->written->has_protocols)
        expect_note_vacuous(
            plan, all, protocol.given->key_at,
            "an entry is left out, since this file's kernel has no protocols.",
            "If it is meant for runs with --protocol, add \"kernel\": \"textbook\"");
    return kernel.given != NULL;
}

static void read_call(const entry *self, const json_value *result, expectation *wanted)
{
    int calls = 0;
    for (int op = 0; op < OP_COUNT; op++) {
        const json_value *target = json_member(self->object, op_words[op]);
        if (target && calls++ > 0)
            json_error(self->in, target->key_at,
                       "an expectation is about one call; give this %s an entry of its own",
                       op_words[op]);
        if (target) {
            wanted->op = (event_op)op;
            wanted->semaphore = loader_read_name(self->file, target, NAME_SEMAPHORE);
        }
    }
    if (calls == 0)
        json_error(self->in, result->key_at,
                   "\"result\" needs the call beside it: \"take\", \"give\", \"reset\" or "
                   "\"delete\", with the semaphore's name");
}

static void read_results(const entry *self, const json_value *value, expectation *wanted)
{
    // A scenario has no step that aborts a wait.
    const char *words[RESULT_ABORTED + 1] = {0};
    for (size_t i = 0; i < RESULT_ABORTED; i++)
        words[i] = result_words[i];

    read_call(self, value, wanted);
    wanted->is_sequence = value->type == JSON_ARRAY;
    for (const json_value *item = json_first_item(value); item; item = json_next_item(value, item))
        ARRAY_PUSH(wanted->results,
                   (kernel_result)json_read_keyword(self->in, item, "result", words));
    const json_value *call = json_member(self->object, "call");
    if (json_read_whole(self->in, call, 1, INT64_MAX, &wanted->call) && wanted->is_sequence)
        json_error(self->in, call->key_at,
                   "\"call\" picks one call, so give one result, not a list");
}

// Who runs, or who holds a lock. null means nobody, as does the keyword if no actor has that name.
static int32_t read_somebody(const entry *self, const json_value *value, const char *nobody,
                             name_kind kinds)
{
    if (value->type == JSON_NULL ||
        (json_is_word(value, nobody) && !loader_find(self->file, value->chars)))
        return NONE;
    return loader_read_name(self->file, value, kinds);
}

static expect_range exactly(int64_t value)
{
    return (expect_range){.min = value, .max = value};
}

static void require_lock(const entry *self, const json_value *value, int32_t semaphore)
{
    if (semaphore < 0 || self->file->plan->semaphores.items[semaphore].declared.is_lock)
        return;
    json_error(self->in, value->key_at,
               "%s is a signal, which nobody holds; give it \"role\": \"lock\" if it is a lock",
               JSON_QUOTE(self->file->plan->semaphores.items[semaphore].declared.name));
}

static void read_value(const entry *self, const json_value *value, expectation *wanted)
{
    if (wanted->kind == EXPECT_HOLDER || wanted->kind == EXPECT_HOLD)
        require_lock(self, value, wanted->semaphore);

    if (wanted->kind == EXPECT_RUNNING)
        wanted->range = exactly(read_somebody(self, value, "idle", NAME_ACTOR));
    else if (wanted->kind == EXPECT_HOLDER)
        wanted->range = exactly(read_somebody(self, value, "nobody", NAME_ACTOR));
    else if (wanted->kind == EXPECT_STATE)
        wanted->range = exactly(json_read_keyword(self->in, value, "state", expect_state_words));
    else if (wanted->kind == EXPECT_ORDER || wanted->kind == EXPECT_NEVER)
        expect_read_events(self->file, value, wanted);
    else if (wanted->kind == EXPECT_RESULT)
        read_results(self, value, wanted);
    else
        expect_read_range(self->file, value, wanted);
}

static const char *subject_words(unsigned subjects)
{
    if ((subjects & NAME_ACTOR) == NAME_ACTOR)
        return "\"task\" or \"interrupt\"";
    if (subjects & NAME_TASK)
        return "\"task\"";
    return subjects & NAME_INTERRUPT ? "\"interrupt\"" : "\"semaphore\"";
}

static bool suits_subject(const entry *self, const check_key *check, const json_value *value)
{
    if (check->subjects & self->subject)
        return true;
    if (self->subject == OF_RUN)
        json_error(self->in, value->key_at, "\"%s\" needs %s beside it, to say whose", check->key,
                   subject_words(check->subjects));
    else
        json_error(self->in, value->key_at,
                   "\"%s\" does not go with %s; give it an entry of its own%s%s", check->key,
                   subject_words(self->subject), check->subjects & OF_RUN ? "" : ", with ",
                   check->subjects & OF_RUN ? "" : subject_words(check->subjects));
    return false;
}

// Each key of the object is a kind, and a check of its own.
static void read_findings(const entry *self, const json_value *object, expectation wanted,
                          expectations *all)
{
    const char *kinds[FINDING_KIND_COUNT + 1] = {0};
    for (size_t kind = 0; kind < FINDING_KIND_COUNT; kind++)
        kinds[kind] = finding_keyword((finding_kind)kind);
    if (object->type != JSON_OBJECT) {
        json_mismatch(self->in, object, "an object such as {\"starved\": false}");
        return;
    }
    size_t errors_before = self->in->problems->errors, checks_before = all->list.count;
    json_read_object(self->in, object, "\"findings\"", kinds);
    for (const json_value *member = object->first; member; member = member->next) {
        int kind = json_find_word(kinds, member->key);
        if (kind == NONE)
            continue;
        wanted.finding = (finding_kind)kind;
        wanted.key = member->key;
        wanted.at = member->key_at;
        expect_read_range(self->file, member, &wanted);
        ARRAY_PUSH(all->list, wanted);
    }
    if (all->list.count == checks_before && self->in->problems->errors == errors_before)
        json_error(self->in, object->at, "\"findings\" needs a kind, as in {\"starved\": false}");
}

static void read_check(const entry *self, const check_key *check, const json_value *value,
                       expectations *all)
{
    if (!suits_subject(self, check, value))
        return;
    if (self->at && !expect_is_of_a_moment(check->kind))
        json_error(self->in, value->key_at,
                   "\"%s\" covers the whole run, so give it an entry with no \"at\"", check->key);
    if (!self->at && check->kind == EXPECT_RUNNING)
        json_error(self->in, value->key_at, "\"running\" needs \"at\" beside it, to say when");

    expectation wanted = self->common;
    wanted.kind = check->kind;
    wanted.key = value->key;
    wanted.at = value->key_at;
    if (wanted.kind == EXPECT_FINDING) {
        read_findings(self, value, wanted, all);
        return;
    }
    read_value(self, value, &wanted);
    ARRAY_PUSH(all->list, wanted);
}

static const check_key *find_check(const char *typed)
{
    for (size_t i = 0; i < COUNT_OF(check_keys); i++)
        if (words_match(typed, check_keys[i].key))
            return &check_keys[i];
    return NULL;
}

static void read_checks(const entry *self, size_t errors_before, expectations *all)
{
    size_t checks = 0;
    const json_value *call = json_member(self->object, "call");
    for (const json_value *member = self->object->first; member; member = member->next) {
        const check_key *check = find_check(member->key);
        if (check)
            read_check(self, check, member, all);
        checks += check != NULL;
        call = words_find(op_words, member->key) != NONE ? member : call;
    }
    if (self->in->problems->errors > errors_before)
        return;
    if (call && !json_member(self->object, "result"))
        json_error(self->in, call->key_at, "%s needs \"result\" beside it", JSON_QUOTE(call->key));
    else if (checks == 0)
        json_error(
            self->in, self->object->at,
            "this expectation checks nothing; add a key such as \"deadlock\" or \"response\"");
}

static void shorten(expectations *all, size_t count)
{
    while (all->list.count > count) {
        expectation *last = &all->list.items[--all->list.count];
        free(last->events.items);
        free(last->results.items);
    }
}

static void read_entry(const loader *file, const json_value *object, expectations *all)
{
    const char *keys[MOST_KEYS] = {0};
    for (size_t i = 0; expect_key(i); i++)
        keys[i] = expect_key(i);
    size_t errors_before = file->in.problems->errors;
    if (!json_read_object(&file->in, object, "an expectation", keys))
        return;

    entry self = {.file = file,
                  .in = &file->in,
                  .object = object,
                  .at = json_member(object, "at"),
                  .common = {.actor = ANY, .semaphore = ANY, .at_ns = TIME_NEVER}};
    const json_value *description = json_member(object, "description");
    if (description && description->type == JSON_STRING)
        self.common.description = description->chars;
    json_read_time(self.in, self.at, file->plan->tick_ns, &self.common.at_ns);
    read_subject(&self);

    size_t first = all->list.count;
    read_checks(&self, errors_before, all);
    if (!applies(&self, all)) {
        all->left_out += all->list.count - first;
        shorten(all, first);
    }
}

expectations *expect_load(const loader *self, const json_value *value)
{
    if (!value)
        return NULL;
    expectations *all = memory_zeroed(1, sizeof *all);
    for (const json_value *item = json_first_item(value); item; item = json_next_item(value, item))
        read_entry(self, item, all);
    return all;
}

finding_kind expect_counted_finding(const expectation *wanted)
{
    switch (wanted->kind) {
    case EXPECT_DEADLOCK:
        return FINDING_DEADLOCK;
    case EXPECT_FAULT:
        return FINDING_FAULT;
    case EXPECT_STUCK:
        return FINDING_STUCK;
    case EXPECT_MISSES:
        return FINDING_DEADLINE_MISS;
    case EXPECT_LOST_GIVES:
        return FINDING_LOST_GIVE;
    case EXPECT_TIMEOUTS:
        return FINDING_TIMEOUT;
    case EXPECT_LOST:
        return FINDING_LOST_INTERRUPT;
    default:
        return wanted->kind == EXPECT_FINDING ? wanted->finding : FINDING_KIND_COUNT;
    }
}

void expect_free(expectations *all)
{
    if (!all)
        return;
    shorten(all, 0);
    free(all->list.items);
    free(all->vacuous.items);
    free(all);
}
