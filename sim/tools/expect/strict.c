#include "sim/tools/expect/strict.h"

#include "sim/support/encoding.h"
#include "sim/tools/expect/observe.h"

static bool orders_a_miss(const expectation *check, const finding *found)
{
    for (size_t index = 0; index < check->events.count; index++)
        if (check->events.items[index].kind == EVENT_MISS &&
            check->events.items[index].actor == found->victim)
            return true;
    return false;
}

static bool names_a_full_give(const expectation *check, const finding *found)
{
    for (size_t index = 0; index < check->results.count; index++)
        if (check->results.items[index] ==
            (found->kind == FINDING_LOST_GIVE ? RESULT_FULL : RESULT_NOT_OWNER))
            return check->semaphore == found->semaphore;
    return false;
}

static bool demands(const expectation *check, const finding *found, const measures *figures)
{
    if (check->kind == EXPECT_ORDER)
        return found->kind == FINDING_DEADLINE_MISS && orders_a_miss(check, found);
    if (check->kind == EXPECT_RESULT)
        return (found->kind == FINDING_LOST_GIVE || found->kind == FINDING_NOT_OWNER) &&
               names_a_full_give(check, found);
    return expect_counted_finding(check) == found->kind && check->range.min > 0 &&
           observe_concerns(check, found, figures);
}

bool finding_is_demanded(const finding *found, const measures *figures, const expectations *wanted)
{
    for (size_t index = 0; wanted && index < wanted->list.count; index++)
        if (demands(&wanted->list.items[index], found, figures))
            return true;
    // An order of locks that did close as a deadlock is that deadlock, told again.
    if (found->kind != FINDING_LOCK_ORDER || found->was_harmless)
        return false;
    const finding *deadlock =
        observe_finding(figures, FINDING_DEADLOCK, found->cycle->items[0].task);
    return deadlock && finding_is_demanded(deadlock, figures, wanted);
}

bool strict_fails(const finding *found, const measures *figures, const expectations *wanted)
{
    return found->severity != SEVERITY_NOTE && !finding_is_demanded(found, figures, wanted);
}

size_t strict_count(const measures *figures, const expectations *wanted)
{
    size_t count = 0;
    for (size_t index = 0; index < findings_count(findings_of(figures)); index++)
        count += strict_fails(findings_at(findings_of(figures), index), figures, wanted);
    return count;
}

void strict_report(const measures *figures, const expectations *wanted, const char *path, text *out)
{
    text line = {0};
    for (size_t index = 0; index < findings_count(findings_of(figures)); index++) {
        const finding *found = findings_at(findings_of(figures), index);
        if (!strict_fails(found, figures, wanted))
            continue;
        text_clear(&line);
        text_printf(&line, "%s: %s [%s]: ", path, severity_words[found->severity],
                    finding_keyword(found->kind));
        finding_message(found, figures, &line);
        encoding_add_printable(out, line.chars);
        text_add(out, "\n");
    }
    text_free(&line);
}
