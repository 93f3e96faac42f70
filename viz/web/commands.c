// The command line in the page, and what the shell asks before it can show anything.
#include "sim/cli/command.h"
#include "sim/source/sniff.h"
#include "sim/support/encoding.h"
#include "sim/support/json/json.h"
#include "sim/support/json/writer.h"
#include "viz/web/input.h"
#include "viz/web/shell.h"
#include "viz/web/view.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static cli_status refuse_render(const cli_arguments *arguments)
{
    (void)arguments;
    return cli_error("in the page, \"Save picture\" takes the place of render");
}

// Runs semsim with these words, one on each line. A viewer borrows from them until it is closed.
EXPORTED void page_command(char *lines)
{
    static const cli_handler handlers[] = {{"view", view_open}, {"render", refuse_render}, {0}};
    ARRAY(char *) words = {0};
    ARRAY_PUSH(words, "semsim");
    while (lines)
        ARRAY_PUSH(words, strsep(&lines, "\n"));
    ARRAY_PUSH(words, NULL);
    cli_main((int)words.count - 1, words.items, handlers);
    free(words.items);
}

static void print_all(text *out)
{
    cli_print(out);
    cli_flush();
    text_free(out);
}

// Prints the options of each command, and the viewer's keys.
EXPORTED void page_about(void)
{
    text out = {0};
    json_writer json = {.out = &out};
    json_begin_object(&json, NULL);
    json_begin_object(&json, "options");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        json_begin_array(&json, (*command)->name);
        for (const cli_option *const *option = (*command)->options; option && *option; option++)
            json_put_string(&json, NULL, (*option)->name);
        json_end_array(&json);
    }
    json_end_object(&json);
    input_put_keys(&json);
    json_end_object(&json);
    print_all(&out);
}

// A file with mistakes belongs in the editor too, however little it looks like a scenario.
static bool add_if_editable(const char *bytes, size_t size, text *out)
{
    content_kind kind = sniff_bytes(bytes, size);
    if (size > JSON_SIZE_LIMIT ||
        (kind != CONTENT_SCENARIO && kind != CONTENT_WITNESS && kind != CONTENT_OTHER))
        return false;
    encoding from = encoding_detect(bytes, size);
    size -= from.mark_size;
    return encoding_convert(from, bytes + from.mark_size, size, out) == size &&
           encoding_valid_length(text_chars(out)) == out->length;
}

// Prints the file's text as a JSON string, or null if it is not for the editor.
EXPORTED void page_read_scenario(const char *bytes, size_t size)
{
    text chars = {0}, out = {0};
    if (add_if_editable(bytes, size, &chars))
        text_add_json(&out, text_chars(&chars));
    else
        text_add(&out, "null");
    text_free(&chars);
    print_all(&out);
}
