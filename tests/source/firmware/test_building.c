// The headers, the libraries and each kernel's configuration and way of starting.
#include "tests/harness/suite.h"
#include "tests/source/firmware/building.h"

#include <stdio.h>

static const char *const apis[] = {"freertos", "zephyr", "rtthread"};

START_TEST(every_header_compiles_cleanly_in_every_standard)
{
    shell_result run = shell_run(
        "cd $BUILD/include/semsim && { find %s -name '*.h'; echo semsim.h; } | "
        "sed 's/.*/#include <&>/' >$T/all.c && cd - && for std in c89 gnu89 c99 c11 gnu17 c2x; do "
        "%s %s -std=$std -Wall -Wextra -Wshadow -Wconversion -Wundef -Wmissing-prototypes -Werror "
        "-Wno-unused-command-line-argument -c -o $T/all.o $T/all.c || exit; done",
        apis[_i], SEMSIM_CC, apis[_i]);
    assert_status(run, 0);
}
END_TEST

START_TEST(a_library_defines_only_its_api)
{
    shell_result run = shell_run(
        "nm -g --defined-only $BUILD/lib/libsemsim-%s.a | awk 'NF == 3 { print $3 }' >$T/names && "
        "test -s $T/names && while read -r name; do "
        "grep -rqw \"$name\" $BUILD/include/semsim sim/source/firmware/hooks || echo $name; done "
        "<$T/names",
        apis[_i]);
    assert_status(run, 0);
    ck_assert_str_eq(run.out, _i == 0 ? "sleep\nusleep\n" : "__wrap_main\n");
}
END_TEST

START_TEST(a_program_can_use_our_names_and_those_of_posix)
{
    build("zephyr", "-Wall -Wextra -Werror",
          ZEPHYR "typedef int kernel, event, heap, text, machine;\n"
                 "int open, close, write, poll, stat, access, unlink, report, board_enter;\n"
                 "void task_start(void) { printk(`mine\\n`); }\n"
                 "void list_init(void) { task_start(); }\n"
                 "void semaphore_take(void) { list_init(); }\n"
                 "void main(void) { k_msleep(1); semaphore_take(); }\n"
                 // Before gcov's runtime, if this build has it, gets to call open.
                 "void _Exit(int);\n"
                 "__attribute__((destructor)) static void leave(void) { _Exit(0); }\n");
    shell_result run = shell_run("SEMSIM_TRACE=$T/t.jsonl $T/app && tail -n 1 $T/t.jsonl");
    assert_status(run, 0);
    assert_contains(run.out, "mine\n{\"t\":2000000,\"event\":\"end\"");
}
END_TEST

START_TEST(a_program_can_have_its_own_sanitizer)
{
    build("zephyr", "-fsanitize=address -no-pie",
          ZEPHYR
          "static void hold(void) { char *volatile kept = k_malloc(9); k_msleep(9); (void)kept; }\n"
          "K_THREAD_DEFINE(holder, 512, hold, NULL, NULL, NULL, 1, 0, 0);\n"
          "int main(void) { k_msleep(1); semsim_stop(0); }\n");
    shell_result run = shell_run("$T/app");
    assert_status(run, 0);
    assert_lacks(run.err, "ASan is ignoring");
}
END_TEST

START_TEST(what_is_not_offered_does_not_build)
{
    static const struct {
        const char *api, *flags, *source, *message;
    } missing[] = {
        {"freertos", "", FREERTOS "int main(void) { vCoRoutineSchedule(); }", "vCoRoutineSchedule"},
        {"freertos", "-DconfigUSE_TICK_HOOK=1", FREERTOS "int main(void) { vTaskDelay(1); }",
         "vApplicationTickHook"},
        {"freertos", "-DconfigNUMBER_OF_CORES=2", FREERTOS, "one core"},
        {"freertos", "", "#include <mpu_wrappers.h>\nint main(void) {}", "mpu_wrappers.h"},
        {"espidf", "", "#include <nvs_flash.h>\nvoid app_main(void) { nvs_flash_init(); }",
         "nvs_flash_init"},
        {"zephyr", "", ZEPHYR "int main(void) { k_pipe_flush(0); }", "k_pipe_flush"},
        {"zephyr", "", ZEPHYR "K_SEM_DEFINE(sem, 2, 1);", "no more tokens"},
        {"rtthread", "", RTTHREAD "int main(void) { rt_signal_mask(1); }", "rt_signal_mask"},
    };
    shell_result built = try_to_build(missing[_i].api, missing[_i].flags, missing[_i].source);
    ck_assert_int_ne(built.status, 0);
    assert_contains(built.err, missing[_i].message);
}
END_TEST

