#include "sim/source/scenario/expect.h"
#include "sim/trace/words.h"
#include "tests/harness/loading.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

// The entries begin on line 2, column 1.
static loading load(const char *entries, const scenario_overrides *overrides)
{
    text json = {0};
    text_printf(&json,
                "{'semaphores': [{'name': 'bus', 'kind': 'mutex'}, {'name': 'rx', 'kind': "
                "'binary'}, {'name': 'the gives', 'kind': 'binary'}], 'tasks': [{'name': 'low', "
                "'priority': 1, 'steps': []}, {'name': 'who runs it', 'priority': 2, 'steps': []}],"
                " 'interrupts': [{'name': 'uart', 'at': 1, 'steps': []}], 'expect': [\n%s]}",
                entries);
    loading loaded = loading_json(json.chars, overrides);
    text_free(&json);
    return loaded;
}

static const expectation *only(const char *entry)
{
    loading loaded = load(entry, NULL);
    ck_assert_str_eq(loaded.messages, "");
    ck_assert_uint_eq(loaded.plan->expect->list.count, 1);
    return &loaded.plan->expect->list.items[0];
}

static const struct {
    const char *entry;
    int64_t min, max;
} ranges[] = {
    {"{'task': 'low', 'response': 3}", 3000000, 3000000},
    {"{'task': 'low', 'response': '2.5ms'}", 2500000, 2500000},
    {"{'task': 'low', 'response': ' <= 6 ms '}", INT64_MIN, 6000000},
    {"{'task': 'low', 'response': '≤6'}", INT64_MIN, 6000000},
    {"{'task': 'low', 'response': '< 6'}", INT64_MIN, 5999999},
    {"{'task': 'low', 'Worst_Response': '> 0'}", 1, INT64_MAX},
    {"{'task': 'low', 'inversion': '500us..2'}", 500000, 2000000},
    {"{'task': 'low', 'inversion': '0.5 .. 1.5'}", 500000, 1500000},
    {"{'task': 'low', 'inversion': {'min': 2, 'max': '5ms'}}", 2000000, 5000000},
    {"{'task': 'low', 'jobs': '>= 2'}", 2, INT64_MAX},
    {"{'task': 'low', 'jobs': '== 2.0'}", 2, 2},
    {"{'task': 'low', 'priority': '-2..3'}", -2, 3},
    {"{'misses': false}", 0, 0},
    {"{'misses': 'True'}", 1, INT64_MAX},
    {"{'deadlock': true}", 1, INT64_MAX},
    {"{'at': 1, 'running': 'Idle'}", NONE, NONE},
    {"{'at': 1, 'running': 'uart'}", 2, 2},
    {"{'semaphore': 'bus', 'holder': null}", NONE, NONE},
};

START_TEST(values_and_limits_become_ranges)
{
    const expectation *wanted = only(ranges[_i].entry);
    ck_assert_int_eq(wanted->range.min, ranges[_i].min);
    ck_assert_int_eq(wanted->range.max, ranges[_i].max);
}
END_TEST

static const struct {
    const char *entry;
    event_kind kind;
    int32_t actor, object;
} events[] = {
    {"{'never': 'low takes bus'}", EVENT_TAKE, 0, 0},
    {"{'never': ' low  Takes '}", EVENT_TAKE, 0, ANY},
    {"{'never': 'low times out on rx'}", EVENT_TIMEOUT, 0, 1},
    {"{'never': 'low times out'}", EVENT_TIMEOUT, 0, ANY},
    {"{'never': 'idle runs'}", EVENT_RUN, NONE, ANY},
    {"{'never': 'uart starts'}", EVENT_RAISE, 2, ANY},
    {"{'never': 'who runs it runs'}", EVENT_RUN, 1, ANY},
    {"{'never': 'who runs it gives the gives'}", EVENT_GIVE, 1, 2},
};

START_TEST(events_are_read_even_with_verbs_in_the_names)
{
    const expect_event *pattern = only(events[_i].entry)->events.items;
    ck_assert_int_eq(pattern->kind, events[_i].kind);
    ck_assert_int_eq(pattern->actor, events[_i].actor);
    ck_assert_int_eq(pattern->object, events[_i].object);
}
END_TEST

