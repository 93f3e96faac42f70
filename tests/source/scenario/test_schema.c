// Keeps scenarios/scenario.schema.json in step with the loader.
#include "sim/source/scenario/examples.h"
#include "sim/source/scenario/expect_load.h"
#include "sim/source/scenario/keys.h"
#include "sim/trace/protocols.h"
#include "sim/trace/words.h"
#include "tests/harness/loading.h"
#include "tests/harness/recordings.h"
#include "tests/harness/schema.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

static const cJSON *property(const char *definition, const char *key)
{
    const cJSON *all = cJSON_GetObjectItem(schema_definition(definition), "properties");
    return key ? cJSON_GetObjectItemCaseSensitive(all, key) : all;
}

static void assert_keys(const char *definition, const char *const *keys)
{
    int count = 0;
    for (; keys[count]; count++)
        ck_assert_msg(cJSON_HasObjectItem(property(definition, keys[count]), "description"),
                      "the schema does not describe \"%s\"", keys[count]);
    ck_assert(property(definition, "description") && property(definition, "comment"));
    ck_assert_int_eq(cJSON_GetArraySize(property(definition, NULL)), count + 2);
}

START_TEST(schema_describes_exactly_the_loaders_keys)
{
    assert_keys(NULL, scenario_keys);
    assert_keys("semaphore", semaphore_keys);
    assert_keys("task", task_keys);
    assert_keys("interrupt", interrupt_keys);
    assert_keys("program", program_keys);
    assert_keys("handler", handler_keys);
    assert_keys("start", start_keys);
    assert_keys("delay", delay_keys);
    text name = {0};
    for (size_t kind = 0; kind < STEP_KIND_COUNT; kind++) {
        text_clear(&name);
        text_printf(&name, "%s_step", step_words[kind]);
        assert_keys(name.chars, step_keys[kind]);
    }
    text_free(&name);
    const char *keys[64] = {0};
    for (size_t index = 0; expect_key(index); index++)
        keys[index] = expect_key(index);
    assert_keys("expectation", keys);
}
END_TEST

// A keyword is an item of "enum", or the "const" of an item of "anyOf" if it has a description.
static const char *keyword_at(const cJSON *rules, int index)
{
    const cJSON *described = cJSON_GetArrayItem(cJSON_GetObjectItem(rules, "anyOf"), index);
    return cJSON_GetStringValue(
        described ? cJSON_GetObjectItem(described, "const")
                  : cJSON_GetArrayItem(cJSON_GetObjectItem(rules, "enum"), index));
}

static void assert_words(const cJSON *rules, const char *const *words)
{
    for (int index = 0; keyword_at(rules, index); index++)
        ck_assert_pstr_eq(keyword_at(rules, index), *words++);
    ck_assert_pstr_eq(*words, NULL);
}

START_TEST(schema_offers_exactly_the_loaders_keywords)
{
    const char *kernels[KERNEL_COUNT + 1] = {0}, *results[RESULT_COUNT] = {0};
    for (size_t index = 0; index < KERNEL_COUNT; index++)
        kernels[index] = kernel_traits_at(index)->name;
    // Only a C program can abort a wait.
    memcpy(results, result_words, RESULT_ABORTED * sizeof *results);
    assert_words(schema_definition("kernel"), kernels);
    assert_words(schema_definition("result"), results);
    const cJSON *protocols = schema_definition("protocol");
    ck_assert_ptr_nonnull(keyword_at(protocols, PROTOCOL_COUNT));
    for (int index = 0; keyword_at(protocols, index); index++) {
        int found = protocol_find(keyword_at(protocols, index));
        ck_assert(index < PROTOCOL_COUNT ? found == index : found != NONE);
    }
    assert_words(property(NULL, "priorities"), priorities_words);
    assert_words(property(NULL, "most_urgent"), most_urgent_words);
    assert_words(property("semaphore", "kind"), semaphore_kind_words);
    assert_words(property("semaphore", "order"), order_words);
    assert_words(property("semaphore", "role"), role_words);
    assert_words(property("expectation", "state"), expect_state_words);
}
END_TEST