// Each of two equal tasks works for three ticks.
static const char equal_tasks[] =
    FREERTOS "static void work(void *name) {\n"
             "    semsim_work_us(3000000 / configTICK_RATE_HZ);\n"
             "    printf(`%s@%u `, (char *)name, (unsigned)semsim_now_us() / 1000);\n"
             "    vTaskDelete(NULL);\n"
             "}\n"
             "int main(void) {\n"
             "    xTaskCreate(work, `a`, 100, `a`, 9, NULL);\n"
             "    xTaskCreate(work, `b`, 100, `b`, 9, NULL);\n"
             "    vTaskStartScheduler();\n"
             "}\n";

static void write_config(const char *name, const char *lines)
{
    scratch_write(name, lines, strlen(lines));
}

START_TEST(freertos_config_sets_the_tick_the_slicing_and_who_is_first)
{
    static const struct {
        const char *lines, *prints;
    } configs[] = {
        {"#define configTICK_RATE_HZ ((TickType_t)100)\n#define configUSE_TIME_SLICING 0\n",
         "b@30 a@60 "},
        {"#define configTICK_RATE_HZ 1000\n#define configMAX_PRIORITIES 5\n"
         "#define configUSE_TIMERS 1\n#define configTIMER_TASK_PRIORITY 4\n",
         "a@5 b@6 "},
    };
    write_config("FreeRTOSConfig.h", configs[_i].lines);
    build("freertos", "-I$T", equal_tasks);
    ck_assert_str_eq(shell_run("$T/app").out, configs[_i].prints);
}
END_TEST

START_TEST(a_config_is_found_in_the_working_folder_and_missed_aloud_elsewhere)
{
    write_config("FreeRTOSConfig.h", "#define configTICK_RATE_HZ 10\n");
    build("freertos", "", equal_tasks);
    assert_contains(shell_run("$T/app").err, "FreeRTOSConfig.h: compile it with -I");
    shell_result run = shell_run("cc=$(realpath " SEMSIM_CC ") && cd $T && "
                                 "$cc freertos -o app app.c && ./app");
    assert_contains(run.err, "a tick of 100 ms");
    assert_lacks(run.err, "compile it with");
}
END_TEST

START_TEST(without_preemption_a_task_runs_until_it_yields)
{
    build("freertos", "-DconfigUSE_PREEMPTION=0",
          FREERTOS "static void high(void *unused) {\n"
                   "    for (int i = 0; i < 2; i++) {\n"
                   "        vTaskDelay(1);\n"
                   "        printf(`%u `, xTaskGetTickCount());\n"
                   "    }\n"
                   "    semsim_stop(0);\n"
                   "}\n"
                   "static void low(void *unused) {\n"
                   "    semsim_work_us(5000);\n"
                   "    vTaskDelay(9);\n"
                   "}\n"
                   "int main(void) {\n"
                   "    xTaskCreate(low, `low`, 100, NULL, 1, NULL);\n"
                   "    xTaskCreate(high, `high`, 100, NULL, 2, NULL);\n"
                   "    vTaskStartScheduler();\n"
                   "}\n");
    ck_assert_str_eq(shell_run("$T/app").out, "5 6 ");
}
END_TEST

START_TEST(a_tick_count_has_the_configured_width)
{
    build("freertos", "-DconfigUSE_16_BIT_TICKS=1 -DconfigINITIAL_TICK_COUNT=65534",
          FREERTOS "static void task(void *unused) {\n"
                   "    TickType_t last = xTaskGetTickCount();\n"
                   "    vTaskDelayUntil(&last, 5);\n"
                   "    printf(`%d`, xTaskGetTickCount());\n"
                   "    xSemaphoreTake(xSemaphoreCreateBinary(), portMAX_DELAY);\n"
                   "}\n"
                   "int main(void) {\n"
                   "    xTaskCreate(task, `task`, 100, NULL, 1, NULL);\n"
                   "    vTaskStartScheduler();\n"
                   "}\n");
    shell_result run = shell_run("$T/app");
    ck_assert_str_eq(run.out, "3");
    assert_contains(run.err, "Ran for 5 ms");
}
END_TEST

