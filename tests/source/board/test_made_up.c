// Made-up files from boards, with the faults that real ones have.
#include "sim/analysis/analysis.h"
#include "tests/harness/captured.h"
#include "tests/harness/packets.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#define TASKS "9(1,1,'low') 9(2,2,'medium') 9(3,3,'high') "
#define FREERTOS PACKETS_START "14('O=FreeRTOS,I#15=SysTick') "
#define ZEPHYR PACKETS_START "14('O=Zephyr') 9(1,7,'low') 9(2,5,'medium') 9(3,3,'high') "
#define RTTHREAD PACKETS_START "14('O=RT-Thread') 9(1,7,'low') 9(2,5,'medium') 9(3,3,'high') "
#define SHORT FREERTOS TASKS "4(1) +2000 17 "
#define LONG FREERTOS TASKS "4(2) +5000 17 "
#define TICK "+15900 2(15) +100 3 "
#define TICKS TICK TICK TICK TICK TICK TICK TICK

// FreeRTOS 11: low takes the binary semaphore 9, and high waits for it from 2 ms.
#define HIGH_WAITS FREERTOS TASKS "4(1) 165(9,-1) 28(165,1) +2000 6(3) 4(3) 165(9,-1) 225 4(1) "
#define HIGH_GETS_IT "161(9,0) 6(3) 4(3) 28(165,1) +1000 161(9,0) 28(161,1) 197(1) 7(3,4) 4(1) "

static const char *saved(text *bytes)
{
    const char *path = scratch_write("file", bytes->chars, bytes->length);
    text_free(bytes);
    return path;
}

static const char *sysview(const char *header, const char *script)
{
    text bytes = {0};
    text_add(&bytes, header);
    packets_add_sysview(&bytes, script);
    return saved(&bytes);
}

static const struct {
    const char *script, *options;
    int status;
    const char *err, *out;
} messes[] = {
    {SHORT LONG SHORT, "", 0, "3 recordings (1: 2 ms, 2: 5 ms, 3: 2 ms)", "for 5 ms"},
    {SHORT LONG, "--recording 1", 0, "", "for 2 ms"},
    {SHORT LONG, "--recording 3", 2, "no recording 3: this file holds 2", ""},
    {"!200 !7 " SHORT, "", 0, "starts inside a packet", "for 2 ms"},
    {SHORT "!4 !129", "", 0, "cut off inside a packet", "for 2 ms"},
    {SHORT "!255 !255 !255 !7 +9000 17", "", 0, "raw memory", "for 2 ms"},
    {SHORT "11 +9000 17", "", 0, "raw memory", "for 2 ms"},
    {"!133 4(1) " TICKS TICKS, "", 0, "16000000 Hz is assumed", "for 14 ms"},
    {"4(1) " TICKS TICKS, "--clock 8MHz", 0, "start of this recording is missing", "for 28 ms"},
    {SHORT, "--clock fast", 2, "--clock must be a rate", ""},
    {FREERTOS TASKS "4(1) 4(2)", "", 0, "clock never ran", "no time, load or inversion"},
    {SHORT "9(4,1,'caf\xe9s')", "", 0, "not UTF-8", "caf\\"},
    {FREERTOS "4(16) +10 6(17) 4(17) +10 17", "", 0, "no names", "task@11        ~2"},
    {FREERTOS "9(1,1,'twin') 9(2,1,'twin') +1 17", "", 0, "", "twin#2"},
    {FREERTOS TASKS TICKS, "", 0, "", "No task switch was recorded"},
    {SHORT "9(4,0,'IDLE1')", "", 0, "", "one core of several"},
    {SHORT, "--core 1", 2, "holds one core", ""},
    {SHORT, "--kernel zephyr", 2, "needs the scenario", ""},
    {SHORT, "--trace $T/file", 2, "file", ""},
    {PACKETS_START "14('O=embOS') +1 17", "", 2, "a kernel that semsim does not know", ""},
    {HIGH_WAITS "+9000 1(40) 4(2) +1 17", "", 0, "lost 1 time, first at 2 ms",
     "For 9 ms it is not known"},
    {SHORT, "--strict", 0, "only what the recording shows", ""},
};

