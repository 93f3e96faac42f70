/* A thread ends holding a mutex, and its struct k_thread is used for a new thread, which then is
 * the owner. */
#include <zephyr/kernel.h>

K_MUTEX_DEFINE(lock);
K_THREAD_STACK_DEFINE(stack, 1024);
static struct k_thread slot;

static void job(void *a, void *b, void *c)
{
    int result = k_mutex_lock(&lock, K_MSEC(5));
    printk("lock %s, count %u\n", result ? "failed" : "ok", lock.lock_count);
}

int main(void)
{
    for (int i = 0; i < 2; i++) {
        k_thread_create(&slot, stack, 1024, job, NULL, NULL, NULL, 5, 0, K_NO_WAIT);
        k_thread_join(&slot, K_FOREVER);
    }
    return 0;
}
