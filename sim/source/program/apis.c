#include "sim/source/program/apis.h"

#include <stdlib.h>
#include <string.h>

// The first that fits is taken, so a wrapper goes before the API that it wraps.
static const program_api apis[] = {
    {.package = "zephyr",
     .headers = (const char *const[]){"zephyr/", "zephyr.h", NULL},
     .configure = prj_conf_configure},
    {.package = "rtthread",
     .headers = (const char *const[]){"rtthread.h", "rthw.h", "rtdevice.h", "rtdef.h", NULL}},
    {.package = "arduino",
     .headers = (const char *const[]){"Arduino.h", "Arduino_FreeRTOS.h", NULL},
     .ending = ".ino",
     .configure = sketch_configure,
     .rewrite = sketch_rewrite},
    {.package = "espidf",
     .headers =
         (const char *const[]){"freertos/", "esp_log.h", "esp_timer.h", "esp_system.h", NULL},
     .configure = sdkconfig_configure},
    {.package = "freertos",
     .headers = (const char *const[]){"FreeRTOS.h", "semphr.h", "task.h", "cmsis_os.h",
                                      "cmsis_os2.h", NULL}},
};

bool path_has_ending(const char *path, const char *ending)
{
    size_t length = strlen(path);
    return length >= strlen(ending) && strcmp(path + length - strlen(ending), ending) == 0;
}

bool path_is_named(const char *path, const char *name)
{
    char *whole = realpath(path, NULL);
    bool is_named = whole && strcmp(strrchr(whole, '/') + 1, name) == 0;
    free(whole);
    return is_named;
}

void path_add_folder(const char *path, text *out)
{
    const char *slash = strrchr(path, '/');
    text_add_bytes(out, slash ? path : ".", slash && slash > path ? (size_t)(slash - path) : 1);
}

// A header that ends with a slash stands for all in that folder.
static bool is_header(const char *path, const char *header)
{
    if (path_has_ending(header, "/"))
        return strncmp(path, header, strlen(header)) == 0;
    size_t before = strlen(path) - strlen(header);
    return path_has_ending(path, header) && (before == 0 || path[before - 1] == '/');
}

static bool fits(const program_api *api, const word_list *sources, const word_list *included)
{
    for (size_t index = 0; api->ending && index < sources->count; index++)
        if (path_has_ending(sources->items[index], api->ending))
            return true;
    for (const char *const *header = api->headers; *header; header++)
        for (size_t index = 0; index < included->count; index++)
            if (is_header(included->items[index], *header))
                return true;
    return false;
}

const program_api *program_api_find(const word_list *sources, const word_list *included)
{
    for (size_t index = 0; index < COUNT_OF(apis); index++)
        if (fits(&apis[index], sources, included))
            return &apis[index];
    return NULL;
}
