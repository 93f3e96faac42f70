/* With context checks on, taking even a free mutex under rt_enter_critical asserts: 'took' must not
 * appear. */
#include <rtthread.h>

int main(void)
{
    rt_mutex_t lock = rt_mutex_create("m", RT_IPC_FLAG_PRIO);
    rt_kprintf("before\n");
    rt_enter_critical();
    rt_kprintf("took %d\n", (int)rt_mutex_take(lock, RT_WAITING_FOREVER));
    rt_exit_critical();
    return 0;
}
