#include "sim/support/encoding.h"
#include "sim/trace/reader.h"
#include "tests/harness/captured.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#define HEADER "{'format':'semsim-trace','version':1,'kernel':'zephyr','tick':1000000}\n"
#define DECLARED                                                                                   \
    HEADER "{'t':0,'event':'create','type':'task','name':'a','priority':2}\n"                      \
           "{'t':0,'event':'create','type':'semaphore','name':'s','kind':'binary'}\n"
#define END "{'t':9,'event':'end','reason':'finished'}\n"

typedef struct {
    bool is_read;
    char messages[1000];
    int64_t events, end_ns;
    end_reason end;
    size_t deadlocks;
} outcome;

static outcome read_bytes(const char *bytes, size_t size)
{
    diagnostics problems = {0};
    source *from = source_open_bytes(bytes, size, "t", NULL, &problems);
    const measures *figures = from ? source_run(from, NULL, &problems) : NULL;
    outcome seen = {0};
    if (figures)
        seen = (outcome){true,
                         "",
                         figures->events,
                         figures->state.now_ns,
                         figures->end,
                         figures->state.decls->deadlocks.count};
    text messages = {0};
    diagnostics_format(&problems, &messages);
    snprintf(seen.messages, sizeof seen.messages, "%s", text_chars(&messages));
    text_free(&messages);
    diagnostics_free(&problems);
    source_close(from);
    return seen;
}

static outcome read_text(const char *trace)
{
    return read_bytes(scratch_quotes(trace), strlen(trace));
}

START_TEST(a_version_1_trace_opens)
{
    captured run = captured_file(SAMPLE_TRACE, NULL);
    ck_assert_str_eq(run.decls->kernel->name, "rtthread");
    ck_assert(run.decls->smallest_is_urgent);
    ck_assert_int_eq(captured_actor(&run, "control")->jobs, 3);
    ck_assert_int_eq(captured_actor(&run, "control")->worst_response_ns, 3100000);
    ck_assert_int_eq(captured_actor(&run, "control")->worst_inversion.total_ns, 2100000);
    ck_assert_int_eq(captured_actor(&run, "control")->misses, 1);
    ck_assert_int_eq(captured_actor(&run, "uart")->lost, 1);
    ck_assert_int_eq(captured_semaphore(&run, "总线")->takes, 4);
    ck_assert_int_eq(captured_semaphore(&run, "rx")->lost_gives, 1);
    ck_assert_int_eq(run.figures->deadlock_ns.items[0], 9000000);
    ck_assert_str_eq(run.decls->fault_rule, "use_after_delete");
    ck_assert_str_eq(run.decls->steps.items[run.figures->fault.step], "steps[1]");
    captured_free(&run);
}
END_TEST

static void add_unit(text *out, uint32_t code, encoding coding)
{
    for (size_t index = 0; index < coding.unit_size; index++) {
        size_t byte = coding.is_big_endian ? coding.unit_size - 1 - index : index;
        text_add_bytes(out, &(char){(char)(code >> 8 * byte)}, 1);
    }
}

static const encoding codings[] = {{2, false, 2}, {2, true, 2}, {2, false, 0}, {4, false, 4}};

START_TEST(utf_16_with_crlf_reads_the_same)
{
    size_t size;
    const char *clean = scratch_read(SAMPLE_TRACE, &size);
    text saved = {0};
    if (codings[_i].mark_size)
        add_unit(&saved, 0xfeff, codings[_i]);
    for (const char *at = clean; *at;) {
        if (*at == '\n')
            add_unit(&saved, '\r', codings[_i]);
        add_unit(&saved, encoding_next(&at), codings[_i]);
    }
    // Beyond one block of the reader's, so that characters fall across its edges.
    ck_assert_uint_gt(saved.length, 20000);
    captured run = captured_file(scratch_write("wide.jsonl", saved.chars, saved.length), NULL);
    text_free(&saved);
    ck_assert(strcmp(scratch_read(captured_save(&run, "copy.jsonl"), NULL), clean) == 0);
    captured_free(&run);
}
END_TEST

