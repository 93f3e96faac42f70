#include "tests/harness/suite.h"
#include "viz/model/track.h"

#include <stdlib.h>

static void add(track *to, int64_t from_ns, int64_t to_ns, int32_t what)
{
    track_begin(to, from_ns, (int32_t)to->spans.count, what, 0);
    track_end(to, to_ns);
}

// Spans of 1 to 7 ns, with gaps of 1 to 5.
static track uneven(int count)
{
    track made = {0};
    int64_t t_ns = 0;
    for (int i = 0; i < count; i++) {
        add(&made, t_ns, t_ns + 1 + i % 7, i);
        t_ns += 2 + i % 7 + i % 5;
    }
    return made;
}

START_TEST(a_span_of_no_length_is_dropped_and_parts_nothing)
{
    track made = {0};
    track_begin(&made, 0, 0, 1, 0);
    track_begin(&made, 5, 1, 2, 0);
    track_begin(&made, 5, 2, 1, 0);
    track_end(&made, 9);
    ck_assert_uint_eq(made.spans.count, 1);
    ck_assert_int_eq(made.spans.items[0].to_ns, 9);
    free(made.spans.items);
}
END_TEST

START_TEST(a_span_holds_from_its_start_up_to_its_end)
{
    track made = {0};
    add(&made, 2, 5, 1);
    add(&made, 5, 7, 2);
    ck_assert_ptr_null(track_at(&made, 1));
    ck_assert_int_eq(track_at(&made, 2)->what, 1);
    ck_assert_int_eq(track_at(&made, 5)->what, 2);
    ck_assert_ptr_null(track_at(&made, 7));
    free(made.spans.items);
}
END_TEST

START_TEST(pieces_add_up_to_the_time_covered_at_any_grain)
{
    track made = uneven(300);
    for (int64_t from_ns = 0; from_ns < 2200; from_ns += 37) {
        int64_t to_ns = from_ns + 1 + from_ns % 411;
        int64_t counted_ns = 0;
        for (int64_t t_ns = from_ns; t_ns < to_ns; t_ns++)
            counted_ns += track_at(&made, t_ns) != NULL;
        ck_assert_int_eq(track_covered_ns(&made, from_ns, to_ns), counted_ns);
        track_walk walk = {&made, from_ns, to_ns, INT64_C(1) << _i, INT32_MAX, 0};
        for (track_piece piece; track_next(&walk, &piece);)
            counted_ns -= piece.covered_ns;
        ck_assert_int_eq(counted_ns, 0);
    }
    free(made.spans.items);
}
END_TEST

START_TEST(a_walk_takes_one_step_for_each_grain)
{
    track made = uneven(100000);
    int64_t end_ns = made.spans.items[made.spans.count - 1].to_ns;
    track_walk walk = {&made, 0, end_ns, end_ns / 100 + 1, INT32_MAX, 0};
    size_t pieces = 0;
    size_t spans = 0;
    for (track_piece piece; track_next(&walk, &piece); pieces++)
        spans += piece.count;
    ck_assert_uint_eq(pieces, 100);
    ck_assert_uint_eq(spans, 100000);
    free(made.spans.items);
}
END_TEST

START_TEST(marks_at_both_edges_are_in_view_but_not_those_of_later_events)
{
    track made = {0};
    for (int i = 0; i < 5; i++)
        track_mark(&made, i * 10, i, 0, 0);
    ck_assert_uint_eq(track_count(&made, 10, 30), 3);
    track_walk walk = {&made, 10, 40, 1000, 2, 0};
    track_piece piece;
    ck_assert(track_next(&walk, &piece));
    ck_assert_uint_eq(piece.count, 2);
    ck_assert(!track_next(&walk, &piece));
    free(made.spans.items);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("track");
    TCase *tests = suite_case(suite, "track");
    tcase_add_test(tests, a_span_of_no_length_is_dropped_and_parts_nothing);
    tcase_add_test(tests, a_span_holds_from_its_start_up_to_its_end);
    tcase_add_loop_test(tests, pieces_add_up_to_the_time_covered_at_any_grain, 0, 8);
    tcase_add_test(tests, a_walk_takes_one_step_for_each_grain);
    tcase_add_test(tests, marks_at_both_edges_are_in_view_but_not_those_of_later_events);
    return suite;
}
