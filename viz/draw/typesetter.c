#include "viz/draw/typesetter.h"

#include <pango/pangocairo.h>
#include <stdlib.h>

// Left to itself, fontconfig gives Chinese text the Japanese forms of its characters.
#define FAMILIES "DejaVu Sans,Noto Sans CJK SC"

struct typesetter {
    PangoFontMap *map;
    PangoContext *context;
    PangoLayout *line;
    PangoFontDescription *description;
    bool lacks_letters;
};

// Fontconfig keeps what it has read until the process ends, which LeakSanitizer takes for a leak.
__attribute__((weak)) const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\n";
}

const char *__lsan_default_options(void);
const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}

typesetter *typesetter_new(void)
{
    typesetter *self = memory_zeroed(1, sizeof *self);
    self->map = pango_cairo_font_map_new();
    self->context = pango_font_map_create_context(self->map);

    // Unhinted widths are the same on a screen and on paper, so one layout serves every format.
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(self->context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(self->context, FALSE);
    pango_context_set_base_dir(self->context, PANGO_DIRECTION_LTR);
    pango_context_set_language(self->context, pango_language_from_string("zh-cn"));

    self->line = pango_layout_new(self->context);
    pango_layout_set_auto_dir(self->line, FALSE);
    pango_layout_set_single_paragraph_mode(self->line, TRUE);
    pango_layout_set_wrap(self->line, PANGO_WRAP_WORD_CHAR);
    self->description = pango_font_description_new();
    pango_font_description_set_family(self->description, FAMILIES);
    return self;
}

void typesetter_free(typesetter *self)
{
    pango_font_description_free(self->description);
    g_object_unref(self->line);
    g_object_unref(self->context);
    g_object_unref(self->map);
    free(self);
}

static void set_line(typesetter *self, const char *chars, font face)
{
    pango_font_description_set_absolute_size(self->description, face.size * PANGO_SCALE);
    pango_font_description_set_weight(self->description,
                                      face.is_bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(self->line, self->description);
    pango_layout_set_width(self->line, -1);
    pango_layout_set_attributes(self->line, NULL);
    pango_layout_set_text(self->line, chars, -1);
}

int typesetter_width(typesetter *self, const char *chars, font face)
{
    int width = 0;
    set_line(self, chars, face);
    pango_layout_get_pixel_size(self->line, &width, NULL);
    self->lacks_letters |= pango_layout_get_unknown_glyphs_count(self->line) > 0;
    return width;
}

bool typesetter_lacks_letters(const typesetter *self)
{
    return self->lacks_letters;
}

void typesetter_letter_ends(typesetter *self, const char *chars, font face, offset_list *ends)
{
    set_line(self, chars, face);
    int count = 0;
    const PangoLogAttr *places = pango_layout_get_log_attrs_readonly(self->line, &count);
    const char *at = chars;
    for (int i = 1; i < count; i++) {
        at = g_utf8_next_char(at);
        if (places[i].is_cursor_position && !places[i - 1].is_white)
            ARRAY_PUSH(*ends, (size_t)(at - chars));
    }
}

void typesetter_wrap(typesetter *self, const char *chars, font face, int width,
                     const offset_list *ties, offset_list *starts)
{
    set_line(self, chars, face);
    PangoAttrList *unbroken = pango_attr_list_new();
    for (size_t i = 0; i < ties->count; i++) {
        PangoAttribute *tie = pango_attr_allow_breaks_new(FALSE);
        tie->start_index = (guint)ties->items[i] - 2;
        tie->end_index = (guint)ties->items[i] + 1;
        pango_attr_list_insert(unbroken, tie);
    }
    pango_layout_set_attributes(self->line, unbroken);
    pango_attr_list_unref(unbroken);
    pango_layout_set_width(self->line, width * PANGO_SCALE);
    for (int i = 0; i < pango_layout_get_line_count(self->line); i++)
        ARRAY_PUSH(*starts, (size_t)pango_layout_get_line_readonly(self->line, i)->start_index);
}

void typesetter_draw(typesetter *self, cairo_t *onto, const char *chars, font face)
{
    set_line(self, chars, face);
    pango_cairo_show_layout_line(onto, pango_layout_get_line_readonly(self->line, 0));
}
