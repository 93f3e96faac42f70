// `semsim run app.c`, as a user types it.
#include "sim/support/memory.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <stdio.h>
#include <stdlib.h>

#define CACHED "export XDG_CACHE_HOME=$T/cache; "
#define RUN CACHED "semsim run "
#define HERE CACHED "cd $T && "
#define PROGRAMS "tests/source/program/programs/"

#define FREERTOS                                                                                   \
    "#include <semphr.h>\n#include <semsim.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
#define START(task)                                                                                \
    "int main(void) { xTaskCreate(" #task ", `" #task "`, 99, 0, 1, 0); vTaskStartScheduler(); "   \
    "}\n"

// In `chars`, ` stands for ".
static void save(const char *name, const char *chars)
{
    char *copy = memory_copy_text(chars);
    for (char *quote = strchr(copy, '`'); quote; quote = strchr(quote, '`'))
        *quote = '"';
    scratch_write(name, copy, strlen(copy));
    free(copy);
}

START_TEST(code_takes_time)
{
    static const struct {
        const char *arguments, *printed, *reported;
    } cases[] = {
        {"counting-loop-inversion.c", "high had to wait 1\n", "\"unbounded_inversion\""},
        {"busy-forever.c", "tick 10\ntick 20\ntick 30\n", "\"stopped\""},
        {"rare-deadlock.c", "stopped after 10 s", "logger at rare-deadlock.c:"},
    };
    shell_result run = shell_run(RUN PROGRAMS "%s --json", cases[_i].arguments);
    assert_status(run, 0);
    assert_contains(run.err, cases[_i].printed);
    assert_contains(run.out, cases[_i].reported);
    ck_assert_int_eq(run.out[0], '{');
}
END_TEST

START_TEST(a_counter_needs_its_lock)
{
    shell_result run = shell_run(RUN "scenarios/firmware/freertos_why_a_lock.c --strict");
    assert_status(run, 1);
    ck_assert_int_lt(strtol(run.out, NULL, 10), 200000);
    assert_contains(run.out, "read visitors");
    assert_contains(run.out, "freertos_why_a_lock.c:31");
    assert_contains(run.out, "estimate");

    run = shell_run(RUN "scenarios/firmware/freertos_why_a_lock.c -- -DUSE_MUTEX=1 -DGUESTS=2000");
    assert_status(run, 0);
    assert_contains(run.out, "4000 visitors\n");
    assert_lacks(run.out, "Lost update");
}
END_TEST

// Libraries that gcc has built with sanitizers or coverage cannot be linked by clang.
static bool has_clang(void)
{
    return shell_run("command -v clang && ! grep -q -e -fsanitize -e --coverage "
                     "$BUILD/lib/pkgconfig/semsim-freertos.pc")
               .status == 0;
}

START_TEST(every_race_is_found_and_nothing_else)
{
    shell_result run = shell_run(
        "%s" RUN PROGRAMS
        "races.c --cpu 500kHz --duration 5s --trace $T/trace -- -O%d >/dev/null && "
        "grep -o '\"variable\":\"[^\"]*' $T/trace | cut -c13- | LC_ALL=C sort -u | tr '\\n' ' '",
        _i / 2 && has_clang() ? "export CC=clang; " : "", _i % 2 * 2);
    assert_status(run, 0);
    ck_assert_str_eq(run.out, "bits counter from_isr level motors[2].turns shared->count slow sum "
                              "table[0] table[1] ");
}
END_TEST

START_TEST(the_trace_has_lines_names_and_marks_wherever_it_is_built)
{
    static const char program[] =
        FREERTOS "static struct { int id; SemaphoreHandle_t lock; } ports[2];\n"
                 "static void job(void *p) {\n"
                 "    SemaphoreHandle_t own = xSemaphoreCreateBinary();\n"
                 "    ports[1].lock = xSemaphoreCreateMutex();\n"
                 "    xSemaphoreTake(ports[1].lock, 0);\n"
                 "    printf(`one `); puts(`line`); semsim_mark(`here`);\n"
                 "    printf(`no end`); exit(3);\n"
                 "}\n" START(job);
    save("a/app.c", program);
    save("b $(touch x)/app.c", program);
    shell_result run =
        shell_run(HERE "semsim run b*/app.c --trace 1 >/dev/null; test ! -e x && "
                       "cd a && semsim run app.c --trace - | tee ../2 && cmp ../1 ../2");
    assert_status(run, 0);
    assert_contains(run.err, "one line\nno end");
    assert_contains(run.err, "exited with status 3");
    static const char *const parts[] = {"'name':'own'",     "'object':'ports[1].lock'",
                                        "'path':'app.c:9'", "'text':'one line'",
                                        "'text':'here'",    "'text':'no end'"};
    for (size_t index = 0; index < COUNT_OF(parts); index++)
        assert_contains(run.out, scratch_quotes(parts[index]));
}
END_TEST

