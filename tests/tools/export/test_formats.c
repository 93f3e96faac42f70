#include "sim/tools/export/export.h"
#include "tests/harness/captured.h"
#include "tests/harness/property.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <cJSON.h>
#include <math.h>
#include <stdlib.h>

static const char odd_names[] =
    "{'semaphores':[{'name':'a $end b','kind':'mutex'},{'name':'a__end_b','kind':'mutex'}],"
    "'tasks':[{'name':'=1+2','priority':-2,'steps':[{'take':'a $end b'},{'work':1}]},"
    "{'name':'x,\\'y\\'\\n','priority':1,'steps':[{'work':1}]},"
    "{'name':'总线','priority':2,'steps':[{'work':1}]}]}";

static const char *exported(const char *json, export_kind kind)
{
    diagnostics problems = {0};
    source *from = captured_open(json, NULL);
    outfile *file = outfile_open(scratch_path("out"), &problems);
    exporter *writer = export_new(kind, source_run(from, NULL, &problems), file);
    source_run(from, &(run_options){.sink = export_sink(writer)}, &problems);
    export_free(writer);
    ck_assert(outfile_commit(file, &problems));
    diagnostics_free(&problems);
    source_close(from);
    return scratch_read(scratch_path("out"), NULL);
}

typedef struct {
    char phase;
    int64_t thread, from_ns, to_ns, id;
} piece;

static int64_t thousandths(const cJSON *item, const char *key)
{
    const cJSON *number = cJSON_GetObjectItemCaseSensitive(item, key);
    return number ? llround(number->valuedouble * 1000) : 0;
}

static piece piece_of(const cJSON *item)
{
    return (piece){cJSON_GetObjectItemCaseSensitive(item, "ph")->valuestring[0],
                   thousandths(item, "tid"), thousandths(item, "ts"),
                   thousandths(item, "ts") + thousandths(item, "dur"), thousandths(item, "id")};
}

// `first` comes earlier in the file. Of two that start together, that one must be the outer.
static bool nest(const piece *first, const piece *second)
{
    if (first->phase != 'X' || second->phase != 'X' || first->thread != second->thread ||
        first->to_ns <= second->from_ns || second->to_ns <= first->from_ns)
        return true;
    return first->from_ns <= second->from_ns ? second->to_ns <= first->to_ns
                                             : first->to_ns <= second->to_ns;
}

// As Perfetto reads it: a flow's end belongs to the last slice before it on its thread, and its
// start must come first.
static bool is_anchored(const piece *flow, const piece *pieces, size_t count)
{
    const piece *last = NULL;
    bool has_other_end = false;
    for (const piece *other = pieces; other < pieces + count; other++) {
        if (other->phase == 'X' && other->thread == flow->thread && other < flow &&
            other->from_ns == flow->from_ns)
            last = other;
        has_other_end |=
            other->id == flow->id && (flow->phase == 's' ? other > flow : other < flow);
    }
    return last && last->to_ns == flow->from_ns + 1 && has_other_end;
}

static void suits_perfetto(const trial *tried)
{
    cJSON *root = cJSON_ParseWithOpts(exported(tried->json.chars, EXPORT_PERFETTO), NULL, true);
    PROPERTY(tried, 0, root != NULL);
    ARRAY(piece) pieces = {0};
    for (cJSON *item = cJSON_GetObjectItem(root, "traceEvents")->child; item; item = item->next)
        if (strchr("Xsf", piece_of(item).phase))
            ARRAY_PUSH(pieces, piece_of(item));
    cJSON_Delete(root);
    for (size_t index = 0; index < pieces.count; index++) {
        const piece *one = &pieces.items[index];
        PROPERTY(tried, one->from_ns,
                 one->phase == 'X' || is_anchored(one, pieces.items, pieces.count));
        for (size_t later = index + 1; later < pieces.count; later++)
            PROPERTY(tried, one->from_ns, nest(one, &pieces.items[later]));
    }
    free(pieces.items);
}

START_TEST(perfetto_slices_nest_and_flows_lie_inside_them)
{
    property_try(generate_variant(_i), 40, suits_perfetto);
}
END_TEST

