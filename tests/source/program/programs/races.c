// Two tasks and an ISR share many variables. Those whose names begin with "safe" lose no update.
#include "FreeRTOS.h"
#include "semphr.h"
#include "semsim.h"
#include "task.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    int id;
    volatile long count;
} tally;

static volatile int counter, sum, from_isr, slow, table[4];
static volatile unsigned char bits;
static volatile double level;
static volatile struct {
    short speed, turns;
} motors[3];

static volatile int safe_flag, safe_locked, safe_masked, safe_copy, safe_saved, safe_same,
    safe_turn;
static volatile char safe_own[2];
static atomic_int safe_atomic, safe_exchanged;
static SemaphoreHandle_t guard;

static int step(void)
{
    return safe_flag ? 1 : 2;
}

static void on_timer(void)
{
    from_isr++;
    safe_flag = 1;
    safe_masked++;
    safe_atomic++;
}

static void change_unsafely(int id, tally *shared)
{
    counter++;
    sum = sum + step();
    from_isr -= 1;
    table[counter & 1] += 3;
    bits |= (unsigned char)(1 << id);
    bits &= (unsigned char)~(1 << id);
    level = level * 0.5 + counter;
    motors[2].turns++;
    shared->count += 2;
}

static void change_safely(int id)
{
    if (safe_flag)
        safe_flag = 0;
    safe_copy = counter;
    safe_own[id]++;
    safe_same |= 1;
    safe_atomic++;
    int old = safe_exchanged;
    while (!atomic_compare_exchange_weak(&safe_exchanged, &old, old + 1)) {
    }
    if (safe_saved != id)
        safe_saved = id;
}

static void change_under_locks(void)
{
    xSemaphoreTake(guard, portMAX_DELAY);
    safe_locked++;
    xSemaphoreGive(guard);
    taskENTER_CRITICAL();
    safe_masked++;
    taskEXIT_CRITICAL();
}

// The first value is stale after the wait, but it is not the one that is written back.
static void take_turn(int id)
{
    xSemaphoreTake(guard, portMAX_DELAY);
    int turn = safe_turn;
    while (__builtin_expect(turn % 2 != id, 0)) {
        xSemaphoreGive(guard);
        taskYIELD();
        xSemaphoreTake(guard, portMAX_DELAY);
        turn = safe_turn;
    }
    safe_turn = turn + 1;
    xSemaphoreGive(guard);
}

static void work(void *shared)
{
    int id = ((tally *)shared)->id++;
    int local = slow;
    local++;
    vTaskDelay(1);
    slow = local;
    take_turn(1 - id);
    take_turn(1 - id);
    for (unsigned round = 1;; round++) {
        change_unsafely(id, shared);
        change_safely(id);
        if (round % 4 == 0)
            change_under_locks();
    }
}

int main(void)
{
    static tally *shared;
    shared = calloc(1, sizeof *shared);
    safe_same = 1;
    guard = xSemaphoreCreateMutex();
    xTaskCreate(work, "left", 256, shared, 1, NULL);
    xTaskCreate(work, "right", 256, shared, 1, NULL);
    semsim_raise_every_us(semsim_attach_interrupt("timer", 1, on_timer), 2300, 3700);
    vTaskStartScheduler();
}
