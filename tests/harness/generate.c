#include "tests/harness/generate.h"

#include "sim/support/hash.h"
#include "sim/trace/words.h"

#include <stdlib.h>

enum {
    MOST_SEMAPHORES = 4,
    MOST_DEPTH = 3,
    CROWD_SCALE = 16
};

typedef struct {
    text *out;
    uint64_t state;
    generate_options options;
    int scale, tasks, semaphores, interrupts;
    semaphore_kind kinds[MOST_SEMAPHORES];
} generator;

// From `low` to `high`. Never call it twice in one argument list, whose order is unspecified.
static int roll(generator *self, int low, int high)
{
    uint64_t mixed = hash_mix(self->state);
    self->state += HASH_STRIDE;
    return low + (int)(mixed % (uint64_t)(high - low + 1));
}

static bool one_in(generator *self, int count)
{
    return roll(self, 1, count) == 1;
}

static void add_number(generator *self, const char *key, int low, int high)
{
    text_printf(self->out, ", \"%s\": %d", key, roll(self, low, high));
}

static int roll_ticks(generator *self, int low, int high)
{
    return roll(self, low, high * self->scale);
}

static void add_ticks(generator *self, const char *key, int low, int high)
{
    text_printf(self->out, ", \"%s\": %d", key, roll_ticks(self, low, high));
}

static int roll_priority(generator *self)
{
    return roll(self, self->options.kernel->has_negative_priorities ? -1 : 0, 4);
}

// Quarters of a tick, so that many things fall on one instant.
static void add_work(generator *self, int most_quarters)
{
    text_printf(self->out, "{\"work\": \"%dus\"}", 250 * roll(self, 1, most_quarters));
}

static void add_steps(generator *self, int depth, unsigned held);

static void add_section(generator *self, int depth, unsigned held)
{
    int lock = roll(self, 0, self->semaphores - 1);
    if (depth >= MOST_DEPTH || (self->options.is_disciplined && held >> lock & 1)) {
        add_work(self, 8);
        return;
    }
    text_printf(self->out, "{\"take\": \"s%d\"", lock);
    if (!self->options.is_disciplined && one_in(self, 2))
        add_ticks(self, "timeout", 0, 6);
    text_add(self->out, ", \"then\": [");
    add_steps(self, depth + 1, held | 1U << lock);
    text_printf(self->out, ", {\"give\": \"s%d\"}]}", lock);
}

static void add_call(generator *self)
{
    const kernel_traits *kernel = self->options.kernel;
    int target = roll(self, 0, self->semaphores - 1), choice = roll(self, 1, 10);
    if (choice <= 4 && self->options.has_signals && !one_in(self, 3)) {
        text_printf(self->out, "{\"take\": \"s%d\"", target);
    } else if (choice <= 3) {
        text_printf(self->out, "{\"take\": \"s%d\"", target);
        add_ticks(self, "timeout", 0, 8);
    } else if (choice <= 8 || semaphore_kind_is_mutex(self->kinds[target])) {
        text_printf(self->out, "{\"give\": \"s%d\"", target);
    } else {
        text_printf(self->out, "{\"reset\": \"s%d\"", target);
        if (kernel->has_reset_value)
            add_number(self, "to", 0, 1);
    }
    text_add(self->out, "}");
}

// Mostly with nothing inside that waits, since that is a fault on most kernels.
static void add_masked_or_locked(generator *self, int depth, unsigned held)
{
    text_printf(self->out, "{\"%s\": [", one_in(self, 2) ? "critical" : "lock_scheduler");
    add_work(self, 12);
    if (one_in(self, 3))
        text_printf(self->out, ", {\"give\": \"s%d\"}", roll(self, 0, self->semaphores - 1));
    if (depth < MOST_DEPTH && one_in(self, 5)) {
        text_add(self->out, ", ");
        add_steps(self, depth + 1, held);
    }
    text_add(self->out, "]}");
}

