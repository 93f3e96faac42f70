#include "sim/tools/report/lanes.h"

#include "sim/analysis/cause.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_LANES = 32,
    WIDEST_NAME = 20,
    CROWDED = 3, // instants for each cell, beyond which only a part of the run is drawn
    MOST_CELLS = LANES_MOST_INSTANTS / CROWDED
};

typedef enum {
    LOOK_RUNNING,
    LOOK_HOLDING,
    LOOK_RAISED,
    LOOK_MASKING,
    LOOK_LOCKING,
    LOOK_READY,
    LOOK_LOCKED_OUT,
    LOOK_UNBOUNDED,
    LOOK_STUCK,
    LOOK_DEADLOCKED,
    LOOK_INSTANT, // in a cell, the looks above cover this one, and it covers those below
    LOOK_SIGNAL,
    LOOK_SLEEPING,
    LOOK_SUSPENDED,
    LOOK_UNRECORDED,
    LOOK_UNKNOWN,
    LOOK_NOTHING,
    MARK_TIMEOUT, // a mark covers any look, and the marks before it
    MARK_LOST,
    MARK_MISS,
    MARK_FAULT,
    LOOK_COUNT
} look;

static const struct {
    char letter;
    terminal_style style;
    const char *meaning;
} looks[LOOK_COUNT] = {
    [LOOK_RUNNING] = {'#', STYLE_GREEN, "running"},
    [LOOK_HOLDING] = {'=', STYLE_CYAN, "running with a lock"},
    [LOOK_RAISED] = {'^', STYLE_MAGENTA, "running at a raised priority"},
    [LOOK_MASKING] = {'M', STYLE_MAGENTA, "running with interrupts masked"},
    [LOOK_LOCKING] = {'S', STYLE_MAGENTA, "running with the scheduler locked"},
    [LOOK_READY] = {'.', STYLE_PLAIN, "ready"},
    [LOOK_LOCKED_OUT] = {'-', STYLE_YELLOW, "waiting for a lock"},
    [LOOK_UNBOUNDED] = {'!', STYLE_RED, "unbounded inversion"},
    [LOOK_STUCK] = {'H', STYLE_RED, "stuck"},
    [LOOK_DEADLOCKED] = {'D', STYLE_RED, "deadlocked"},
    [LOOK_INSTANT] = {'|', STYLE_GREEN, "running for no time"},
    [LOOK_SIGNAL] = {'_', STYLE_DIM, "waiting for a signal"},
    [LOOK_SLEEPING] = {'z', STYLE_DIM, "sleeping"},
    [LOOK_SUSPENDED] = {'s', STYLE_DIM, "suspended"},
    [LOOK_UNRECORDED] = {'?', STYLE_DIM, "waiting, but not recorded for what"},
    [LOOK_UNKNOWN] = {'/', STYLE_DIM, "not known"},
    [LOOK_NOTHING] = {' ', STYLE_PLAIN, NULL},
    [MARK_TIMEOUT] = {'T', STYLE_YELLOW, "timeout"},
    [MARK_LOST] = {'L', STYLE_RED, "event lost"},
    [MARK_MISS] = {'X', STYLE_RED, "deadline missed"},
    [MARK_FAULT] = {'F', STYLE_RED, "fault"},
};

typedef struct {
    int64_t spent_ns[LOOK_COUNT];
} cell;

typedef struct {
    const excerpt *from;
    index_list lanes;
    size_t name_width, number_width, room;
    int64_t from_ns, to_ns, cell_ns;
    size_t width; // in cells
    cell *cells;
} picture;

static size_t count_instants(const event *events, size_t count)
{
    size_t instants = 0;
    for (size_t index = 1; index < count; index++)
        instants += events[index].t_ns != events[index - 1].t_ns;
    return instants;
}

// The event that is `instants` changes of time away from `index`, or the last in that direction.
static size_t step_instants(const excerpt *from, size_t index, size_t instants, bool goes_back)
{
    const event *events = from->events.items;
    while (instants && (goes_back ? index > 0 : index + 1 < from->events.count)) {
        size_t next = goes_back ? index - 1 : index + 1;
        instants -= events[next].t_ns != events[index].t_ns;
        index = next;
    }
    return index;
}

static size_t focus_index(const excerpt *from)
{
    size_t index = 0;
    while (index + 1 < from->events.count && from->events.items[index].t_ns < from->focus_ns)
        index++;
    return index;
}

