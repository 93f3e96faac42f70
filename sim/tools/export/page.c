#include "sim/tools/export/page.h"

#include "sim/support/hash.h"
#include "sim/support/host.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// Where viz/web/shell/page.html has room for the document.
#define MARK "<!--semsim export-->"

enum {
    BLOCK_BYTES = 3 * 4096 // base64 takes three bytes at a time
};

static bool read_page(const char *program, const char *relative, text *page)
{
    text path = {0};
    text_printf(&path, "%.*s/%s", (int)(strrchr(program, '/') - program), program, relative);
    FILE *stream = fopen(path.chars, "rbe");
    text_free(&path);
    if (!stream)
        return false;
    char block[BLOCK_BYTES];
    text_clear(page);
    while (!feof(stream) && !ferror(stream))
        text_add_bytes(page, block, fread(block, 1, sizeof block, stream));
    bool is_whole = !ferror(stream) && strstr(text_chars(page), MARK);
    fclose(stream);
    return is_whole;
}

bool page_load(text *page, diagnostics *problems)
{
    char *program = host_program_path();
    bool is_found = program && (read_page(program, "semsim.html", page) ||
                                read_page(program, "../share/semsim/semsim.html", page));
    free(program);
    if (!is_found)
        diagnostics_error(problems, NULL, (place){0},
                          "html needs the page semsim.html, which is neither beside semsim nor in "
                          "share/semsim. Build it with \"make setup web\" in semsim's source "
                          "folder, and then repeat any \"make install\"");
    return is_found;
}

// In base64, nothing in a name or a file can be taken for HTML.
static void add_base64(text *out, const char *bytes, size_t size)
{
    static const char letters[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++)
            bits = bits << 8 | (at + i < size ? (uint8_t)bytes[at + i] : 0U);
        char group[] = "====";
        for (size_t i = 0; i < 4 && at + i <= size; i++)
            group[i] = letters[bits >> (18 - 6 * i) & 63];
        text_add_bytes(out, group, 4);
    }
}

static void add_attribute(text *out, const char *name, const char *value)
{
    text_printf(out, " data-%s=\"", name);
    add_base64(out, value, strlen(value));
    text_add(out, "\"");
}

void page_write(const text *page, const page_document *document, outfile *file)
{
    const char *mark = strstr(page->chars, MARK);
    text out = {0};
    text_add_bytes(&out, page->chars, (size_t)(mark - page->chars));
    text_add(&out, "<script id=\"exported\" type=\"application/octet-stream\"");
    add_attribute(&out, "name", document->name);
    add_attribute(&out, "options", document->options);
    text_add(&out, ">");

    // A browser remembers by this number what was last open, so a new lesson starts afresh.
    uint64_t id = hash_name(document->options);
    char block[BLOCK_BYTES];
    for (size_t size; (size = fread(block, 1, sizeof block, document->content)) > 0;) {
        outfile_write_text(file, &out);
        add_base64(&out, block, size);
        id = hash_pair(id, hash_name(out.chars));
    }
    text_printf(&out, "</script>\n<data id=\"exported-id\" value=\"%" PRIx64 "\"></data>", id);
    text_add(&out, mark + strlen(MARK));
    outfile_write_text(file, &out);
    text_free(&out);
}