START_TEST(freertos_calls_its_hooks)
{
    write_config("FreeRTOSConfig.h", "#define configTICK_RATE_HZ 1000\n"
                                     "#define configUSE_TICK_HOOK 1\n"
                                     "#define configUSE_IDLE_HOOK 1\n"
                                     "#define configUSE_MALLOC_FAILED_HOOK 1\n");
    build("freertos", "-I$T",
          FREERTOS "static SemaphoreHandle_t sem;\n"
                   "void vApplicationTickHook(void) {\n"
                   "    if (xTaskGetTickCountFromISR() % 3 == 0)\n"
                   "        xSemaphoreGiveFromISR(sem, NULL);\n"
                   "}\n"
                   "#include <unistd.h>\n"
                   "void vApplicationIdleHook(void) {\n"
                   "    usleep(900000 + PTHREAD_STACK_MIN);\n"
                   "    sleep(1000);\n"
                   "    if (xTaskGetTickCount() == 4 && uxTaskPriorityGet(NULL) == 0)\n"
                   "        printf(`%s=%ld `, pcTaskGetName(NULL), xSemaphoreGive(sem));\n"
                   "}\n"
                   "void vApplicationMallocFailedHook(void) { printf(`full `); }\n"
                   "static void task(void *unused) {\n"
                   "    while (xSemaphoreTake(sem, portMAX_DELAY))\n"
                   "        printf(`%u `, xTaskGetTickCount());\n"
                   "}\n"
                   "int main(void) {\n"
                   "    if (!pvPortMalloc(0) && !xSemaphoreCreateCounting(0, 0))\n"
                   "        sem = xSemaphoreCreateBinary();\n"
                   "    xTaskCreate(task, `task`, 100, NULL, 1, NULL);\n"
                   "    vTaskStartScheduler();\n"
                   "}\n");
    shell_result run = shell_run("SEMSIM_DURATION=7 SEMSIM_TRACE=$T/t.jsonl $T/app");
    ck_assert_str_eq(run.out, "full 3 IDLE=1 4 6 ");
    run = shell_run("cat $T/t.jsonl");
    assert_contains(run.out, "{\"t\":3000000,\"event\":\"give\",\"actor\":\"tick\"");
    assert_contains(run.out, "{\"t\":4000000,\"event\":\"give\",\"actor\":\"idle hook\"");
}
END_TEST

static const char static_program[] = FREERTOS
    "#include <event_groups.h>\n#include <timers.h>\n"
    "static StaticTask_t block;\nstatic StackType_t words[9];\n"
    "static int mistake;\n"
    "void vApplicationGetIdleTaskMemory(StaticTask_t **t, StackType_t **s, uint32_t *n) {\n"
    "    *t = &block, *s = words, *n = 9, printf(`idle `);\n"
    "}\n"
    "void vApplicationGetTimerTaskMemory(StaticTask_t **t, StackType_t **s, uint32_t *n) {\n"
    "    *t = &block, *s = mistake == 'm' ? NULL : words, *n = 9, printf(`timer `);\n"
    "}\n"
    "static void task(void *sem) {\n"
    "#line 70\n"
    "    configASSERT(mistake != 'a');\n"
    "    printf(`%lu %lu`, uxTaskGetNumberOfTasks(), uxQueueGetQueueLength(sem));\n"
    "    vTaskDelete(NULL);\n"
    "}\n"
    "int main(int count, char **arguments) {\n"
    "    static StaticTask_t own;\n"
    "    mistake = *arguments[count - 1];\n"
    "    for (int i = 0; i <= (mistake == 'r'); i++)\n"
    "        xTaskCreateStatic(task, `task`, 9, xSemaphoreCreateCounting(5, 1), 1, words, &own);\n"
    "    vTaskStartScheduler();\n"
    "}\n";

START_TEST(a_board_config_with_static_memory_and_its_own_assertion_is_honoured)
{
    write_config("FreeRTOSConfig.h",
                 "#define configTICK_RATE_HZ 1000\n#define configUSE_TIMERS 1\n"
                 "#define configSUPPORT_STATIC_ALLOCATION 1\n"
                 "#define configASSERT(x) if (!(x)) { taskDISABLE_INTERRUPTS(); for (;;); }\n");
    build("freertos", "-I$T -Wmissing-prototypes -Werror", static_program);
    ck_assert_str_eq(shell_run("$T/app fine").out, "idle timer 3 5");
    assert_contains(shell_run("COLUMNS=500 $T/app memory").err, "TimerTaskMemory must supply");
    assert_contains(shell_run("COLUMNS=500 $T/app reuse").err, "StaticTask_t cannot be reused");
    assert_contains(shell_run("COLUMNS=500 SEMSIM_WATCHDOG=100ms $T/app assert").err,
                    "app.c:70 and then spun");
}
END_TEST

