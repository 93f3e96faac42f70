// C programs must print what they printed on the upstream kernels: see tests/recordings/README.md.
#include "sim/support/memory.h"
#include "tests/harness/suite.h"
#include "tests/source/firmware/building.h"

#include <cJSON.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define FOLDERS "tests/recordings/api/*"

static glob_t case_files, expected_files;

static const char *text_of(const cJSON *recorded, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItem(recorded, key));
}

static void replay(const char *folder, const char *line)
{
    cJSON *recorded = cJSON_Parse(line);
    const char *script = text_of(recorded, "script"), *output = text_of(recorded, "output");
    scratch_write("script", script, strlen(script));
    shell_result run = shell_run("exec $BUILD/%s/driver <$T/script", folder);
    ck_assert_msg(strcmp(run.out, output) == 0, "%s: %s printed\n%.1500s\nand not\n%.1500s", folder,
                  text_of(recorded, "name"), run.out, output);
    cJSON_Delete(recorded);
}

START_TEST(the_driver_prints_what_it_printed_upstream)
{
    char folder[200];
    snprintf(folder, sizeof folder, "%s", case_files.gl_pathv[_i]);
    FILE *file = fopen(folder, "r");
    ck_assert_ptr_nonnull(file);
    *strrchr(folder, '/') = '\0';
    char *line = NULL;
    int count = 0;
    for (size_t room = 0; getline(&line, &room, file) > 0; count++)
        replay(folder, line);
    free(line);
    fclose(file);
    ck_assert_int_gt(count, 0);
}
END_TEST

START_TEST(the_program_prints_what_it_printed_upstream)
{
    const char *expected = expected_files.gl_pathv[_i];
    int stem = (int)(strrchr(expected, '.') - expected);
    char fault[200];
    snprintf(fault, sizeof fault, "%.*s.fault", stem, expected);
    bool faults = access(fault, F_OK) == 0;
    shell_result run = shell_run("SEMSIM_TRACE=$T/trace.jsonl $BUILD/%.*s", stem, expected);
    ck_assert_msg(strcmp(run.out, scratch_read(expected, NULL)) == 0 && run.status == faults,
                  "%s: status %d\n%.1500s%.1500s", expected, run.status, run.out, run.err);
    ck_assert_str_eq(shell_run("semsim run $T/trace.jsonl").err, "");
}
END_TEST

Suite *test_suite(void)
{
    glob(FOLDERS "/cases.jsonl", 0, NULL, &case_files);
    glob(FOLDERS "/programs/*.expected", 0, NULL, &expected_files);
    Suite *suite = suite_create("C programs: recordings");
    TCase *scripts = suite_case(suite, "scripts");
    tcase_set_timeout(scripts, 120);
    tcase_add_loop_test(scripts, the_driver_prints_what_it_printed_upstream, 0,
                        (int)case_files.gl_pathc);
    tcase_add_loop_test(suite_case(suite, "programs"), the_program_prints_what_it_printed_upstream,
                        0, (int)expected_files.gl_pathc);
    return suite;
}