// 1, 2, 2.5, 5, 10 and so on, so that the axis has round numbers.
static int64_t round_up(int64_t least_ns)
{
    for (int64_t power = 1;; power *= 10) {
        const int64_t steps[] = {power, 2 * power, 5 * power / 2, 5 * power};
        for (size_t index = 0; index < COUNT_OF(steps); index++)
            if (steps[index] >= least_ns)
                return steps[index];
    }
}

static size_t cells_between_labels(int64_t cell_ns)
{
    while (cell_ns % 10 == 0)
        cell_ns /= 10;
    return cell_ns == 25 ? 8 : 10;
}

// All of the excerpt if that can be read, or else the part that leads to its focus.
static void choose_window(picture *self)
{
    const excerpt *from = self->from;
    const event *events = from->events.items;
    int64_t last_ns = events[from->events.count - 1].t_ns, usable = (int64_t)self->room - 1;
    self->from_ns = from->before->now_ns;
    self->to_ns = last_ns;
    if (count_instants(events, from->events.count) > CROWDED * self->room) {
        size_t first = step_instants(from, focus_index(from), self->room / 3, true);
        self->from_ns = first ? events[first].t_ns : self->from_ns;
        self->to_ns = events[step_instants(from, first, self->room / 2, false)].t_ns;
    }
    int64_t wanted_ns = self->from_ns;
    self->cell_ns = round_up((self->to_ns - wanted_ns + usable - 1) / usable);
    for (;; self->cell_ns = round_up(self->cell_ns + 1)) {
        int64_t label_cells = (int64_t)cells_between_labels(self->cell_ns);
        self->from_ns = wanted_ns / self->cell_ns / label_cells * label_cells * self->cell_ns;
        if ((self->to_ns - self->from_ns) / self->cell_ns <= usable)
            break;
    }
    // A round label must not take the picture back to before the excerpt.
    if (self->from_ns < from->before->now_ns)
        self->from_ns = from->before->now_ns / self->cell_ns * self->cell_ns;
    // The run's last instant gets a cell, since a deadlock or a fault may be all that it holds.
    int64_t cells = (last_ns - self->from_ns) / self->cell_ns + 1;
    bool shows_end = cells <= usable + 1;
    self->width = (size_t)(shows_end ? cells : usable);
    self->to_ns = shows_end ? last_ns : self->from_ns + usable * self->cell_ns;
}

// Most hangs are known only at the end of the run.
static look hung_look(const picture *self, const run_state *state, int32_t id)
{
    const measures *final = self->from->final;
    if (state->now_ns < measures_hung_since_ns(final, id))
        return LOOK_NOTHING;
    return final->state.actors.items[id].is_deadlocked ? LOOK_DEADLOCKED : LOOK_STUCK;
}

static look look_of(const picture *self, const run_state *state, int32_t id)
{
    if ((size_t)id >= state->actors.count)
        return state->is_running_unknown ? LOOK_UNKNOWN : LOOK_NOTHING;
    const actor_state *actor = &state->actors.items[id];
    if (state->running == id) {
        if (actor->masks || actor->locks_scheduler)
            return actor->masks ? LOOK_MASKING : LOOK_LOCKING;
        if (urgency_of(state->decls, actor->priority) > urgency_of(state->decls, actor->base))
            return LOOK_RAISED;
        return actor->held.count ? LOOK_HOLDING : LOOK_RUNNING;
    }
    bool is_followed = !recording_lacks(&state->decls->recording, UNRECORDED_OTHER_CORES);
    if ((actor->is_unknown && is_followed) || (state->is_running_unknown && !actor->is_interrupt))
        return actor->status == STATUS_SLEEPING ? LOOK_UNRECORDED : LOOK_UNKNOWN;
    if (actor->is_deadlocked)
        return LOOK_DEADLOCKED;
    if (hung_look(self, state, id) != LOOK_NOTHING)
        return hung_look(self, state, id);
    if (state_waits_for_lock(state, actor))
        return cause_of_wait(state, id).kind == CAUSE_UNBOUNDED ? LOOK_UNBOUNDED : LOOK_LOCKED_OUT;
    if (actor->is_suspended && actor->status == STATUS_SLEEPING)
        return LOOK_SUSPENDED;
    return actor->status == STATUS_READY || actor->is_overdue ? LOOK_READY
           : actor->status == STATUS_BLOCKED                  ? LOOK_SIGNAL
           : actor->status == STATUS_SLEEPING                 ? LOOK_SLEEPING
                                                              : LOOK_NOTHING;
}