static void add_control(generator *self, int depth, unsigned held)
{
    int choice = roll(self, 1, 20);
    if (choice <= 7) {
        add_masked_or_locked(self, depth, held);
    } else if (choice <= 16) {
        const char *call = choice == 8 ? "kill" : choice <= 11 ? "suspend" : "resume";
        text_printf(self->out, "{\"%s\": \"t%d\"}", call, roll(self, 0, self->tasks - 1));
    } else if (choice <= 18 || depth >= MOST_DEPTH) {
        text_printf(self->out, "{\"work\": \"0..%d\"}", roll(self, 1, 3));
    } else {
        text_add(self->out, "{\"either\": [[");
        add_steps(self, depth + 1, held);
        text_add(self->out, "], [], [");
        add_steps(self, depth + 1, held);
        text_printf(self->out, "]], \"pick\": [%d, 2, 0]}", roll(self, 0, 2));
    }
}

static void add_step(generator *self, int depth, unsigned held)
{
    if (self->options.has_control && one_in(self, 3)) {
        add_control(self, depth, held);
        return;
    }
    int choice = roll(self, 1, self->options.is_disciplined ? 11 : 20);
    if (choice <= 5) {
        add_work(self, one_in(self, 8) ? 40 : 8);
    } else if (choice <= 11) {
        add_section(self, depth, held);
    } else if (choice <= 15) {
        add_call(self);
    } else if (choice <= 17) {
        text_printf(self->out, "{\"sleep\": %d}", roll_ticks(self, 0, 5));
    } else if (choice == 18 || depth >= MOST_DEPTH) {
        text_add(self->out, "{\"yield\": true}");
    } else if (choice == 19) {
        text_printf(self->out, "{\"set_priority\": %d", roll_priority(self));
        text_printf(self->out, ", \"task\": \"t%d\"}", roll(self, 0, self->tasks - 1));
    } else {
        text_printf(self->out, "{\"repeat\": %d, \"steps\": [", roll(self, 1, 3));
        add_steps(self, depth + 1, held);
        text_add(self->out, "]}");
    }
}

static void add_steps(generator *self, int depth, unsigned held)
{
    for (int left = roll(self, 1, depth ? 3 : 5); left > 0; left--) {
        add_step(self, depth, held);
        text_add(self->out, left > 1 ? ", " : "");
    }
}

static void add_task(generator *self, int index)
{
    bool is_wild = !self->options.is_disciplined;
    text_printf(self->out, "{\"name\": \"t%d\", \"priority\": %d", index, roll_priority(self));
    add_ticks(self, "start", 0, 6);
    bool loops = is_wild && one_in(self, 4);
    if (!loops && one_in(self, self->options.has_signals ? 4 : 2))
        add_ticks(self, "period", 5, 30);
    if (one_in(self, 3))
        add_ticks(self, "deadline", 1, 20);
    text_add(self->out, ", \"steps\": [");
    text_add(self->out, loops ? "{\"repeat\": \"forever\", \"steps\": [" : "");
    if (loops && self->options.has_signals && one_in(self, 2))
        text_printf(self->out, "{\"take\": \"s%d\"}, ", roll(self, 0, self->semaphores - 1));
    add_steps(self, 0, 0);
    if (loops)
        text_printf(self->out, ", {\"sleep\": %d}]}", roll_ticks(self, 1, 9));
    else if (is_wild && self->options.kernel->has_delete && one_in(self, 12))
        text_printf(self->out, ", {\"delete\": \"s%d\"}", roll(self, 0, self->semaphores - 1));
    text_add(self->out, "]}");
}

