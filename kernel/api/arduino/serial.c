// Arduino: Serial. Bytes leave at the baud rate, and a writer waits while the buffer is full.
#include "kernel/api/arduino/private.h"

enum {
    BITS_PER_BYTE = 10,
    AVR_BUFFER_BYTES = 64,
    ESP32_BUFFER_BYTES = 128,
    ESP32_WAKE_BYTES = 10,
    WAIT_STEP_NS = 100000,
};

typedef struct input {
    struct input *next;
    int64_t at_ns;
    const char *rest;
    char text[];
} input;

static struct {
    int64_t byte_ns;
    int64_t empty_at_ns; // when the last byte will have left
    input *inputs;
} self = {.byte_ns = ESPIDF_SECOND_NS * BITS_PER_BYTE / 115200};

void semsim_serial_begin(unsigned long baud)
{
    if (baud > 0)
        self.byte_ns = (int64_t)(ESPIDF_SECOND_NS * BITS_PER_BYTE / baud);
}

static void wait_until_at_most(int64_t bytes)
{
    int64_t left_ns = self.empty_at_ns - bytes * self.byte_ns - board_now_ns();
    if (left_ns > 0)
        board_spin_ns(left_ns);
}

// The ESP32's driver blocks a task until the buffer is nearly empty. Here it sleeps for whole
// ticks.
static void sleep_if_full(void)
{
    int64_t left_ns = self.empty_at_ns - board_now_ns();
    if (left_ns <= ESP32_BUFFER_BYTES * self.byte_ns || board_where() != CONTEXT_TASK ||
        board_is_masked() || api_running()->task->lock_depth)
        return;
    uint64_t tick_ns = ESPIDF_SECOND_NS / freertos_config()->tick_rate;
    vTaskDelay((TickType_t)((uint64_t)(left_ns - ESP32_WAKE_BYTES * self.byte_ns) / tick_ns));
}

// Before the scheduler starts no time passes, so the bytes have left at once.
static void send(const uint8_t *bytes, size_t count)
{
    board_enter(CALL_TIMED);
    espidf_print("%.*s", (int)count, (const char *)bytes);
    if (board_where() == CONTEXT_MAIN)
        return;
    if (self.empty_at_ns < board_now_ns())
        self.empty_at_ns = board_now_ns();
    self.empty_at_ns += (int64_t)count * self.byte_ns;
    if (!arduino_is_avr())
        sleep_if_full();
    wait_until_at_most(arduino_is_avr() ? AVR_BUFFER_BYTES : ESP32_BUFFER_BYTES);
}

// The ESP32 keeps the bytes of one write together. On an AVR another task's can come between them.
void semsim_serial_write(const uint8_t *bytes, size_t count)
{
    size_t step = arduino_is_avr() ? 1 : count;
    for (size_t sent = 0; sent < count; sent += step)
        send(bytes + sent, step);
}

void semsim_serial_flush(void)
{
    wait_until_at_most(0);
}

char *semsim_arduino_format(const char *format, va_list arguments)
{
    return espidf_format(format, arguments);
}

void semsim_send_serial(const char *text, uint64_t at_us)
{
    size_t size = (size_t)api_format(NULL, 0, "%s", text) + 1;
    input **link = &self.inputs, *made = board_keep(sizeof *made + size);
    api_copy_name(made->text, size, text);
    made->rest = made->text;
    made->at_ns = espidf_ns(at_us);
    while (*link)
        link = &(*link)->next;
    *link = size > 1 ? made : NULL;
}

static bool has_come(const input *text)
{
    return text && text->at_ns <= board_now_ns();
}

int semsim_serial_available(void)
{
    espidf_poll();
    int count = 0;
    for (const input *text = self.inputs; has_come(text); text = text->next)
        count += api_format(NULL, 0, "%s", text->rest);
    return count;
}

int semsim_serial_read(unsigned long timeout_ms, bool removes)
{
    espidf_poll();
    int64_t until_ns = board_now_ns() + espidf_ns((uint64_t)timeout_ms * 1000);
    while (!has_come(self.inputs) && board_now_ns() < until_ns && board_where() != CONTEXT_MAIN)
        board_spin_ns(WAIT_STEP_NS);
    if (!has_come(self.inputs))
        return -1;
    int byte = (uint8_t)*self.inputs->rest;
    if (removes && !*++self.inputs->rest)
        self.inputs = self.inputs->next;
    return byte;
}
