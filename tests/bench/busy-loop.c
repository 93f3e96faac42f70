// A task that only counts: the most hooks for each simulated second.
#include "FreeRTOS.h"
#include "task.h"

static volatile unsigned long spins;

static void count(void *unused)
{
    (void)unused;
    for (;;)
        spins++;
}

int main(void)
{
    xTaskCreate(count, "count", 256, NULL, 1, NULL);
    vTaskStartScheduler();
}
