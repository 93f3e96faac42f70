// Files as people really save and type them give the same trace as a clean one.
#include "tests/harness/loading.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <iconv.h>

#define NAME "\u4f20\u611f\u5668 \u00e9\U0001f600"

static const char clean[] =
    "{'name': 'a // b', 'kernel': 'rtthread', 'duration': 9,\n"
    " 'semaphores': [{'name': 'm', 'kind': 'recursive_mutex'}],\n"
    " 'tasks': [{'name': '" NAME "', 'priority': 3, 'steps': [\n"
    "  {'take': 'm', 'timeout': 'forever'}, {'work': '500us'}, {'yield': true}]}]}\n";

static const struct {
    const char *clean, *typed;
} spellings[] = {
    {"\n", "\r\n"},
    {"\n", "\r"},
    {"\n", " // 'x': [\n"},
    {": ", ":/* a\n*/\t"},
    {": ", ":\u00a0"},
    {"}]", ",},]"},
    {"'kernel'", "'Kernel'"},
    {"'priority'", "' PRIORITY\u00a0'"},
    {"'rtthread'", "'RT-Thread'"},
    {"'recursive_mutex'", "' Recursive Mutex\u3000'"},
    {"'forever'", "'FOREVER '"},
    {": 3", ": '3'"},
    {": 3", ": 3.0"},
    {": 3", ": ' 3.0 '"},
    {": 3", ": 30e-1"},
    {": 9", ": '9'"},
    {"'500us'", "0.5"},
    {"500us", " 500 US "},
    {"500us", "500\u00b5s"},
    {"500us", "500 \\u03bcs"},
    {"true", "True"},
    {"true", "'TRUE'"},
    {"\U0001f600", "\\ud83d\\ude00"},
    {"{'work'", "{'comment': '/*', 'description': '', 'work'"},
    {"'duration'", "'$schema': 'scenario.schema.json', 'version': 1.0, 'duration'"},
};

static void assert_same_trace_as_clean(const char *command)
{
    scratch_json("clean.json", clean);
    shell_result wanted = shell_run("semsim run $T/clean.json --trace -");
    shell_result got = shell_run("%s --trace -", command);
    assert_status(got, 0);
    assert_contains(got.out, NAME);
    ck_assert_str_eq(got.err, "");
    ck_assert_str_eq(got.out, wanted.out);
}

START_TEST(spelling_changes_nothing)
{
    text file = {0};
    const char *rest = clean;
    for (const char *found; (found = strstr(rest, spellings[_i].clean));) {
        text_printf(&file, "%.*s%s", (int)(found - rest), rest, spellings[_i].typed);
        rest = found + strlen(spellings[_i].clean);
    }
    ck_assert_ptr_ne(rest, clean);
    text_add(&file, rest);
    scratch_json("my files/a b.json", file.chars);
    assert_same_trace_as_clean("semsim run \"$T/my files/a b.json\"");
    text_free(&file);
}
END_TEST

static const struct {
    const char *name;
    bool has_mark;
} encodings[] = {{"UTF-8", true},     {"UTF-16LE", true}, {"UTF-16BE", true}, {"UTF-16LE", false},
                 {"UTF-16BE", false}, {"UTF-32LE", true}, {"UTF-32BE", true}};

static size_t encode(const char *json, int which, char *bytes, size_t room)
{
    text file = {0};
    text_printf(&file, "%s%s", encodings[which].has_mark ? "\ufeff" : "", scratch_quotes(json));
    iconv_t converter = iconv_open(encodings[which].name, "UTF-8");
    char *from = file.chars, *to = bytes;
    ck_assert_uint_eq(iconv(converter, &from, &file.length, &to, &room), 0);
    iconv_close(converter);
    text_free(&file);
    return (size_t)(to - bytes);
}

START_TEST(encoding_changes_nothing)
{
    char bytes[2048];
    scratch_write("saved.json", bytes, encode(clean, _i, bytes, sizeof bytes));
    assert_same_trace_as_clean("semsim run - <$T/saved.json");
}
END_TEST

START_TEST(places_count_the_characters_of_the_original)
{
    char bytes[2048];
    size_t size =
        encode("{'x': 1, /* a\r\n\u00e9 */ 'name': '" NAME "', 'y': 1}", _i, bytes, sizeof bytes);
    loading result = loading_bytes(bytes, size, NULL);
    assert_contains(result.messages, "s.json:1:2: unknown key \"x\"");
    assert_contains(result.messages, "s.json:2:24: unknown key \"y\"");
}
END_TEST

START_TEST(damaged_bytes_are_named)
{
    assert_contains(loading_bytes("\xff\xfe{\0}", 5, NULL).messages, "not valid UTF-16");
    assert_contains(loading_bytes("\xff\xfe{\0\0\xdc", 6, NULL).messages,
                    "1:2: this is not valid UTF-16");
    assert_contains(loading_bytes("{}\0{}", 5, NULL).messages, "not a text file");
    assert_contains(loading_bytes("{'name': 1}", 11, NULL).messages, "1:2: single quotes");
}
END_TEST

START_TEST(locale_changes_nothing)
{
    scratch_json("a.json", clean);
    assert_same_trace_as_clean("LC_ALL=POSIX semsim run $T/a.json");
    assert_same_trace_as_clean("LC_ALL=tr_TR.UTF-8 semsim run $T/a.json");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("as typed");
    TCase *tests = suite_case(suite, "as typed");
    tcase_add_loop_test(tests, spelling_changes_nothing, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, encoding_changes_nothing, 0, COUNT_OF(encodings));
    tcase_add_loop_test(tests, places_count_the_characters_of_the_original, 0, COUNT_OF(encodings));
    tcase_add_test(tests, damaged_bytes_are_named);
    tcase_add_test(tests, locale_changes_nothing);
    return suite;
}
