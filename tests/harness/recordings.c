#include "tests/harness/recordings.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void read_kernel(recordings *cases, const char *kernel_name)
{
    char path[64];
    snprintf(path, sizeof path, "tests/recordings/%s.jsonl", kernel_name);
    FILE *file = fopen(path, "r");
    if (!file)
        return;
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, file) > 0;) {
        recording next = {.all = cJSON_Parse(line)};
        snprintf(next.name, sizeof next.name, "%s/%s", kernel_name,
                 cJSON_GetStringValue(cJSON_GetObjectItem(next.all, "name")));
        ARRAY_PUSH(*cases, next);
    }
    free(line);
    fclose(file);
}

recordings recordings_read(void)
{
    recordings cases = {0};
    for (size_t index = 0; index < KERNEL_COUNT; index++)
        read_kernel(&cases, kernel_traits_at(index)->name);
    return cases;
}

void recordings_free(recordings *cases)
{
    while (cases->count)
        cJSON_Delete(cases->items[--cases->count].all);
    free(cases->items);
}

scenario *recording_load(const recording *recorded, const scenario_overrides *overrides)
{
    char *json = cJSON_PrintUnformatted(cJSON_GetObjectItem(recorded->all, "scenario"));
    diagnostics problems = {0};
    scenario *plan = scenario_load(json, strlen(json), recorded->name, overrides, &problems);
    ck_assert_msg(plan, "%s: %s", recorded->name, problems.list.items[0].message);
    diagnostics_free(&problems);
    free(json);
    return plan;
}