static const char *const tolerated[] = {
    "\xef\xbb\xbf" DECLARED END,
    DECLARED "\n  \r\n// a note\n" END "\n\n",
    DECLARED "{ 'reason' : 'finished' , 'event' : 'end' , 't' : 9.0 }",
    DECLARED "{'t':'9','event':'end','reason':'Finished'}\r\n",
    DECLARED "{'t':3,'event':'teleport','actor':7,'to':[{'x':'}]'},1.5e3,true]}\n" END,
    DECLARED "{'t':3,'event':'create','type':'queue','name':'q'}\n" END,
    DECLARED "{'t':9,'event':'end','reason':'finished','mood':{'a':[null]},'cost':-0.5}\n",
};

START_TEST(other_spellings_and_unknown_things_are_passed_over)
{
    outcome seen = read_text(tolerated[_i]);
    ck_assert_str_eq(seen.messages, "");
    ck_assert_int_eq(seen.events, 3);
    ck_assert_int_eq(seen.end_ns, 9);
    ck_assert_int_eq(seen.end, END_FINISHED);
}
END_TEST

START_TEST(the_contract_s_fields_are_enough)
{
    captured run = captured_text(
        HEADER "{'t':0,'event':'run','actor':'a'}\n"
               "{'t':2,'event':'priority','task':'a','from':0,'to':-1}\n"
               "{'t':4,'event':'return','actor':'a','op':'take','object':'s','result':'timeout'}\n"
               "{'t':5,'event':'run','actor':null}\n" END,
        NULL);
    ck_assert(run.decls->smallest_is_urgent);
    ck_assert_int_eq(captured_actor(&run, "a")->cpu_ns, 5);
    ck_assert_int_eq(captured_semaphore(&run, "s")->timeouts, 1);
    ck_assert_int_eq(captured_find(&run, EVENT_RETURN, "a", 0)->number, NONE);
    captured_free(&run);
}
END_TEST

START_TEST(a_trace_cut_at_any_byte_opens_as_far_as_it_goes)
{
    size_t size;
    const char *whole = scratch_read(SAMPLE_TRACE, &size);
    int64_t reached_ns = 0;
    for (size_t cut = strcspn(whole, "\n"); cut < size - 1; cut += 7) {
        outcome seen = read_bytes(whole, cut);
        ck_assert_msg(seen.is_read && seen.end == END_CUT_SHORT, "%zu: %s", cut, seen.messages);
        assert_contains(seen.messages, "warning: the trace was cut short");
        ck_assert_int_ge(seen.end_ns, reached_ns);
        reached_ns = seen.end_ns;
    }
    ck_assert_int_eq(reached_ns, 23050000);
}
END_TEST

static const char *const refused[][2] = {
    {"{'format':'semsim-trace','version':2,'kernel':'new'}\n",
     "t:1:36: this trace has format version 2, and needs a newer semsim"},
    {"{'format':'semsim-trace','version':1,'kernel':'qnx'}\n", "no kernel called \"qnx\""},
    {"{\n  'format': 'semsim-trace',\n", "must be whole and on one line"},
    {"{'format':'semsim-trace','version':1,'kernel':'zephyr','tick':0}\n", "\"tick\" must be"},
    {DECLARED "{'t':1,'event':'run' 'actor':'a'}\n" END, "t:4:22: expected \",\" or \"}\""},
    {DECLARED "{'t':1,'event':'run','actor':'\xe9'}\n" END, "legacy code page"},
    {DECLARED "{'t':1,'event':'run','actor':'\\ud800'}\n" END, "a valid escape"},
    {DECLARED "{'t':1,'event':'run'}{'t':2,'event':'run'}\n" END, "one object on each"},
    {DECLARED "{'t':10,'event':'run'}\n" END, "t:5:6: time goes back from 10 ns to 9 ns"},
    {DECLARED "{'t':-1,'event':'run'}\n" END, "\"t\" must be a whole number"},
    {DECLARED "{'t':1.5,'event':'run'}\n" END, "\"t\" must be a whole number"},
    {DECLARED "{'t':99999999999999999999,'event':'run'}\n" END, "\"t\" must be a whole number"},
    {DECLARED "{'event':'run'}\n" END, "needs \"t\""},
    {DECLARED "{'t':1,'event':'take','object':'s'}\n" END, "needs \"actor\""},
    {DECLARED "{'t':1,'event':'exit','task':3}\n" END, "\"task\" must be text"},
    {DECLARED "{'t':1,'event':'base','task':'a','from':0,'to':-2147483648}\n" END,
     "\"to\" must be"},
    {DECLARED "{'t':1,'event':'take','actor':'a','object':'s','timed':1}\n" END, "true or false"},
    {DECLARED "{'t':1,'event':'create','type':'task','name':'a'}\n" END, "\"a\" is declared twice"},
    {DECLARED "{'t':1,'event':'deadlock','task':'a','cycle':[]}\n" END, "\"cycle\" must be a list"},
    {DECLARED "{'t':1,'event':'deadlock','task':'a','cycle':[{'task':'a'}]}\n" END,
     "needs \"holder\""},
};

