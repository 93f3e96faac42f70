// Pins: their levels, their interrupts, and what drives them from outside.
#include "kernel/api/espidf/private.h"

enum {
    PIN_LEVEL = 1,
    OUTSIDE_LEVEL = 9999,
    OPEN_DRAIN = GPIO_MODE_OUTPUT_OD & ~GPIO_MODE_OUTPUT,
    REENTRY_NS = 1000,
};

typedef struct pin_change {
    struct pin_change *next;
    int64_t at_ns;
    espidf_pin *pin;
    int value;
} pin_change;

static struct {
    espidf_pin pins[PIN_COUNT];
    pin_change *changes; // by time
    board_interrupt *outside;
} self = {.pins[0].level = true};

espidf_pin *espidf_find_pin(int number)
{
    return number >= 0 && number < PIN_COUNT ? &self.pins[number] : NULL;
}

static bool level_of(const espidf_pin *pin)
{
    if (pin->mode & GPIO_MODE_OUTPUT && !(pin->mode & (unsigned)OPEN_DRAIN && pin->output))
        return pin->output;
    if (pin->is_driven)
        return pin->outside != 0;
    // Boards hold pin 0 high: it is an ESP32's BOOT button, and an Uno's serial input.
    return pin == self.pins || (pin->pulls_up && !pin->pulls_down);
}

static bool is_triggered(const espidf_pin *pin, bool has_changed)
{
    if (!pin->handler || !pin->is_enabled)
        return false;
    if (pin->trigger == (pin->level ? GPIO_INTR_HIGH_LEVEL : GPIO_INTR_LOW_LEVEL))
        return true;
    return has_changed && (pin->trigger == GPIO_INTR_ANYEDGE ||
                           pin->trigger == (pin->level ? GPIO_INTR_POSEDGE : GPIO_INTR_NEGEDGE));
}

// An interrupt on a level comes again for as long as the level lasts.
static void run_handler(void *argument)
{
    espidf_pin *pin = argument;
    if (pin->handler)
        pin->handler(pin->argument);
    if (!is_triggered(pin, false))
        return;
    board_work_ns(REENTRY_NS);
    espidf_settle(pin);
}

void espidf_settle(espidf_pin *pin)
{
    bool has_changed = pin->level != level_of(pin);
    pin->level = level_of(pin);
    char name[16];
    api_format(name, sizeof name, "pin %d", (int)(pin - self.pins));
    if (has_changed && (pin->mode & GPIO_MODE_OUTPUT || pin->is_driven))
        board_mark_pin(name, pin->level);
    if (pin->handler && !pin->interrupt)
        pin->interrupt = board_new_interrupt(name, PIN_LEVEL, run_handler, pin);
    if (is_triggered(pin, has_changed))
        board_raise(pin->interrupt);
}

static void drive(espidf_pin *pin, int value)
{
    pin->is_driven = true;
    pin->outside = value;
    espidf_settle(pin);
}

static void apply_changes(void *unused)
{
    (void)unused;
    while (self.changes && self.changes->at_ns <= board_now_ns()) {
        const pin_change *change = self.changes;
        self.changes = change->next;
        drive(change->pin, change->value);
    }
    board_plan_interrupt(self.outside, self.changes ? self.changes->at_ns : BOARD_NEVER, 0);
}

void semsim_drive_pin(int pin, int value, uint64_t at_us)
{
    espidf_pin *found = espidf_find_pin(pin);
    api_require(found != NULL, "semsim_drive_pin needs a pin from 0 to 69");
    int64_t at_ns = espidf_ns(at_us);
    if (at_ns <= board_now_ns()) {
        drive(found, value);
        return;
    }
    pin_change **link = &self.changes, *change = board_keep(sizeof *change);
    while (*link && (*link)->at_ns <= at_ns)
        link = &(*link)->next;
    *change = (pin_change){*link, at_ns, found, value};
    *link = change;
    if (!self.outside)
        self.outside = board_new_interrupt("outside", OUTSIDE_LEVEL, apply_changes, NULL);
    board_plan_interrupt(self.outside, self.changes->at_ns, 0);
}