START_TEST(with_no_config_the_optional_calls_are_marked_as_included)
{
    shell_result built =
        try_to_build("freertos", "-Wundef -Werror -DtraceTASK_SWITCHED_IN=",
                     FREERTOS "#if INCLUDE_vTaskDelete && !configCHECK_FOR_STACK_OVERFLOW\n"
                              "int main(void) { return 0; }\n#endif\n");
    assert_status(built, 0);
    assert_contains(built.err, "never runs the trace macros");
}
END_TEST

START_TEST(zephyr_converts_time_down_up_and_to_the_nearest)
{
    build("zephyr", "-Wall -Wextra -Werror -DCONFIG_SYS_CLOCK_TICKS_PER_SEC=100",
          "#include <zephyr/device.h>\n#include <zephyr/sys/time_units.h>\n"
          "int main(void) {\n"
          "    for (int ms = 14; ms <= 15; ms++)\n"
          "        printk(`%u%u%u `, k_ms_to_ticks_floor32(ms), k_ms_to_ticks_near32(ms),\n"
          "               k_ms_to_ticks_ceil32(ms));\n"
          "    printk(`%u %u`, k_ticks_to_ns_ceil32(3), k_ms_to_cyc_floor32(2));\n"
          "}\n");
    ck_assert_str_eq(shell_run("$T/app").out, "112 122 30000000 2000");
}
END_TEST

START_TEST(zephyr_starts_its_defined_threads_by_name_and_needs_no_main)
{
    build("zephyr", "-Wall -Wextra -Werror -DCONFIG_SYS_CLOCK_TICKS_PER_SEC=100",
          ZEPHYR "extern const k_tid_t told;\n"
                 "static void say(void *word, void *p2, void *p3) {\n"
                 "    ARG_UNUSED(p2);\n"
                 "    printk(`%s@%lld `, word, k_uptime_get());\n"
                 "    if (POINTER_TO_INT(p3))\n"
                 "        k_thread_start(told);\n"
                 "}\n"
                 "K_THREAD_DEFINE(b, 512, say, `b`, NULL, NULL, 7, 0, 0);\n"
                 "K_THREAD_DEFINE(a, 512, say, `a`, NULL, NULL, 7, 0, 0);\n"
                 "K_THREAD_DEFINE(late, 512, say, `late`, NULL, 1, -1, 0, 15);\n"
                 "K_THREAD_DEFINE(told, 512, say, `told`, NULL, NULL, 7, 0, SYS_FOREVER_MS);\n");
    shell_result run = shell_run("$T/app");
    ck_assert_str_eq(run.out, "a@0 b@0 late@30 told@30 ");
    assert_lacks(run.err, "main");
}
END_TEST

START_TEST(zephyr_runs_init_functions_then_urgent_threads_then_main)
{
    build("zephyr", "",
          "#include <zephyr/init.h>\n#include <zephyr/logging/log.h>\n"
          "#include <zephyr/random/random.h>\n"
          "LOG_MODULE_REGISTER(app);\n"
          "static int later(void) { return printk(`later `), 0; }\n"
          "static int sooner(void) { return printk(`sooner `), 0; }\n"
          "SYS_INIT(later, APPLICATION, 0);\n"
          "SYS_INIT(sooner, POST_KERNEL, 99);\n"
          "static void urgent(void) { printk(`urgent\\n`); }\n"
          "K_THREAD_DEFINE(thread, 512, urgent, NULL, NULL, NULL, -1, 0, 0);\n"
          "int main(void) {\n"
          "    k_busy_wait(61002003);\n"
          "    LOG_DBG(`unseen`);\n"
          "    LOG_WRN(`%u`, sys_rand32_get());\n"
          "}\n");
    ck_assert_str_eq(shell_run("$T/app").out,
                     "sooner later urgent\n[00:01:01.002,003] <wrn> app: 335903614\n");
}
END_TEST

#define COMMAND                                                                                    \
    RTTHREAD "static void greet(int argc, char **argv) {\n"                                        \
             "    rt_kprintf(`%s at %d`, argv[argc - 1], rt_thread_self()->current_priority);\n"   \
             "}\n"                                                                                 \
             "MSH_CMD_EXPORT(greet, say hello to someone);\n"