START_TEST(a_mess_is_read_as_far_as_it_makes_sense)
{
    shell_result result = shell_run("COLUMNS=200 semsim run %s %s", sysview("", messes[_i].script),
                                    messes[_i].options);
    assert_status(result, messes[_i].status);
    assert_contains(result.err, messes[_i].err);
    assert_contains(result.out, messes[_i].out);
    ck_assert_msg(*messes[_i].err || !*result.err, "%s", result.err);
}
END_TEST

START_TEST(each_core_is_read_alone)
{
    text first = {0}, header = {0};
    packets_add_sysview(&first, SHORT);
    text_printf(&header, ";\r\n; Offset Core0\t0\r\n; Offset Core1 %zu\r\n;\r\n", first.length);
    const char *path = sysview(header.chars, SHORT LONG);
    text_free(&first);
    text_free(&header);
    assert_contains(shell_run("semsim run %s", path).err, "holds 2 cores; this is core 0");
    const char *out = shell_run("COLUMNS=200 semsim run %s --core 1", path).out;
    assert_contains(out, "for 5 ms");
    assert_contains(out, "What tasks do on another is left out");
    assert_contains(shell_run("semsim run %s --core 1 --json", path).out, "\"jobs\": 0");
}
END_TEST

START_TEST(other_formats_are_refused_with_advice)
{
    scratch_write("Trace.dump", "\0\0\x01\x02\x03\x04\x71\x72\x73\x74\xf1\xf2\xf3\xf4", 14);
    scratch_write("ctf/metadata", "/* CTF 1.8 */", 13);
    scratch_write("ctf/channel0_0", "\x01\x02", 2);
    assert_contains(shell_run("semsim run $T/Trace.dump").err, "TRC_RECORDER_MODE_STREAMING");
    assert_contains(shell_run("semsim explain $T/ctf").err, "CONFIG_SEGGER_SYSTEMVIEW=y");
    assert_contains(shell_run("semsim run $T/ctf/channel0_0").err, "a CTF trace");
    assert_contains(shell_run("semsim run example:inversion --core 0").err, "this is neither");
}
END_TEST

