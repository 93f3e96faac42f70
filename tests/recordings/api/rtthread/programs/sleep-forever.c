/* With assertions on, a delay of RT_WAITING_FOREVER is refused by the timer: 'alive' must not
 * appear. */
#include <rtthread.h>

static void later(void *unused)
{
    rt_kprintf("alive\n");
}

int main(void)
{
    rt_thread_startup(rt_thread_create("l", later, RT_NULL, 2048, 20, 10));
    rt_kprintf("before\n");
    rt_thread_delay(RT_WAITING_FOREVER);
    return 0;
}
