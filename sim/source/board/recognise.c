// Tells the files of boards from others by their content.
#include "sim/source/board/board.h"
#include "sim/source/board/decoder.h"

#include <string.h>
#include <sys/stat.h>

static bool is_ctf_metadata(const char *bytes, size_t size)
{
    return size >= 6 &&
           (memcmp(bytes, "/* CTF", 6) == 0 || memcmp(bytes, "\x57\x1d\xd1\x75", 4) == 0);
}

// No text has these, in any encoding that a scenario may have.
static bool has_control_bytes(const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size; at++)
        if (bytes[at] < '\t')
            return true;
    return false;
}

board_format board_sniff(const char *bytes, size_t size)
{
    static const char snapshot[] = "\x01\x02\x03\x04\x71\x72\x73\x74\xf1\xf2\xf3\xf4";
    const uint8_t *raw = (const uint8_t *)bytes;
    if (is_ctf_metadata(bytes, size))
        return BOARD_CTF;
    if (size == 0 || (*bytes != ';' && !has_control_bytes(raw, size)))
        return BOARD_NONE;
    if (percepio_find_header(raw, size))
        return BOARD_PERCEPIO;
    if (memmem(bytes, size, snapshot, sizeof snapshot - 1))
        return BOARD_SNAPSHOT;
    return sysview_is_file(raw, size) ? BOARD_SYSTEMVIEW : BOARD_NONE;
}

static bool has_ctf_metadata(const char *folder, size_t length)
{
    text path = {0};
    text_printf(&path, "%.*s/metadata", (int)length, folder);
    struct stat about;
    FILE *stream =
        stat(path.chars, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path.chars, "rbe") : NULL;
    text_free(&path);
    if (!stream)
        return false;
    char head[8];
    bool is_ctf = is_ctf_metadata(head, fread(head, 1, sizeof head, stream));
    fclose(stream);
    return is_ctf;
}

// A stream has no mark of its own, but Zephyr's is called channel0_0.
bool board_is_ctf_path(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    if (has_ctf_metadata(path, strlen(path)))
        return true;
    return strncmp(name, "channel", strlen("channel")) == 0 && !strchr(name, '.') &&
           (slash ? has_ctf_metadata(path, (size_t)(slash - path)) : has_ctf_metadata(".", 1));
}

void board_refuse(board_format format, const char *path, diagnostics *problems)
{
    diagnostics_error(
        problems, path, (place){0}, "%s",
        format == BOARD_SNAPSHOT
            ? "this is a Percepio snapshot, which semsim does not read; record a stream (.psf) "
              "with TRC_CFG_RECORDER_MODE set to TRC_RECORDER_MODE_STREAMING, or use SystemView"
            : "this is a CTF trace, which semsim does not read; record Zephyr with SystemView: "
              "set CONFIG_TRACING=y and CONFIG_SEGGER_SYSTEMVIEW=y in place of CONFIG_TRACING_CTF");
}
