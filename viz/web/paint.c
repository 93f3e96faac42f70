#include "viz/web/paint.h"

#include "viz/draw/save.h"
#include "viz/draw/vector.h"
#include "viz/web/shell.h"

const char *const image_format_words[] = {"png", "svg", "pdf", NULL};

void paint_shapes(const shapes *list, box page, fonts *letters)
{
    for (size_t i = 0; i < list->list.count; i++) {
        shape each = list->list.items[i];
        each.at.x -= page.x;
        each.at.y -= page.y;
        vector_draw(NULL, list, &each, letters);
    }
    cairo_reset_clip(NULL);
}

// In place of viz/draw/save.c: the browser offers the picture as a download.
bool save_shapes(const shapes *list, box page, fonts *letters, image_format format,
                 const char *path, diagnostics *problems)
{
    if (format == IMAGE_PDF) {
        diagnostics_error(problems, path, (place){0}, "the page saves only PNG and SVG");
        return false;
    }
    shell_begin_file(page.width, page.height, format == IMAGE_SVG);
    paint_shapes(list, page, letters);
    shell_end_file(path);
    return true;
}

bool save_new_text(const text *chars, const char *path, diagnostics *problems)
{
    (void)problems;
    shell_save_text(path, text_chars(chars));
    return true;
}
