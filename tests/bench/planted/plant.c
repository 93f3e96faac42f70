// Times are in microseconds, but for the starts and periods of tasks, which are in ticks of 1 ms.
#include "tests/bench/planted/plant.h"

#include "sim/tools/explore/dice.h"

enum {
    TICK = 1000,
    ISR = 3,
    ADC = 8,          // the work of an interrupt that comes in every tick
    ADC_PHASE = 700,  // in a witness
    QUIET_TICKS = 20, // a witness has its bug before this, and no background task
    PERIOD = 50,
};

typedef struct {
    dice chance;
    int number, task_count;
    bool is_witness, is_zephyr;
    text semaphores, tasks, interrupts;
} design;

static int between(design *self, int least, int most)
{
    return least + (int)dice_roll(&self->chance, most - least + 1);
}

static int timing(const design *self, int innocent, int guilty)
{
    return self->is_witness ? guilty : innocent;
}

static text *next_item(text *list)
{
    text_add(list, list->length > 0 ? ",\n  " : "\n  ");
    return list;
}

static void add_semaphore(design *self, const char *name, int index, const char *kind)
{
    text_printf(next_item(&self->semaphores), "{'name': '%s%d', 'kind': '%s'}", name, index, kind);
}

// The caller adds the other keys, and the closing brace.
static text *begin_task(design *self, int priority)
{
    text_printf(next_item(&self->tasks), "{'name': 't%d', 'priority': %d, ", self->task_count++,
                priority);
    return &self->tasks;
}

// It gives e<index>. With a period of 0 it comes once.
static void add_interrupt(design *self, int index, int period, int at, const char *more_steps)
{
    add_semaphore(self, "e", index, "binary");
    text_printf(next_item(&self->interrupts), "{'name': 'irq%d', ", index);
    if (period > 0)
        text_printf(&self->interrupts, "'period': %d, ", period);
    text_printf(&self->interrupts, "'%s': '%dus', 'steps': [{'work': '%dus'}, {'give': 'e%d'}%s]}",
                period > 0 ? "start" : "at", at, ISR, index, more_steps);
}

typedef struct {
    int first, second; // its locks
    bool is_periodic, precedes_periodic;
} ring_member;

// `now` is when it arrives in the witness. Returns when it is halfway between its two takes.
static int add_ring_member(design *self, int index, ring_member own, int now)
{
    int lead = own.precedes_periodic ? between(self, 1050, 1800) : between(self, 40, 90);
    int window = between(self, 30, 70);
    if (own.precedes_periodic && self->is_witness) { // a share of its work puts the tick there
        window = window * (TICK - ADC) / (lead + window / 2);
        lead = TICK - ADC - window / 2;
    }
    int innocent = index * 7 + between(self, 1, 3);
    text *task = begin_task(self, 10 + index);
    if (own.is_periodic) {
        text_printf(task, "'period': %d, 'start': %d, 'steps': [", PERIOD,
                    timing(self, innocent, now / TICK));
    } else {
        add_interrupt(self, index, PERIOD,
                      timing(self, innocent * TICK + between(self, 0, 999), now), "");
        text_printf(task, "'steps': [{'repeat': 'forever', 'steps': [{'take': 'e%d'}, ", index);
    }
    text_printf(task,
                "{'work': '%dus'}, {'take': 'm%d'}, {'work': '%dus'}, {'take': 'm%d'}, "
                "{'work': '20us'}, {'give': 'm%d'}, {'give': 'm%d'}]}%s",
                lead, own.first, window, own.second, own.second, own.first,
                own.is_periodic ? "" : "]}");
    return own.precedes_periodic ? now + TICK
                                 : now + (own.is_periodic ? 0 : ISR) + lead + window / 2;
}

