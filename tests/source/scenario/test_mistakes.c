#include "tests/harness/loading.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#define TASKS "'tasks': [{'name': 't', 'priority': 1, 'steps': []}]"
#define OBJECTS                                                                                    \
    "'semaphores': [{'name': 'sem', 'kind': 'binary'}, {'name': 'bus', 'kind': 'mutex'}]"
#define TOP(keys) "{" keys ", " TASKS "}"
#define SEMAPHORE(keys) TOP("'semaphores': [{'name': 's', " keys "}]")
#define TASK(keys) "{'tasks': [{'name': 't', 'steps': [], " keys "}]}"
#define INTERRUPT(keys) TOP("'interrupts': [{'name': 'i', 'steps': [], " keys "}]")
#define STEPS_ON(kernel, steps)                                                                    \
    "{'kernel': '" kernel "', " OBJECTS                                                            \
    ", 'tasks': [{'name': 't', 'priority': 1, 'steps': [" steps "]}]}"
#define STEPS(steps) STEPS_ON("textbook", steps)
#define HANDLER(steps) TOP(OBJECTS ", 'interrupts': [{'name': 'i', 'at': 1, 'steps': [" steps "]}]")

// Each file has one mistake, which must be reported where the ^ is.
static const struct {
    const char *file, *message;
} mistakes[] = {
    {"^", "the file is empty"},
    {"^[]", "a scenario must be an object"},
    {"^{}", "a scenario needs 'tasks'"},
    {"^{'tasks': []}", "at least one task"},
    {"{'tasks': ^{}}", "'tasks' must be a list"},
    {"{'tasks': [^3]}", "a task must be an object"},
    {"{" TASKS "^", "'}' to close the object from line 1, column 1, but the file ends"},
    {"{'tasks': [^}", "']' to close the list from line 1, column 11"},
    {"{" TASKS "} ^{}", "expected the end of the file"},
    {"{'name': ^}", "expected a value"},
    {"{^3: 1}", "expected a key"},
    {"{'name': ^'abc\n}", "no closing quote"},
    {"{^/* }", "never closed"},
    {TOP("'tick': '1ms'^ 'duration': 1"), "a comma is missing"},
    {TOP("'duration'^ 1"), "a colon is missing"},
    {TOP("'duration': 1,^,'name': 'x'"), "one comma too many"},
    {TOP("^duration: 1"), "needs double quotes"},
    {TOP("'duration': ^1.5 ms"), "'1.5 ms' needs double quotes"},
    {TOP("^# note\n'duration': 1"), "a comment starts with //"},
    {TOP("'name': 'C:^\\x'"), "unknown escape"},
    {TOP("'name': 'a^\\u0000b'"), "cannot hold"},
    {TOP("'name': '^\\u12'"), "four hexadecimal digits"},
    {TOP("'name': '^\\ud83d'"), "surrogate"},
    {TOP("'name': ^\u201cx\u201d"), "curly quotes"},
    {TOP("'name'^\uff1a'x'"), "full-width punctuation"},
    {TOP("'name': 'x'^\uff0c'duration': 1"), "full-width punctuation"},
    {TOP("'duration': ^\uff13"), "full-width"},
    {TOP("'duration': ^'\uff13ms'"), "full-width"},
    {TOP("'name': 'caf^\xe9'"), "legacy code page"},
    {TOP("'duration': 1^,05"), "decimal comma"},
    {TOP("'duration': ^'1,5 ms'"), "decimal comma"},
    {INTERRUPT("'at': [1,^000]"), "extra 0"},
    {"^{'format':'semsim-trace','version':1}\n{'t':0}", "this is a trace"},
    {TOP("'version': ^2, 'queues': []"), "needs a newer semsim"},
    {TOP("^'durration': 1"), "unknown key 'durration' in a scenario; did you mean 'duration'?"},
    {TOP("^'descripton': ''"), "did you mean 'description'?"},
    {TOP("'tick': '1ms', ^'TICK': '1ms'"),
     "duplicate key 'TICK'; the first is at line 1, column 2"},
    {TOP("'comment': ^1"), "must be text"},
    {TOP("'kernel': ^'zephir', 'protocol': 'none'"), "did you mean 'zephyr'?"},
    {TOP("'kernel': ^'linux'"), "expected textbook, freertos, zephyr or rtthread"},
    {TOP("'kernel': 'zephyr', 'protocol': ^'inherit'"), "only on textbook"},
    {TOP("'kernel': 'freertos', 'time_slice': ^2"), "freertos has no slice length"},
    {TOP("'time_slice': ^1.5"), "whole number of ticks"},
    {TOP("'tick': ^1"), "needs a unit"},
    {TOP("'tick': ^'0ms'"), "more than 0"},
    {TOP("'duration': ^null"), "must be a time"},
    {TOP("'semaphores': [^{'name': 's'}]"), "a semaphore needs 'kind'"},
    {TOP("'semaphores': [{'name': ^' ', 'kind': 'binary'}]"), "cannot be empty"},
    {"{" TASKS ", 'interrupts': [{'name': ^'t', 'at': 1, 'steps': []}]}", "duplicate name 't'"},
    {SEMAPHORE("'kind': 'counting', 'limit': 2, 'initial': ^3"), "is 3, above the limit of 2"},
    {SEMAPHORE("'kind': 'counting', 'limit': ^0"), "from 1 to"},
    {SEMAPHORE("'kind': 'counting', 'limit': ^4294967297"), "from 1 to"},
    {SEMAPHORE("'kind': 'binary', 'limit': ^2"), "limit of a binary semaphore is 1"},
    {SEMAPHORE("'kind': 'binary', ^'ceiling': 2"), "only a mutex has a ceiling"},
    {SEMAPHORE("'kind': 'mutex', ^'initial': 0"), "starts free"},
    {SEMAPHORE("'kind': 'mutex', ^'order': 'fifo'"), "queues by priority"},
    {SEMAPHORE("'kind': 'mutex', ^'role': 'signal'"), "always a lock"},
    {TASK("^'priorty': 1"), "did you mean 'priority'?"},
    {TASK("'priority': ^1.5"), "whole number"},
    {TASK("'priority': ^10000"), "from -9999 to 9999"},
    {TASK("'priority': ^true"), "not true"},
    {TASK("'priority': 1, 'start': ^0.5"), "whole number of ticks"},
    {TASK("'priority': 1, 'period': ^'1500us'"), "whole number of ticks"},
    {TASK("'priority': 1, 'deadline': ^0"), "more than 0"},
    {TOP("'interrupts': [^{'name': 'i', 'steps': []}]"), "needs 'at' or 'period'"},
    {INTERRUPT("'at': 1, ^'period': 1"), "not both"},
    {INTERRUPT("'at': 1, ^'start': 1"), "goes with 'period'"},
    {INTERRUPT("'at': [1, ^-2]"), "negative"},
    {INTERRUPT("'at': 1, 'yield': ^false"), "only on freertos"},
    {STEPS("^'work'"), "expected a step"},
    {STEPS("^{}"), "this step is empty"},
    {STEPS("{'timeout': 1, ^'tkae': 'sem'}"), "did you mean 'take'?"},
    {STEPS("{'work': 1, ^'give': 'sem'}"), "a step does one thing"},
    {STEPS("{'give': 'sem', ^'timeout': 1}"), "unknown key 'timeout' in a give step"},
    {STEPS("{'take': ^'Bus'}"), "unknown semaphore 'Bus'; did you mean 'bus'?"},
    {STEPS("{'take': ^' \uff42us '}"), "did you mean 'bus'?"},
    {"^```json\n{" TASKS "}", "Markdown code fence"},
    {STEPS("{'take': ^'t'}"), "is a task, not a semaphore"},
    {STEPS("{'take': ^'\\u001b[2J'}"), "'\\u001b[2J'"},
    {STEPS("{'take': 'sem', 'timeout': ^-1}"), "did you mean 'forever'?"},
    {STEPS("{'yield': ^false}"), "must be true"},
    {STEPS("{'reset': ^'bus'}"), "is a mutex"},
    {STEPS("{'reset': 'sem', 'to': ^2}"), "above the limit of 1"},
    {STEPS("{'set_priority': 1, 'task': ^'sem'}"), "is a semaphore, not a task"},
    {STEPS("^{'repeat': 2}"), "needs 'steps'"},
    {STEPS("{'delete': 'sem'}, ^{'give': 'sem'}"), "used after its delete"},
    {STEPS("{'repeat': 2, 'steps': [^{'delete': 'sem'}]}"), "used after its delete"},
    {STEPS_ON("zephyr", "{^'delete': 'sem'}"), "zephyr has no 'delete'"},
    {STEPS_ON("zephyr", "{'reset': 'sem', 'to': ^1}"), "only on textbook and rtthread"},
    {STEPS_ON("rtthread", "{'set_priority': ^-1}"), "cannot be negative on rtthread"},
    {"{'kernel': 'zephyr', 'most_urgent': 'largest', 'tasks': [{'name': 't', 'priority': ^-1,"
     " 'steps': []}]}",
     "cannot be negative on zephyr"},
    {HANDLER("{'give': ^'bus'}"), "cannot use the mutex 'bus'"},
    {HANDLER("{'take': 'sem', 'timeout': ^1}"), "cannot wait"},
    {HANDLER("{'take': 'sem', 'else': [{^'sleep': 1}]}"), "cannot use 'sleep'"},
    {HANDLER("{'repeat': ^'forever', 'steps': []}"), "cannot repeat forever"},
};

