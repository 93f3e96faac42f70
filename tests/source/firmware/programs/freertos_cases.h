// A case runs in the task "test" at priority 2, or in main if its name begins with "main_".
#ifndef TESTS_SOURCE_FIRMWARE_PROGRAMS_FREERTOS_CASES_H
#define TESTS_SOURCE_FIRMWARE_PROGRAMS_FREERTOS_CASES_H

#include "cases.h"

#include <semphr.h>

typedef void job(void);

static SemaphoreHandle_t sem;

static void run_job(void *function)
{
    ((job *)function)();
    vTaskDelete(NULL);
}

static inline TaskHandle_t spawn(const char *name, UBaseType_t priority, job *function)
{
    TaskHandle_t task = NULL;
    EXPECT_IS(xTaskCreate(run_job, name, 128, (void *)function, priority, &task), pdPASS);
    return task;
}

static inline void note_name(void)
{
    note("%s", pcTaskGetName(NULL));
}

static inline void take_for_5(void)
{
    note("%s=%ld", pcTaskGetName(NULL), xSemaphoreTake(sem, 5));
}

static inline void take_for_ever(void)
{
    note("%s=%ld", pcTaskGetName(NULL), xSemaphoreTake(sem, portMAX_DELAY));
}

static void run_test(void *chosen)
{
    run_case(chosen);
}

int main(int count, char **arguments)
{
    const test_case *chosen = choose_case(count, arguments);
    if (strncmp(chosen->name, "main_", 5) == 0)
        run_case(chosen);
    xTaskCreate(run_test, "test", 128, (void *)chosen, 2, NULL);
    vTaskStartScheduler();
}

#endif
