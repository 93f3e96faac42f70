// Lab: priority inversion on FreeRTOS. logger and control share a bus, guarded by a binary
// semaphore, and radio, which does not use the bus, keeps control waiting.
//
//     cc freertos_inversion.c $(pkg-config --cflags --libs semsim-freertos) -o lab
//     SEMSIM_TRACE=lab.jsonl ./lab && semsim view lab.jsonl
//
// Exercise: make the bus a mutex, and see when control gets it then.
#include "FreeRTOS.h"
#include "semphr.h"
#include "task.h"

#include <semsim.h>
#include <stdio.h>

static SemaphoreHandle_t bus, frame;

static void logger(void *parameter)
{
    (void)parameter;
    xSemaphoreTake(bus, portMAX_DELAY);
    semsim_work_us(4000);
    xSemaphoreGive(bus);
    vTaskDelete(NULL);
}

static void control(void *parameter)
{
    (void)parameter;
    vTaskDelay(pdMS_TO_TICKS(1));
    xSemaphoreTake(bus, portMAX_DELAY);
    printf("control has the bus at tick %u\n", (unsigned)xTaskGetTickCount());
    semsim_work_us(1000);
    xSemaphoreGive(bus);
    vTaskDelete(NULL);
}

static void radio(void *parameter)
{
    (void)parameter;
    for (;;) {
        xSemaphoreTake(frame, portMAX_DELAY);
        semsim_work_us(6000);
    }
}

static void antenna_handler(void)
{
    BaseType_t woken = pdFALSE;
    semsim_work_us(100);
    xSemaphoreGiveFromISR(frame, &woken);
    portYIELD_FROM_ISR(woken);
}

int main(void)
{
    bus = xSemaphoreCreateBinary();
    xSemaphoreGive(bus);
    frame = xSemaphoreCreateBinary();
    vQueueAddToRegistry(bus, "bus");
    vQueueAddToRegistry(frame, "frame");

    xTaskCreate(logger, "logger", configMINIMAL_STACK_SIZE, NULL, 1, NULL);
    xTaskCreate(radio, "radio", configMINIMAL_STACK_SIZE, NULL, 2, NULL);
    xTaskCreate(control, "control", configMINIMAL_STACK_SIZE, NULL, 3, NULL);
    semsim_raise_at_us(semsim_attach_interrupt("antenna", 1, antenna_handler), 2500);

    vTaskStartScheduler();
    for (;;) {
    }
}
