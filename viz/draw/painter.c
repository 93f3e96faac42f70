#include "viz/draw/painter.h"

#include "viz/draw/vector.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_KEPT_PIXELS = 8 << 20,
    NARROW = 64,     // pixels
    TILE_SIDE = 128, // at least: a pattern's texture is a whole number of its pitches
};

struct painter {
    SDL_Renderer *renderer;
    fonts *letters;
    GHashTable *textures; // by all that decides what a shape looks like
    GQueue by_age;        // their keys, the oldest first
    size_t kept_pixels;
    text key;
    box clip;
};

static void destroy_texture(void *texture)
{
    SDL_DestroyTexture(texture);
}

painter *painter_new(SDL_Renderer *renderer, fonts *letters)
{
    painter *self = memory_zeroed(1, sizeof *self);
    self->renderer = renderer;
    self->letters = letters;
    self->textures = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, destroy_texture);
    return self;
}

void painter_free(painter *self)
{
    if (!self)
        return;
    g_queue_clear(&self->by_age);
    g_hash_table_destroy(self->textures);
    text_free(&self->key);
    free(self);
}

static SDL_Rect rect_of(box at)
{
    return (SDL_Rect){at.x, at.y, at.width, at.height};
}

// Cairo multiplies colours by their alpha, and SDL's software renderer cannot blend those.
static void divide_by_alpha(uint32_t *pixels, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t alpha = pixels[i] >> 24;
        if (alpha == 0 || alpha == 255)
            continue;
        uint32_t plain = alpha << 24;
        for (int shift = 0; shift < 24; shift += 8)
            plain |= MIN(255U, (pixels[i] >> shift & 0xff) * 255 / alpha) << shift;
        pixels[i] = plain;
    }
}

// Returns false after setting SDL's error.
static bool draw_pixels(painter *self, const shapes *list, const shape *sample, uint32_t *pixels,
                        int width, int height)
{
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (unsigned char *)pixels, CAIRO_FORMAT_ARGB32, width, height, width * 4);
    cairo_t *onto = cairo_create(surface);
    vector_draw(onto, list, sample, self->letters);
    cairo_status_t status = cairo_status(onto); // which includes the surface's
    cairo_destroy(onto);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        SDL_SetError("%s", cairo_status_to_string(status));
    divide_by_alpha(pixels, (size_t)width * (size_t)height);
    return status == CAIRO_STATUS_SUCCESS;
}

static SDL_Texture *upload(painter *self, const uint32_t *pixels, int width, int height,
                           bool is_opaque)
{
    SDL_Texture *texture = SDL_CreateTexture(
        self->renderer, is_opaque ? SDL_PIXELFORMAT_RGB888 : SDL_PIXELFORMAT_ARGB8888,
        SDL_TEXTUREACCESS_STREAMING, width, height);
    if (!texture)
        return NULL;
    if (SDL_UpdateTexture(texture, NULL, pixels, width * 4) != 0 ||
        SDL_SetTextureBlendMode(texture, is_opaque ? SDL_BLENDMODE_NONE : SDL_BLENDMODE_BLEND) !=
            0) {
        SDL_DestroyTexture(texture);
        return NULL;
    }
    self->kept_pixels += (size_t)width * (size_t)height;
    return texture;
}

// `sample` is the shape as it stands in a texture of that size.
static SDL_Texture *make_texture(painter *self, const shapes *list, const shape *sample, int width,
                                 int height)
{
    uint32_t *pixels = memory_zeroed((size_t)width * (size_t)height, sizeof *pixels);
    SDL_Texture *texture = NULL;
    if (draw_pixels(self, list, sample, pixels, width, height))
        texture = upload(self, pixels, width, height, sample->kind == SHAPE_PATTERN);
    free(pixels);
    return texture;
}

// This runs for most shapes of every frame, and printf would take as long as painting them.
static const char *key_of(painter *self, const shapes *list, const shape *sample)
{
    const uint32_t parts[] = {sample->kind,
                              (uint32_t)sample->variant,
                              (uint32_t)sample->pitch,
                              (uint32_t)sample->at.width,
                              (uint32_t)sample->at.height,
                              (uint32_t)sample->face.size * 2 + sample->face.is_bold,
                              sample->ink,
                              sample->paper};
    char digits[COUNT_OF(parts) * 4];
    for (size_t i = 0; i < sizeof digits; i++)
        digits[i] = (char)('0' + (parts[i / 4] >> i % 4 * 6 & 63));
    text_clear(&self->key);
    text_add_bytes(&self->key, digits, sizeof digits);
    if (sample->kind == SHAPE_TEXT)
        text_add(&self->key, shapes_chars(list, sample));
    return text_chars(&self->key);
}

