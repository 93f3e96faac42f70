// Firmware that knows nothing of semsim. Each BUG is one that a plain run misses.
#include <FreeRTOS.h>
#include <semphr.h>
#include <task.h>

#include <stdio.h>

enum {
    NO_BUG,
    TASKS_SHARE_A_TOTAL,
    ISR_SHARES_A_COUNT,
    TORN_READ,
    RING_OF_THREE,
};

#ifndef BUG
#define BUG NO_BUG
#endif

static SemaphoreHandle_t pulse, locks[3];
static volatile int total, pending, low_half, high_half;

void PULSE_IRQHandler(void);

void PULSE_IRQHandler(void)
{
    BaseType_t woken = pdFALSE;
    pending++;
    low_half++;
    high_half++;
    xSemaphoreGiveFromISR(pulse, &woken);
    portYIELD_FROM_ISR(woken);
}

static void add(int amount, int first)
{
    int second = (first + 1) % 3;
    int is_turned = second < first && BUG != RING_OF_THREE;
    xSemaphoreTake(locks[is_turned ? second : first], portMAX_DELAY);
    xSemaphoreTake(locks[is_turned ? first : second], portMAX_DELAY);
    xSemaphoreGive(locks[second]);
    xSemaphoreGive(locks[first]);
    if (BUG != TASKS_SHARE_A_TOTAL)
        taskENTER_CRITICAL();
    total += amount;
    if (BUG != TASKS_SHARE_A_TOTAL)
        taskEXIT_CRITICAL();
}

static void counter(void *unused)
{
    (void)unused;
    printf("%s counts\n", __FILE__);
    for (;;) {
        xSemaphoreTake(pulse, portMAX_DELAY);
        add(1, 0);
    }
}

static void display(void *unused)
{
    (void)unused;
    for (;;) {
        vTaskDelay(10);
        if (BUG != ISR_SHARES_A_COUNT && BUG != TORN_READ)
            taskENTER_CRITICAL();
        if (BUG == TORN_READ)
            configASSERT(low_half == high_half);
        else
            pending -= 1;
        if (BUG != ISR_SHARES_A_COUNT && BUG != TORN_READ)
            taskEXIT_CRITICAL();
        add(2, 1);
    }
}

static void logger(void *unused)
{
    (void)unused;
    for (vTaskDelay(5);; vTaskDelay(10))
        add(3, 2);
}

int main(void)
{
    pulse = xSemaphoreCreateCounting(100, 0);
    for (int index = 0; index < 3; index++)
        locks[index] = xSemaphoreCreateMutex();
    xTaskCreate(counter, "counter", 200, NULL, 3, NULL);
    xTaskCreate(display, "display", 200, NULL, 2, NULL);
    xTaskCreate(logger, "logger", 200, NULL, 1, NULL);
    vTaskStartScheduler();
}