static const struct {
    const char *script;
    int64_t inversion_us, unbounded_us; // of high
    finding_kind grave;                 // the first error or warning, or FINDING_KIND_COUNT
} episodes[] = {
    {HIGH_WAITS "+1000 6(2) 4(2) +8000 197(1) 7(2,4) 4(1) " HIGH_GETS_IT, 9000, 8000,
     FINDING_UNBOUNDED_INVERSION},
    // No wait is carried across a gap, and no hold: high's second take finds no holder to blame.
    {HIGH_WAITS "+1000 2(15) 3 +500 1(9) 4(2) +8000 197(1) 7(2,4) 4(1) " HIGH_GETS_IT, 1000, 0,
     FINDING_SEMAPHORE_AS_LOCK},
    {ZEPHYR "4(1) 39(8,-1) 28(39,0) +10 1(0) 4(3) 39(9,-1) 28(39,0) 39(8,-1) 7(3,24) 4(1) 39(9,-1) "
            "7(1,24) 17 +9000 17",
     0, 0, FINDING_KIND_COUNT},
    // A deadlock that closes after a gap is still found.
    {ZEPHYR
     "4(1) 39(7,-1) 28(39,0) +10 1(0) 4(1) 39(8,-1) 28(39,0) +10 6(3) 4(3) 39(9,-1) 28(39,0) "
     "39(8,-1) 98(1,3) 7(3,24) 4(1) +500 39(9,-1) 7(1,24) 17 +9000 17",
     500, 0, FINDING_DEADLOCK},
    // The give, and the wake of high, may be among the lost packets.
    {ZEPHYR "4(3) 39(8,-1) 28(39,0) 42(9,-1) 7(3,24) 4(1) +10 1(5) 4(1) +90000 17", 0, 0,
     FINDING_KIND_COUNT},
    // The boost shows who took the mutex before the recording began.
    {ZEPHYR "4(1) +10 6(3) 4(3) 39(8,-1) 98(1,3) 7(3,24) 4(1) +10 6(2) +2990 38(8) 98(1,7) 6(3) "
            "4(3) 28(39,0) +10 38(8) 28(38,0)",
     3000, 0, FINDING_KIND_COUNT},
    // The time that a switch takes is no inversion, but a switch that is put off is.
    {FREERTOS TASKS "4(1) +900 2(15) +20 6(3) +20 18 +20 4(3) +10 17", 0, 0, FINDING_KIND_COUNT},
    {FREERTOS TASKS "4(1) +100 2(20) 6(3) 3 +900 2(15) 18 4(3) +10 17", 900, 0, FINDING_KIND_COUNT},
    // A task that waits for a queue is not ready, though FreeRTOS 10 does not say so.
    {FREERTOS TASKS "4(3) +10 4(1) +5000 90(9,77,0,0) 6(3) 4(3) 92(9,78,-1,0) +10 4(1) +50000 17",
     0, 0, FINDING_KIND_COUNT},
    // With no returns, a wait that timed out must not pass for a second token of the lock.
    {FREERTOS TASKS "4(1) 165(9,-1) +10 6(3) 4(3) 165(9,2) 225 7(3,4) 4(1) +2000 6(3) 4(3) 197(1) "
                    "7(3,4) 4(1) +10 161(9,0)",
     2000, 0, FINDING_SEMAPHORE_AS_LOCK},
    // An interrupt whose end is never recorded.
    {FREERTOS TASKS "4(1) 2(20) +10 2(20) 6(3) +10 3 +900 4(3) +10 17", 900, 0, FINDING_KIND_COUNT},
    // ESP-IDF with one core.
    {PACKETS_START "14('D=esp32c3,O=FreeRTOS') " TASKS
                   "4(1) 49(9,0,-1,0) +10 6(3) 4(3) +10 4(1) +1000 6(2) 4(2) +8000 34(5) 4(1) "
                   "53(9,0,0,0) 6(3) 4(3) 49(9,0,-1,0) 53(9,0,0,0)",
     9000, 8000, FINDING_UNBOUNDED_INVERSION},
    {RTTHREAD "4(1) 51('a') 52('a') +10 7(1,0) 6(3) 4(3) 51('b') 52('b') 51('a') 7(3,0) 7(3,0) "
              "4(1) +500 51('b') 7(1,0) 7(1,0) 17 +9000 17",
     500, 0, FINDING_DEADLOCK},
    // The same, until a wait turns out to have had a time limit.
    {RTTHREAD "4(1) 51('a') 52('a') +10 7(1,0) 6(3) 4(3) 51('b') 52('b') 51('a') 7(3,0) 7(3,0) "
              "4(1) +500 51('b') 7(1,0) 7(1,0) 17 +9000 6(3) 4(3) 53('b') 6(1) 7(3,0) 7(3,0) 4(1) "
              "52('b') 53('b') 53('a')",
     500, 0, FINDING_TIMEOUT_CYCLE},
    {FREERTOS TASKS "4(1) 165(8,-1) 254 28(165,1) +10 6(3) 4(3) 165(9,-1) 254 28(165,1) 165(8,-1) "
                    "246(1) 6(1) 225 4(1) +500 165(9,-1) 246(3) 225 17 +9000 17",
     500, 0, FINDING_DEADLOCK},
};