static void add_semaphore(generator *self, int index)
{
    const kernel_traits *kernel = self->options.kernel;
    semaphore_kind kind = self->kinds[index] =
        self->options.is_disciplined ? SEMAPHORE_MUTEX
                                     : (semaphore_kind)roll(self, 0, SEMAPHORE_KIND_COUNT - 1);
    text_printf(self->out, "{\"name\": \"s%d\", \"kind\": \"%s\"", index,
                semaphore_kind_words[kind]);
    if (!semaphore_kind_is_mutex(kind)) {
        int limit = kind == SEMAPHORE_BINARY ? 1 : roll(self, 1, 3);
        text_printf(self->out, ", \"limit\": %d", limit);
        add_number(self, "initial", 0, limit);
        text_add(self->out, kernel->has_fifo && one_in(self, 3) ? ", \"order\": \"fifo\"" : "");
        text_add(self->out, one_in(self, 4) ? ", \"role\": \"lock\"" : "");
    } else if (kernel->has_ceilings && !self->options.is_disciplined && one_in(self, 4)) {
        add_number(self, "ceiling", 0, 4);
    }
    text_add(self->out, "}");
}

static void add_interrupt(generator *self, int index)
{
    text_printf(self->out, "{\"name\": \"i%d\"", index);
    add_number(self, "level", 1, 3);
    text_printf(self->out, ", \"start\": \"%dus\"", 250 * roll(self, 0, 20));
    text_printf(self->out, ", \"period\": \"%dus\"", 250 * roll(self, 3, 40));
    if (self->options.kernel->has_manual_yield && one_in(self, 3))
        text_add(self->out, ", \"yield\": false");
    if (self->options.has_control && one_in(self, 2))
        add_number(self, "jitter", 0, 3);
    text_add(self->out, ", \"steps\": [");
    if (self->options.has_control && one_in(self, 3))
        text_printf(self->out, "{\"resume\": \"t%d\"}, ", roll(self, 0, self->tasks - 1));
    for (int left = roll(self, 1, 3); left > 0; left--) {
        int target = roll(self, 0, self->semaphores - 1);
        if (semaphore_kind_is_mutex(self->kinds[target]) || one_in(self, 3))
            add_work(self, 3);
        else
            text_printf(self->out, "{\"%s\": \"s%d\"}", one_in(self, 4) ? "take" : "give", target);
        text_add(self->out, left > 1 ? ", " : "");
    }
    text_add(self->out, "]}");
}

static void add_list(generator *self, const char *key, int count, void (*add)(generator *, int))
{
    text_printf(self->out, ",\n \"%s\": [", key);
    for (int index = 0; index < count; index++) {
        text_add(self->out, index ? ",\n  " : "\n  ");
        add(self, index);
    }
    text_add(self->out, "]");
}

void generate_scenario(text *out, uint64_t seed, generate_options options)
{
    generator self = {.out = out, .state = seed, .options = options};
    self.scale = options.is_crowded ? CROWD_SCALE : 1;
    self.tasks = roll(&self, 2, 6) * self.scale;
    self.semaphores = roll(&self, 1, MOST_SEMAPHORES);
    self.interrupts = roll(&self, 0, 3);
    text_clear(out);
    text_printf(out, "{\"name\": \"seed %llu\", \"kernel\": \"%s\"", (unsigned long long)seed,
                options.kernel->name);
    if (options.kernel->has_protocols)
        text_printf(out, ", \"protocol\": \"%s\"", protocol_words[options.protocol]);
    if (options.has_control)
        add_number(&self, "seed", 0, 1000);
    add_ticks(&self, "duration", 20, 120);
    add_number(&self, "time_slice", 0, options.kernel->has_slice_length ? 3 : 1);
    add_list(&self, "semaphores", self.semaphores, add_semaphore);
    add_list(&self, "tasks", self.tasks, add_task);
    add_list(&self, "interrupts", self.interrupts, add_interrupt);
    text_add(out, "}\n");
}

generate_options generate_variant(int index)
{
    if (index < PROTOCOL_COUNT)
        return (generate_options){.kernel = kernel_traits_at(KERNEL_TEXTBOOK),
                                  .protocol = (kernel_protocol)index};
    return (generate_options){.kernel = kernel_traits_at((size_t)(index - PROTOCOL_COUNT) + 1)};
}

uint64_t generate_seed_count(uint64_t usual)
{
    const char *asked = getenv("SEMSIM_SEEDS");
    return asked ? strtoull(asked, NULL, 10) : usual;
}
