// Sketches, ESP-IDF projects and the wrappers' labs, under `semsim run`.
#include "sim/source/program/apis.h"
#include "sim/support/memory.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <stdlib.h>

#define RUN "XDG_CACHE_HOME=$T/cache COLUMNS=300 semsim run "

// In a source, ` stands for ".
static void write_source(const char *name, const char *source)
{
    char *copy = memory_copy_text(source);
    for (char *at = strchr(copy, '`'); at; at = strchr(at, '`'))
        *at = '"';
    scratch_write(name, copy, strlen(copy));
    free(copy);
}

static const struct {
    const char *sketch, *becomes;
} rewrites[] = {
    {"void a() { b(1); }\nstatic int b(int x /* ) */,\n  int *y) {}",
     "static int b(int x , int *y); void a() { b(1); }\nstatic"},
    {"struct P {};\nauto f = b;\nvoid b(P p) {}", "struct P {};\nvoid b(P p); auto f = b;"},
    {"#define GO b()\nvoid a() { GO; }\nvoid b() {}", "\nvoid b(); void a() { GO; }"},
    {"void a() { b(); }\ntemplate <class T> T b(T t) {}", "template <class T> T b(T t); void a()"},
    {"long time, x = index;", "#define time time_\n#line"},
    {"void loop() { /* } */ }", "semsim_arduino_loop_is_empty"},
    {"\nvoid a() { b(); }\n#if 1\n#endif\n# ifdef X // x\n#else\nvoid b(T t) {}\n#endif",
     "\n#ifdef X\n#else\nvoid b(T t); \n#endif\n#line 2\nvoid a()"},
    {"#if 1\nvoid a() { b(); }\n#endif\n#if 2\nvoid b() {}\n#endif", "#if 1\nvoid b(); void a()"},
    // The rest stay as they are.
    {"void a() { puts(\"b\\\"}\"); f('}', R\"x(b)\")x\"); } // b\nvoid b() {}", NULL},
    {"class L { void b() {} };\ntypedef struct { int c; } M;\nvoid b(L l) {}\nM c() {}", NULL},
    {"static void b();\nvoid b() {}", NULL},
    {"void a() { b(); }\nvoid b(int x = 1) {}", NULL},
    {"void a() { b(); ISR; }\nvoid P::b() {}\nISR(vector) {}", NULL},
    {"void a() { b(); } } ) /* void b() {}", NULL},
    {"", NULL},
};

START_TEST(a_sketch_gets_the_prototypes_that_it_needs)
{
    text out = {0}, same = {0};
    sketch_rewrite("a.ino", rewrites[_i].sketch, &out);
    text_printf(&same, "#include <Arduino.h>\n#line 1 \"a.ino\"\n%s", rewrites[_i].sketch);
    if (rewrites[_i].becomes)
        assert_contains(out.chars, rewrites[_i].becomes);
    else
        ck_assert_str_eq(out.chars, same.chars);
    text_free(&out);
    text_free(&same);
}
END_TEST

START_TEST(a_sketch_has_its_tabs_string_and_serial)
{
    write_source("app/app.ino", "#include <semsim_inputs.h>\n"
                                "const int LED_BUILTIN = 5;\n"
                                "void setup() {\n"
                                "    semsim_send_serial(`x-12,3.5 on \\n`, 0);\n"
                                "    pinMode(LED_BUILTIN, OUTPUT);\n"
                                "    digitalWrite(LED_BUILTIN, HIGH);\n"
                                "    show((void *)255);\n"
                                "    ESP.restart();\n"
                                "}\n"
                                "void loop() {}\n");
    write_source(
        "app/tab.ino",
        "void show(void *number) {\n"
        "    Serial.println((int)number, HEX);\n"
        "    Serial.println(Serial.parseInt());\n"
        "    Serial.println(Serial.parseFloat(), 1);\n"
        "    String word = Serial.readStringUntil('\\n');\n"
        "    word.trim();\n"
        "    word.replace(`n`, `ff`);\n"
        "    Serial.println(`is ` + word + ' ' + word.indexOf('f') + 0.5 + (word == `off`));\n"
        "    Serial.printf(`%ld %lld %s\\n`, (int32_t)-1, 1LL << 32, String(-1, HEX).c_str());\n"
        "}\n");
    shell_result run =
        shell_run(RUN "$T/app/app.ino --trace $T/t.jsonl && grep 'pin 5' $T/t.jsonl");
    assert_status(run, 0);
    assert_contains(run.out, "\"pin 5\"");
    assert_contains(run.err, "asked for a restart");
    assert_contains(run.out, "FF\n-12\n3.5\nis off 10.501\n-1 4294967296 ffffffff\n");
}
END_TEST

