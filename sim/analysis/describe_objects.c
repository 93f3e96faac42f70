#include "sim/analysis/describe_objects.h"

#include <inttypes.h>
#include <string.h>

const char *describe_kind(const declarations *decls, semaphore_kind kind)
{
    static const char *const nouns[OBJECT_KIND_COUNT] = {
        [SEMAPHORE_BINARY] = "binary semaphore",
        [SEMAPHORE_COUNTING] = "counting semaphore",
        [SEMAPHORE_MUTEX] = "mutex",
        [SEMAPHORE_RECURSIVE_MUTEX] = "recursive mutex",
        [OBJECT_QUEUE] = "queue",
        [OBJECT_QUEUE_SET] = "queue set",
        [OBJECT_MAILBOX] = "mailbox",
        [OBJECT_FIFO] = "FIFO",
        [OBJECT_LIFO] = "LIFO",
        [OBJECT_STACK] = "stack",
        [OBJECT_STREAM_BUFFER] = "stream buffer",
        [OBJECT_MESSAGE_BUFFER] = "message buffer",
        [OBJECT_FLAGS] = "event",
        [OBJECT_NOTIFICATION] = "notification",
        [OBJECT_CONDITION] = "condition variable",
        [OBJECT_POLL] = "poll",
        [OBJECT_POLL_SIGNAL] = "poll signal",
        [OBJECT_WORK_QUEUE] = "work queue",
        [OBJECT_WORK_ITEM] = "work item",
        [OBJECT_TIMER] = "timer",
    };
    bool is_group = kind == OBJECT_FLAGS && strcmp(decls->kernel->name, "freertos") == 0;
    return is_group ? "event group" : nouns[kind];
}

static void add_object(text *out, const declarations *decls, int32_t object)
{
    const declared_semaphore *declared = &decls->semaphores.items[object];
    text_printf(out, "%s %s", describe_kind(decls, declared->kind), declared->name);
}

void describe_wait(text *out, const declarations *decls, int32_t object, wait_purpose purpose)
{
    static const char *const openings[WAIT_PURPOSE_COUNT] = {
        [WAIT_TOKEN] = "",        [WAIT_DATA] = "data in ",     [WAIT_ROOM] = "room in ",
        [WAIT_BITS] = "bits in ", [WAIT_SIGNAL] = "",           [WAIT_ANY] = "any member of ",
        [WAIT_WORK] = "work in ", [WAIT_FINISH] = "the end of "};
    text_add(out, openings[purpose]);
    if (semaphore_kind_is_object(decls->semaphores.items[object].kind))
        add_object(out, decls, object);
    else
        text_add(out, name_of_semaphore(decls, object));
}

const char *describe_relief(wait_purpose purpose)
{
    static const char *const reliefs[WAIT_PURPOSE_COUNT] = {
        [WAIT_TOKEN] = "give it",   [WAIT_DATA] = "send to it",  [WAIT_ROOM] = "receive from it",
        [WAIT_BITS] = "set them",   [WAIT_SIGNAL] = "signal it", [WAIT_ANY] = "make one ready",
        [WAIT_WORK] = "submit any", [WAIT_FINISH] = "finish it"};
    return reliefs[purpose];
}

static void add_level(text *out, const declared_semaphore *object, const event *use)
{
    if (object_kind_holds_word(object->kind))
        text_printf(out, ", which now holds 0x%" PRIx64, (uint64_t)use->value);
    else if (object->kind == OBJECT_STREAM_BUFFER || object->kind == OBJECT_MESSAGE_BUFFER)
        text_printf(out, ", which now holds %d of %d bytes", use->number, object->limit);
    else if (object->kind <= OBJECT_STACK)
        text_printf(out, ", which now holds %d", use->number);
}

bool use_is_take(const event *use)
{
    return use->op == USE_RECEIVE || use->op == USE_WAIT;
}

bool use_is_give(const event *use)
{
    return use->op == USE_SEND || use->op == USE_SET || use->op == USE_SIGNAL ||
           use->op == USE_SUBMIT;
}

const char *describe_use_verb(const event *use)
{
    static const struct {
        const char *does, *to_do;
    } verbs[USE_COUNT] = {
        [USE_SEND] = {"sends to", "send to"},
        [USE_RECEIVE] = {"receives from", "receive from"},
        [USE_PEEK] = {"peeks into", "peek into"},
        [USE_SET] = {"sets bits in", "set bits in"},
        [USE_CLEAR] = {"clears", "clear"},
        [USE_WAIT] = {"gets what it wants from", "get what it wants from"},
        [USE_SIGNAL] = {"signals", "signal"},
        [USE_RESET] = {"resets", "reset"},
        [USE_SUBMIT] = {"submits", "submit"},
        [USE_CANCEL] = {"cancels", "cancel"},
        [USE_START] = {"starts", "start"},
        [USE_STOP] = {"stops", "stop"},
        [USE_RUN] = {"runs", "run"},
        [USE_FINISH] = {"finishes", "finish"},
    };
    return use->detail == RESULT_OK ? verbs[use->op].does : verbs[use->op].to_do;
}

void describe_use(text *out, const declarations *decls, const event *use)
{
    static const char *const failures[RESULT_COUNT] = {
        [RESULT_BUSY] = "it would have had to wait", [RESULT_TIMEOUT] = "it waited too long",
        [RESULT_FULL] = "there was no room",         [RESULT_NOT_OWNER] = "it is not the holder",
        [RESULT_RESET] = "that was reset",           [RESULT_DELETED] = "that was deleted",
        [RESULT_ABORTED] = "the wait was cut short"};
    bool is_ok = use->detail == RESULT_OK;
    text_printf(out, "%s %s%s ", name_of_actor(decls, use->actor), is_ok ? "" : "does not ",
                describe_use_verb(use));
    add_object(out, decls, use->object);
    if (is_ok)
        add_level(out, &decls->semaphores.items[use->object], use);
    else
        text_printf(out, ": %s", failures[use->detail]);
}
