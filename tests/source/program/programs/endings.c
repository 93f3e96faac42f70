// Runs forever, unless a scenario raises one of these handlers.
#include <FreeRTOS.h>
#include <task.h>

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

void crashes(void), is_killed(void), fails(void), vanishes(void), waits_in_the_host(void),
    passes(void);

int *volatile nowhere;

void crashes(void)
{
    *nowhere = 1;
}

void is_killed(void)
{
    raise(SIGKILL);
}

void fails(void)
{
    exit(3);
}

void vanishes(void)
{
    _exit(0);
}

void waits_in_the_host(void)
{
    pause();
}

void passes(void)
{
    exit(0);
}

static void blink(void *unused)
{
    (void)unused;
    for (;;)
        vTaskDelay(500);
}

int main(void)
{
    xTaskCreate(blink, "blink", 200, NULL, 1, NULL);
    vTaskStartScheduler();
}
