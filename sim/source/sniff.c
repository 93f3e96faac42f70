#include "sim/source/sniff.h"

#include "sim/source/board/board.h"
#include "sim/trace/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    SNIFFED_BYTES = 1 << 20
};

// Without spaces, and without the zero bytes of UTF-16. Free it.
static char *squeeze(const char *bytes, size_t size)
{
    char *squeezed = memory_zeroed(size + 1, 1);
    for (size_t from = 0, to = 0; from < size; from++)
        if ((uint8_t)bytes[from] > ' ' || bytes[from] == '\n')
            squeezed[to++] = bytes[from];
    return squeezed;
}

static bool looks_like_scenario(const char *squeezed)
{
    return strcasestr(squeezed, "\"program\":") ||
           (strcasestr(squeezed, "\"steps\":") &&
            (strcasestr(squeezed, "\"tasks\":") || strcasestr(squeezed, "\"interrupts\":")));
}

// The first line may be the torn end of another, so the second counts too. Cuts `squeezed` up.
static bool begins_with_event(char *squeezed)
{
    for (int number = 1; number <= 2 && squeezed; number++) {
        const char *line = strsep(&squeezed, "\n");
        if (strstr(line, "\"t\":") && strstr(line, "\"event\":\""))
            return true;
    }
    return false;
}

content_kind sniff_bytes(const char *bytes, size_t size)
{
    if (trace_is_trace(bytes, size))
        return CONTENT_TRACE;
    if (board_sniff(bytes, size))
        return CONTENT_BOARD_TRACE;
    size = size < SNIFFED_BYTES ? size : SNIFFED_BYTES;
    char *squeezed = squeeze(bytes, size);
    content_kind kind = CONTENT_OTHER;
    if (looks_like_scenario(squeezed))
        kind = memmem(bytes, size, WITNESS_MARK, strlen(WITNESS_MARK)) ? CONTENT_WITNESS
                                                                       : CONTENT_SCENARIO;
    else if (begins_with_event(squeezed))
        kind = CONTENT_HEADLESS_TRACE;
    free(squeezed);
    return kind;
}

content_kind sniff_file(const char *path)
{
    struct stat about;
    FILE *stream = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rbe") : NULL;
    if (!stream)
        return CONTENT_OTHER;
    char *bytes = memory_zeroed(SNIFFED_BYTES, 1);
    content_kind kind = sniff_bytes(bytes, fread(bytes, 1, SNIFFED_BYTES, stream));
    free(bytes);
    fclose(stream);
    return kind;
}
