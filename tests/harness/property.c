#include "tests/harness/property.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>

// The scenario goes to standard error, since it would overflow a message of libcheck's.
void property_fail(const trial *tried, const char *claim, int64_t at_ns)
{
    fputs(text_chars(&tried->json), stderr);
    ck_abort_msg("seed %llu, at %s, scenario above: %s", (unsigned long long)tried->seed,
                 TIME_TEXT(at_ns), claim);
    abort();
}

void property_try(generate_options options, uint64_t seeds, void (*property)(const trial *))
{
    trial tried = {.engine = runner_new()};
    for (seeds = generate_seed_count(seeds); tried.seed < seeds; tried.seed++) {
        generate_scenario(&tried.json, tried.seed, options);
        diagnostics problems = {0};
        scenario *plan =
            scenario_load(tried.json.chars, tried.json.length, "seed.json", NULL, &problems);
        for (size_t index = 0; index < problems.list.count; index++)
            if (problems.list.items[index].is_error)
                property_fail(&tried, problems.list.items[index].message, 0);
        diagnostics_free(&problems);
        tried.plan = plan;
        property(&tried);
        scenario_free(plan);
    }
    runner_free(tried.engine);
    text_free(&tried.json);
}

void property_try_variant(int variant, uint64_t seeds, void (*property)(const trial *))
{
    generate_options options = generate_variant(variant);
    property_try(options, seeds, property);
    options.is_crowded = true;
    property_try(options, seeds / 25, property);
}