static bool accepts(const char *json)
{
    cJSON *value = cJSON_Parse(json);
    ck_assert_msg(value != NULL, "not strict JSON: %s", json);
    bool is_valid = schema_accepts(schema_definition(NULL), value);
    cJSON_Delete(value);
    return is_valid;
}

START_TEST(every_example_and_recording_is_valid)
{
    for (const example *one = examples; one->name; one++)
        ck_assert_msg(accepts(one->bytes), "%s", one->path);
    recordings cases = recordings_read();
    for (size_t index = 0; index < cases.count; index++) {
        const cJSON *recorded = cJSON_GetObjectItem(cases.items[index].all, "scenario");
        ck_assert_msg(schema_accepts(schema_definition(NULL), recorded), "%s",
                      cases.items[index].name);
    }
    recordings_free(&cases);
}
END_TEST

// Each @ is in turn every one of `probes`.
static const char *const templates[] = {
    "'version': @, 'tasks': [{'name': 't', 'priority': 1, 'steps': []}]",
    "'tick': @, 'tasks': [{'name': 't', 'priority': 1, 'steps': []}]",
    "'duration': @, 'tasks': [{'name': 't', 'priority': 1, 'steps': []}]",
    "'tasks': [{'name': @, 'priority': 1, 'steps': []}]",
    "'tasks': [{'name': 't', 'priority': @, 'steps': []}]",
    "'tasks': [{'name': 't', 'priority': 1, 'deadline': @, 'steps': []}]",
    "'tasks': [{'name': 't', 'priority': 1, 'steps': @}]",
    "'tasks': [{'name': 't', 'priority': 1, 'steps': [{'work': @}]}]",
    "'tasks': [{'name': 't', 'priority': 1, 'steps': [{'yield': @}]}]",
    "'tasks': [{'name': 't', 'priority': 1, 'steps': [{'repeat': @, 'steps': []}]}]",
    "'interrupts': [{'name': 'i', 'at': @, 'steps': []}]",
    "'interrupts': [{'name': 'i', 'at': 1, 'level': @, 'steps': []}]",
    "'interrupts': [{'name': 'i', 'at': 1, 'steps': [{'sleep': @}]}]",
    ("'semaphores': [{'name': 's', 'kind': 'counting', 'limit': @}],"
     " 'tasks': [{'name': 't', 'priority': 1, 'steps': []}]"),
    ("'semaphores': [{'name': 's', 'kind': 'binary'}],"
     " 'tasks': [{'name': 't', 'priority': 1, 'steps': [{'take': 's', 'timeout': @}]}]"),
};

static const char *const probes[] = {
    "0",      "1",          "-1",         "1.5",  "9999",      "10000",    "-9999",
    "-10000", "2147483647", "2147483648", "''",   "'forever'", "'2.5 ms'", "'3\u00b5s'",
    "'2 h'",  "true",       "false",      "null", "[]",        "[1]",      "{}"};

START_TEST(schema_and_loader_agree_on_types_and_ranges)
{
    const char *hole = strchr(templates[_i], '@');
    text file = {0};
    for (size_t index = 0; index < COUNT_OF(probes); index++) {
        text_clear(&file);
        text_printf(&file, "{%.*s%s%s}", (int)(hole - templates[_i]), templates[_i], probes[index],
                    hole + 1);
        loading result = loading_json(file.chars, NULL);
        ck_assert_msg(accepts(scratch_quotes(file.chars)) == (result.plan != NULL), "%s\n%s",
                      file.chars, result.messages);
    }
    text_free(&file);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("schema");
    TCase *tests = suite_case(suite, "schema");
    tcase_add_test(tests, schema_describes_exactly_the_loaders_keys);
    tcase_add_test(tests, schema_offers_exactly_the_loaders_keywords);
    tcase_add_test(tests, every_example_and_recording_is_valid);
    tcase_add_loop_test(tests, schema_and_loader_agree_on_types_and_ranges, 0, COUNT_OF(templates));
    return suite;
}