START_TEST(mistake_gets_one_message_at_its_place)
{
    const char *marked = mistakes[_i].file, *mark = strchr(marked, '^');
    text file = {0}, start = {0};
    text_printf(&file, "%.*s%s", (int)(mark - marked), marked, mark + 1);
    text_printf(&start, "s.json:1:%d: ", (int)(mark - marked) + 1);
    loading result = loading_json(file.chars, NULL);
    assert_contains(result.messages, start.chars);
    assert_contains(result.messages, scratch_quotes(mistakes[_i].message));
    ck_assert_msg(result.errors == 1, "%s", result.messages);
    text_free(&file);
    text_free(&start);
}
END_TEST

START_TEST(all_mistakes_come_in_one_go_in_file_order)
{
    loading result = loading_json("{'tasks': [\n"
                                  "  {'name': 'a', 'priority': 'high', 'steps': [\n"
                                  "    {'take': 'buss'} {'wrok': 1}]}],\n"
                                  " 'semaphores': [{'name': 'bus', 'kind': 'mutx'}]}",
                                  NULL);
    ck_assert_str_eq(
        result.messages,
        scratch_quotes(
            "s.json:2:29: 'priority' must be a whole number from -9999 to 9999, not 'high'\n"
            "s.json:3:14: unknown semaphore 'buss'; did you mean 'bus'?\n"
            "s.json:3:21: a comma is missing here\n"
            "s.json:3:23: unknown step 'wrok'; did you mean 'work'?\n"
            "s.json:4:41: unknown kind 'mutx'; did you mean 'mutex'?\n"));
}
END_TEST

START_TEST(delete_that_may_not_happen_loads)
{
    loading_clean(
        STEPS("{'take': 'sem', 'timeout': 1, 'else': [{'delete': 'sem'}]}, {'give': 'sem'}"), NULL);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("mistakes");
    TCase *tests = suite_case(suite, "mistakes");
    tcase_add_loop_test(tests, mistake_gets_one_message_at_its_place, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, all_mistakes_come_in_one_go_in_file_order);
    tcase_add_test(tests, delete_that_may_not_happen_loads);
    return suite;
}
