/* Suspending a thread during its start delay cancels the delay, so only k_thread_start can start
 * it. */
#include <zephyr/kernel.h>

static void late(void *a, void *b, void *c)
{
    printk("late runs at %d\n", (int)k_uptime_get());
}
K_THREAD_DEFINE(other, 1024, late, NULL, NULL, NULL, 5, 0, 10);

int main(void)
{
    k_thread_suspend(other);
    k_msleep(19);
    printk("resume at %d\n", (int)k_uptime_get());
    k_thread_resume(other);
    k_msleep(19);
    printk("start at %d\n", (int)k_uptime_get());
    k_thread_start(other);
    return 0;
}