static const struct {
    const char *entry, *place, *message;
} mistakes[] = {
    {"{'deadlok': false}", "2:2:", "did you mean \"deadlock\""},
    {"{}", "2:1:", "checks nothing"},
    {"{'task': 'low'}", "2:1:", "checks nothing"},
    {"7", "2:1:", "an expectation"},
    {"{'deadlock': 3}", "2:14:", "true or false"},
    {"{'response': 3}", "2:2:", "needs \"task\""},
    {"{'task': 'lov', 'jobs': 1}", "2:10:", "did you mean \"low\""},
    {"{'task': 'low', 'count': 1}", "2:17:", "with \"semaphore\""},
    {"{'task': 'low', 'semaphore': 'rx', 'jobs': 1}", "2:17:", "an entry of its own"},
    {"{'running': 'low'}", "2:2:", "needs \"at\""},
    {"{'at': 1, 'misses': 0}", "2:11:", "whole run"},
    {"{'task': 'low', 'response': '<= soon'}", "2:29:", "soon"},
    {"{'task': 'low', 'response': '5..2'}", "2:29:", "empty"},
    {"{'task': 'low', 'response': '..2'}", "2:29:", "response"},
    {"{'task': 'low', 'response': {}}", "2:29:", "\"min\" or \"max\""},
    {"{'task': 'low', 'response': true}", "2:29:", "response"},
    {"{'task': 'low', 'jobs': '< 0'}", "2:25:", "never below 0"},
    {"{'task': 'low', 'jobs': 1.5}", "2:25:", "whole number"},
    {"{'task': 'low', 'state': 'asleep'}", "2:26:", "sleeping"},
    {"{'semaphore': 'rx', 'holder': 'low'}", "2:21:", "is a signal"},
    {"{'order': []}", "2:11:", "at least one event"},
    {"{'order': [3]}", "2:12:", "an event is text"},
    {"{'order': ['']}", "2:12:", "not a name and then"},
    {"{'order': ['low take bus']}", "2:12:", "did you mean \"takes\""},
    {"{'order': ['low takes buss']}", "2:12:", "did you mean \"bus\""},
    {"{'order': ['low runs bus']}", "2:12:", "nothing can follow"},
    {"{'order': ['low waits on buss']}", "2:12:", "did you mean \"bus\""},
    {"{'order': ['low waits bus']}", "2:12:", "write \"waits for\" and a semaphore"},
    {"{'order': ['low blocks at bus']}", "2:12:", "write \"blocks on\""},
    {"{'order': ['low times out for bus']}", "2:12:", "write \"times out on\""},
    {"{'never': 'uart sleeps'}", "2:11:", "is an interrupt"},
    {"{'task': 'low', 'result': 'ok'}", "2:17:", "needs the call"},
    {"{'task': 'low', 'take': 'bus'}", "2:17:", "needs \"result\""},
    {"{'task': 'low', 'take': 'rx', 'give': 'rx', 'result': 'ok'}", "2:31:", "one call"},
    {"{'task': 'low', 'take': 'rx', 'call': 2, 'result': ['ok']}", "2:31:", "not a list"},
    {"{'task': 'low', 'take': 'rx', 'result': 'okay'}", "2:41:", "result"},
    {"{'kernel': 'zefyr', 'misses': 0}", "2:12:", "zephyr"},
    {"{'kernels': [], 'misses': 0}", "2:13:", "never be checked"},
    {"{'kernel': 'zephyr', 'kernels': 'zephyr', 'misses': 0}", "2:22:", "mean the same"},
    {"{'kernel': 'zephyr', 'protocol': 'none', 'misses': 0}", "2:22:", "only the textbook"},
    {"{'kernel': 'zephyr', 'task': 'nobody', 'jobs': 1}", "2:30:", "nobody"},
};

START_TEST(a_mistake_gets_one_message_at_its_place)
{
    loading loaded = load(mistakes[_i].entry, NULL);
    ck_assert_ptr_null(loaded.plan);
    assert_contains(loaded.messages, mistakes[_i].place);
    assert_contains(loaded.messages, mistakes[_i].message);
    ck_assert_msg(loaded.errors == 1, "%s", loaded.messages);
}
END_TEST

START_TEST(all_mistakes_come_in_one_go)
{
    ck_assert_uint_eq(load("{'jobs': 1}, {'misses': -1, 'fault': 2}", NULL).errors, 3);
}
END_TEST

static const struct {
    const char *filter, *kernel;
    kernel_protocol protocol;
    size_t kept;
} filters[] = {
    {"'kernel': 'FreeRTOS'", "freertos", 0, 1},
    {"'kernel': 'freertos'", "zephyr", 0, 0},
    {"'kernels': ['zephyr', 'RT-Thread']", "rtthread", 0, 1},
    {"'protocol': 'ceiling'", "textbook", PROTOCOL_CEILING, 1},
    {"'protocols': ['ceiling']", "textbook", PROTOCOL_NONE, 0},
    {"'protocol': 'inherit'", "freertos", 0, 0},
    {"'kernel': ['freertos', 'textbook'], 'protocol': 'none'", "freertos", 0, 1},
    {"'kernel': ['freertos', 'textbook'], 'protocol': 'none'", "textbook", PROTOCOL_CEILING, 0},
};

START_TEST(an_entry_applies_only_to_the_runs_that_it_names)
{
    const kernel_traits *kernel = words_find_kernel(filters[_i].kernel);
    scenario_overrides overrides = {
        .kernel = kernel, .has_protocol = kernel->has_protocols, .protocol = filters[_i].protocol};
    text entry = {0};
    text_printf(&entry, "{%s, 'never': 'low runs'}", filters[_i].filter);
    const expectations *all = load(entry.chars, &overrides).plan->expect;
    ck_assert_uint_eq(all->list.count, filters[_i].kept);
    ck_assert_uint_eq(all->left_out, 1 - filters[_i].kept);
    text_free(&entry);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("expect");
    TCase *tests = suite_case(suite, "loading");
    tcase_add_loop_test(tests, values_and_limits_become_ranges, 0, COUNT_OF(ranges));
    tcase_add_loop_test(tests, events_are_read_even_with_verbs_in_the_names, 0, COUNT_OF(events));
    tcase_add_loop_test(tests, a_mistake_gets_one_message_at_its_place, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, all_mistakes_come_in_one_go);
    tcase_add_loop_test(tests, an_entry_applies_only_to_the_runs_that_it_names, 0,
                        COUNT_OF(filters));
    return suite;
}
