// Arduino: setup and loop, time and random numbers.
#include "kernel/api/arduino/private.h"

enum {
    ESP32_LOOP_PRIORITY = 1,
    ESP32_REST_EVERY_MS = 2000,
    ESP32_REST_TICKS = 5,
    LOOP_STACK_BYTES = 8192,
    PASS_NS = 2000,
    EMPTY_PASS_NS = 1000000, // longer only to save the host's time
    MS_NS = 1000000,
};

// `semsim run` defines it for a sketch whose loop has no statement.
__attribute__((weak)) extern char semsim_arduino_loop_is_empty;

static TaskHandle_t avr_loop;

static void run_loop_once(void)
{
    loop();
    if (serialEvent && semsim_serial_available())
        serialEvent();
}

// The core for a chip with one core lets lower priorities run now and then.
static void run_esp32_sketch(void *unused)
{
    (void)unused;
    setup();
    for (int64_t rested_ms = 0;;) {
        int64_t now_ms = board_now_ns() / MS_NS;
        if (now_ms - rested_ms > ESP32_REST_EVERY_MS) {
            rested_ms = now_ms;
            vTaskDelay(ESP32_REST_TICKS);
        }
        int64_t before_ns = board_now_ns();
        run_loop_once();
        if (board_now_ns() - before_ns < PASS_NS)
            board_work_ns(&semsim_arduino_loop_is_empty ? EMPTY_PASS_NS : PASS_NS);
    }
}

static bool has_ready_equal(void)
{
    for (const api_task *other = api_next_task(NULL); other; other = api_next_task(other))
        if (other->handle != avr_loop && other->task->state == TASK_READY)
            return true;
    return false;
}

// On a board this is the idle task's hook. A task stands for it here, so that it can be preempted.
static void run_avr_loop(void *unused)
{
    (void)unused;
    for (;;) {
        run_loop_once();
        board_work_ns(PASS_NS);
        if (has_ready_equal())
            taskYIELD();
    }
}

int main(void)
{
    if (!arduino_is_avr()) {
        xTaskCreate(run_esp32_sketch, "loopTask", LOOP_STACK_BYTES, NULL, ESP32_LOOP_PRIORITY,
                    NULL);
    } else {
        if (!&semsim_arduino_loop_is_empty || serialEvent) {
            xTaskCreate(run_avr_loop, "loop", LOOP_STACK_BYTES, NULL, tskIDLE_PRIORITY, &avr_loop);
            avr_loop->must_not_wait = true;
        }
        setup();
    }
    vTaskStartScheduler();
    return 0;
}

unsigned long millis(void)
{
    return (unsigned long)(esp_timer_get_time() / 1000);
}

unsigned long micros(void)
{
    return (unsigned long)esp_timer_get_time();
}

// On an AVR a task sleeps for the whole ticks, and spins for the rest. setup and loop only spin.
void delay(uint32_t ms)
{
    uint64_t rate = freertos_config()->tick_rate;
    if (!arduino_is_avr()) {
        vTaskDelay((TickType_t)(ms * rate / 1000));
        return;
    }
    uint32_t tick_ms = (uint32_t)(1000 / rate);
    if (ms >= tick_ms && board_where() == CONTEXT_TASK && api_running()->handle != avr_loop) {
        vTaskDelay(ms / tick_ms);
        ms %= tick_ms;
    }
    board_spin_ns((int64_t)ms * MS_NS);
}

void delayMicroseconds(uint32_t us)
{
    esp_rom_delay_us(us);
}

// The AVR's core has an empty one.
void yield(void)
{
    espidf_poll();
    if (!arduino_is_avr())
        taskYIELD();
}

void randomSeed(unsigned long seed)
{
    if (seed != 0)
        espidf_seed(seed);
}

long semsim_arduino_random(long bound)
{
    return bound > 0 ? (long)(esp_random() % (unsigned long)bound) : 0;
}
