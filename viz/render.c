#include "viz/render.h"

#include "sim/cli/progress.h"
#include "viz/draw/save.h"
#include "viz/layout/worksheet.h"
#include "viz/options.h"
#include "viz/worst_option.h"

#include <math.h>
#include <string.h>

// At scale 1.
enum {
    USUAL_WIDTH = 1200,
    LEAST_WIDTH = 320,
    LEAST_HEIGHT = 160,
    MOST_SIDE = 32000,
};

typedef struct {
    const char *path;
    image_format format;
    const theme *colours;
    double scale;
    box area;
    bool is_worksheet;
    worksheet_wishes wishes;
} figure;

static bool read_format(const cli_arguments *arguments, figure *wanted)
{
    int ending = image_format_of(wanted->path);
    int format = cli_choice(arguments, &option_picture_format, ending);
    if (format == NONE)
        cli_usage_error(
            arguments,
            "cannot tell the format of \"%s\": end it in .png, .svg or .pdf, or give --format",
            wanted->path);
    else if (ending != NONE && ending != format)
        cli_usage_error(arguments, "\"%s\" ends in .%s, but --format is %s", wanted->path,
                        image_format_words[ending], image_format_words[format]);
    wanted->format = (image_format)format;
    return format != NONE && (ending == NONE || ending == format);
}

static bool read_worksheet(const cli_arguments *arguments, figure *wanted)
{
    const cli_option *const others[] = {&option_worst, &option_plot, &option_height,
                                        &option_kernels, &option_protocols};
    wanted->wishes =
        (worksheet_wishes){cli_has(arguments, &option_answers),
                           !cli_has(arguments, &option_to) && !cli_has(arguments, &option_from)};
    wanted->is_worksheet = wanted->wishes.has_answers || cli_has(arguments, &option_worksheet);
    if (!wanted->is_worksheet)
        return true;
    wanted->colours = theme_find("grey");
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (cli_has(arguments, others[i])) {
            cli_usage_error(arguments, "a worksheet is a page about one run, and has no --%s",
                            others[i]->name);
            return false;
        }
    if (arguments->operands.count > 1)
        cli_usage_error(arguments, "a worksheet is a page about one run, so give one file");
    return arguments->operands.count == 1;
}

static bool read_figure(const cli_arguments *arguments, figure *wanted)
{
    *wanted =
        (figure){.path = cli_value(arguments, &option_picture), .colours = theme_at(0), .scale = 1};
    if (!read_format(arguments, wanted) || !read_worksheet(arguments, wanted) ||
        !options_looks(arguments, &wanted->colours, &wanted->scale))
        return false;
    int64_t width = lround((wanted->is_worksheet ? WORKSHEET_WIDTH : USUAL_WIDTH) * wanted->scale);
    int64_t height = 0;
    if (!cli_integer(arguments, &option_width, lround(LEAST_WIDTH * wanted->scale), MOST_SIDE,
                     &width) ||
        !cli_integer(arguments, &option_height, lround(LEAST_HEIGHT * wanted->scale), MOST_SIDE,
                     &height))
        return false;
    wanted->area = (box){0, 0, (int)width, (int)height};
    return true;
}

static void warn_of_cuts(const document *shown, const cli_arguments *arguments, int64_t to_ns,
                         diagnostics *problems)
{
    for (size_t i = 0; i < shown->runs.count; i++) {
        const document_run *run = &shown->runs.items[i];
        if (run->line->is_cut && (run->line->end_ns < to_ns || !cli_has(arguments, &option_to))) {
            diagnostics_warning(problems, run->path, (place){0},
                                "the run is too long to hold in memory, so the picture stops at "
                                "%s, after %zu events; choose another part with --from and --to",
                                TIME_TEXT(run->line->end_ns), run->line->events.count);
            return;
        }
    }
}

static bool draw(const document *shown, const layout_view *view, const figure *wanted,
                 diagnostics *problems)
{
    fonts *letters = fonts_new();
    layout picture = {0};
    if (wanted->is_worksheet)
        picture.view.area =
            worksheet_build(&picture.drawn, shown, view, wanted->wishes, letters, problems);
    else
        layout_build(&picture, shown, view, letters);
    const char *complaint = fonts_complaint(letters);
    if (complaint)
        diagnostics_warning(problems, NULL, (place){0}, "%s", complaint);
    bool is_saved = false;
    if (picture.most_scroll > 0)
        diagnostics_error(problems, NULL, (place){0},
                          "the lanes do not fit in a height of %d; raise --height or leave it out, "
                          "or lower --scale",
                          wanted->area.height);
    else if (!progress_is_interrupted())
        is_saved = save_shapes(&picture.drawn, picture.view.area, letters, wanted->format,
                               wanted->path, problems);
    layout_free(&picture);
    fonts_free(letters);
    return is_saved;
}

// What the picture is of. It must outlast the drawing.
typedef struct {
    lane_plan lanes;
    job_episode episode;
} subject;

// The lanes that were asked for win over those that take part.
static bool choose_subject(const cli_arguments *arguments, document *shown, layout_view *view,
                           subject *out)
{
    if (!options_lanes(arguments, shown, &out->lanes))
        return false;
    if (cli_has(arguments, &option_worst)) {
        if (!worst_option_read(arguments, shown, view, &out->episode))
            return false;
        if (!out->lanes.chosen.count)
            lane_plan_focus(&out->lanes, shown->runs.items[0].line, &out->episode.lanes);
    }
    lane_plan_apply(&out->lanes, shown);
    return true;
}

static bool render(const cli_arguments *arguments, document *shown, const figure *wanted,
                   diagnostics *problems)
{
    layout_view view = layout_default_view(shown, wanted->area);
    view.colours = wanted->colours;
    view.scale = wanted->scale;
    view.title = cli_value(arguments, &option_title);
    view.has_legend = !cli_has(arguments, &option_no_legend);
    view.has_notes = !cli_has(arguments, &option_no_notes);
    view.plot = (plot_kind)(PLOT_RESPONSE + cli_choice(arguments, &option_plot, NONE));
    view.has_only_plots = view.plot != PLOT_NONE && !cli_has(arguments, &option_worst);
    subject chosen = {0};
    bool is_saved = options_range(arguments, shown, &view.from_ns, &view.to_ns) &&
                    choose_subject(arguments, shown, &view, &chosen);
    if (is_saved && !view.episode)
        warn_of_cuts(shown, arguments, view.to_ns, problems);
    is_saved = is_saved && draw(shown, &view, wanted, problems);
    lane_plan_free(&chosen.lanes);
    episode_free(&chosen.episode);
    return is_saved;
}

cli_status render_run(const cli_arguments *arguments)
{
    figure wanted;
    document_request request = {0};
    diagnostics problems = {0};
    document *shown = NULL;
    if (read_figure(arguments, &wanted) && options_request(arguments, &request))
        shown = document_open(&request, NULL, &problems);
    diagnostics_flush(&problems);
    bool is_saved =
        shown && !progress_is_interrupted() && render(arguments, shown, &wanted, &problems);
    diagnostics_flush(&problems);
    document_free(shown);
    document_request_free(&request);
    return is_saved ? CLI_DONE : CLI_ERROR;
}
