// Each case is a design with one bug, or the nearest healthy one. test_findings.c has the verdicts.
#include <semphr.h>
#include <semsim.h>
#include <string.h>

static const char *chosen;
static SemaphoreHandle_t lock, done;
static semsim_interrupt *device;

static int is(const char *name)
{
    return strcmp(chosen, name) == 0;
}

static void start(TaskFunction_t body, const char *name, UBaseType_t priority)
{
    xTaskCreate(body, name, 128, NULL, priority, NULL);
}

static void periodic(void *unused)
{
    (void)unused;
    if (is("own_deadline"))
        semsim_set_deadline_us(2000);
    if (is("no_deadline"))
        semsim_set_deadline_us(0);
    TickType_t last = xTaskGetTickCount();
    for (int round = 0; !is("leaves_loop") || round < 5; round++) {
        if (round == 7 && (is("overrun") || is("no_deadline")))
            semsim_work_us(5000);
        if (round == 0 && is("first_overrun"))
            semsim_work_us(3000);
        if (round == 7 && is("sleeps_too_long"))
            vTaskDelay(6);
        semsim_work_us(is("overload") ? 5500 : is("full_load") ? 5000 : 3000);
        vTaskDelayUntil(&last, is("new_period") && round > 5 ? 20 : 5);
    }
    for (;;)
        vTaskDelay(30);
}

static void transfer_done(void)
{
    BaseType_t woken = pdFALSE;
    xSemaphoreGiveFromISR(done, &woken);
    portYIELD_FROM_ISR(woken);
}

static void driver(void *unused)
{
    (void)unused;
    for (int round = 0;; round++) {
        vTaskDelay(10);
        if (is("reply_drained"))
            xSemaphoreTake(done, 0);
        semsim_work_us(50);
        semsim_raise_at_us(device, semsim_now_us() + (round == 3 ? 5000 : 500));
        xSemaphoreTake(done, 3);
    }
}

static void forgetful(void *unused)
{
    (void)unused;
    for (int round = 0;; round++) {
        xSemaphoreTakeRecursive(lock, portMAX_DELAY);
        semsim_work_us(100);
        if (round != 3 || is("lock_given"))
            xSemaphoreGiveRecursive(lock);
        vTaskDelay(5);
    }
}

static void sharer(void *unused)
{
    (void)unused;
    for (;;) {
        vTaskDelay(7);
        if (xSemaphoreTakeRecursive(lock, 4))
            xSemaphoreGiveRecursive(lock);
    }
}

static void waiter(void *unused)
{
    (void)unused;
    vTaskDelay(5);
    xSemaphoreTake(done, portMAX_DELAY);
    xSemaphoreGive(done);
    vTaskDelete(NULL);
}

static void filler(void *unused)
{
    (void)unused;
    xSemaphoreGive(done);
    xSemaphoreTake(done, portMAX_DELAY);
    semsim_work_us(20000);
    xSemaphoreGive(done);
    vTaskDelete(NULL);
}

static void masker(void *unused)
{
    (void)unused;
    semsim_raise_every_us(device, 100, 250);
    taskENTER_CRITICAL();
    semsim_work_us(900);
    taskEXIT_CRITICAL();
    for (;;)
        xSemaphoreTake(done, portMAX_DELAY);
}

int main(int count, char **arguments)
{
    chosen = arguments[count - 1];
    lock = xSemaphoreCreateRecursiveMutex();
    done = xSemaphoreCreateBinary();
    device = semsim_attach_interrupt("device", 1, transfer_done);
    if (is("reply_late") || is("reply_drained")) {
        start(driver, "driver", 2);
    } else if (is("lock_kept") || is("lock_given")) {
        start(forgetful, "forgetful", 2);
        start(sharer, "sharer", 1);
    } else if (is("filled_by_task")) {
        start(filler, "low", 1);
        start(waiter, "high", 2);
    } else if (is("masked")) {
        start(masker, "masker", 1);
    } else {
        start(periodic, "control", 2);
    }
    vTaskStartScheduler();
}
