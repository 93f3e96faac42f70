#include "viz/draw/save.h"

#include "sim/support/outfile.h"
#include "sim/trace/words.h"
#include "viz/draw/painter.h"
#include "viz/draw/vector.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    PNG_MOST_SIDE = 32767, // Cairo's limit
    PNG_MOST_PIXELS = 1 << 28,
};

static const double points_per_pixel = 72.0 / 96;

const char *const image_format_words[] = {"png", "svg", "pdf", NULL};

int image_format_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot ? words_find(image_format_words, dot + 1) : -1;
}

// A failed write is the outfile's to report, since it knows the cause.
static cairo_status_t write_bytes(void *file, const unsigned char *bytes, unsigned size)
{
    outfile_write(file, bytes, size);
    return CAIRO_STATUS_SUCCESS;
}

static const char *why_cairo_failed(cairo_status_t status)
{
    return status == CAIRO_STATUS_SUCCESS ? NULL : cairo_status_to_string(status);
}

// Each of these returns NULL, or why it failed.
static const char *paint_surface(SDL_Surface *surface, const shapes *list, fonts *letters)
{
    SDL_Renderer *renderer = SDL_CreateSoftwareRenderer(surface);
    if (!renderer)
        return SDL_GetError();
    painter *brush = painter_new(renderer, letters);
    bool is_painted = painter_paint(brush, list) && SDL_RenderFlush(renderer) == 0;
    painter_free(brush);
    SDL_DestroyRenderer(renderer);
    return is_painted ? NULL : SDL_GetError();
}

static const char *write_png(const shapes *list, int width, int height, fonts *letters,
                             outfile *file)
{
    if (int_max(width, height) > PNG_MOST_SIDE || (int64_t)width * height > PNG_MOST_PIXELS)
        return "it is too large for a PNG; lower --scale or --width, or save it as SVG or PDF";
    SDL_Surface *surface =
        SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGB888);
    if (!surface)
        return SDL_GetError();
    const char *failure = paint_surface(surface, list, letters);
    if (!failure) {
        cairo_surface_t *image = cairo_image_surface_create_for_data(
            surface->pixels, CAIRO_FORMAT_RGB24, width, height, surface->pitch);
        failure = why_cairo_failed(cairo_surface_write_to_png_stream(image, write_bytes, file));
        cairo_surface_destroy(image);
    }
    SDL_FreeSurface(surface);
    return failure;
}

// Takes over `surface`.
static const char *write_vectors(const shapes *list, cairo_surface_t *surface, double zoom,
                                 fonts *letters)
{
    cairo_t *onto = cairo_create(surface);
    cairo_scale(onto, zoom, zoom);
    for (size_t i = 0; i < list->list.count; i++)
        vector_draw(onto, list, &list->list.items[i], letters);
    cairo_status_t status = cairo_status(onto);
    cairo_destroy(onto);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return why_cairo_failed(status);
}

static const char *write_image(const shapes *list, box page, fonts *letters, image_format format,
                               outfile *file)
{
    if (format == IMAGE_PNG)
        return write_png(list, page.width, page.height, letters, file);
    if (format == IMAGE_SVG) {
        cairo_surface_t *surface =
            cairo_svg_surface_create_for_stream(write_bytes, file, page.width, page.height);
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
        return write_vectors(list, surface, 1, letters);
    }
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
        write_bytes, file, page.width * points_per_pixel, page.height * points_per_pixel);
    // With no date in it, the same picture is the same file.
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    return write_vectors(list, surface, points_per_pixel, letters);
}

bool save_shapes(const shapes *list, box page, fonts *letters, image_format format,
                 const char *path, diagnostics *problems)
{
    outfile *file = outfile_open(path, problems);
    if (!file)
        return false;
    shapes moved = {.strings = list->strings};
    for (size_t i = 0; i < list->list.count; i++) {
        shape each = list->list.items[i];
        each.at.x -= page.x;
        each.at.y -= page.y;
        ARRAY_PUSH(moved.list, each);
    }
    const char *failure = write_image(&moved, page, letters, format, file);
    free(moved.list.items);
    if (!failure)
        return outfile_commit(file, problems);
    diagnostics_error(problems, path, (place){0}, "cannot save a picture of %d by %d pixels: %s",
                      page.width, page.height, failure);
    outfile_discard(file);
    return false;
}

bool save_new_text(const text *chars, const char *path, diagnostics *problems)
{
    FILE *reserved = fopen(path, "wxe");
    if (!reserved) {
        diagnostics_error(problems, path, (place){0}, "cannot write: %s", strerror(errno));
        return false;
    }
    fclose(reserved);
    bool is_saved = outfile_save(path, text_chars(chars), chars->length, problems);
    if (!is_saved)
        remove(path);
    return is_saved;
}
