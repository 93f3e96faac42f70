// What upstream kernels wrote through the vendors' recorders. figures.jsonl has what another
// decoder made of each file.
#include "sim/analysis/analysis.h"
#include "tests/harness/captured.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <cjson/cJSON.h>
#include <stdlib.h>

#define FOLDER "tests/source/board/recorded/"

static captured read_recorded(const char *name)
{
    text path = {0};
    text_printf(&path, FOLDER "%s", name);
    captured run = captured_file(path.chars, NULL);
    text_free(&path);
    return run;
}

static int64_t number_of(const cJSON *item)
{
    return (int64_t)cJSON_GetNumberValue(item);
}

static void check_figures(const cJSON *wanted)
{
    captured run = read_recorded(cJSON_GetObjectItem(wanted, "file")->valuestring);
    ck_assert_int_eq(run.figures->state.now_ns, number_of(cJSON_GetObjectItem(wanted, "duration")));
    ck_assert_int_eq(run.figures->unknown_ns,
                     number_of(cJSON_GetObjectItem(wanted, "unknown_time")));
    for (const cJSON *task = cJSON_GetObjectItem(wanted, "tasks")->child; task; task = task->next) {
        const char *name = task->child->valuestring;
        ck_assert_int_eq(captured_actor(&run, name)->cpu_ns, number_of(task->child->next->next));
        ck_assert_int_eq(run.decls->actors.items[declarations_find_actor(run.decls, name)].priority,
                         number_of(task->child->next));
    }
    captured_free(&run);
}

START_TEST(figures_agree_with_another_decoder)
{
    int files = 0;
    for (const char *line = scratch_read("tests/source/board/figures.jsonl", NULL); *line; line++) {
        cJSON *wanted = cJSON_ParseWithOpts(line, &line, false);
        check_figures(wanted);
        cJSON_Delete(wanted);
        files++;
    }
    ck_assert_int_eq(files, 21);
}
END_TEST

static const struct {
    const char *file, *findings; // its errors and warnings
    int timeouts, lost_gives;
} verdicts[] = {
    {"freertos-10.4.3-deadlock.SVDat", "probably_stuck probably_stuck ", 0, 0},
    {"freertos-10.4.3-errors.SVDat", "", 2, 0},
    {"freertos-10.4.3-inheritance.SVDat", "", 0, 0},
    {"freertos-10.4.3-inversion.SVDat", "unbounded_inversion semaphore_as_lock ", 0, 0},
    {"freertos-11.1.0-errors.SVDat", "lost_give ", 2, 1},
    {"freertos-11.1.0-errors.psf", "lost_give ", 2, 1},
    {"freertos-11.1.0-inheritance.SVDat", "", 0, 0},
    {"freertos-11.1.0-inversion.SVDat", "unbounded_inversion semaphore_as_lock ", 0, 0},
    {"freertos-11.1.0-inversion.psf", "unbounded_inversion semaphore_as_lock ", 0, 0},
    {"freertos-11.1.0-isr.SVDat", "lost_give ", 0, 2},
    {"freertos-11.1.0-isr.psf", "lost_give ", 0, 2},
    {"freertos-11.1.0-noreturns-errors.SVDat", "lost_give ", 2, 1},
    {"freertos-11.1.0-noreturns-inheritance.SVDat", "", 0, 0},
    {"rtthread-4.1.1-errors.SVDat", "not_owner ", 2, 0},
    {"rtthread-4.1.1-inheritance.SVDat", "", 0, 0},
    {"rtthread-4.1.1-isr.SVDat", "", 0, 0},
    {"zephyr-3.7.1-deadlock.SVDat", "deadlock lock_order ", 0, 0},
    {"zephyr-3.7.1-errors.SVDat", "semaphore_as_lock not_owner not_owner ", 2, 0},
    {"zephyr-3.7.1-inheritance.SVDat", "", 0, 0},
    {"zephyr-3.7.1-isr.SVDat", "", 0, 0},
};

static text grave_findings(const captured *run)
{
    const finding_list *findings = findings_of(run->figures);
    text kinds = {0};
    for (size_t index = 0; index < findings_count(findings); index++)
        if (findings_at(findings, index)->severity != SEVERITY_NOTE)
            text_printf(&kinds, "%s ", finding_keyword(findings_at(findings, index)->kind));
    return kinds;
}

