#include "sim/trace/words.h"

#include "sim/trace/recording.h"

const char *const event_words[EVENT_KIND_COUNT + 1] = {
    "create",         "update",           "run",      "take",   "give",
    "reset",          "delete",           "return",   "use",    "block",
    "requeue",        "timeout",          "sleep",    "wake",   "yield",
    "exit",           "priority",         "base",     "mask",   "unmask",
    "lock_scheduler", "unlock_scheduler", "suspend",  "resume", "kill",
    "release",        "complete",         "withdraw", "miss",   "raise",
    "lost",           "deadlock",         "verdict",  "fault",  "end",
    "mark",           "lost_update",      "gap",      "unknown"};
const char *const op_words[OP_COUNT + 1] = {"take", "give", "reset", "delete"};
const char *const result_words[RESULT_COUNT + 1] = {"ok",        "busy",  "timeout", "full",
                                                    "not_owner", "reset", "deleted", "aborted"};
const char *const semaphore_kind_words[SEMAPHORE_KIND_COUNT + 1] = {"binary", "counting", "mutex",
                                                                    "recursive_mutex"};
const char *const object_kind_words[OBJECT_KIND_COUNT + 1] = {
    "binary",      "counting",     "mutex",         "recursive_mutex",
    "queue",       "queue_set",    "mailbox",       "fifo",
    "lifo",        "stack",        "stream_buffer", "message_buffer",
    "flags",       "notification", "condition",     "poll",
    "poll_signal", "work_queue",   "work_item",     "timer"};
const char *const purpose_words[WAIT_PURPOSE_COUNT + 1] = {"token",  "data", "room", "bits",
                                                           "signal", "any",  "work", "finish"};
const char *const use_words[USE_COUNT + 1] = {"receive", "peek",   "wait",  "send",   "set",
                                              "clear",   "signal", "reset", "submit", "cancel",
                                              "start",   "stop",   "run",   "finish"};
const char *const protocol_words[PROTOCOL_COUNT + 1] = {"none", "inherit", "ceiling",
                                                        "immediate_ceiling", "non_preemptive"};
const char *const sleep_words[SLEEP_REASON_COUNT + 1] = {"delay", "period", "suspended", "join"};
const char *const wake_words[WAKE_REASON_COUNT + 1] = {"start", "time",    "handed", "retry",
                                                       "reset", "deleted", "resumed"};
const char *const priority_cause_words[PRIORITY_CAUSE_COUNT + 1] = {"inherit", "ceiling", "restore",
                                                                    "timeout", "set"};
const char *const mark_words[MARK_KIND_COUNT + 1] = {"note", "print", "pin"};
const char *const hang_words[HANG_KIND_COUNT + 1] = {"none", "stuck", "probably_stuck"};
const char *const end_words[END_REASON_COUNT + 1] = {"duration",  "finished",       "deadlock",
                                                     "fault",     "stopped",        "interrupted",
                                                     "cut_short", "recording_ended"};
const char *const unrecorded_words[UNRECORDED_COUNT + 1] = {
    "time",  "clock",        "switches",     "other_cores", "calls",
    "waits", "take_results", "give_results", "time_limits", "boosts",
    "wakes", "priorities",   "interrupts",   "tick"};

const kernel_traits *words_find_kernel(const char *typed)
{
    for (size_t index = 0; index < KERNEL_COUNT; index++)
        if (words_match(typed, kernel_traits_at(index)->name))
            return kernel_traits_at(index);
    return NULL;
}

void words_put_title(json_writer *json, const char *name, const kernel_traits *kernel,
                     kernel_protocol protocol)
{
    json_put_string(json, "name", name);
    json_put_string(json, "kernel", kernel->name);
    json_put_string(json, "protocol", kernel->has_protocols ? protocol_words[protocol] : NULL);
}
