/* main is an essential thread while it runs: aborting it is fatal, so 'survived' must not appear.
 */
#include <zephyr/kernel.h>

static void rest(void *a, void *b, void *c)
{
    printk("survived\n");
}
K_THREAD_DEFINE(other, 1024, rest, NULL, NULL, NULL, 5, 0, 0);

int main(void)
{
    printk("aborting main\n");
    k_thread_abort(k_current_get());
    return 0;
}
