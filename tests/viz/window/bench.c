// Times the whole window on a million events, with no display: opening it, and each frame from the
// input to the last pixel, while the user zooms, pans, points and steps.
#include "tests/viz/input_list.h"
#include "viz/draw/painter.h"
#include "viz/window/camera.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    OPEN_TARGET_MS = 2000,
    FRAME_TARGET_MS = 16,
    SHORTEST_NS = 100,
};

static char *const workloads[][6] = {
    {"tests/bench/periodic.json", "--duration", "180s", "--at", "90s"},
    {"tests/bench/ping-pong.json", "--duration", "70ms", "--at", "35ms"},
    {"tests/viz/scenarios/long.json", "--duration", "280s", "--at", "37s"},
    {"tests/viz/scenarios/forty.json", "--duration", "130s", "--at", "50s"},
};

// What is open during a sweep. Each goes on from the one before.
static const char *const setups[][2] = {
    {"as it opens", "key f"},
    {"job, responses", "key Down Down Down Down Down j u f y"},
    {"findings, load", "key o f y"},
    {"programs", "key 1 f"},
    {"own events, histogram", "key z f y"},
};

// One frame each, at every zoom. The cursor stays in view, so that the zoom closes in on it.
static const char *const moves[] = {
    "key w",           "key d",           "mousemove 900 300",
    "key a",           "key shift+Right", "mousemove 500 420",
    "key shift+Right",
};

typedef struct {
    viewer *shown;
    SDL_Renderer *renderer;
    painter *brush;
} screen;

static double cpu_ms(void)
{
    return (double)clock() * 1000 / CLOCKS_PER_SEC;
}

static double time_frame_ms(const screen *on, const char *inputs)
{
    double start_ms = cpu_ms();
    input_list_run(on->shown, inputs);
    painter_paint(on->brush, &on->shown->frame.picture.drawn);
    painter_paint(on->brush, &on->shown->frame.panels);
    SDL_RenderFlush(on->renderer);
    return cpu_ms() - start_ms;
}

// The target is judged on the mean at the worst zoom, since one frame can meet a busy moment.
static bool sweep(const screen *on, const char *name, double open_ms)
{
    double worst_zoom_ms = 0;
    double slowest_ms = 0;
    while (camera_length_ns(on->shown) > SHORTEST_NS) {
        double total_ms = 0;
        for (size_t i = 0; i < COUNT_OF(moves); i++) {
            double took_ms = time_frame_ms(on, moves[i]);
            slowest_ms = SDL_max(slowest_ms, took_ms);
            total_ms += took_ms;
        }
        size_t frames = COUNT_OF(moves);
        worst_zoom_ms = SDL_max(worst_zoom_ms, total_ms / (double)frames);
    }
    bool is_met = open_ms < OPEN_TARGET_MS && worst_zoom_ms < FRAME_TARGET_MS;
    printf("  %-30s %8zu %6.0f ms %8.1f ms %11.1f ms  %s\n", name,
           viewer_line(on->shown)->events.count, open_ms, worst_zoom_ms, slowest_ms,
           is_met ? "ok" : "MISSED");
    return is_met;
}

static bool measure(char *const *words, SDL_Renderer *renderer)
{
    double start_ms = cpu_ms();
    screen on = {input_list_launch(words), renderer, NULL};
    if (!on.shown)
        return false;
    viewer_resize(on.shown, WIDTH, HEIGHT, 1);
    on.brush = painter_new(renderer, on.shown->letters);
    time_frame_ms(&on, "key f");
    double open_ms = cpu_ms() - start_ms;
    bool is_met = true;
    puts(words[0]);
    for (size_t i = 0; i < COUNT_OF(setups); i++) {
        time_frame_ms(&on, setups[i][1]);
        is_met &= sweep(&on, setups[i][0], open_ms);
    }
    painter_free(on.brush);
    viewer_free(on.shown);
    return is_met;
}

int main(void)
{
    SDL_Surface *pixels = SDL_CreateRGBSurface(0, WIDTH, HEIGHT, 32, 0, 0, 0, 0);
    SDL_Renderer *renderer = SDL_CreateSoftwareRenderer(pixels);
    bool is_met = renderer != NULL;
    printf("The whole window at %dx%d, software renderer, CPU time\n%-32s %8s %9s %11s %14s\n",
           WIDTH, HEIGHT, "workload", "events", "open", "worst zoom", "slowest frame");
    for (size_t i = 0; renderer && i < COUNT_OF(workloads); i++)
        is_met &= measure(workloads[i], renderer);
    printf("%-41s %6d ms %8d ms\n", "target: under", OPEN_TARGET_MS, FRAME_TARGET_MS);
    SDL_DestroyRenderer(renderer);
    SDL_FreeSurface(pixels);
    return !is_met;
}