START_TEST(sources_flags_and_settings_come_together)
{
    save("prj.conf", "CONFIG_SYS_CLOCK_TICKS_PER_SEC=100\nCONFIG_GREETING=`hello`\n");
    save("inc/more.h", "#define NUMBER 1\nint more(void);\n");
    save("src/more.c", "#include `more.h`\nint more(void) { return NUMBER + EXTRA; }\n");
    save("src/main.c", "#include <zephyr/kernel.h>\n#include `more.h`\n"
                       "int main(void) { printk(CONFIG_GREETING ` %d\\n`, more()); return 0; }\n");
    static const char line[] = HERE "semsim %s src/more.c src/main.c -- -Iinc -DEXTRA=10";
    shell_result run = shell_run(line, "run");
    assert_status(run, 0);
    assert_contains(run.out, "hello 11\n");
    assert_contains(run.out, "tick of 10 ms");

    save("inc/more.h", "#define NUMBER 2\nint more(void);\n");
    run = shell_run(line, "export --format csv");
    assert_status(run, 0);
    ck_assert_str_eq(run.err, "hello 12\n"); // once, though export reads the run twice
}
END_TEST

START_TEST(nothing_switches_inside_the_c_library)
{
    save("app.c", FREERTOS
         "void *memset(void *to, int c, size_t n) { while (n--) ((char *)to)[n] = c; return to; }\n"
         "static int items[2000]; static volatile int is_sorting;\n"
         "static int order(const void *a, const void *b) { is_sorting = 1; return *(int *)a - "
         "*(int *)b; }\n"
         "static void look(void *p) { vTaskDelay(1); printf(`first %d, began %d\\n`, items[0],\n"
         "    is_sorting); semsim_stop(0); }\n"
         "static void sort(void *p) { for (int i = 0; i < 2000; i++) items[i] = 2000 - i;\n"
         "    xTaskCreate(look, `look`, 99, 0, 2, 0); qsort(items, 2000, sizeof(int), order); for "
         "(;;); }\n" START(sort));
    shell_result run = shell_run(RUN "$T/app.c --cpu 8MHz");
    assert_status(run, 0);
    assert_contains(run.out, "first 1, began 1\n");
}
END_TEST

START_TEST(what_goes_wrong_is_said)
{
    static const struct {
        const char *source, *arguments;
        int status;
        const char *message;
    } cases[] = {
        {FREERTOS "int main(void) { return oops; }", "", 2, "app.c:5:25: error:"},
        {FREERTOS "void led(void), adc(void);\nint main(void) { led(); adc(); }", "", 2,
         "nothing defines led and adc. "},
        {"int main(void) {}", "", 2, "cannot tell which RTOS"},
        {FREERTOS, "--kernel zephyr", 2, "the kernel of its API"},
        {FREERTOS, "--cpu fast", 2, "such as 64MHz"},
        {FREERTOS "void job(void *p) { taskDISABLE_INTERRUPTS();\nfor (;;); }\n" START(job),
         "--duration 5ms", 1, "Fault in job at app.c:6"},
        {FREERTOS "void job(void *p) {\n*(volatile int *)0x40 = 1; }\n" START(job), "", 1,
         "Fault in job at app.c:6"},
        {FREERTOS "void job(void *p) { _Exit(0); }\n" START(job), "", 2, "has no result"},
    };
    save("app.c", cases[_i].source);
    shell_result run = shell_run(HERE "semsim run app.c %s 2>&1", cases[_i].arguments);
    assert_status(run, cases[_i].status);
    assert_contains(run.out, cases[_i].message);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("C programs: one command");
    TCase *tests = suite_case(suite, "programs");
    tcase_add_loop_test(tests, code_takes_time, 0, 3);
    tcase_add_test(tests, a_counter_needs_its_lock);
    tcase_add_loop_test(tests, every_race_is_found_and_nothing_else, 0, 4);
    tcase_add_test(tests, the_trace_has_lines_names_and_marks_wherever_it_is_built);
    tcase_add_test(tests, sources_flags_and_settings_come_together);
    tcase_add_test(tests, nothing_switches_inside_the_c_library);
    tcase_add_loop_test(tests, what_goes_wrong_is_said, 0, 8);
    return suite;
}
