#include "tests/harness/firmware.h"

#include "sim/support/hash.h"
#include "sim/support/memory.h"
#include "sim/trace/words.h"

enum {
    MOST_TASKS = 8,
    MUTEXES = 3,
    WORK_GRAIN_US = 50
};

typedef enum {
    SHAPE_PERIODIC,
    SHAPE_DELAY_LOOP,
    SHAPE_HANDLER,         // task n waits for signal sn, which interrupt in gives
    SHAPE_CONSUMER,        // or which the task before it gives
    SHAPE_RESUMED_HANDLER, // it suspends itself, and interrupt in resumes it
} task_shape;

typedef struct {
    text *out;
    uint64_t state;
    generate_options options;
    int tasks, grain_us;
    task_shape shapes[MOST_TASKS];
} generator;

// From `low` to `high`. Never call it twice in one argument list, whose order is unspecified.
static int roll(generator *self, int low, int high)
{
    self->state += HASH_STRIDE;
    return low + (int)(hash_mix(self->state) % (uint64_t)(high - low + 1));
}

static bool one_in(generator *self, int count)
{
    return roll(self, 1, count) == 1;
}

static bool rarely(generator *self, int count)
{
    return !self->options.is_disciplined && one_in(self, count);
}

static void add_work(generator *self)
{
    int most_us = self->grain_us * roll(self, 1, 4);
    if (one_in(self, 4))
        text_printf(self->out, "{\"work\": \"%d..%dus\"}", most_us / 2, most_us);
    else
        text_printf(self->out, "{\"work\": \"%dus\"}", most_us);
}

static void add_masked(generator *self)
{
    text_printf(self->out, "{\"%s\": [", one_in(self, 3) ? "lock_scheduler" : "critical");
    if (rarely(self, 6))
        text_printf(self->out, "{\"work\": \"%dus\"}, ", 250 * roll(self, 2, 10));
    if (rarely(self, 6))
        text_printf(self->out, "{\"give\": \"s%d\"}, ", roll(self, 0, self->tasks - 1));
    add_work(self);
    text_add(self->out, "]}");
}

// Locks nest in the order of their numbers.
static void add_section(generator *self, int lowest)
{
    int lock = roll(self, lowest, MUTEXES - 1);
    bool is_timed = one_in(self, 3), checks_result = is_timed && !one_in(self, 4);
    text_printf(self->out, "{\"take\": \"m%d\"", lock);
    if (is_timed)
        text_printf(self->out, ", \"timeout\": %d",
                    checks_result && one_in(self, 2) ? roll(self, 1, 5) : 100);
    text_add(self->out, checks_result ? ", \"then\": [" : "}, ");
    add_work(self);
    text_add(self->out, ", ");
    if (lock + 1 < MUTEXES && one_in(self, 4))
        add_section(self, lock + 1);
    else if (one_in(self, 6))
        add_masked(self);
    else
        add_work(self);
    text_printf(self->out, ", {\"give\": \"m%d\"}%s", lock,
                checks_result ? "], \"else\": [{\"work\": \"100us\"}]}" : "");
}

static void add_rare_step(generator *self)
{
    static const char *const calls[] = {"suspend", "resume", "resume", "kill"};
    int choice = roll(self, 0, 11), task = roll(self, 0, self->tasks - 1);
    if (choice < (int)COUNT_OF(calls))
        text_printf(self->out, "{\"%s\": \"t%d\"}", calls[choice], task);
    else if (choice == 4)
        text_add(self->out, "{\"take\": \"kept\"}");
    else if (choice == 5)
        text_printf(self->out, "{\"set_priority\": %d, \"task\": \"t%d\"}", roll(self, 1, 4), task);
    else if (choice == 6)
        text_printf(self->out, "{\"take\": \"s%d\", \"timeout\": %d}", task, roll(self, 0, 2));
    else if (choice == 7)
        text_add(self->out, "{\"yield\": true}");
    else if (choice <= 9)
        text_printf(self->out, "{\"sleep\": %d}", roll(self, 1, 4));
    else
        text_printf(self->out, "{\"repeat\": 2, \"steps\": [{\"give\": \"s%d\"}]}", task);
}

static void add_step(generator *self)
{
    int choice = roll(self, 1, 10);
    if (rarely(self, 10)) {
        add_rare_step(self);
    } else if (choice <= 4) {
        add_work(self);
    } else if (choice <= 8) {
        add_section(self, 0);
    } else if (choice == 9) {
        add_masked(self);
    } else {
        text_add(self->out, "{\"either\": [[");
        add_step(self);
        text_add(self->out, "], [");
        add_step(self);
        text_add(self->out, "]]}");
    }
}

static void add_wait(generator *self, int task)
{
    task_shape shape = self->shapes[task];
    if (shape == SHAPE_DELAY_LOOP)
        text_printf(self->out, "{\"sleep\": %d}",
                    rarely(self, 3) ? roll(self, 1, 4) : roll(self, 5, 30));
    else if (shape == SHAPE_RESUMED_HANDLER)
        text_printf(self->out, "{\"suspend\": \"t%d\"}", task);
    else if (one_in(self, 5))
        text_printf(self->out, "{\"take\": \"s%d\", \"timeout\": %d}", task, roll(self, 4, 40));
    else
        text_printf(self->out, "{\"take\": \"s%d\"}", task);
}