START_TEST(an_error_names_the_sketchs_own_line)
{
    write_source("a.ino", "#include <Arduino_FreeRTOS.h>\n"
                          "void setup() { later(); }\n"
                          "void later() {\n"
                          "    tone(portTICK_PERIOD_MS, 440);\n"
                          "}\n");
    shell_result run = shell_run(RUN "$T/a.ino");
    assert_status(run, 2);
    assert_contains(run.err, "a.ino:4:5: error");
    assert_lacks(run.err, "a.ino:2:");
}
END_TEST

START_TEST(an_espidf_project_has_its_sdkconfig_logs_and_one_core)
{
    write_source("sdkconfig",
                 "# CONFIG_X is not set\r\nCONFIG_FREERTOS_HZ=1000\r\nCONFIG_WHO=`me`\n");
    write_source("main/app.c", "#include `esp_log.h`\n"
                               "static void task(void *none) { vTaskDelete(none); }\n"
                               "void app_main(void) {\n"
                               "    xTaskCreatePinnedToCore(task, `a`, 999, 0, 2, 0, 1);\n"
                               "    xTaskCreatePinnedToCore(task, `b`, 999, 0, 2, 0, 0);\n"
                               "    vTaskDelay(3);\n"
                               "    ESP_LOGI(`t`, `%s 100%% %ld`, CONFIG_WHO, (int32_t)-2);\n"
                               "    ESP_LOGD(`t`, `hidden`);\n"
                               "    esp_log_level_set(`*`, ESP_LOG_WARN);\n"
                               "    esp_log_level_set(`u`, ESP_LOG_INFO);\n"
                               "    ESP_LOGI(`t`, `hidden`);\n"
                               "    ESP_LOGI(`u`, `shown`);\n"
                               "    esp_rom_printf(`%d\\n`, 7);\n"
                               "}\n");
    shell_result run = shell_run(RUN "$T/main/app.c");
    assert_contains(run.out, "I (3) t: me 100% -2\nI (3) u: shown\n7\n");
    assert_contains(run.err, "\"b\" is pinned to core 0 and \"a\" to core 1");
}
END_TEST

START_TEST(the_labs_show_what_they_say)
{
    assert_contains(shell_run("$BUILD/scenarios/firmware/cmsis_deadlock").err, "Deadlock at 4 ms");
    shell_result button = shell_run("$BUILD/scenarios/firmware/espidf_button");
    ck_assert_str_eq(button.out, "I (20) light: on at 20 ms\n");
    assert_contains(button.err, "did not yield");
    assert_contains(shell_run(RUN "scenarios/firmware/arduino_serial.ino").out, ": outdoor");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("C programs: wrappers");
    TCase *tests = suite_case(suite, "wrappers");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, a_sketch_gets_the_prototypes_that_it_needs, 0, COUNT_OF(rewrites));
    tcase_add_test(tests, a_sketch_has_its_tabs_string_and_serial);
    tcase_add_test(tests, an_error_names_the_sketchs_own_line);
    tcase_add_test(tests, an_espidf_project_has_its_sdkconfig_logs_and_one_core);
    tcase_add_test(tests, the_labs_show_what_they_say);
    return suite;
}