static void paint(picture *self, size_t lane, look shown, int64_t from_ns, int64_t to_ns)
{
    int64_t at_ns = from_ns > self->from_ns ? from_ns - self->from_ns : 0;
    int64_t end_ns = to_ns - self->from_ns;
    for (int64_t index = at_ns / self->cell_ns; at_ns < end_ns && (size_t)index < self->width;
         index++) {
        int64_t edge_ns = (index + 1) * self->cell_ns;
        edge_ns = edge_ns < end_ns ? edge_ns : end_ns;
        self->cells[lane * self->width + (size_t)index].spent_ns[shown] += edge_ns - at_ns;
        at_ns = edge_ns;
    }
}

// What takes no time is painted for one nanosecond, which shows where nothing else competes.
static look instant_look(const run_state *after, const event *happened)
{
    switch (happened->kind) {
    case EVENT_RUN:
        return LOOK_INSTANT;
    case EVENT_GIVE:
        return happened->detail == RESULT_FULL ? MARK_LOST : LOOK_NOTHING;
    case EVENT_TIMEOUT: // which is how a timer task learns that a timer is due
        return after->actors.items[happened->actor].purpose == WAIT_WORK ? LOOK_NOTHING
                                                                         : MARK_TIMEOUT;
    case EVENT_LOST:
        return MARK_LOST;
    case EVENT_MISS:
        return MARK_MISS;
    case EVENT_FAULT:
        return MARK_FAULT;
    default:
        return LOOK_NOTHING;
    }
}

static void paint_instant(picture *self, const run_state *after, const event *happened)
{
    for (size_t lane = 0; lane < self->lanes.count; lane++) {
        int32_t id = self->lanes.items[lane];
        look shown = id == happened->actor ? instant_look(after, happened) : LOOK_NOTHING;
        if (happened->kind == EVENT_END && (size_t)id < after->actors.count)
            shown = hung_look(self, after, id);
        if (shown != LOOK_NOTHING)
            paint(self, lane, shown, happened->t_ns, happened->t_ns + 1);
    }
}

static void paint_run(picture *self)
{
    run_state state = {0};
    state_copy(&state, self->from->before);
    for (size_t index = 0; index < self->from->events.count; index++) {
        const event *next = &self->from->events.items[index];
        int64_t until_ns = next->t_ns < self->to_ns ? next->t_ns : self->to_ns;
        bool shows = until_ns > state.now_ns && until_ns > self->from_ns;
        for (size_t lane = 0; shows && lane < self->lanes.count; lane++)
            paint(self, lane, look_of(self, &state, self->lanes.items[lane]), state.now_ns,
                  until_ns);
        if (next->t_ns > self->to_ns)
            break;
        state_apply(&state, next);
        if (next->t_ns >= self->from_ns)
            paint_instant(self, &state, next);
    }
    state_free(&state);
}

static look longest_look(const cell *piece, look first, look end)
{
    look best = LOOK_NOTHING;
    int64_t best_ns = 0;
    for (look next = first; next < end; next++) {
        if (piece->spent_ns[next] > best_ns) {
            best = next;
            best_ns = piece->spent_ns[next];
        }
    }
    return best;
}

static look look_of_cell(const cell *piece)
{
    for (look mark = MARK_FAULT; mark >= MARK_TIMEOUT; mark--)
        if (piece->spent_ns[mark])
            return mark;
    if (piece->spent_ns[LOOK_DEADLOCKED])
        return LOOK_DEADLOCKED;
    if (piece->spent_ns[LOOK_STUCK])
        return LOOK_STUCK;
    look busy = longest_look(piece, LOOK_RUNNING, LOOK_INSTANT);
    if (busy == LOOK_NOTHING && piece->spent_ns[LOOK_INSTANT])
        return LOOK_INSTANT;
    return busy != LOOK_NOTHING ? busy : longest_look(piece, LOOK_SIGNAL, MARK_TIMEOUT);
}

static void add_letters(look shown, size_t count, const terminal *screen, text *out)
{
    char letters[MOST_CELLS + 1] = "";
    memset(letters, looks[shown].letter, count);
    terminal_add_styled(out, screen, looks[shown].style, letters);
}

static text lane_number(const declared_actor *actor)
{
    text number = {0};
    if (actor->is_interrupt)
        text_add(&number, "irq");
    else
        text_printf(&number, "%s%d", actor->is_inferred ? "~" : "", actor->priority);
    return number;
}

static void add_lane(const picture *self, size_t lane, bool *is_used, const terminal *screen,
                     text *out)
{
    const declared_actor *actor =
        &self->from->final->state.decls->actors.items[self->lanes.items[lane]];
    text number = lane_number(actor);
    terminal_add_name(out, actor->name, self->name_width);
    text_printf(out, " %*s  ", (int)self->number_width, number.chars);
    text_free(&number);
    const cell *row = &self->cells[lane * self->width];
    for (size_t start = 0, end = 0; start < self->width; start = end) {
        look shown = look_of_cell(&row[start]);
        while (end < self->width && look_of_cell(&row[end]) == shown)
            end++;
        add_letters(shown, end - start, screen, out);
        is_used[shown] = true;
    }
    while (out->chars[out->length - 1] == ' ')
        out->length--;
    text_add(out, "\n");
}

