// Why a lock at all. Two tasks count the visitors at two doors, in one variable.
//
// 1. Each door lets in 100,000. What does the program print? Then run it:
//        semsim run freertos_why_a_lock.c
// 2. `visitors++` is a read, an addition and a write. Where must the tick come to lose a count, and
//    why are thousands lost at once?
// 3. Run it with a mutex around that line. What does the right answer cost?
//        semsim run freertos_why_a_lock.c -- -DUSE_MUTEX=1
#include "FreeRTOS.h"
#include "semphr.h"
#include "task.h"

#include <stdio.h>

#ifndef USE_MUTEX
#define USE_MUTEX 0
#endif
#ifndef GUESTS
#define GUESTS 100000
#endif

static volatile int visitors;
static SemaphoreHandle_t lock, closed;

static void door(void *unused)
{
    (void)unused;
    for (int count = 0; count < GUESTS; count++) {
        if (USE_MUTEX)
            xSemaphoreTake(lock, portMAX_DELAY);
        visitors++;
        if (USE_MUTEX)
            xSemaphoreGive(lock);
    }
    xSemaphoreGive(closed);
    vTaskDelete(NULL);
}

static void office(void *unused)
{
    (void)unused;
    xSemaphoreTake(closed, portMAX_DELAY);
    xSemaphoreTake(closed, portMAX_DELAY);
    printf("%d visitors\n", visitors);
    vTaskDelete(NULL);
}

int main(void)
{
    lock = xSemaphoreCreateMutex();
    closed = xSemaphoreCreateCounting(2, 0);
    xTaskCreate(door, "north", 256, NULL, 1, NULL);
    xTaskCreate(door, "south", 256, NULL, 1, NULL);
    xTaskCreate(office, "office", 256, NULL, 2, NULL);
    vTaskStartScheduler();
    return 1;
}