START_TEST(damage_is_refused_with_its_place_and_cause)
{
    outcome seen = read_text(refused[_i][0]);
    ck_assert(!seen.is_read);
    assert_contains(seen.messages, refused[_i][1]);
}
END_TEST

static const char *const warned[][2] = {
    {DECLARED "{'t':1,'event':'run','actor':'b'}\n" END, "t:4:30: warning: no \"create\" event"},
    {DECLARED "{'t':1,'event':'give','actor':'a','object':'s','result':'odd'}\n" END,
     "no \"result\" called \"odd\""},
    {DECLARED END DECLARED END, "t:5:1: warning: what follows"},
};

START_TEST(a_guess_comes_with_a_warning)
{
    outcome seen = read_text(warned[_i][0]);
    ck_assert(seen.is_read);
    assert_contains(seen.messages, warned[_i][1]);
}
END_TEST

START_TEST(a_second_run_does_not_warn_again)
{
    source *from = captured_open(DECLARED, NULL);
    diagnostics problems = {0};
    ck_assert(source_run(from, NULL, &problems) && source_run(from, NULL, &problems));
    ck_assert_uint_eq(problems.list.count, 1);
    diagnostics_free(&problems);
    source_close(from);
}
END_TEST

#define DEADLOCK                                                                                   \
    "{'t':1,'event':'deadlock','task':'a','cycle':[{'task':'a','lock':'s','holder':'a'}]}\n"

START_TEST(a_cycle_that_forms_again_is_kept_once)
{
    ck_assert_uint_eq(read_text(DECLARED DEADLOCK DEADLOCK END).deadlocks, 1);
}
END_TEST

START_TEST(a_semaphore_can_get_a_new_name_and_role)
{
    captured run =
        captured_text(DECLARED "{'t':1,'event':'update','object':'s','name':'bus','role':'lock'}\n"
                               "{'t':2,'event':'take','actor':'a','object':'bus','count':0}\n" END,
                      NULL);
    ck_assert_uint_eq(run.decls->semaphores.count, 1);
    ck_assert_int_eq(captured_semaphore(&run, "bus")->longest_hold_ns, 7);
    captured_free(&run);
}
END_TEST

START_TEST(a_scenario_that_speaks_of_traces_is_no_trace)
{
    const char *json = scratch_quotes("{'description':'see \\'format\\':\\'semsim-trace\\''}");
    ck_assert(!trace_is_trace(json, strlen(json)));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("reader");
    TCase *tests = suite_case(suite, "reader");
    tcase_add_test(tests, a_version_1_trace_opens);
    tcase_add_loop_test(tests, utf_16_with_crlf_reads_the_same, 0, COUNT_OF(codings));
    tcase_add_loop_test(tests, other_spellings_and_unknown_things_are_passed_over, 0,
                        COUNT_OF(tolerated));
    tcase_add_test(tests, the_contract_s_fields_are_enough);
    tcase_add_test(tests, a_trace_cut_at_any_byte_opens_as_far_as_it_goes);
    tcase_add_loop_test(tests, damage_is_refused_with_its_place_and_cause, 0, COUNT_OF(refused));
    tcase_add_loop_test(tests, a_guess_comes_with_a_warning, 0, COUNT_OF(warned));
    tcase_add_test(tests, a_second_run_does_not_warn_again);
    tcase_add_test(tests, a_cycle_that_forms_again_is_kept_once);
    tcase_add_test(tests, a_semaphore_can_get_a_new_name_and_role);
    tcase_add_test(tests, a_scenario_that_speaks_of_traces_is_no_trace);
    return suite;
}