START_TEST(rtthread_runs_the_only_command_of_a_program_with_no_main)
{
    build("rtthread", "-Wall -Wextra -Werror", COMMAND);
    assert_contains(shell_run("$T/app").out, "greet at 20");
    build("rtthread", "-DSEMSIM_COMMAND=hi",
          "#include <board.h>\n#include <shell.h>\n" COMMAND
          "MSH_CMD_EXPORT_ALIAS(greet, hi, same)\n");
    assert_contains(shell_run("$T/app").out, "hi at 20");
}
END_TEST

START_TEST(rtthread_runs_init_functions_then_main_then_the_named_command)
{
    write_config("rtconfig.h",
                 "#define RT_TICK_PER_SECOND 100\n#define RT_THREAD_PRIORITY_MAX 8\n");
    build("rtthread", "-I$T",
          COMMAND "MSH_CMD_EXPORT_ALIAS(greet, hi, the same)\n"
                  "static int set_up(void) { return rt_kprintf(`init `); }\n"
                  "INIT_APP_EXPORT(set_up);\n"
                  "int main(void) { rt_kprintf(`%d `, rt_tick_from_millisecond(11)); }\n");
    ck_assert_str_eq(shell_run("$T/app").out, "init 2 ");
    assert_contains(shell_run("$T/app").err, "no shell command runs");
    ck_assert_str_eq(shell_run("$T/app hi there").out, "init 2 there at 5");
    shell_result run = shell_run("SEMSIM_TRACE=$T/t.jsonl $T/app hello");
    assert_status(run, 2);
    assert_contains(run.err, "semsim: name a command to run");
    assert_contains(run.err, "NAME: greet hi\n");
    assert_lacks(shell_run("ls -A $T").out, "jsonl");
}
END_TEST

START_TEST(rtthread_logs_down_to_the_chosen_level)
{
    build("rtthread", "-Wall -Wextra -Werror",
          "#define DBG_TAG `app`\n#define DBG_LVL DBG_INFO\n#include <rtdbg.h>\n"
          "int main(void) { LOG_D(`unseen`); LOG_I(`up`); LOG_E(`code %d`, 7); }\n");
    ck_assert_str_eq(shell_run("$T/app").out, "[I/app] up\n[E/app] code 7\n");
}
END_TEST

START_TEST(a_program_with_nothing_to_run_says_so)
{
    build(apis[_i], "", _i == 1 ? ZEPHYR : RTTHREAD);
    shell_result run = shell_run("$T/app");
    assert_status(run, 2);
    assert_contains(run.err, "semsim: the program has n");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("C programs: building");
    TCase *tests = suite_case(suite, "building");
    tcase_add_loop_test(tests, every_header_compiles_cleanly_in_every_standard, 0, 3);
    tcase_add_loop_test(tests, a_library_defines_only_its_api, 0, 3);
    tcase_add_test(tests, a_program_can_use_our_names_and_those_of_posix);
    tcase_add_test(tests, a_program_can_have_its_own_sanitizer);
    tcase_add_loop_test(tests, what_is_not_offered_does_not_build, 0, 8);
    tcase_add_loop_test(tests, freertos_config_sets_the_tick_the_slicing_and_who_is_first, 0, 2);
    tcase_add_test(tests, a_config_is_found_in_the_working_folder_and_missed_aloud_elsewhere);
    tcase_add_test(tests, without_preemption_a_task_runs_until_it_yields);
    tcase_add_test(tests, a_tick_count_has_the_configured_width);
    tcase_add_test(tests, freertos_calls_its_hooks);
    tcase_add_test(tests, a_board_config_with_static_memory_and_its_own_assertion_is_honoured);
    tcase_add_test(tests, with_no_config_the_optional_calls_are_marked_as_included);
    tcase_add_test(tests, zephyr_converts_time_down_up_and_to_the_nearest);
    tcase_add_test(tests, zephyr_starts_its_defined_threads_by_name_and_needs_no_main);
    tcase_add_test(tests, zephyr_runs_init_functions_then_urgent_threads_then_main);
    tcase_add_test(tests, rtthread_runs_the_only_command_of_a_program_with_no_main);
    tcase_add_test(tests, rtthread_runs_init_functions_then_main_then_the_named_command);
    tcase_add_test(tests, rtthread_logs_down_to_the_chosen_level);
    tcase_add_loop_test(tests, a_program_with_nothing_to_run_says_so, 1, 3);
    return suite;
}
