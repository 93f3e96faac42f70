// Zephyr's prj.conf.
#include "tests/harness/suite.h"
#include "tests/source/firmware/building.h"

// Each of two equal threads works for three ticks.
static const char equal_threads[] =
    ZEPHYR "static void work(void *name) {\n"
           "    semsim_work_us(k_ticks_to_us_floor32(3));\n"
           "    printk(`%s@%u `, (char *)name, k_uptime_get_32());\n"
           "}\n"
           "K_THREAD_DEFINE(a, 512, work, `a`, NULL, NULL, 3, 0, 0);\n"
           "K_THREAD_DEFINE(b, 512, work, `b`, NULL, NULL, 3, 0, 0);\n";

static void write_options(const char *lines)
{
    scratch_write("prj.conf", lines, strlen(lines));
}

START_TEST(a_build_takes_in_the_options)
{
    static const struct {
        const char *lines, *flags, *prints, *warns;
    } builds[] = {
        {"# slices\r\nCONFIG_TIMESLICE_SIZE=9\r\nCONFIG_TIMESLICE_SIZE=1 # ms\r\nCONFIG_SMP=n",
         "-I$T", "a@6 b@6 ", NULL},
        {"CONFIG_TIMESLICE_SIZE=1\nCONFIG_SCHED_DEADLINE=y\n", "-I$T -DCONFIG_TIMESLICE_SIZE=0",
         "a@3 b@6 ", "prj.conf:2: CONFIG_SCHED_DEADLINE is not modelled"},
        {"CONFIG_TIMESLICE_SIZE=1\n# CONFIG_TIMESLICING is not set\n"
         "CONFIG_SYS_CLOCK_TICKS_PER_SEC=100\n",
         "-I$T", "a@3 b@6 ", "Compile it with -DCONFIG_SYS_CLOCK_TICKS_PER_SEC=100"},
        {"CONFIG_TIMESLICE_SIZE=1\n", "", "a@3 b@6 ", "prj.conf: compile it with -I"},
    };
    write_options(builds[_i].lines);
    build("zephyr", builds[_i].flags, equal_threads);
    shell_result run = shell_run("$T/app");
    ck_assert_str_eq(run.out, builds[_i].prints);
    if (builds[_i].warns)
        assert_contains(run.err, builds[_i].warns);
    else
        assert_lacks(run.err, "prj.conf");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("C programs: prj.conf");
    tcase_add_loop_test(suite_case(suite, "options"), a_build_takes_in_the_options, 0, 4);
    return suite;
}
