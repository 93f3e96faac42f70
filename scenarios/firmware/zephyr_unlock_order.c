// Lab: unlocking out of order on Zephyr 3.7. logger holds spi and then flash, and inherits
// control's priority for flash. It unlocks spi first, and Zephyr puts back the priority that it had
// when it locked spi, although control still waits. So radio gets in.
//
//     cc zephyr_unlock_order.c $(pkg-config --cflags --libs semsim-zephyr) -o lab
//     SEMSIM_TRACE=lab.jsonl ./lab && semsim view lab.jsonl
//
// Exercise: swap logger's two unlocks, and see when control gets the flash then.
#include <semsim.h>
#include <zephyr/kernel.h>

K_MUTEX_DEFINE(spi);
K_MUTEX_DEFINE(flash);

static void run_logger(void)
{
    k_mutex_lock(&spi, K_FOREVER);
    k_mutex_lock(&flash, K_FOREVER);
    k_busy_wait(3500);
    k_mutex_unlock(&spi);
    semsim_work_us(2000); // unlike k_busy_wait, this stands still while logger is preempted
    k_mutex_unlock(&flash);
}

static void run_radio(void)
{
    k_msleep(2);
    k_busy_wait(5000);
}

static void run_control(void)
{
    k_msleep(1);
    if (k_mutex_lock(&flash, K_MSEC(20)) == 0) {
        printk("control has the flash at %u ms\n", k_uptime_get_32());
        k_busy_wait(1000);
        k_mutex_unlock(&flash);
    }
}

K_THREAD_DEFINE(logger, 1024, run_logger, NULL, NULL, NULL, 7, 0, 0);
K_THREAD_DEFINE(radio, 1024, run_radio, NULL, NULL, NULL, 5, 0, 0);
K_THREAD_DEFINE(control, 1024, run_control, NULL, NULL, NULL, 3, 0, 0);