START_TEST(each_has_its_findings_and_keeps_them_when_saved)
{
    captured runs[2];
    runs[0] = read_recorded(verdicts[_i].file);
    runs[1] = captured_file(captured_save(&runs[0], "saved.jsonl"), NULL);
    ck_assert_uint_eq(runs[1].events.count, runs[0].events.count);
    ck_assert_uint_eq(runs[1].decls->recording.lacks, runs[0].decls->recording.lacks);
    ck_assert_int_eq(runs[1].figures->unknown_ns, runs[0].figures->unknown_ns);
    for (captured *run = runs; run < runs + 2; run++) {
        text kinds = grave_findings(run);
        const finding_list *findings = findings_of(run->figures);
        ck_assert_str_eq(text_chars(&kinds), verdicts[_i].findings);
        ck_assert_int_eq(findings_total(findings, FINDING_TIMEOUT, NONE), verdicts[_i].timeouts);
        ck_assert_int_eq(findings_total(findings, FINDING_LOST_GIVE, NONE),
                         verdicts[_i].lost_gives);
        text_free(&kinds);
        captured_free(run);
    }
}
END_TEST

START_TEST(medium_is_blamed_only_where_there_is_no_inheritance)
{
    for (size_t index = 0; index < COUNT_OF(verdicts); index++) {
        bool is_inversion = strstr(verdicts[index].file, "inversion");
        if (!is_inversion && !strstr(verdicts[index].file, "inheritance"))
            continue;
        captured run = read_recorded(verdicts[index].file);
        const job_inversion *lost = &captured_actor(&run, "high")->worst_inversion;
        ck_assert_int_eq(lost->unbounded_ns / 500000, is_inversion ? 16 : 0);
        ck_assert_int_ge(lost->total_ns - lost->unbounded_ns, 2000000);
        ck_assert_int_le(lost->total_ns - lost->unbounded_ns, 3300000);
        ck_assert_str_eq(name_of_actor(run.decls, lost->longest.running),
                         is_inversion ? "medium" : "low");
        captured_free(&run);
    }
}
END_TEST

START_TEST(ticks_count_in_the_load_but_are_events_only_where_they_give)
{
    captured run = read_recorded("freertos-11.1.0-isr.SVDat");
    ck_assert_int_eq(captured_actor(&run, "SysTick")->raised, 50);
    ck_assert_int_eq(captured_actor(&run, "SysTick")->cpu_ns,
                     50943240 - 919760 - 22639240 - 26024560);
    ck_assert_uint_eq(captured_count(&run, EVENT_RAISE, "SysTick"), 8);
    ck_assert_int_eq(run.decls->tick_ns, 1000000);
    captured_free(&run);
}
END_TEST

static const char *const commands[][2] = {
    {"run " FOLDER "freertos-10.4.3-deadlock.SVDat", "These hooks do not record waits"},
    {"explain " FOLDER "freertos-10.4.3-deadlock.SVDat --json",
     "\"not_judged\": [\n      \"deadlock\""},
    {"run " FOLDER "freertos-10.4.3-inversion.SVDat", "~binary"},
    {"run " FOLDER "rtthread-4.1.1-isr.SVDat", "in what could be judged"},
    {"explain " FOLDER "zephyr-3.7.1-deadlock.SVDat", "which right holds"},
    {"explain - <" FOLDER "freertos-11.1.0-inversion.psf", "medium, which has no part"},
    {"explain example:board-inversion --task high", "the kernel's switches"},
    {"explain " FOLDER "freertos-10.4.3-deadlock.SVDat", "waits that were not recorded"},
    {"explain example:board-inversion", "medium, which has no part"},
    {"examples", "board-inversion"},
    {"export " FOLDER "freertos-11.1.0-isr.psf --format csv --core 0", ",give,interrupt,"},
    {"compare " FOLDER "freertos-11.1.0-in*.SVDat --recording 1", "medium"},
};

START_TEST(every_command_takes_them)
{
    shell_result result = shell_run("COLUMNS=200 semsim %s", commands[_i][0]);
    assert_status(result, 0);
    assert_contains(result.out, commands[_i][1]);
    assert_lacks(result.out, "No findings");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("recorded on boards");
    TCase *tests = suite_case(suite, "recorded on boards");
    tcase_add_test(tests, figures_agree_with_another_decoder);
    tcase_add_loop_test(tests, each_has_its_findings_and_keeps_them_when_saved, 0,
                        COUNT_OF(verdicts));
    tcase_add_test(tests, medium_is_blamed_only_where_there_is_no_inheritance);
    tcase_add_test(tests, ticks_count_in_the_load_but_are_events_only_where_they_give);
    tcase_add_loop_test(tests, every_command_takes_them, 0, COUNT_OF(commands));
    return suite;
}