// A texture of `drawn` at that size, with `margin` all round.
static SDL_Texture *texture_of(painter *self, const shapes *list, const shape *drawn, int width,
                               int height, int margin)
{
    shape sample = *drawn;
    sample.at = (box){margin, margin, width, height};
    const char *key = key_of(self, list, &sample);
    SDL_Texture *texture = g_hash_table_lookup(self->textures, key);
    if (!texture) {
        texture = make_texture(self, list, &sample, width + 2 * margin, height + 2 * margin);
        if (texture) {
            char *kept = g_strdup(key);
            g_hash_table_insert(self->textures, kept, texture);
            g_queue_push_tail(&self->by_age, kept);
        }
    }
    return texture;
}

static bool paint_sprite(painter *self, const shapes *list, const shape *drawn)
{
    int margin = vector_overhang(drawn);
    SDL_Texture *texture = texture_of(self, list, drawn, drawn->at.width, drawn->at.height, margin);
    SDL_Rect to = rect_of(box_inset(drawn->at, -margin, -margin));
    return texture && SDL_RenderCopy(self->renderer, texture, NULL, &to) == 0;
}

static bool paint_pattern(painter *self, const shapes *list, const shape *drawn)
{
    int side = (TILE_SIDE / drawn->pitch + 1) * drawn->pitch;
    SDL_Texture *texture = texture_of(self, list, drawn, side, side, 0);
    if (!texture)
        return false;
    box at = box_intersect(drawn->at, self->clip);
    for (int y = at.y - at.y % side; y < box_bottom(at); y += side)
        for (int x = at.x - at.x % side; x < box_right(at); x += side) {
            SDL_Rect to = rect_of(box_intersect(at, (box){x, y, side, side}));
            SDL_Rect from = {to.x - x, to.y - y, to.w, to.h};
            if (SDL_RenderCopy(self->renderer, texture, &from, &to) != 0)
                return false;
        }
    return true;
}

static bool paint_fill(painter *self, const shape *drawn)
{
    SDL_Rect to = rect_of(drawn->at);
    // The software renderer's plain fill bypasses the cache, which is slow for part of a cache
    // line. Blending at full strength gives the same pixels.
    SDL_SetRenderDrawBlendMode(self->renderer,
                               to.w < NARROW ? SDL_BLENDMODE_BLEND : SDL_BLENDMODE_NONE);
    SDL_SetRenderDrawColor(self->renderer, (Uint8)(drawn->ink >> 16), (Uint8)(drawn->ink >> 8),
                           (Uint8)drawn->ink, 255);
    return SDL_RenderFillRect(self->renderer, &to) == 0;
}

static bool paint_shape(painter *self, const shapes *list, const shape *drawn, box page)
{
    if (drawn->kind == SHAPE_CLIP) {
        self->clip = box_intersect(drawn->at, page);
        SDL_Rect clip = rect_of(self->clip);
        return SDL_RenderSetClipRect(self->renderer, &clip) == 0;
    }
    if (box_is_empty(box_intersect(drawn->at, self->clip)))
        return true;
    if (drawn->kind == SHAPE_FILL)
        return paint_fill(self, drawn);
    if (drawn->kind == SHAPE_PATTERN)
        return paint_pattern(self, list, drawn);
    return paint_sprite(self, list, drawn);
}

// A few at a time, since making them all again would hold up a frame.
static void forget_oldest(painter *self)
{
    while (self->kept_pixels > MOST_KEPT_PIXELS && !g_queue_is_empty(&self->by_age)) {
        const char *key = g_queue_pop_head(&self->by_age);
        int width = 0, height = 0;
        SDL_QueryTexture(g_hash_table_lookup(self->textures, key), NULL, NULL, &width, &height);
        self->kept_pixels -= (size_t)width * (size_t)height;
        g_hash_table_remove(self->textures, key);
    }
}

bool painter_paint(painter *self, const shapes *list)
{
    forget_oldest(self);
    box page = {0};
    bool is_good = SDL_GetRendererOutputSize(self->renderer, &page.width, &page.height) == 0;
    self->clip = page;

    for (size_t i = 0; is_good && i < list->list.count; i++)
        is_good = paint_shape(self, list, &list->list.items[i], page);
    SDL_RenderSetClipRect(self->renderer, NULL);
    SDL_SetRenderDrawBlendMode(self->renderer, SDL_BLENDMODE_NONE);
    return is_good;
}
