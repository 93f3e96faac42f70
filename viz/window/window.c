#include "viz/window/window.h"

#include "sim/cli/picture_options.h"
#include "sim/cli/progress.h"
#include "sim/support/shellword.h"
#include "viz/draw/painter.h"
#include "viz/window/frame.h"
#include "viz/window/input.h"
#include "viz/window/launch.h"

#include <math.h>
#include <string.h>

enum {
    USUAL_DPI = 96,
    MOST_DESKTOP_SCALE = 4,
};

typedef struct {
    viewer *shown;
    SDL_Window *handle;
    SDL_Renderer *renderer;
    painter *brush;
    input events;
    double desktop_scale;
    uint64_t painted; // the number of the frame on screen, or 0
    bool is_fullscreen, has_complained;
} window;

static bool is_on(const char *driver)
{
    const char *current = SDL_GetCurrentVideoDriver();
    return current && strcmp(current, driver) == 0;
}

// With no display SDL falls back on a driver that shows nothing, and the program would seem to
// hang.
static bool start_video(void)
{
    static const char *const unseen[] = {"offscreen", "dummy", "evdev"};
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    // Trying Wayland where there is none prints an error of its own.
    if (!SDL_getenv("XDG_RUNTIME_DIR") && !SDL_getenv("WAYLAND_DISPLAY") &&
        !SDL_getenv("WAYLAND_SOCKET") && strcmp(SDL_GetPlatform(), "Linux") == 0)
        SDL_setenv("SDL_VIDEODRIVER", "x11", 0); // a hint only from SDL 2.0.22 on
    if (SDL_Init(SDL_INIT_VIDEO) != 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(unseen); i++)
        if (is_on(unseen[i]))
            return false;
    return true;
}

static cli_status refuse_without_display(const cli_arguments *arguments)
{
    text command = {0};
    text_add(&command, "semsim render");
    for (size_t i = 0; i < arguments->operands.count; i++) {
        text_add(&command, " ");
        shellword_add_path(&command, arguments->operands.items[i]);
    }
    for (size_t i = 0; i < arguments->given.count; i++) {
        const cli_given *given = &arguments->given.items[i];
        if (given->option == &option_at || given->option == &option_size ||
            given->option == &option_hidden)
            continue;
        text_printf(&command, " --%s ", given->option->name);
        shellword_add(&command, given->value);
    }
    cli_error("there is no display to open a window on; this draws the timeline into a file: %s -o "
              "timeline.png",
              text_chars(&command));
    text_free(&command);
    return CLI_ERROR;
}

// Xft.dpi, or 0. SDL tells it only in some versions, and loads Xlib in the same way.
static double xft_dpi(void)
{
    void *xlib = SDL_LoadObject("libX11.so.6");
    if (!xlib)
        return 0;
    void *(*open_display)(const char *) = SDL_LoadFunction(xlib, "XOpenDisplay");
    char *(*get_default)(void *, const char *, const char *) =
        SDL_LoadFunction(xlib, "XGetDefault");
    int (*close_display)(void *) = SDL_LoadFunction(xlib, "XCloseDisplay");
    void *display = open_display && get_default && close_display ? open_display(NULL) : NULL;
    double dpi = 0;
    if (display) {
        const char *value = get_default(display, "Xft", "dpi");
        dpi = value ? SDL_atof(value) : 0;
        close_display(display);
    }
    SDL_UnloadObject(xlib);
    return dpi;
}

// X11 has no points apart from pixels; a desktop that scales says so in Xft.dpi.
static double find_desktop_scale(void)
{
    double dpi = is_on("x11") ? xft_dpi() : 0;
    return fmax(1, fmin(round(dpi * 4.0 / USUAL_DPI) / 4, MOST_DESKTOP_SCALE));
}

// X11 shows plain memory quickly, while its OpenGL is slow or broken in many virtual machines and
// remote sessions. SDL_RENDER_DRIVER in the environment still wins.
static void choose_renderer(void)
{
    if (!is_on("x11"))
        return;
    SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
    SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
}

