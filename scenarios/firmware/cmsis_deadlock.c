// Lab: a deadlock under CMSIS-RTOS v2, written as STM32CubeMX lays a project out. sensor and logger
// each need both buses, and take them in opposite orders.
//
//     semsim view cmsis_deadlock.c
//
// Exercise: make logger take the buses in sensor's order.
#include "cmsis_os.h"

#include <semsim.h>
#include <stdio.h>

static osMutexId_t i2c, spi;

static void use_both(osMutexId_t first, osMutexId_t second)
{
    osMutexAcquire(first, osWaitForever);
    semsim_work_us(2000);
    osMutexAcquire(second, osWaitForever);
    printf("%s has both buses\n", osThreadGetName(osThreadGetId()));
    osMutexRelease(second);
    osMutexRelease(first);
}

static void sensor(void *argument)
{
    (void)argument;
    osDelay(1);
    use_both(i2c, spi);
    osThreadExit();
}

static void logger(void *argument)
{
    (void)argument;
    use_both(spi, i2c);
    osThreadExit();
}

int main(void)
{
    osKernelInitialize();
    i2c = osMutexNew(&(osMutexAttr_t){.name = "i2c"});
    spi = osMutexNew(&(osMutexAttr_t){.name = "spi"});
    osThreadNew(sensor, NULL, &(osThreadAttr_t){.name = "sensor", .priority = osPriorityHigh});
    osThreadNew(logger, NULL, &(osThreadAttr_t){.name = "logger", .priority = osPriorityLow});
    osKernelStart();
    return 1;
}
