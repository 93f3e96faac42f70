// Explains what is in the picture, and nothing that is not.
#include "viz/layout/looks.h"
#include "viz/layout/parts.h"

typedef enum {
    SAMPLE_SPAN,
    SAMPLE_MARK,
    SAMPLE_ARROW,
    SAMPLE_OTHER,
} sample_form;

typedef struct {
    int kind;
    sample_form form;
    const char *words;
} legend_key;

static const legend_key keys[] = {
    {TRACK_RUNNING, SAMPLE_SPAN, "running"},
    {TRACK_HOLD, SAMPLE_OTHER, "holding a lock"},
    {TRACK_SECTION, SAMPLE_SPAN, "interrupts masked or scheduler locked"},
    {TRACK_READY, SAMPLE_SPAN, "ready"},
    {TRACK_BLOCKED, SAMPLE_SPAN, "waiting"},
    {TRACK_SLEEPING, SAMPLE_SPAN, "sleeping"},
    {TRACK_UNKNOWN, SAMPLE_SPAN, "not recorded"},
    {USED_SHARES, SAMPLE_OTHER, "share of time running, ready, waiting"},
    {TRACK_BOOST, SAMPLE_SPAN, "raised priority"},
    {TRACK_BLOCKING, SAMPLE_SPAN, "blocking"},
    {TRACK_UNBOUNDED, SAMPLE_SPAN, "unbounded inversion"},
    {TRACK_STUCK, SAMPLE_SPAN, "stuck"},
    {TRACK_DEADLOCKED, SAMPLE_SPAN, "deadlocked"},
    {TRACK_RELEASE, SAMPLE_ARROW, "release"},
    {TRACK_DEADLINE, SAMPLE_ARROW, "deadline"},
    {TRACK_COMPLETE, SAMPLE_MARK, "job done"},
    {TRACK_TAKE, SAMPLE_MARK, "take"},
    {TRACK_GIVE, SAMPLE_MARK, "give"},
    {TRACK_REFUSED, SAMPLE_MARK, "call refused"},
    {TRACK_WAKE_ARROW, SAMPLE_ARROW, "wakes"},
    {TRACK_BOOST_ARROW, SAMPLE_ARROW, "lends priority"},
    {TRACK_TIMEOUT, SAMPLE_MARK, "timeout"},
    {TRACK_KILLED, SAMPLE_MARK, "killed"},
    {TRACK_RESET, SAMPLE_MARK, "reset"},
    {TRACK_NOTE, SAMPLE_MARK, "print or mark"},
    {TRACK_LOST_UPDATE, SAMPLE_MARK, "lost update"},
    {TRACK_MISS, SAMPLE_MARK, "miss"},
    {TRACK_LOST, SAMPLE_MARK, "lost"},
    {TRACK_DEADLOCK, SAMPLE_MARK, "deadlock forms"},
    {TRACK_FAULT, SAMPLE_MARK, "fault"},
    {USED_DIFFERENCE, SAMPLE_MARK, "first difference"},
};

static void draw_shares(sheet *on, box at)
{
    int width = at.width / 3;
    for (int i = 0; i < 3; i++) {
        int y = box_bottom(at);
        for (int layer = 0; layer < 3; layer++) {
            int height = at.height * (1 + (i + layer) % 2) / 5;
            y -= height;
            shapes_fill(on->drawn, (box){at.x + i * width, y, width, height},
                        looks_share(on, (track_kind)(TRACK_RUNNING + layer)));
        }
    }
}

// In the colours of the first few locks on show, side by side.
static void draw_locks(sheet *on, box at)
{
    enum {
        MOST_COLOURS = 3
    };
    int32_t locks[MOST_COLOURS] = {0};
    int count = 0;
    for (size_t run = 0; run < on->shown->runs.count && !count; run++) {
        const timeline *line = on->shown->runs.items[run].line;
        for (int pass = 0; pass < 2 && !count; pass++)
            for (size_t i = 0; i < line->lanes.count && count < MOST_COLOURS; i++)
                if (line->lanes.items[i].tracks[TRACK_HOLDER].spans.count &&
                    (pass > 0 || layout_find_row(on->out, (int32_t)run, (int32_t)i)))
                    locks[count++] = line->lanes.items[i].semaphore;
    }
    for (int i = 0; i < count; i++) {
        int left = at.width * i / count;
        looks_span(on, TRACK_HOLD, (box){at.x + left, at.y, at.width - left, at.height},
                   theme_lock(on->colours, locks[i]));
    }
}

static void draw_sample(sheet *on, const legend_key *key, box at)
{
    track_kind kind = (track_kind)key->kind;
    int x = at.x + at.width / 2;
    bool is_up = kind == TRACK_RELEASE || kind == TRACK_WAKE_ARROW;
    if (key->kind == USED_SHARES) {
        draw_shares(on, at);
    } else if (key->kind == USED_DIFFERENCE) {
        looks_difference(on, x, at.y + at.height / 2);
    } else if (key->form == SAMPLE_MARK) {
        looks_mark(on, kind, x, at.y + at.height / 2);
    } else if (key->form == SAMPLE_ARROW) {
        at = box_inset(at, 0, -sheet_px(on, 2));
        looks_arrow(on, kind, x, is_up ? box_bottom(at) : at.y, is_up ? at.y : box_bottom(at));
    } else {
        if (kind == TRACK_SECTION)
            shapes_fill(on->drawn, at, on->colours->running);
        looks_span(on, kind, at, on->colours->running);
        if (kind == TRACK_HOLD)
            draw_locks(on, box_inset(at, sheet_px(on, 2), sheet_px(on, 3)));
    }
}

int legend_draw(sheet *on, int top, uint64_t kinds, bool draws)
{
    if (!on->view->has_legend)
        return 0;
    font face = sheet_font(on, 13, false);
    int gap = sheet_px(on, 6);
    int pitch = font_height(face) + gap;
    int x = on->page.x;
    int y = top + 2 * gap;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const legend_key *key = &keys[i];
        bool is_wide = key->form == SAMPLE_SPAN || key->form == SAMPLE_OTHER;
        box sample = {0, 0,
                      sheet_px(on, is_wide                    ? 24
                                   : key->form == SAMPLE_MARK ? 16
                                                              : 12),
                      font_height(face) - sheet_px(on, 1)};
        int width = sample.width + gap + fonts_width(on->letters, key->words, face);
        if (!(kinds >> key->kind & 1) || width > on->page.width)
            continue;
        if (x + width > box_right(on->page)) {
            x = on->page.x;
            y += pitch;
        }
        if (draws) {
            draw_sample(on, key, (box){x, y, sample.width, sample.height});
            fonts_add_line(on->letters, on->drawn, (box){x + sample.width + gap, y, width, 0},
                           key->words, face, on->colours->faint_ink);
        }
        x += width + sheet_px(on, 16);
    }
    return y + font_height(face) - top;
}
