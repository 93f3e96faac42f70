#include "sim/trace/words.h"
#include "tests/harness/generate.h"
#include "tests/harness/recordings.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"
#include "tests/target/emulator.h"
#include "tests/target/twin.h"

#include <stdio.h>

// Each program must really show what it is named for.
static const struct {
    const char *name;
    event_kind shows;
    const char *by;
} programs[] = {
    {"inversion", EVENT_BLOCK, "high"},
    {"inheritance", EVENT_PRIORITY, "low"},
    {"timeout", EVENT_TIMEOUT, "high"},
    {"give-from-interrupt", EVENT_GIVE, "uart"},
};

static captured simulate(const char *program, const scenario_overrides *overrides)
{
    char path[100];
    snprintf(path, sizeof path, "tests/target/programs/%s.json", program);
    return captured_file(path, overrides);
}

static captured simulate_on(const char *program, int kernel_index)
{
    return simulate(program,
                    &(scenario_overrides){.kernel = kernel_traits_at((size_t)kernel_index)});
}

static size_t assert_same_on_target(const captured *run, const char *name)
{
    twin_verdict verdict = twin_compare(run, source_scenario(run->from), "interpreter");
    ck_assert_msg(!*verdict.difference, "%s on %s: %s", name, run->decls->kernel->name,
                  verdict.difference);
    return verdict.agreed;
}

static void show_same(const char *title, const char *variant, size_t event_count)
{
    printf("%-24s %-17s %5zu events, all in the simulator's order\n", title, variant, event_count);
    fflush(stdout);
}

static void show_many(size_t scenario_count, const char *origin, const char *variant,
                      size_t event_count)
{
    ck_assert_uint_gt(event_count, 0);
    char title[100];
    snprintf(title, sizeof title, "%zu %s scenarios", scenario_count, origin);
    show_same(title, variant, event_count);
}

START_TEST(a_program_has_the_order_of_the_simulator)
{
    int index = _i / KERNEL_COUNT;
    const char *name = programs[index].name;
    captured run = simulate_on(name, _i % KERNEL_COUNT);
    ck_assert_uint_gt(captured_count(&run, programs[index].shows, programs[index].by), 0);
    show_same(name, run.decls->kernel->name, assert_same_on_target(&run, name));
    captured_free(&run);
}
END_TEST

// Only the scenario of a recording is used: what must happen comes from the simulator.
static size_t assert_recording_same_on_target(const recording *recorded)
{
    char *json = cJSON_PrintUnformatted(cJSON_GetObjectItem(recorded->all, "scenario"));
    captured run = captured_file(scratch_write("scenario.json", json, strlen(json)), NULL);
    size_t agreed = assert_same_on_target(&run, recorded->name);
    captured_free(&run);
    cJSON_free(json);
    return agreed;
}

START_TEST(every_recorded_scenario_has_the_order_of_the_simulator)
{
    const char *kernel_name = kernel_traits_at((size_t)_i)->name;
    recordings cases = recordings_read();
    size_t scenario_count = 0, event_count = 0;
    for (size_t index = 0; index < cases.count; index++) {
        if (strncmp(cases.items[index].name, kernel_name, strlen(kernel_name)) != 0)
            continue;
        event_count += assert_recording_same_on_target(&cases.items[index]);
        scenario_count++;
    }
    recordings_free(&cases);
    show_many(scenario_count, "recorded", kernel_name, event_count);
}
END_TEST

// These add faults, and every protocol. Only the simulator can stop a loop that takes no time.
START_TEST(generated_scenarios_have_the_order_of_the_simulator)
{
    generate_options options = generate_variant(_i);
    size_t scenario_count = 0, event_count = 0;
    text json = {0};
    for (uint64_t seed = 0; seed < generate_seed_count(20); seed++) {
        generate_scenario(&json, seed, options);
        captured run = captured_text(text_chars(&json), NULL);
        if (!run.decls->fault_rule || strcmp(run.decls->fault_rule, "zero_time_loop") != 0) {
            event_count += assert_same_on_target(&run, text_chars(&json));
            scenario_count++;
        }
        captured_free(&run);
    }
    text_free(&json);
    show_many(scenario_count, "generated",
              options.kernel->has_protocols ? protocol_words[options.protocol]
                                            : options.kernel->name,
              event_count);
}
END_TEST

// It stops early, since a kernel whose switch was dropped may go on to crash.
START_TEST(a_port_that_drops_a_switch_is_caught)
{
    scenario_overrides overrides = {.kernel = kernel_traits_at((size_t)_i), .duration = "1ms"};
    captured run = simulate("give-from-interrupt", &overrides);
    twin_verdict verdict = twin_compare(&run, source_scenario(run.from), "interpreter_broken");
    printf("%-24s %-9s %s\n", "switch broken on purpose", run.decls->kernel->name,
           verdict.difference);
    fflush(stdout);
    assert_contains(verdict.difference, "simulator  at 750 us: run reader");
    captured_free(&run);
}
END_TEST

START_TEST(another_behaviour_on_the_target_is_caught)
{
    captured run = simulate_on("timeout", _i);
    captured other = simulate_on("timeout", (_i + 1) % KERNEL_COUNT);
    twin_verdict verdict = twin_compare(&run, source_scenario(other.from), "interpreter");
    assert_contains(verdict.difference, "differs");
    captured_free(&run);
    captured_free(&other);
}
END_TEST

START_TEST(the_example_prints_its_samples)
{
    ck_assert_str_eq(emulator_run("example", "", 0, NULL), "sample\nsample\nsample\n");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("order of events on a Cortex-M3");
    TCase *tests = suite_case(suite, "programs");
    tcase_add_loop_test(tests, a_program_has_the_order_of_the_simulator, 0,
                        COUNT_OF(programs) * KERNEL_COUNT);
    tcase_add_test(tests, the_example_prints_its_samples);
    tests = suite_case(suite, "recordings");
    tcase_add_loop_test(tests, every_recorded_scenario_has_the_order_of_the_simulator, 0,
                        KERNEL_COUNT);
    tests = suite_case(suite, "generated");
    tcase_add_loop_test(tests, generated_scenarios_have_the_order_of_the_simulator, 0,
                        GENERATE_VARIANTS);
    tests = suite_case(suite, "broken");
    tcase_add_loop_test(tests, a_port_that_drops_a_switch_is_caught, 0, KERNEL_COUNT);
    tcase_add_loop_test(tests, another_behaviour_on_the_target_is_caught, 0, KERNEL_COUNT);
    return suite;
}
