#include "sim/trace/lines.h"

#include <limits.h>
#include <string.h>

enum {
    BLOCK_SIZE = 32768
};

static void drop_front(text *chars, size_t length)
{
    if (length) {
        chars->length -= length;
        memmove(chars->chars, chars->chars + length, chars->length + 1);
    }
}

static bool read_block(line_reader *lines)
{
    char block[BLOCK_SIZE];
    size_t size = fread(block, 1, sizeof block, lines->stream), mark_size = 0;
    if (!lines->coding.unit_size) {
        lines->coding = encoding_detect(block, size);
        mark_size = lines->coding.mark_size;
    }
    drop_front(&lines->decoded, lines->next);
    lines->next = 0;
    text_add(&lines->decoded, "");
    text_add_bytes(&lines->raw, block + mark_size, size - mark_size);
    drop_front(&lines->raw, encoding_convert(lines->coding, lines->raw.chars, lines->raw.length,
                                             &lines->decoded));
    return size > 0;
}

char *lines_next(line_reader *lines)
{
    text *decoded = &lines->decoded;
    size_t length = 0;
    for (;;) {
        const char *start = text_chars(decoded) + lines->next;
        size_t available = decoded->length - lines->next;
        const char *end = memchr(start + length, '\n', available - length);
        length = end ? (size_t)(end - start) : available;
        lines->is_too_long = length > LINES_LONGEST;
        if (lines->is_too_long)
            return NULL;
        if (end || !read_block(lines))
            break;
    }
    if (lines->next == decoded->length)
        return NULL;
    char *line = decoded->chars + lines->next;
    lines->next += length + (line[length] == '\n');
    line[length] = '\0';
    lines->length = length;
    lines->number += lines->number < INT_MAX;
    return line;
}

void lines_free(line_reader *lines)
{
    text_free(&lines->raw);
    text_free(&lines->decoded);
}
