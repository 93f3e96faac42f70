#include "sim/support/diagnostics.h"
#include "sim/support/encoding.h"
#include "sim/support/suggest.h"
#include "sim/support/times.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

static const struct {
    const char *typed;
    int64_t time_ns;
} good_times[] = {
    {"3", 3000000},
    {"1.5", 1500000},
    {"0.000001", 1},
    {"-0", 0},
    {"1e3", 1000000000},
    {"25E-2", 250000},
    {"+.5", 500000},
    {"250us", 250000},
    {" 1.5 ms ", 1500000},
    {"7NS", 7},
    {"2 S", 2000000000},
    {"3\u00b5s", 3000},
    {"3\u03bcs", 3000},
    {"3\u039cS", 3000},
    {"\u00a04\u202fms\u3000", 4000000},
    {"0.30000000000000004", 300000},
    {"0.7999999999999999", 800000},
    {"1.000000000000000000000000000", 1000000},
    {"9007199254740993ns", 9007199254740993},
    {"2305843009.213693951s", TIME_LIMIT_NS},
    {"0e999999999999", 0},
};

START_TEST(time_is_read_exactly)
{
    int64_t time_ns = -1;
    ck_assert_pstr_eq(time_parse(good_times[_i].typed, 1000000, &time_ns), NULL);
    ck_assert_int_eq(time_ns, good_times[_i].time_ns);
}
END_TEST

static const struct {
    const char *typed, *cause;
} bad_times[] = {
    {"", "number of ticks"},
    {"ms", "number of ticks"},
    {"nan", "number of ticks"},
    {"1,5ms", "decimal comma"},
    {"3 min", "unit must be"},
    {"1 m s", "unit must be"},
    {"0x10", "unit must be"},
    {"1.2.3", "unit must be"},
    {"-1", "negative"},
    {"0.5ns", "nanoseconds"},
    {"0.3333333333333333", "nanoseconds"},
    {"1e-999999999", "nanoseconds"},
    {"1234567890123456.5ns", "nanoseconds"},
    {"2305843009213693952ns", "73 years"},
    {"1e999999999999", "73 years"},
    {"99999999999999999999999", "73 years"},
};

START_TEST(bad_time_says_why)
{
    int64_t time_ns = -1;
    const char *problem = time_parse(bad_times[_i].typed, 1000000, &time_ns);
    ck_assert_ptr_nonnull(problem);
    assert_contains(problem, bad_times[_i].cause);
    ck_assert_int_eq(time_ns, -1);
}
END_TEST

START_TEST(time_is_printed_in_the_largest_unit)
{
    ck_assert_str_eq(TIME_TEXT(0), "0 ms");
    ck_assert_str_eq(TIME_TEXT(100), "100 ns");
    ck_assert_str_eq(TIME_TEXT(20000), "20 us");
    ck_assert_str_eq(TIME_TEXT(2500000), "2.5 ms");
    ck_assert_str_eq(TIME_TEXT(10000000001), "10.000000001 s");
    ck_assert_str_eq(TIME_TEXT(INT64_MIN), "-9223372036.854775808 s");
}
END_TEST

START_TEST(only_near_words_are_suggested)
{
    static const char *const words[] = {"priority",           "period", "take", "to",
                                        "\u4f20\u611f\u5668", NULL};
    ck_assert_pstr_eq(suggest_word("priorty", words), "priority");
    ck_assert_pstr_eq(suggest_word("TKAE", words), "take");
    ck_assert_pstr_eq(suggest_word("prio", words), "priority");
    ck_assert_pstr_eq(suggest_word("period_ms", words), "period");
    ck_assert_pstr_eq(suggest_word("\u4f20\u611f\u6c14", words), "\u4f20\u611f\u5668");
    ck_assert_pstr_eq(suggest_word("stack", words), NULL);
    ck_assert_pstr_eq(suggest_word("", words), NULL);
}
END_TEST

START_TEST(surrogate_pair_may_straddle_two_reads)
{
    static const char bytes[] = "\xff\xfe"
                                "a\0\x3d\xd8\x00\xde";
    encoding found = encoding_detect(bytes, 8);
    text out = {0};
    ck_assert_uint_eq(encoding_convert(found, bytes + found.mark_size, 5, &out), 2);
    ck_assert_uint_eq(encoding_convert(found, bytes + 4, 4, &out), 4);
    ck_assert_str_eq(out.chars, "a\U0001f600");
    text_free(&out);
}
END_TEST

START_TEST(overlong_and_cut_characters_are_invalid)
{
    ck_assert_uint_eq(encoding_valid_length("a\u00e9\U0001f600"), 7);
    ck_assert_uint_eq(encoding_valid_length("a\xc0\x80"), 1);
    ck_assert_uint_eq(encoding_valid_length("a\xed\xa0\x80"), 1);
    ck_assert_uint_eq(encoding_valid_length("a\xf4\x90\x80\x80"), 1);
    ck_assert_uint_eq(encoding_valid_length("a\xe4\xb8"), 1);
}
END_TEST

START_TEST(messages_come_once_in_file_order_with_controls_escaped)
{
    diagnostics problems = {0};
    text out = {0};
    diagnostics_error(&problems, "z", (place){10, 1}, "late \x1b[2J\xc2\x9b\xff");
    diagnostics_error(&problems, "a", (place){0}, "whole file");
    diagnostics_warning(&problems, "z", (place){2, 5}, "early");
    diagnostics_warning(&problems, "z", (place){2, 5}, "early");
    diagnostics_error(&problems, NULL, (place){0}, "no file");
    diagnostics_format(&problems, &out);
    ck_assert_str_eq(out.chars, "z:2:5: warning: early\nz:10:1: late \\u001b[2J\\u009b\\xff\n"
                                "a: whole file\nsemsim: no file\n");
    text_free(&out);
    diagnostics_free(&problems);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("values");
    TCase *tests = suite_case(suite, "values");
    tcase_add_loop_test(tests, time_is_read_exactly, 0, COUNT_OF(good_times));
    tcase_add_loop_test(tests, bad_time_says_why, 0, COUNT_OF(bad_times));
    tcase_add_test(tests, time_is_printed_in_the_largest_unit);
    tcase_add_test(tests, only_near_words_are_suggested);
    tcase_add_test(tests, surrogate_pair_may_straddle_two_reads);
    tcase_add_test(tests, overlong_and_cut_characters_are_invalid);
    tcase_add_test(tests, messages_come_once_in_file_order_with_controls_escaped);
    return suite;
}