// The ring goes round in any order of priority. Ticks release the lowest, and interrupts the rest.
static finding_kind plant_ring(design *self)
{
    int size = 2 + self->number % 5;
    int periodic = between(self, 0, size);
    int places[] = {0, 1, 2, 3, 4, 5};
    for (int i = 0; i < size; i++) {
        int other = between(self, 0, i);
        places[i] = places[other];
        places[other] = i;
        add_semaphore(self, "m", i, "mutex");
    }
    int now = TICK;
    for (int i = 0; i < size; i++)
        now = add_ring_member(
            self, i,
            (ring_member){places[i], (places[i] + 1) % size, i < periodic, i + 1 < periodic}, now);
    return FINDING_DEADLOCK;
}

// The driver looks for the event, and the event comes before it has begun to wait.
static finding_kind plant_lost_wake_up(design *self)
{
    bool suspends = self->number % 2 == 1;
    bool is_error_path = self->number % 3 == 2;
    int start = between(self, 0, 12);
    int lead = between(self, 60, 600);
    int window = between(self, 2, 30);
    text *task = begin_task(self, 10);
    text_printf(task, "'start': %d, 'steps': [{'work': '%dus'}, ", start, lead);
    if (is_error_path)
        text_printf(task, "{%s'either': [[{'take': 'e0'}], [",
                    self->is_witness ? "'pick': 1, " : "");
    text_printf(
        task, "{'take': 'e0', 'timeout': 0, 'else': [{'work': '%dus'}, %s]}%s, {'work': '40us'}]}",
        window, suspends ? "{'suspend': 't0'}" : "{'reset': 'e0'}, {'take': 'e0'}",
        is_error_path ? "]]}" : "");
    int innocent = (start + 8) * TICK + between(self, 0, 9999);
    add_interrupt(self, 0, 0, timing(self, innocent, start * TICK + lead + window / 2),
                  suspends ? ", {'resume': 't0'}" : "");
    return FINDING_STUCK;
}

// If the reply comes while the client is giving up, it takes a path that keeps the lock.
static finding_kind plant_reply_during_cleanup(design *self)
{
    int start = between(self, 0, 6);
    int timeout = between(self, 3, 12);
    int window = between(self, 2, 30);
    add_semaphore(self, "m", 0, "mutex");
    text_printf(begin_task(self, 10),
                "'start': %d, 'steps': [{'take': 'm0'}, {'work': '%dus'}, {'take': 'e0', "
                "'timeout': %d, 'then': [{'give': 'm0'}], 'else': [{'work': '%dus'}, {'take': "
                "'e0', 'timeout': 0, 'else': [{'give': 'm0'}]}]}]}",
                start, between(self, 20, 400), timeout, window);
    int guilty = (start + timeout + self->is_zephyr) * TICK + window / 2;
    add_interrupt(self, 0, 0, timing(self, start * TICK + between(self, 500, 2000), guilty), "");
    return FINDING_ENDS_HOLDING;
}

// The server is in time unless two bursts both fall into one request. The next takes its reply.
static finding_kind plant_slow_server(design *self)
{
    int timeout = between(self, 2, 4);
    int ticks = timeout + self->is_zephyr;
    int burst = between(self, 150, 400);
    int work = ticks * (TICK - ADC) - 2 * (burst + ISR) + between(self, 5, 30);
    add_semaphore(self, "request", 0, "counting");
    add_semaphore(self, "reply", 0, "binary");
    text_printf(begin_task(self, 31),
                "'period': %d, 'steps': [{'give': 'request0'}, {'take': 'reply0', 'timeout': %d}, "
                "{'work': '1us'}]}",
                PERIOD, timeout);
    text_printf(begin_task(self, 28),
                "'steps': [{'repeat': 'forever', 'steps': [{'take': 'request0'}, {'work': "
                "'%d..%dus'}, {'give': 'reply0'}]}]}",
                work / 2, work);
    for (int i = 0; i < 2; i++) {
        int innocent = (10 + 15 * i) * TICK + between(self, 0, 9999);
        add_interrupt(self, i, PERIOD, timing(self, innocent, 100 + 500 * i), "");
        text_printf(
            begin_task(self, 29 + i),
            "'steps': [{'repeat': 'forever', 'steps': [{'take': 'e%d'}, {'work': '%dus'}]}]}", i,
            burst);
    }
    return FINDING_STALE_TOKEN;
}

