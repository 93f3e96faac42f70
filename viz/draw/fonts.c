#include "viz/draw/fonts.h"

#include "sim/support/encoding.h"

#include <pango/pangocairo.h>
#include <stdlib.h>
#include <string.h>

// Left to itself, fontconfig gives Chinese text the Japanese forms of its characters.
#define FAMILIES "DejaVu Sans,Noto Sans CJK SC"
#define ELLIPSIS "\xe2\x80\xa6"

enum {
    MOST_REMEMBERED = 20000,
    MOST_BYTES = 4000, // of one line or paragraph: more than any picture has room for
};

struct fonts {
    PangoFontMap *map;
    PangoContext *context;
    PangoLayout *line;
    PangoFontDescription *description;
    GHashTable *widths; // by face and text
    GHashTable *fitted; // by face, room and text
    text key, shown;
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

fonts *fonts_new(void)
{
    fonts *self = memory_zeroed(1, sizeof *self);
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
    pango_context_set_language(self->context, pango_language_from_string("zh-cn"));

    self->line = pango_layout_new(self->context);
    pango_layout_set_auto_dir(self->line, FALSE);
    pango_layout_set_single_paragraph_mode(self->line, TRUE);
    pango_layout_set_wrap(self->line, PANGO_WRAP_WORD_CHAR);
    self->description = pango_font_description_new();
    pango_font_description_set_family(self->description, FAMILIES);
    self->widths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    self->fitted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return self;
}

void fonts_free(fonts *self)
{
    if (!self)
        return;
    g_hash_table_destroy(self->widths);
    g_hash_table_destroy(self->fitted);
    pango_font_description_free(self->description);
    g_object_unref(self->line);
    g_object_unref(self->context);
    g_object_unref(self->map);
    text_free(&self->key);
    text_free(&self->shown);
    free(self);
}

// Leaves what is shown, which is valid UTF-8 and has no control characters, in self->shown.
static void set_line(fonts *self, const char *chars, font face)
{
    text_clear(&self->shown);
    encoding_add_printable(&self->shown, chars);
    const char *shown = text_chars(&self->shown);
    const char *end = NULL;
    g_utf8_validate_len(shown, MIN(self->shown.length, MOST_BYTES), &end);

    pango_font_description_set_absolute_size(self->description, face.size * PANGO_SCALE);
    pango_font_description_set_weight(self->description,
                                      face.is_bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(self->line, self->description);
    pango_layout_set_width(self->line, -1);
    pango_layout_set_attributes(self->line, NULL);
    pango_layout_set_text(self->line, shown, (int)(end - shown));
}

static const char *key_of(fonts *self, const char *chars, font face, int room)
{
    text_clear(&self->key);
    text_printf(&self->key, "%d %d %d ", face.size, face.is_bold, room);
    text_add(&self->key, chars);
    return text_chars(&self->key);
}

static void remember(GHashTable *table, const char *key, void *value)
{
    if (g_hash_table_size(table) >= MOST_REMEMBERED)
        g_hash_table_remove_all(table);
    g_hash_table_insert(table, g_strdup(key), value);
}

int fonts_width(fonts *self, const char *chars, font face)
{
    const char *key = key_of(self, chars, face, 0);
    const int *known = g_hash_table_lookup(self->widths, key);
    if (known)
        return *known;
    int width = 0;
    set_line(self, chars, face);
    pango_layout_get_pixel_size(self->line, &width, NULL);
    self->lacks_letters |= pango_layout_get_unknown_glyphs_count(self->line) > 0;
    remember(self->widths, key, g_memdup2(&width, sizeof width));
    return width;
}

bool fonts_lack_letters(const fonts *self)
{
    return self->lacks_letters;
}

int font_height(font face)
{
    return (face.size * 9 + 6) / 7;
}

box fonts_box(fonts *self, const char *chars, font face, int x, int y)
{
    return (box){x, y, fonts_width(self, chars, face), font_height(face)};
}

// The offsets in the line's text at which a letter, with its accents, ends.
static GArray *letter_ends(PangoLayout *line)
{
    GArray *ends = g_array_new(FALSE, FALSE, sizeof(int));
    int count = 0;
    const PangoLogAttr *places = pango_layout_get_log_attrs_readonly(line, &count);
    const char *start = pango_layout_get_text(line);
    const char *at = start;
    for (int i = 1; i < count; i++) {
        at = g_utf8_next_char(at);
        int offset = (int)(at - start);
        if (places[i].is_cursor_position && !places[i - 1].is_white)
            g_array_append_val(ends, offset);
    }
    return ends;
}

// Returns text for g_free. With `keeps_end`, a third of the letters kept are the last ones.
static char *shorten(fonts *self, const char *chars, font face, int most_width, bool keeps_end)
{
    set_line(self, chars, face);
    char *whole = g_strdup(pango_layout_get_text(self->line));
    GArray *ends = letter_ends(self->line);
    char *best = g_strdup("");
    for (guint low = 0, high = ends->len; low < high;) {
        guint middle = (low + high) / 2;
        guint tail = keeps_end ? (middle + 1) / 3 : 0;
        char *tried =
            g_strdup_printf("%.*s" ELLIPSIS "%s", g_array_index(ends, int, middle - tail), whole,
                            whole + g_array_index(ends, int, ends->len - 1 - tail));
        if (fonts_width(self, tried, face) <= most_width) {
            g_free(best);
            best = tried;
            low = middle + 1;
        } else {
            g_free(tried);
            high = middle;
        }
    }
    g_array_free(ends, TRUE);
    g_free(whole);
    return best;
}

static int fit(fonts *self, const char *chars, font face, int most_width, bool keeps_end, text *out)
{
    text_clear(out);
    int width = fonts_width(self, chars, face);
    if (width <= most_width) {
        text_add(out, chars);
        return width;
    }
    int room = int_max(most_width, 0) * 2 + keeps_end;
    char *shorter = g_hash_table_lookup(self->fitted, key_of(self, chars, face, room));
    if (!shorter) {
        shorter = shorten(self, chars, face, most_width, keeps_end);
        remember(self->fitted, key_of(self, chars, face, room), shorter);
    }
    text_add(out, shorter);
    return fonts_width(self, shorter, face);
}

int fonts_fit(fonts *self, const char *chars, font face, int most_width, text *out)
{
    return fit(self, chars, face, most_width, false, out);
}

int fonts_fit_name(fonts *self, const char *chars, font face, int most_width, text *out)
{
    return fit(self, chars, face, most_width, true, out);
}

int fonts_add_line(fonts *self, shapes *out, box room, const char *chars, font face, colour ink)
{
    text fitted = {0};
    int width = fonts_fit(self, chars, face, room.width, &fitted);
    if (out)
        shapes_text(out, (box){room.x, room.y, width, font_height(face)}, text_chars(&fitted), face,
                    ink);
    text_free(&fitted);
    return width;
}

// Keeps a number and its unit on one line, as in "8 ms".
static void tie_units(PangoLayout *line)
{
    static const char *const units[] = {" ns", " us", " ms", " s"};
    const char *chars = pango_layout_get_text(line);
    PangoAttrList *ties = pango_attr_list_new();
    for (guint at = 0; chars[at]; at++)
        for (size_t i = 0; g_ascii_isdigit(chars[at]) && i < COUNT_OF(units); i++)
            if (g_str_has_prefix(chars + at + 1, units[i])) {
                PangoAttribute *tie = pango_attr_allow_breaks_new(FALSE);
                tie->start_index = at;
                tie->end_index = at + 1 + (guint)strlen(units[i]);
                pango_attr_list_insert(ties, tie);
            }
    pango_layout_set_attributes(line, ties);
    pango_attr_list_unref(ties);
}

// Returns the lines for g_strfreev. The last of `most_lines` gets all that is left.
static char **wrap(fonts *self, const char *chars, font face, int width, int most_lines)
{
    set_line(self, chars, face);
    tie_units(self->line);
    pango_layout_set_width(self->line, (width - 1) * PANGO_SCALE);
    const char *whole = pango_layout_get_text(self->line);
    int count = MIN(pango_layout_get_line_count(self->line), most_lines);
    GPtrArray *lines = g_ptr_array_new();
    for (int i = 0; i < count; i++) {
        const PangoLayoutLine *line = pango_layout_get_line_readonly(self->line, i);
        const char *start = whole + line->start_index;
        g_ptr_array_add(lines, g_strchomp(g_strndup(start, i + 1 < count ? (gsize)line->length
                                                                         : strlen(start))));
    }
    g_ptr_array_add(lines, NULL);
    return (char **)g_ptr_array_free(lines, FALSE);
}

int fonts_add_paragraph(fonts *self, shapes *out, box room, const char *chars, font face,
                        colour ink)
{
    int step = font_height(face);
    if (room.height < step || room.width < 2 || !*chars)
        return 0;
    if (fonts_width(self, chars, face) <= room.width) {
        fonts_add_line(self, out, room, chars, face, ink);
        return step;
    }
    char **lines = wrap(self, chars, face, room.width, room.height / step);
    int used = 0;
    for (size_t i = 0; lines[i]; i++, used += step)
        fonts_add_line(self, out, (box){room.x, room.y + used, room.width, step}, lines[i], face,
                       ink);
    g_strfreev(lines);
    return used;
}

void fonts_draw(fonts *self, cairo_t *onto, const char *chars, font face)
{
    set_line(self, chars, face);
    // One baseline for every script, though their fonts differ in height.
    cairo_rel_move_to(onto, 0, face.size);
    pango_cairo_show_layout_line(onto, pango_layout_get_line_readonly(self->line, 0));
}
