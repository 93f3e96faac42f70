// Scores `explore`, with no options, on planted bugs: score [COUNT [FIRST [RUNS]]]
// COUNT is for each family. A bug counts as found if the search's own witness of it replays.
#include "tests/bench/planted/plant.h"

#include "sim/tools/explore/exploration.h"
#include "sim/tools/explore/picks.h"
#include "sim/tools/explore/ranges.h"
#include "sim/tools/explore/witness.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    DEFAULT_COUNT = 10,
    TARGET_PERCENT = 95,
    TARGET_CPU_SECONDS = 20, // ten on two cores
};

typedef struct {
    int count, first;
    search_options options;
    int planted, found;
    double slowest_seconds;
} scoring;

static scenario *load(const text *json)
{
    diagnostics problems = {0};
    scenario *plan = scenario_load(json->chars, json->length, "planted", NULL, &problems);
    if (!plan) {
        fputs(json->chars, stderr);
        diagnostics_flush(&problems);
        exit(2);
    }
    diagnostics_free(&problems);
    return plan;
}

static bool shows(const text *json, finding_kind kind)
{
    scenario *plan = load(json);
    runner *machine = runner_new();
    const finding_list *findings = findings_of(runner_run(machine, plan, NULL));
    bool is_shown = findings_find(findings, kind, kind == FINDING_ENDS_HOLDING ? NONE : 0) != NULL;
    runner_free(machine);
    scenario_free(plan);
    return is_shown;
}

static bool explore_finds(const text *json, finding_kind kind, const search_options *options)
{
    scenario *plan = load(json);
    space grid = space_make(plan);
    if (!ranges_derive(&grid) || !picks_add_open(&grid))
        exit(2);
    exploration done;
    exploration_run(&done, &grid, options);
    bool is_found = false;
    text witness = {0};
    for (size_t i = 0; i < done.result.found.findings.count && !is_found; i++) {
        const flaw_tally *each = &done.result.found.findings.items[i];
        witness_write(&grid, each->nearest.point, &(scenario_overrides){0}, &witness);
        is_found = each->what.kind == kind && shows(&witness, kind);
    }
    text_free(&witness);
    exploration_free(&done);
    space_free(&grid);
    scenario_free(plan);
    return is_found;
}

static void score_one(scoring *self, bug_family family, int number)
{
    text json = {0};
    finding_kind kind = plant_bug(family, number, true, &json);
    bool is_reachable = shows(&json, kind);
    if (is_reachable)
        plant_bug(family, number, false, &json);
    if (!is_reachable || shows(&json, kind)) {
        fprintf(stderr, "%s%s of number %d: %s\n", json.chars, finding_keyword(kind), number,
                is_reachable ? "it needs no search" : "this witness does not show it");
        exit(2);
    }
    clock_t start = clock();
    bool is_found = explore_finds(&json, kind, &self->options);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    self->slowest_seconds = seconds > self->slowest_seconds ? seconds : self->slowest_seconds;
    self->planted++;
    self->found += is_found;
    if (!is_found)
        fprintf(stderr, "%s%s of number %d: not found\n", json.chars, finding_keyword(kind),
                number);
    text_free(&json);
}

static int argument(int count, char **arguments, int index, int otherwise)
{
    return index < count ? (int)strtol(arguments[index], NULL, 10) : otherwise;
}

int main(int count, char **arguments)
{
    static const char *const names[] = {"rings of 2 to 6 locks", "lost wake-ups",
                                        "replies that race a timeout", "misses of two interrupts"};
    scoring self = {.count = argument(count, arguments, 1, DEFAULT_COUNT),
                    .first = argument(count, arguments, 2, 0),
                    .options = {.budget = argument(count, arguments, 3, 0),
                                .seed = 1,
                                .part = {.index = 0, .count = 1},
                                .threads = 1}};
    for (bug_family family = 0; family < BUG_FAMILIES; family++) {
        int before = self.found;
        for (int i = 0; i < self.count; i++)
            score_one(&self, family, self.first + i);
        printf("explore: %-32s %d of %d\n", names[family], self.found - before, self.count);
        fflush(stdout);
    }
    bool is_met = 100 * self.found >= TARGET_PERCENT * self.planted &&
                  self.slowest_seconds < TARGET_CPU_SECONDS;
    printf("explore: found %d of %d, the slowest in %.1f s of CPU; target %d%%, under %d s: %s\n",
           self.found, self.planted, self.slowest_seconds, TARGET_PERCENT, TARGET_CPU_SECONDS,
           is_met ? "met" : "MISSED");
    return is_met ? 0 : 1;
}
