// The Zephyr API: k_poll and its signals.
#include "kernel/api/zephyr/private.h"

#include "kernel/notes.h"

enum {
    NAME_BYTES = 64
};

// One for each list of objects that a program has waited on.
typedef struct poll_record {
    struct poll_record *next;
    kernel_semaphore *object;
    size_t count;
    const kernel_semaphore *members[];
} poll_record;

static struct {
    list_node watches;
    poll_record *records;
} self = {.watches = {&self.watches, &self.watches}};

bool zephyr_tell_poller(const kernel_semaphore *object, uint32_t state)
{
    return poll_tell(board_kernel(), &self.watches, object, state, state == K_POLL_STATE_CANCELLED);
}

static kernel_semaphore *find_signal(struct k_poll_signal *sig)
{
    zephyr_require_initialised(sig, "a poll signal");
    return zephyr_plain_object(&sig->semsim_object, OBJECT_POLL_SIGNAL);
}

void k_poll_signal_init(struct k_poll_signal *sig)
{
    *sig = (struct k_poll_signal){zephyr_renew(sig, SEMSIM_ZEPHYR_OTHER), 0, 0};
}

int k_poll_signal_raise(struct k_poll_signal *sig, int result)
{
    kernel *k = board_enter(CALL_GIVE);
    const kernel_semaphore *object = find_signal(sig);
    uint32_t before = port_mask(k);
    sig->signaled = 1;
    sig->result = result;
    note_use(k, object, USE_SIGNAL, RESULT_OK, false);
    if (zephyr_tell_poller(object, K_POLL_STATE_SIGNALED))
        kernel_reschedule(k);
    port_unmask(k, before);
    return 0;
}

void k_poll_signal_reset(struct k_poll_signal *sig)
{
    board_enter(CALL_TIMED);
    sig->signaled = 0;
}

void k_poll_signal_check(struct k_poll_signal *sig, unsigned int *signaled, int *result)
{
    board_enter(CALL_TIMED);
    *signaled = sig->signaled;
    *result = sig->result;
}

void k_poll_event_init(struct k_poll_event *event, uint32_t type, int mode, void *obj)
{
    board_enter(CALL_PLAIN);
    api_require(mode == K_POLL_MODE_NOTIFY_ONLY && obj,
                "a poll event needs K_POLL_MODE_NOTIFY_ONLY and an object");
    event->type = type;
    event->state = K_POLL_STATE_NOT_READY;
    event->mode = K_POLL_MODE_NOTIFY_ONLY;
    event->obj = obj;
}

static const kernel_semaphore *object_of(const struct k_poll_event *event)
{
    switch (event->type) {
    case K_POLL_TYPE_SIGNAL:
        return find_signal(event->signal);
    case K_POLL_TYPE_SEM_AVAILABLE:
        return &zephyr_find_semaphore(event->sem)->semaphore;
    case K_POLL_TYPE_DATA_AVAILABLE:
        return zephyr_object_of_queue(event->queue);
    case K_POLL_TYPE_MSGQ_DATA_AVAILABLE:
        return zephyr_object_of_msgq(event->msgq);
    default:
        api_require(event->type == K_POLL_TYPE_IGNORE, "a poll event must have one known type");
        return NULL;
    }
}

// Each type has the value of the state that it waits for.
static bool mark_ready(struct k_poll_event *events, size_t count)
{
    bool has_any = false;
    for (struct k_poll_event *event = events; event < events + count; event++) {
        const kernel_semaphore *object = object_of(event);
        if (object &&
            (event->type == K_POLL_TYPE_SIGNAL ? event->signal->signaled : object->count)) {
            event->state |= event->type;
            has_any = true;
        }
    }
    return has_any;
}

static bool has_members(const poll_record *record, const poll_watch *watches, size_t count)
{
    for (size_t index = 0; index < count && record->count == count; index++)
        if (record->members[index] != watches[index].object)
            return false;
    return record->count == count;
}

// "rx+stop"
static void name_after_members(char *name, const poll_watch *watches, size_t count)
{
    size_t length = 0;
    for (size_t index = 0; index < count && length < NAME_BYTES; index++)
        if (watches[index].object)
            length += (size_t)api_format(name + length, NAME_BYTES - length, "%s%s",
                                         length ? "+" : "", board_name_of(watches[index].object));
}

static kernel_semaphore *poll_of(const poll_watch *watches, size_t count)
{
    for (const poll_record *record = self.records; record; record = record->next)
        if (has_members(record, watches, count))
            return record->object;
    char name[NAME_BYTES] = "";
    name_after_members(name, watches, count);
    poll_record *record = board_keep(sizeof *record + count * sizeof(kernel_semaphore *));
    record->next = self.records;
    record->object = &api_new_object(*name ? name : NULL, OBJECT_POLL, 1, false, NULL)->semaphore;
    record->count = count;
    for (size_t index = 0; index < count; index++)
        record->members[index] = watches[index].object;
    self.records = record;
    return record->object;
}

static int wait_for(kernel *k, struct k_poll_event *events, size_t count, k_timeout_t timeout)
{
    zephyr_waits *own = zephyr_waits_of_caller();
    if (own->watch_capacity < count) {
        own->watch_capacity = 2 * count;
        own->watches = board_keep(own->watch_capacity * sizeof *own->watches);
    }
    for (size_t index = 0; index < count; index++)
        own->watches[index].object = object_of(&events[index]);
    kernel_result result = poll_wait(k, &self.watches, poll_of(own->watches, count), own->watches,
                                     count, zephyr_end_of(timeout));
    for (size_t index = 0; index < count; index++)
        events[index].state |= own->watches[index].news;
    return result == RESULT_ABORTED ? -EINTR : zephyr_error_of(result);
}

int k_poll(struct k_poll_event *events, int num_events, k_timeout_t timeout)
{
    kernel *k = board_enter(CALL_STEP);
    api_caller();
    api_require(events && num_events >= 0, "k_poll needs an array of events");
    uint32_t before = port_mask(k);
    int result = mark_ready(events, (size_t)num_events) ? 0 : -EAGAIN;
    if (result != 0 && !K_TIMEOUT_EQ(timeout, K_NO_WAIT))
        result = wait_for(k, events, (size_t)num_events, timeout);
    port_unmask(k, before);
    return result;
}
