// A million round trips between two FreeRTOS tasks.
#include "FreeRTOS.h"
#include "semphr.h"
#include "semsim.h"
#include "task.h"

static SemaphoreHandle_t request, reply;

static void ping(void *unused)
{
    (void)unused;
    for (int trip = 0; trip < 1000000; trip++) {
        semsim_work_us(1);
        xSemaphoreGive(request);
        xSemaphoreTake(reply, portMAX_DELAY);
    }
    semsim_stop(0);
}

static void pong(void *unused)
{
    (void)unused;
    for (;;) {
        xSemaphoreTake(request, portMAX_DELAY);
        semsim_work_us(1);
        xSemaphoreGive(reply);
    }
}

int main(void)
{
    request = xSemaphoreCreateBinary();
    reply = xSemaphoreCreateBinary();
    xTaskCreate(ping, "ping", 256, NULL, 1, NULL);
    xTaskCreate(pong, "pong", 256, NULL, 2, NULL);
    vTaskStartScheduler();
}
