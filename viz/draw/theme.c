#include "viz/draw/theme.h"

#include "sim/trace/words.h"

#include <math.h>

// The hues are those of Okabe and Ito's palette for colour-blind readers, made lighter or darker.
static const theme themes[] = {
    {
        .name = "light",
        .paper = 0xffffff,
        .panel = 0xf5f7fa,
        .ink = 0x16202b,
        .faint_ink = 0x556170,
        .rule = 0xc9d0d9,
        .grid = 0xe9ecf1,
        .accent = 0x0066cc,
        .selection = 0xe3effc,
        .running = 0x1c4670,
        .interrupt = 0x3d434b,
        .on_running = 0xffffff,
        .ready = 0xd3e0ee,
        .outline = 0x66788c,
        .blocking = 0x8a5a00,
        .blocking_paper = 0xffeab8,
        .danger = 0xb92d0a,
        .danger_paper = 0xffdcd0,
        .boost = 0x8b2f7e,
        .boost_paper = 0xf3d9ee,
        .locks = {0x5fd3ae, 0xf3e55b, 0x8ccdf5, 0xeeaed2, 0xf7b955, 0xc8c2f2},
        .on_lock = 0x10181f,
        .tint = 0.5,
    },
    {
        .name = "dark",
        .paper = 0x14181e,
        .panel = 0x1e242d,
        .ink = 0xeef1f5,
        .faint_ink = 0xa4afbd,
        .rule = 0x3d4653,
        .grid = 0x252c36,
        .accent = 0x62b0ff,
        .selection = 0x1c2e44,
        .running = 0x3671b0,
        .interrupt = 0x656e7a,
        .on_running = 0xffffff,
        .ready = 0x2a394b,
        .outline = 0x8898ab,
        .blocking = 0xf2c25c,
        .blocking_paper = 0x403414,
        .danger = 0xff9170,
        .danger_paper = 0x4d2018,
        .boost = 0xf0aee4,
        .boost_paper = 0x47263f,
        .locks = {0x5fd3ae, 0xf3e55b, 0x9dd6f8, 0xeeaed2, 0xf7b955, 0xc8c2f2},
        .on_lock = 0x10181f,
        .tint = 0.36,
    },
    {
        .name = "grey",
        .paper = 0xffffff,
        .panel = 0xf4f4f4,
        .ink = 0x000000,
        .faint_ink = 0x505050,
        .rule = 0xc4c4c4,
        .grid = 0xeaeaea,
        .accent = 0x000000,
        .selection = 0xededed,
        .running = 0x3a3a3a,
        .interrupt = 0x000000,
        .on_running = 0xffffff,
        .ready = 0xdedede,
        .outline = 0x6a6a6a,
        .blocking = 0x404040,
        .blocking_paper = 0xececec,
        .danger = 0x000000,
        .danger_paper = 0xe2e2e2,
        .boost = 0x202020,
        .boost_paper = 0xe8e8e8,
        .locks = {0xb4b4b4, 0xf0f0f0, 0xd2d2d2, 0x9c9c9c, 0xe2e2e2, 0xc2c2c2},
        .on_lock = 0x000000,
        .tint = 0.6,
    },
};

const theme *theme_at(size_t index)
{
    return index < COUNT_OF(themes) ? &themes[index] : NULL;
}

const theme *theme_find(const char *typed)
{
    for (size_t i = 0; i < COUNT_OF(themes); i++)
        if (words_match(typed, themes[i].name))
            return &themes[i];
    return NULL;
}

colour theme_lock(const theme *colours, int32_t semaphore)
{
    return colours->locks[(uint32_t)semaphore % THEME_LOCK_COLOURS];
}

colour colour_mix(colour from, colour to, double share)
{
    colour mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        double first = from >> shift & 0xff;
        double last = to >> shift & 0xff;
        mixed |= (colour)lround(first + (last - first) * share) << shift;
    }
    return mixed;
}
