// Times opening a million events, and drawing the bare timeline at every zoom with no display.
#include "viz/draw/painter.h"
#include "viz/layout/layout.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    FRAMES = 5, // at each zoom, each a seventh of a screen further on
    OPEN_TARGET_MS = 2000,
    FRAME_TARGET_MS = 16,
};

typedef struct {
    const char *path, *duration; // about a million events
} workload;

static const workload workloads[] = {
    {"tests/bench/periodic.json", "180s"},
    {"tests/bench/ping-pong.json", "70ms"},
    {"tests/viz/scenarios/long.json", "280s"},
    {"tests/viz/scenarios/forty.json", "130s"},
};

typedef struct {
    fonts *letters;
    SDL_Renderer *renderer;
    painter *brush;
    layout picture;
} screen;

// CPU time, so that other work on the machine does not count.
static double now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static double frame_ms(screen *on, const document *shown, const layout_view *view)
{
    double start_ms = now_ms();
    layout_build(&on->picture, shown, view, on->letters);
    painter_paint(on->brush, &on->picture.drawn);
    SDL_RenderFlush(on->renderer);
    return now_ms() - start_ms;
}

static double slowest_frame_ms(screen *on, const document *shown, int64_t length_ns)
{
    layout_view view = layout_default_view(shown, (box){0, 0, WIDTH, HEIGHT});
    double slowest_ms = 0;
    for (int i = 0; i < FRAMES; i++) {
        int64_t last_ns = shown->end_ns - length_ns;
        view.from_ns = last_ns / 2 + i * length_ns / 7;
        view.from_ns = view.from_ns < last_ns ? view.from_ns : last_ns;
        view.to_ns = view.from_ns + length_ns;
        slowest_ms = fmax(slowest_ms, frame_ms(on, shown, &view));
    }
    return slowest_ms;
}

static bool report(screen *on, const char *path, const document *shown, double open_ms)
{
    double worst_ms = 0;
    int64_t worst_ns = 0;
    for (int64_t length_ns = shown->end_ns; length_ns > 100; length_ns = length_ns * 2 / 3) {
        double took_ms = slowest_frame_ms(on, shown, length_ns);
        if (took_ms > worst_ms) {
            worst_ms = took_ms;
            worst_ns = length_ns;
        }
    }
    bool is_met = open_ms < OPEN_TARGET_MS && worst_ms < FRAME_TARGET_MS;
    printf("%-32s %8zu %6.0f ms %8.1f ms %11.3g s  %s\n", path,
           shown->runs.items[0].line->events.count, open_ms, worst_ms, (double)worst_ns / 1e9,
           is_met ? "ok" : "MISSED");
    return is_met;
}

// Opening counts from reading the file to the end of the first frame, fonts included.
static bool measure(const workload *work, SDL_Renderer *renderer)
{
    document_request request = {0};
    ARRAY_PUSH(request.paths, work->path);
    ARRAY_PUSH(request.variants, (scenario_overrides){.duration = work->duration});
    diagnostics problems = {0};
    double start_ms = now_ms();
    document *shown = document_open(&request, NULL, &problems);
    diagnostics_flush(&problems);
    diagnostics_free(&problems);
    document_request_free(&request);
    if (!shown)
        return false;
    screen on = {.letters = fonts_new(), .renderer = renderer};
    on.brush = painter_new(renderer, on.letters);
    layout_view view = layout_default_view(shown, (box){0, 0, WIDTH, HEIGHT});
    frame_ms(&on, shown, &view);
    bool is_met = report(&on, work->path, shown, now_ms() - start_ms);
    layout_free(&on.picture);
    painter_free(on.brush);
    fonts_free(on.letters);
    document_free(shown);
    return is_met;
}

int main(void)
{
    SDL_Surface *surface =
        SDL_CreateRGBSurfaceWithFormat(0, WIDTH, HEIGHT, 32, SDL_PIXELFORMAT_RGB888);
    SDL_Renderer *renderer = surface ? SDL_CreateSoftwareRenderer(surface) : NULL;
    if (!renderer) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return EXIT_FAILURE;
    }
    printf("The timeline at %dx%d, software renderer, CPU time\n", WIDTH, HEIGHT);
    printf("%-32s %8s %9s %11s %13s\n", "workload", "events", "open", "worst frame",
           "at a view of");
    bool is_met = true;
    for (size_t i = 0; i < COUNT_OF(workloads); i++)
        is_met &= measure(&workloads[i], renderer);
    printf("%-32s %8s %6d ms %8d ms\n", "target: under", "", OPEN_TARGET_MS, FRAME_TARGET_MS);
    SDL_DestroyRenderer(renderer);
    SDL_FreeSurface(surface);
    return is_met ? EXIT_SUCCESS : EXIT_FAILURE;
}
