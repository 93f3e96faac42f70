#include "sim/trace/protocols.h"

#include "sim/trace/words.h"

const char *protocol_initials(kernel_protocol protocol)
{
    static const char *const initials[PROTOCOL_COUNT] = {[PROTOCOL_INHERIT] = "PIP",
                                                         [PROTOCOL_CEILING] = "PCP",
                                                         [PROTOCOL_IMMEDIATE_CEILING] = "ICPP",
                                                         [PROTOCOL_NON_PREEMPTIVE] = "NPP"};
    return initials[protocol];
}

int protocol_find(const char *typed)
{
    static const char *const short_names[] = {"pip", "pcp", "icpp", "ipcp", "hlp", "npp", NULL};
    static const kernel_protocol meanings[] = {
        PROTOCOL_INHERIT,           PROTOCOL_CEILING,           PROTOCOL_IMMEDIATE_CEILING,
        PROTOCOL_IMMEDIATE_CEILING, PROTOCOL_IMMEDIATE_CEILING, PROTOCOL_NON_PREEMPTIVE};
    int found = words_find(short_names, typed);
    return found == NONE ? words_find(protocol_words, typed) : (int)meanings[found];
}

const char *protocol_refusal(const char *typed)
{
    if (words_match(typed, "edf") || words_match(typed, "earliest_deadline_first"))
        return "EDF is not offered: every kernel here has fixed priorities, and the nearest is "
               "\"priorities\": \"deadline_monotonic\"";
    if (words_match(typed, "srp") || words_match(typed, "stack_resource_policy"))
        return "SRP is not offered; with fixed priorities the nearest protocol is "
               "immediate_ceiling";
    return NULL;
}
