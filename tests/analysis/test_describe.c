#include "sim/analysis/describe.h"
#include "tests/harness/captured.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

// Each sentence on a line of its own.
static text story_of(captured run)
{
    text story = {0};
    text_add(&story, "");
    run_state state = {0};
    state_reset(&state, run.decls);
    for (size_t index = 0; index < run.events.count; index++) {
        text_add(&story, "\n");
        state_apply(&state, &run.events.items[index]);
        describe_event(&story, &state, &run.events.items[index]);
    }
    state_free(&state);
    captured_free(&run);
    return story;
}

START_TEST(each_kind_of_event_says_what_and_why)
{
    static const char *const sentences[] = {
        "\ncontrol is a task of priority 3, released every 10 ms.",
        "\npool is a counting semaphore that starts at 0 of 3.",
        "\nInterrupt uart is raised while still pending, so one is lost.",
        "\nuart gives rx, which is at its limit of 1, so the give is lost.",
        "\nJob 1 of control is released, due at 4 ms.",
        "\ncontrol runs at priority 3, ahead of logger.",
        "\ncontrol waits, until 6 ms at most, for 总线, which logger holds.",
        "\nlogger rises from priority 9 to 3, because control waits for 总线.",
        "\nlogger runs at its raised priority 3, while control waits for 总线.",
        "\nlogger gives 总线, for which control is waiting.",
        "\nlogger falls from priority 3 to 9, now that 总线 is given.",
        "\ncontrol gets 总线 straight from logger.",
        "\nJob 1 of control misses its deadline.",
        "\nearly's take of pool returns timeout: it waited too long.",
        "\nlogger rises from priority 9 to 2, for holding flash.",
        "\nlogger takes flash again, and holds it 2 deep.",
        "\nlate's own priority is set from 6 to 4 by logger.",
        "\nearly is ready, since pool was reset.",
        "\nlogger sleeps until 20 ms.",
        "\nDeadlock: right waits for a, which left holds; left waits for b, which right holds.",
        "\nFault in uart at steps[1], on rx: a semaphore cannot be used after it is deleted.",
    };
    text story = story_of(captured_file(SAMPLE_TRACE, NULL));
    for (size_t index = 0; index < COUNT_OF(sentences); index++)
        assert_contains(story.chars, sentences[index]);
    text_free(&story);
}
END_TEST

START_TEST(an_unrelated_task_is_shown_to_run_while_the_urgent_one_waits)
{
    text story = story_of(captured_text(sample_inversion, NULL));
    assert_contains(story.chars, "\nmedium runs at priority 2, while high waits for bus.");
    text_free(&story);
}
END_TEST

START_TEST(a_ceiling_is_named_when_it_bars_a_free_mutex)
{
    scenario_overrides ceiling = {.has_protocol = true, .protocol = PROTOCOL_CEILING};
    text story = story_of(captured_text(sample_deadlock, &ceiling));
    assert_contains(story.chars, "\nb waits for y, blocked by the ceiling of x, which a holds.");
    text_free(&story);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("describe");
    TCase *tests = suite_case(suite, "describe");
    tcase_add_test(tests, each_kind_of_event_says_what_and_why);
    tcase_add_test(tests, an_unrelated_task_is_shown_to_run_while_the_urgent_one_waits);
    tcase_add_test(tests, a_ceiling_is_named_when_it_bars_a_free_mutex);
    return suite;
}
