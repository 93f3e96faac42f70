// The entry of an ESP-IDF program. A sketch has its own.
#include "kernel/api/espidf/private.h"

enum {
    MAIN_PRIORITY = 1,
    MAIN_STACK_BYTES = 3584,
};

void app_main(void);

static void run_main(void *unused)
{
    app_main();
    vTaskDelete(unused);
}

int main(void)
{
    xTaskCreate(run_main, "main", MAIN_STACK_BYTES, NULL, MAIN_PRIORITY, NULL);
    vTaskStartScheduler();
    return 0;
}
