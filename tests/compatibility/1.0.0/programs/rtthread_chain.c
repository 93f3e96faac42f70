// Lab: inheritance along a chain on RT-Thread. control waits for filter's buffer, and filter for
// logger's bus. RT-Thread passes control's priority on to logger, so radio has to wait.
//
//     cc rtthread_chain.c $(pkg-config --cflags --libs semsim-rtthread) -o lab
//     SEMSIM_TRACE=lab.jsonl ./lab && semsim view lab.jsonl
//
// Exercise: give the bus a ceiling of 12 with rt_mutex_setprioceiling, and see who still waits.
#include <rtthread.h>
#include <semsim.h>

static rt_mutex_t bus, buffer;

static void logger(void *parameter)
{
    RT_UNUSED(parameter);
    rt_mutex_take(bus, RT_WAITING_FOREVER);
    semsim_work_us(5000);
    rt_kprintf("logger runs at priority %d\n", rt_thread_self()->current_priority);
    rt_mutex_release(bus);
}

static void filter(void *parameter)
{
    RT_UNUSED(parameter);
    rt_thread_mdelay(1);
    rt_mutex_take(buffer, RT_WAITING_FOREVER);
    rt_mutex_take(bus, RT_WAITING_FOREVER);
    semsim_work_us(1000);
    rt_mutex_release(bus);
    rt_mutex_release(buffer);
}

static void radio(void *parameter)
{
    RT_UNUSED(parameter);
    rt_thread_mdelay(3);
    semsim_work_us(4000);
}

static void control(void *parameter)
{
    RT_UNUSED(parameter);
    rt_thread_mdelay(2);
    rt_mutex_take(buffer, RT_WAITING_FOREVER);
    rt_kprintf("control has the buffer at tick %u\n", rt_tick_get());
    semsim_work_us(1000);
    rt_mutex_release(buffer);
}

int main(void)
{
    bus = rt_mutex_create("bus", RT_IPC_FLAG_PRIO);
    buffer = rt_mutex_create("buffer", RT_IPC_FLAG_PRIO);
    rt_thread_startup(rt_thread_create("logger", logger, RT_NULL, 1024, 18, 10));
    rt_thread_startup(rt_thread_create("filter", filter, RT_NULL, 1024, 16, 10));
    rt_thread_startup(rt_thread_create("radio", radio, RT_NULL, 1024, 14, 10));
    rt_thread_startup(rt_thread_create("control", control, RT_NULL, 1024, 12, 10));
    return 0;
}