START_TEST(perfetto_shows_states_holders_counters_and_flows)
{
    static const char *const lines[] = {
        "{'ph':'X','pid':1,'tid':5,'name':'waiting for bus','ts':1000,'dur':4000,",
        "{'ph':'X','pid':2,'tid':6,'name':'low','ts':0,'dur':5000,",
        "{'ph':'C','pid':1,'tid':3,'name':'low priority','ts':1000,'args':{'value':3}}",
        "{'ph':'s','pid':1,'tid':3,'name':'wake','ts':5000,'cat':'wake','id':1}",
        "{'ph':'f','pid':1,'tid':5,'name':'wake','ts':5000,'cat':'wake','id':1,'bp':'e'}",
    };
    const char *out = exported(sample_two_mutexes, EXPORT_PERFETTO);
    for (size_t index = 0; index < COUNT_OF(lines); index++)
        assert_contains(out, scratch_quotes(lines[index]));
    assert_contains(exported(sample_inversion, EXPORT_PERFETTO),
                    scratch_quotes("'name':'bus count','ts':14000,'args':{'value':1}"));
    assert_contains(exported(odd_names, EXPORT_PERFETTO), "\"x,\\\"y\\\"\\u000a\"");
}
END_TEST

START_TEST(vcd_shows_how_each_instant_ends)
{
    const char *out = exported(sample_inversion, EXPORT_VCD);
    assert_contains(out, "$timescale 1ns $end");
    assert_contains(out, "$scope module low $end\n$var wire 1 A running $end\n");
    // high's switch in and out at 2 ms takes no time, so only its release and its wait show.
    assert_contains(out, "$var wire 1 MB blocked $end");
    assert_contains(out, "#2000000\n1MB\n1PB\nb1 MC\n#3000000\n");
    assert_contains(out, "\n#14000000\n");
}
END_TEST

START_TEST(vcd_names_are_safe_and_distinct)
{
    const char *out = exported(odd_names, EXPORT_VCD);
    assert_contains(out, "$scope module a__end_b $end");
    assert_contains(out, "$scope module a__end_b_2 $end");
    assert_contains(out, "$scope module _1_2 $end");
    assert_contains(out, "$scope module 总线 $end");
    assert_contains(out, "b11111111111111111111111111111110 E\n");
}
END_TEST

START_TEST(csv_has_a_row_for_each_event)
{
    const char *out = exported(sample_two_mutexes, EXPORT_CSV);
    ck_assert_ptr_eq(strstr(out, "t,event,actor,object,op,detail,other,count,from,to,job,"), out);
    assert_contains(out, "\r\n1000000,priority,low,bus,,inherit,high,,1,3,,,,\"low rises from");
    assert_contains(out, "\r\n0,return,low,spi,take,ok,,,,,,,steps[0],");
}
END_TEST

START_TEST(csv_keeps_names_as_text)
{
    const char *out = exported(odd_names, EXPORT_CSV);
    ck_assert_mem_eq(out, "\xef\xbb\xbft,", 5);
    assert_contains(out, "\r\n0,create,'=1+2,,,,,,,,,,,\"'=1+2 is a task");
    assert_contains(out, "\r\n0,create,\"x,\"\"y\"\"\\u000a\",");
    assert_lacks(out, ",=");
}
END_TEST

// With a page of its own, since the real one needs other tools. tests/viz/web opens that one.
START_TEST(html_needs_the_page_and_puts_the_file_in_it)
{
    shell_result bare = shell_run("mkdir $T/bin && cp \"$(command -v semsim)\" $T/bin && cd $T && "
                                  "bin/semsim export example:chain -o a.html");
    assert_status(bare, 2);
    assert_contains(bare.err, "make setup web");
    assert_status(shell_run("test -e $T/a.html"), 1);

    static const char page[] = "<body><!--semsim export--></body>";
    scratch_write("share/semsim/semsim.html", page, sizeof page - 1);
    static const char *const checks[][2] = {
        {"example:chain", "semsim examples chain"},
        {"example:board-inversion", "semsim run example:board-inversion --trace -"}};
    for (size_t i = 0; i < COUNT_OF(checks); i++) {
        shell_result unpacked =
            shell_run("$T/bin/semsim export %s --format html | "
                      "sed -n 's/^<body><script [^>]*>\\(.*\\)<.script>$/\\1/p' | base64 -d",
                      checks[i][0]);
        assert_contains(unpacked.out, "\"name\"");
        ck_assert(strcmp(unpacked.out, shell_run("%s", checks[i][1]).out) == 0);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("export formats");
    TCase *tests = suite_case(suite, "export formats");
    tcase_add_loop_test(tests, perfetto_slices_nest_and_flows_lie_inside_them, 0,
                        GENERATE_VARIANTS);
    tcase_add_test(tests, perfetto_shows_states_holders_counters_and_flows);
    tcase_add_test(tests, vcd_shows_how_each_instant_ends);
    tcase_add_test(tests, vcd_names_are_safe_and_distinct);
    tcase_add_test(tests, csv_has_a_row_for_each_event);
    tcase_add_test(tests, csv_keeps_names_as_text);
    tcase_add_test(tests, html_needs_the_page_and_puts_the_file_in_it);
    return suite;
}
