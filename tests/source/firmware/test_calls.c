// Runs each case of the programs in tests/source/firmware/programs as a test of its own.
#include "sim/support/memory.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const programs[] = {
    "freertos_semaphores",
    "freertos_tasks",
    "freertos_simulator",
    "zephyr_objects",
    "zephyr_queues",
    "zephyr_threads",
    "rtthread_objects",
    "rtthread_threads",
    "cmsis_v1",
    "cmsis_v2",
    "espidf_calls",
    "arduino_esp32",
    "arduino_avr",
};

typedef struct {
    char path[200], name[200], fault[200];
} listed_case;

static ARRAY(listed_case) cases;

static void list_cases(const char *program)
{
    listed_case next;
    char line[400];
    snprintf(next.path, sizeof next.path, "%s/tests/source/firmware/programs/%s",
             getenv("BUILD") ? getenv("BUILD") : "build", program);
    snprintf(line, sizeof line, "%s 2>/dev/null", next.path);
    size_t before = cases.count;
    FILE *listing = popen(line, "r");
    while (listing && fgets(line, sizeof line, listing)) {
        *next.fault = '\0';
        if (sscanf(line, "%199s %199[^\n]", next.name, next.fault) >= 1)
            ARRAY_PUSH(cases, next);
    }
    if (listing)
        pclose(listing);
    if (cases.count == before) // a case that cannot pass
        ARRAY_PUSH(cases, (listed_case){.path = "false", .name = "lists_its_cases"});
}

START_TEST(the_case_ends_as_listed_and_its_trace_reads_back)
{
    const listed_case *chosen = &cases.items[_i];
    shell_result run = shell_run("COLUMNS=500 SEMSIM_WATCHDOG=500ms SEMSIM_DURATION=1000s "
                                 "SEMSIM_TRACE=$T/trace.jsonl %s %s",
                                 chosen->path, chosen->name);
    bool is_right = *chosen->fault ? run.status == 1 && strstr(run.err, chosen->fault)
                                   : run.status == 0 && strstr(run.out, "passed\n");
    ck_assert_msg(is_right, "%s %s: status %d\n%.500s%.3000s", chosen->path, chosen->name,
                  run.status, run.out, run.err);
    shell_result again = shell_run("semsim explain $T/trace.jsonl");
    ck_assert_msg(again.status <= (*chosen->fault != '\0') && !*again.err, "%s: status %d\n%.3000s",
                  chosen->name, again.status, again.err);
}
END_TEST

Suite *test_suite(void)
{
    for (size_t index = 0; index < COUNT_OF(programs); index++)
        list_cases(programs[index]);
    Suite *suite = suite_create("C programs: calls");
    tcase_add_loop_test(suite_case(suite, "cases"),
                        the_case_ends_as_listed_and_its_trace_reads_back, 0, (int)cases.count);
    return suite;
}