static finding_kind plant_late_reply(design *self)
{
    return self->number % 2 == 0 ? plant_reply_during_cleanup(self) : plant_slow_server(self);
}

// One interrupt must come as a section begins, and another before the handler task is through.
static finding_kind plant_two_interrupts(design *self)
{
    int own = between(self, 30, 80);
    int lead = between(self, 100, 400);
    int section = between(self, 40, 90);
    int rival = between(self, 25, 50);
    bool has_mutex = self->number % 2 == 0;
    add_semaphore(self, "m", 0, "mutex");
    text_printf(begin_task(self, 30),
                "'deadline': '%dus', 'steps': [{'repeat': 'forever', 'steps': [{'take': 'e0'}, "
                "{'take': 'm0'}, {'work': '%dus'}, {'give': 'm0'}]}]}",
                own + section + rival + ADC - between(self, 12, 20), own);
    text_printf(begin_task(self, 10), "'period': 25, 'steps': [{'work': '%dus'}, ", lead);
    text_printf(&self->tasks,
                has_mutex ? "{'take': 'm0'}, {'work': '%dus'}, {'give': 'm0'}]}"
                          : "{'lock_scheduler': [{'work': '%dus'}]}]}",
                section);
    add_interrupt(self, 0, 10, timing(self, between(self, 1000, 4500), lead + 1), "");
    text_printf(next_item(&self->interrupts),
                "{'name': 'can', 'period': 10, 'start': '%dus', 'steps': [{'work': '%dus'}]}",
                timing(self, between(self, 5500, 9500), lead + section), rival);
    return FINDING_DEADLINE_MISS;
}

// Some have a higher priority than the tasks of the bug, and some share a lock.
static void add_background(design *self, int task_count)
{
    static const int periods[] = {5, 10, 25, 50};
    add_semaphore(self, "log", 0, "mutex");
    while (self->task_count < task_count) {
        bool is_high = dice_one_in(&self->chance, 4);
        int period = periods[between(self, is_high ? 2 : 0, 3)];
        int start = between(self, 0, period - 1);
        text *task = begin_task(self, between(self, 2, 5) + (is_high ? 18 : 0));
        text_printf(task, "'period': %d, 'start': %d, 'steps': [{'work': '%dus'}", period,
                    timing(self, start, is_high ? QUIET_TICKS : start), between(self, 30, 250));
        if (dice_one_in(&self->chance, 3))
            text_printf(task, ", {'take': 'log0'}, {'work': '%dus'}, {'give': 'log0'}",
                        between(self, 5, 30));
        text_add(task, "]}");
    }
    text_printf(next_item(&self->interrupts),
                "{'name': 'adc', 'period': 1, 'start': '%dus', 'steps': [{'work': '%dus'}]}",
                timing(self, between(self, 0, 999), ADC_PHASE), ADC);
}

finding_kind plant_bug(bug_family family, int number, bool is_witness, text *out)
{
    static finding_kind (*const planters[])(design *) = {plant_ring, plant_lost_wake_up,
                                                         plant_late_reply, plant_two_interrupts};
    static const char *const kernels[] = {"zephyr", "textbook", "freertos", "rtthread"};
    design self = {.chance = {hash_pair(family, (uint64_t)number)},
                   .number = number,
                   .is_witness = is_witness};
    size_t kernel = dice_pick(&self.chance, COUNT_OF(kernels));
    self.is_zephyr = kernel == 0;
    finding_kind kind = planters[family](&self);
    add_background(&self, between(&self, 8, 15));
    text_clear(out);
    text_printf(out,
                "{'kernel': '%s', 'most_urgent': 'largest', 'duration': 100,\n 'semaphores': [%s],"
                "\n 'tasks': [%s],\n 'interrupts': [%s]}\n",
                kernels[kernel], self.semaphores.chars, self.tasks.chars, self.interrupts.chars);
    for (size_t i = 0; i < out->length; i++)
        if (out->chars[i] == '\'')
            out->chars[i] = '"';
    text_free(&self.semaphores);
    text_free(&self.tasks);
    text_free(&self.interrupts);
    return kind;
}