START_TEST(an_episode_is_judged_by_what_was_recorded)
{
    captured run = captured_file(sysview("", episodes[_i].script), NULL);
    const job_inversion *lost = &captured_actor(&run, "high")->worst_inversion;
    ck_assert_int_eq(lost->total_ns, episodes[_i].inversion_us * 1000);
    ck_assert_int_eq(lost->unbounded_ns, episodes[_i].unbounded_us * 1000);
    const finding_list *findings = findings_of(run.figures);
    bool has_grave =
        findings_count(findings) && findings_at(findings, 0)->severity != SEVERITY_NOTE;
    ck_assert_int_eq(has_grave ? findings_at(findings, 0)->kind : FINDING_KIND_COUNT,
                     episodes[_i].grave);
    captured_free(&run);
}
END_TEST

START_TEST(a_gap_ends_waits_holds_and_jobs_in_figures_and_exports)
{
    const char *path = sysview("", episodes[1].script);
    captured run = captured_file(path, NULL);
    ck_assert_int_eq(captured_semaphore(&run, "sem@9")->longest_wait_ns, 1000000);
    ck_assert_int_eq(captured_semaphore(&run, "sem@9")->longest_hold_ns, 3000000);
    ck_assert_int_eq(captured_actor(&run, "high")->worst_response_ns, 1000000);
    ck_assert_int_eq(run.figures->unknown_ns, 500000);
    captured_free(&run);
    assert_contains(shell_run("semsim export %s --format perfetto | grep 'waiting for'", path).out,
                    "\"dur\":1000,");
}
END_TEST

// Longer than the reader's buffer and its queue of facts.
START_TEST(a_long_recording_is_read_whole)
{
    text bytes = {0};
    packets_add_sysview(&bytes, FREERTOS TASKS "4(1)");
    for (int round = 0; round < 6000; round++)
        packets_add_sysview(&bytes, "92(9,0,-1,1) +10 6(3) 4(3) +10 4(1) +300 90(9,0,0,0) 6(3) "
                                    "4(3) 92(9,0,-1,1) +10 90(9,0,0,0) 35(1) 7(3,4) 4(1)");
    captured run = captured_file(saved(&bytes), NULL);
    ck_assert_int_eq(captured_actor(&run, "high")->inverted.count, 6000);
    ck_assert_int_eq(captured_actor(&run, "low")->cpu_ns, 6000 * INT64_C(310000));
    captured_free(&run);
}
END_TEST

START_TEST(a_percepio_stream_wraps_loses_events_and_marks_interrupts)
{
    text bytes = {0};
    percepio_clock clock = {.sequence = 65533, .time = UINT32_MAX - 50};
    packets_begin_percepio(&bytes, (const uint32_t[]){10, 13, 14}[_i], 1);
    packets_add_percepio(
        &bytes, &clock, "3(1,'low') 7(5,2,'uart') 0x37(1,1) +100 0x33(5) +30 0x37(1) +100 0x31(1)");
    clock.sequence += 3;
    packets_add_percepio(&bytes, &clock, "+700 0x37(1,1) +100 0x31(2)");
    captured run = captured_file(saved(&bytes), NULL);
    ck_assert_int_eq(run.figures->gaps, 1);
    ck_assert_int_eq(run.figures->unknown_ns, 700000);
    ck_assert_int_eq(captured_actor(&run, "low")->cpu_ns, 300000);
    ck_assert_int_eq(captured_actor(&run, "uart")->cpu_ns, 30000);
    captured_free(&run);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("made-up boards");
    TCase *tests = suite_case(suite, "made-up boards");
    tcase_add_loop_test(tests, a_mess_is_read_as_far_as_it_makes_sense, 0, COUNT_OF(messes));
    tcase_add_test(tests, each_core_is_read_alone);
    tcase_add_test(tests, other_formats_are_refused_with_advice);
    tcase_add_loop_test(tests, an_episode_is_judged_by_what_was_recorded, 0, COUNT_OF(episodes));
    tcase_add_test(tests, a_gap_ends_waits_holds_and_jobs_in_figures_and_exports);
    tcase_add_test(tests, a_long_recording_is_read_whole);
    tcase_add_loop_test(tests, a_percepio_stream_wraps_loses_events_and_marks_interrupts, 0, 3);
    return suite;
}
