// The entry of an ESP-IDF program. A sketch has its own.
#include "kernel/api/espidf/private.h"

enum {
    MAIN_PRIORITY = 1,
    MAIN_STACK_BYTES = 3584,
};

// A program with a main of its own needs none.
__attribute__((weak)) void app_main(void);

static void run_main(void *unused)
{
    app_main();
    vTaskDelete(unused);
}

int main(void)
{
    if (!app_main)
        board_refuse("the program has no app_main; in C++ it must be extern \"C\"");
    xTaskCreate(run_main, "main", MAIN_STACK_BYTES, NULL, MAIN_PRIORITY, NULL);
    vTaskStartScheduler();
    return 0;
}