static void add_job(generator *self, int task)
{
    add_step(self);
    if (task + 1 < self->tasks && self->shapes[task + 1] == SHAPE_CONSUMER)
        text_printf(self->out, ", {\"give\": \"s%d\"}", task + 1);
    for (int left = roll(self, 0, 2); left > 0; left--) {
        text_add(self->out, ", ");
        add_step(self);
    }
}

static void add_loop(generator *self, int task)
{
    bool waits_first = (self->shapes[task] != SHAPE_DELAY_LOOP) != rarely(self, 4);
    if (rarely(self, 5)) {
        add_step(self);
        text_add(self->out, ", ");
    }
    text_add(self->out, "{\"repeat\": \"forever\", \"steps\": [");
    if (!waits_first || rarely(self, 8)) {
        add_job(self, task);
        text_add(self->out, ", ");
    }
    add_wait(self, task);
    if (waits_first) {
        text_add(self->out, ", ");
        add_job(self, task);
    }
    text_add(self->out, "]}");
}

static void add_task(generator *self, int task)
{
    task_shape shape = self->shapes[task];
    text_printf(self->out, "{\"name\": \"t%d\", \"priority\": %d", task, roll(self, 1, 8));
    if (shape <= SHAPE_DELAY_LOOP || rarely(self, 4))
        text_printf(self->out, ", \"start\": %d", roll(self, 0, 6));
    if (shape == SHAPE_PERIODIC)
        text_printf(self->out, ", \"period\": %d", 5 * roll(self, 1, 8));
    text_add(self->out, ", \"steps\": [");
    if (shape == SHAPE_PERIODIC)
        add_job(self, task);
    else
        add_loop(self, task);
    text_add(self->out, "]}");
}

static void add_interrupt(generator *self, int task)
{
    text_printf(self->out, "{\"name\": \"i%d\", \"level\": %d", task, roll(self, 1, 2));
    if (rarely(self, 5))
        text_printf(self->out, ", \"at\": [1, 1.25, %d, 30, 30.5]", roll(self, 2, 9));
    else
        text_printf(self->out, ", \"period\": \"%dus\"", 500 * roll(self, 8, 40));
    if (one_in(self, 3))
        text_printf(self->out, ", \"jitter\": \"%dus\"",
                    250 * roll(self, 1, rarely(self, 2) ? 60 : 6));
    if (self->options.kernel->has_manual_yield && rarely(self, 5))
        text_add(self->out, ", \"yield\": false");
    text_add(self->out, ", \"steps\": [");
    if (rarely(self, 8))
        text_printf(self->out, "{\"critical\": [{\"work\": \"%dus\"}]}, ", 250 * roll(self, 1, 6));
    text_printf(self->out, "{\"work\": \"%dus\"}, ", 25 * roll(self, 1, 4));
    text_printf(self->out,
                self->shapes[task] == SHAPE_HANDLER ? "{\"give\": \"s%d\"}]}"
                                                    : "{\"resume\": \"t%d\"}]}",
                task);
}

static void add_semaphores(generator *self)
{
    text_add(self->out, "\"semaphores\": [{\"name\": \"kept\", \"kind\": \"recursive_mutex\"}");
    for (int lock = 0; lock < MUTEXES; lock++)
        text_printf(self->out, ", {\"name\": \"m%d\", \"kind\": \"mutex\"}", lock);
    for (int task = 0; task < self->tasks; task++) {
        text_printf(self->out, ",\n  {\"name\": \"s%d\", \"role\": \"signal\", ", task);
        text_add(self->out, rarely(self, 8) ? "\"initial\": 1, " : "");
        text_add(self->out, one_in(self, 2) ? "\"kind\": \"binary\"}"
                                            : "\"kind\": \"counting\", \"limit\": 4}");
    }
}

static task_shape roll_shape(generator *self, int task)
{
    int choice = roll(self, 1, 10);
    if (choice <= 4)
        return SHAPE_PERIODIC;
    if (choice <= 6)
        return SHAPE_DELAY_LOOP;
    if (choice == 7 && task > 0)
        return SHAPE_CONSUMER;
    return rarely(self, 4) ? SHAPE_RESUMED_HANDLER : SHAPE_HANDLER;
}

void generate_firmware(text *out, uint64_t seed, generate_options options)
{
    generator self = {.out = out, .state = hash_mix(seed), .options = options};
    self.tasks =
        roll(&self, options.is_disciplined ? 4 : 2, options.is_disciplined ? MOST_TASKS : 5);
    self.grain_us = rarely(&self, 2) ? 250 : WORK_GRAIN_US * roll(&self, 1, 4);
    for (int task = 0; task < self.tasks; task++)
        self.shapes[task] = roll_shape(&self, task);
    text_clear(out);
    text_printf(out, "{\"kernel\": \"%s\", \"duration\": 80, ", options.kernel->name);
    if (options.kernel->has_protocols)
        text_printf(out, "\"protocol\": \"%s\", ", protocol_words[options.protocol]);
    text_printf(out, "\"time_slice\": %d,\n ", roll(&self, 0, 1));
    add_semaphores(&self);
    text_add(out, "],\n \"tasks\": [");
    for (int task = 0; task < self.tasks; task++) {
        text_add(out, task ? ",\n  " : "\n  ");
        add_task(&self, task);
    }
    text_add(out, "],\n \"interrupts\": [");
    for (int task = 0, count = 0; task < self.tasks; task++) {
        if (self.shapes[task] == SHAPE_HANDLER || self.shapes[task] == SHAPE_RESUMED_HANDLER) {
            text_add(out, count++ ? ",\n  " : "\n  ");
            add_interrupt(&self, task);
        }
    }
    text_add(out, "]}\n");
}
