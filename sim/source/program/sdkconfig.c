// The options of an ESP-IDF project, from the sdkconfig beside its source or above its main folder.
#include "sim/source/program/apis.h"

#include <string.h>

static void add_options(char *rest, word_list *flags)
{
    for (char *line = strsep(&rest, "\r\n"); line; line = strsep(&rest, "\r\n")) {
        const char *equals = strchr(line, '=');
        if (strncmp(line, "CONFIG_", strlen("CONFIG_")) == 0 && equals && strcmp(equals, "=n") != 0)
            word_list_add(flags, "-D%.*s%s", (int)(equals - line), line,
                          strcmp(equals, "=y") == 0 ? "=1" : equals);
    }
}

static bool read_options(api_setup *setup, const char *folder, const char *name)
{
    text path = {0}, bytes = {0};
    text_printf(&path, "%s/%s", folder, name);
    bool is_read = process_read_file(path.chars, &bytes);
    if (is_read) {
        word_list_add(&setup->inputs, "%s", path.chars);
        add_options(bytes.chars, &setup->flags);
    }
    text_free(&path);
    text_free(&bytes);
    return is_read;
}

bool sdkconfig_configure(api_setup *setup)
{
    text folder = {0};
    path_add_folder(setup->sources.items[0], &folder);
    if (path_is_named(folder.chars, "main"))
        text_add(&folder, "/..");
    if (!read_options(setup, folder.chars, "sdkconfig"))
        read_options(setup, folder.chars, "sdkconfig.defaults");
    text_free(&folder);
    return true;
}