static void add_axis(const picture *self, const terminal *screen, text *out)
{
    text axis = {0};
    text_add(&axis, "");
    for (size_t at = 0; at < self->width; at += cells_between_labels(self->cell_ns)) {
        int64_t t_ns = self->from_ns + (int64_t)at * self->cell_ns;
        time_text label = t_ns ? time_format(t_ns) : (time_text){"0"};
        if ((at == 0 || axis.length < at) && at + strlen(label.chars) < self->room)
            text_printf(&axis, "%*s|%s", (int)(at - axis.length), "", label.chars);
    }
    text_printf(out, "%*s", (int)(self->name_width + self->number_width + 3), "");
    terminal_add_styled(out, screen, STYLE_DIM, axis.chars);
    text_add(out, "\n");
    text_free(&axis);
}

static void add_legend(const bool *is_used, const terminal *screen, text *out)
{
    size_t used = 0;
    for (look shown = 0; shown < LOOK_COUNT; shown++) {
        if (!is_used[shown] || !looks[shown].meaning)
            continue;
        size_t width = strlen(looks[shown].meaning) + 2;
        bool fits = used && used + 3 + width <= screen->columns;
        text_add(out, fits ? "   " : "\n");
        used = fits ? used + 3 + width : width;
        add_letters(shown, 1, screen, out);
        text_printf(out, " %s", looks[shown].meaning);
    }
    text_add(out, used ? "\n" : "");
}

static void add_omissions(const picture *self, const terminal *screen, text *out)
{
    const run_state *state = &self->from->final->state;
    text note = {0};
    if (self->from_ns > 0 || self->to_ns < state->now_ns)
        text_printf(&note, "This is %s to %s of %s. ", TIME_TEXT(self->from_ns),
                    TIME_TEXT(self->to_ns), TIME_TEXT(state->now_ns));
    if (self->lanes.count < state->actors.count)
        text_printf(&note, "These are %zu of %zu lanes, by priority. ", self->lanes.count,
                    state->actors.count);
    if (note.length) {
        text_add(&note, "\"semsim view\" shows it all.");
        terminal_add_wrapped(out, screen, "", note.chars);
    }
    text_free(&note);
}

static void measure_labels(picture *self, const terminal *screen)
{
    size_t widest = screen->columns / 4 < WIDEST_NAME ? screen->columns / 4 : WIDEST_NAME;
    for (size_t lane = 0; lane < self->lanes.count; lane++) {
        const declared_actor *actor =
            &self->from->final->state.decls->actors.items[self->lanes.items[lane]];
        size_t width = terminal_width(actor->name);
        text number = lane_number(actor);
        if (width > self->name_width)
            self->name_width = width < widest ? width : widest;
        if (number.length > self->number_width)
            self->number_width = number.length;
        text_free(&number);
    }
    size_t margin = self->name_width + self->number_width + 3;
    self->room = screen->columns > margin + 12 ? screen->columns - margin : 12;
    self->room = self->room < MOST_CELLS ? self->room : MOST_CELLS;
}

// The actors of the highest priorities, and the one in focus.
static index_list choose_lanes(const excerpt *part)
{
    index_list lanes = actors_by_priority(part->final->state.decls);
    for (; lanes.count > MOST_LANES; lanes.count--)
        if (lanes.items[lanes.count - 1] == part->focus_actor)
            lanes.items[lanes.count - 2] = part->focus_actor;
    return lanes;
}

void lanes_draw(const excerpt *part, const terminal *screen, text *out)
{
    if (!part->final->state.actors.count || !part->events.count ||
        part->events.items[part->events.count - 1].t_ns == 0)
        return;
    picture self = {.from = part, .lanes = choose_lanes(part)};
    measure_labels(&self, screen);
    choose_window(&self);
    self.cells = memory_zeroed(self.lanes.count * self.width, sizeof(cell));
    paint_run(&self);

    bool is_used[LOOK_COUNT] = {false};
    text_add(out, "\n");
    add_axis(&self, screen, out);
    for (size_t lane = 0; lane < self.lanes.count; lane++)
        add_lane(&self, lane, is_used, screen, out);
    add_legend(is_used, screen, out);
    add_omissions(&self, screen, out);
    free(self.cells);
    free(self.lanes.items);
}
