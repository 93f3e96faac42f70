#include "viz/web/view.h"

#include "sim/cli/picture_options.h"
#include "sim/support/json/writer.h"
#include "sim/trace/words.h"
#include "viz/web/paint.h"
#include "viz/web/shell.h"
#include "viz/window/frame.h"
#include "viz/window/launch.h"
#include "viz/window/prompt.h"
#include "viz/window/trials.h"
#include "viz/window/wording.h"

#include <math.h>
#include <stdio.h>

// A worker has one viewer, and the shell calls in anew for each thing that the user does.
static struct {
    viewer *shown;
    uint64_t painted;     // the number of the frame on screen, or 0
    const theme *colours; // of the last viewer, for the next; NULL at first
    double text_scale;
} page;

viewer *view_shown(void)
{
    return page.shown;
}

cli_status view_open(const cli_arguments *arguments)
{
    page.shown = launch_viewer(arguments);
    page.painted = 0;
    if (!page.shown)
        return CLI_ERROR;
    if (page.colours && !cli_has(arguments, &option_theme))
        page.shown->view.colours = page.colours;
    if (page.colours && !cli_has(arguments, &option_scale))
        page.shown->text_scale = page.text_scale;
    return CLI_DONE;
}

// The shell sends input and asks for frames only while this is true.
EXPORTED bool page_is_viewing(void)
{
    return page.shown != NULL;
}

EXPORTED void page_close(void)
{
    if (!page.shown)
        return;
    page.colours = page.shown->view.colours;
    page.text_scale = page.shown->text_scale;
    viewer_free(page.shown);
    page.shown = NULL;
}

// After an edit. The user's place is kept, and so is the last picture if the file has mistakes.
EXPORTED void page_reload(void)
{
    const session *files = &page.shown->files;
    trials_reload(page.shown, 0);
    fputs(text_chars(files->errors.length ? &files->errors : &files->warnings), stderr);
}

// On a phone, all shrinks until the least window fits.
EXPORTED void page_resize(int width, int height, double density)
{
    double room = fmin((double)width / VIEWER_LEAST_WIDTH, (double)height / VIEWER_LEAST_HEIGHT);
    viewer_resize(page.shown, int_max(width, VIEWER_LEAST_WIDTH / 2),
                  int_max(height, VIEWER_LEAST_HEIGHT / 2), fmax(0.5, fmin(density, room)));
}

static void paint(viewer *shown)
{
    frame_update(shown);
    if (page.painted == shown->frame.number)
        return;
    page.painted = shown->frame.number;
    box whole = {0, 0, shown->width, shown->height};
    shell_begin_frame(whole.width, whole.height);
    paint_shapes(&shown->frame.picture.drawn, whole, shown->letters);
    paint_shapes(&shown->frame.panels, whole, shown->letters);
    shell_end_frame();
}

// The option that gives the kernel of the cursor's run, so that the report is about that run.
static void add_variant(const viewer *shown, text *out)
{
    const document_request *loaded = &shown->files.good;
    if (!loaded->variants.count)
        return;
    const scenario_overrides *variant = &loaded->variants.items[viewer_run(shown)->variant];
    if (variant->has_protocol)
        text_printf(out, "--protocol %s", protocol_words[variant->protocol]);
    else if (variant->kernel)
        text_printf(out, "--kernel %s", variant->kernel->name);
}

// For a screen reader, since a canvas has no text.
static void add_spoken(const viewer *shown, text *out)
{
    if (prompt_is_open(shown))
        text_printf(out, "%s\n%s\n", text_chars(&shown->prompt.typed),
                    text_chars(&shown->prompt.answer));
    if (shown->notice.length)
        text_printf(out, "%s\n", shown->notice.chars);
    wording_event(out, viewer_line(shown), shown->view.cursor_event);
}

static void put_words(json_writer *json, const char *key, void (*add)(const viewer *, text *))
{
    text words = {0};
    add(page.shown, &words);
    json_put_string(json, key, text_chars(&words));
    text_free(&words);
}

// Paints if anything has changed, and prints what the page around the canvas must know.
EXPORTED void page_frame(int elapsed_ms)
{
    viewer *shown = page.shown;
    viewer_tick(shown, elapsed_ms);
    paint(shown);
    text out = {0};
    json_writer json = {.out = &out};
    json_begin_object(&json, NULL);
    put_words(&json, "title", viewer_title);
    put_words(&json, "variant", add_variant);
    put_words(&json, "spoken", add_spoken);
    json_put_string(&json, "file", viewer_run(shown)->path);
    json_put_string(&json, "theme", shown->view.colours->name);
    json_put_integer(&json, "run", shown->view.cursor_run);
    json_put_integer(&json, "runs", (int64_t)shown->files.shown->runs.count);
    json_put_bool(&json, "isChanged", viewer_run(shown)->is_changed);
    json_put_bool(&json, "isPrompting", prompt_is_open(shown));
    json_put_bool(&json, "isPlaying", shown->playback.is_on);
    json_put_bool(&json, "wantsFullScreen", shown->is_fullscreen);
    json_put_bool(&json, "wantsToQuit", shown->has_quit);
    json_end_object(&json);
    shown->has_quit = shown->is_fullscreen = false;
    cli_print(&out);
    cli_flush();
    text_free(&out);
}
