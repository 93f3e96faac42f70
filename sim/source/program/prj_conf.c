// Turns a Zephyr program's prj.conf into macros, as its own build would.
#include "kernel/api/zephyr/options.h"
#include "sim/source/program/apis.h"

#include <string.h>

static bool read_in(api_setup *setup, const char *folder, const char *name, text *contents)
{
    word_list_add(&setup->inputs, "%s/%s", folder, name);
    return process_read_file(setup->inputs.items[setup->inputs.count - 1], contents);
}

// Beside a source, or beside the folder src, as Zephyr's samples have it.
static bool read_file(api_setup *setup, text *contents)
{
    bool is_found = false;
    text folder = {0};
    for (size_t index = 0; index < setup->sources.count && !is_found; index++) {
        text_clear(&folder);
        path_add_folder(setup->sources.items[index], &folder);
        is_found = read_in(setup, folder.chars, "prj.conf", contents) ||
                   (path_is_named(folder.chars, "src") &&
                    read_in(setup, folder.chars, "../prj.conf", contents));
    }
    text_free(&folder);
    return is_found;
}

// The library reads the text too: it applies what is off, and warns of what is not modelled.
static void define(api_setup *setup, const zephyr_option *option)
{
    int length = option->name_length;
    for (size_t index = 0; index < setup->user_flags->count; index++) {
        const char *flag = setup->user_flags->items[index];
        flag += strncmp(flag, "-D", 2) == 0 ? 2 : 0;
        if (strcspn(flag, "=") == (size_t)length && !strncmp(flag, option->name, (size_t)length))
            return;
    }
    bool is_off = option->value_length == 1 && *option->value == 'n';
    bool is_on = option->value_length == 1 && *option->value == 'y';
    word_list_add(&setup->flags, "-U%.*s", length, option->name); // the last line wins
    if (is_off && zephyr_option_is(option, "CONFIG_ASSERT"))
        word_list_add(&setup->flags, "-DCONFIG_ASSERT=0");
    else if (!is_off && !zephyr_option_stand_in(option))
        word_list_add(&setup->flags, "-D%.*s=%.*s", length, option->name, option->value_length,
                      is_on ? "1" : option->value);
}

bool prj_conf_configure(api_setup *setup)
{
    text contents = {0}, quoted = {0};
    bool is_found = read_file(setup, &contents);
    for (zephyr_option next = {.rest = text_chars(&contents)}; zephyr_option_next(&next);)
        define(setup, &next);
    for (size_t index = 0; index < contents.length; index++)
        text_printf(&quoted, "\\%o", (unsigned char)contents.chars[index]);
    if (is_found)
        word_list_add(&setup->flags, "-DSEMSIM_OPTIONS=\"%s\"", text_chars(&quoted));
    else
        word_list_add(&setup->flags, "-DSEMSIM_OPTIONS=NULL");
    text_free(&contents);
    text_free(&quoted);
    return true;
}