static bool open_window(window *self, bool has_size)
{
    choose_renderer();
    self->desktop_scale = find_desktop_scale();
    double density = self->desktop_scale;
    int width = (int)(self->shown->width * density);
    int height = (int)(self->shown->height * density);
    SDL_Rect room;
    if (!has_size && SDL_GetDisplayUsableBounds(0, &room) == 0) {
        width = int_min(width, room.w * 96 / 100);
        height = int_min(height, room.h * 92 / 100);
    }
    self->handle = SDL_CreateWindow("semsim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width,
                                    height, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (!self->handle)
        return false;
    SDL_SetWindowMinimumSize(self->handle, VIEWER_LEAST_WIDTH, VIEWER_LEAST_HEIGHT);
    self->renderer = SDL_CreateRenderer(self->handle, -1, 0);
    if (self->renderer)
        self->brush = painter_new(self->renderer, self->shown->letters);
    return self->renderer != NULL;
}

static void measure(window *self)
{
    int points = 1;
    int width = 1;
    int height = 1;
    SDL_GetWindowSize(self->handle, &points, NULL);
    SDL_GetRendererOutputSize(self->renderer, &width, &height);
    self->events.pixels_per_point = (double)width / int_max(points, 1);
    viewer_resize(self->shown, width, height, self->events.pixels_per_point * self->desktop_scale);
}

static void follow_viewer(window *self)
{
    text title = {0};
    viewer_title(self->shown, &title);
    if (strcmp(SDL_GetWindowTitle(self->handle), text_chars(&title)) != 0)
        SDL_SetWindowTitle(self->handle, text_chars(&title));
    text_free(&title);
    if (self->is_fullscreen != self->shown->is_fullscreen) {
        self->is_fullscreen = self->shown->is_fullscreen;
        SDL_SetWindowFullscreen(self->handle,
                                self->is_fullscreen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
    }
}

// On the terminal, since the window may have no letters to say it with.
static void complain_of_fonts(window *self)
{
    const char *complaint = self->has_complained ? NULL : fonts_complaint(self->shown->letters);
    if (!complaint)
        return;
    diagnostics problems = {0};
    diagnostics_warning(&problems, NULL, (place){0}, "%s", complaint);
    diagnostics_flush(&problems);
    diagnostics_free(&problems);
    self->has_complained = true;
}

static bool paint(window *self)
{
    follow_viewer(self);
    measure(self);
    frame_update(self->shown);
    const viewer_frame *frame = &self->shown->frame;
    if (self->painted == frame->number)
        return true;
    self->painted = frame->number;
    complain_of_fonts(self);
    if (!painter_paint(self->brush, &frame->picture.drawn) ||
        !painter_paint(self->brush, &frame->panels))
        return false;
    SDL_RenderPresent(self->renderer);
    return true;
}

static void handle(window *self, const SDL_Event *happened)
{
    if (happened->type == SDL_RENDER_DEVICE_RESET) {
        painter_free(self->brush);
        self->brush = painter_new(self->renderer, self->shown->letters);
    }
    if (happened->type == SDL_WINDOWEVENT || happened->type == SDL_RENDER_DEVICE_RESET) {
        self->painted = 0;
        measure(self);
    }
    if (happened->type == SDL_KEYDOWN)
        self->events.layout = input_layout();
    input_apply(&self->events, self->shown, happened);
}

// It sleeps until there is input or the viewer is due, and paints once for all that has come.
static bool serve(window *self)
{
    uint64_t ticked_ms = SDL_GetTicks64();
    uint64_t due_ms = ticked_ms;
    while (!self->shown->has_quit && !progress_is_interrupted()) {
        uint64_t now_ms = SDL_GetTicks64();
        if (now_ms >= due_ms || self->shown->playback.is_on) {
            due_ms = now_ms + (uint64_t)viewer_tick(self->shown, (int)(now_ms - ticked_ms));
            ticked_ms = now_ms;
        }
        if (!paint(self))
            return false;
        now_ms = SDL_GetTicks64();
        bool was_playing = self->shown->playback.is_on;
        SDL_Event happened;
        for (int got =
                 SDL_WaitEventTimeout(&happened, due_ms > now_ms ? (int)(due_ms - now_ms) : 0);
             got; got = SDL_PollEvent(&happened))
            handle(self, &happened);
        if (!was_playing)
            ticked_ms = SDL_GetTicks64();
    }
    return true;
}

cli_status window_run(const cli_arguments *arguments)
{
    window self = {.shown = launch_viewer(arguments)};
    if (!self.shown)
        return CLI_ERROR;
    cli_status status = CLI_DONE;
    if (!start_video())
        status = refuse_without_display(arguments);
    else if (!open_window(&self, cli_has(arguments, &option_size)))
        status =
            cli_error("cannot open a window: %s; \"semsim render\" needs none", SDL_GetError());
    else if (!serve(&self))
        status = cli_error("cannot draw in the window: %s", SDL_GetError());
    input_free(&self.events);
    painter_free(self.brush);
    if (self.renderer)
        SDL_DestroyRenderer(self.renderer);
    if (self.handle)
        SDL_DestroyWindow(self.handle);
    SDL_Quit();
    viewer_free(self.shown);
    return status;
}
