// ESP-IDF: logging.
#include "kernel/api/espidf/private.h"

typedef struct tag_level {
    struct tag_level *next;
    char tag[64];
    esp_log_level_t level;
} tag_level;

static tag_level *levels;

static tag_level *find(const char *tag)
{
    tag_level *entry = levels;
    while (entry && api_compare_names(entry->tag, tag) != 0)
        entry = entry->next;
    return entry;
}

// "*" sets the level of every tag, and forgets the others.
void esp_log_level_set(const char *tag, esp_log_level_t level)
{
    tag_level *entry = find(tag);
    if (!entry) {
        entry = board_keep(sizeof *entry);
        api_copy_name(entry->tag, sizeof entry->tag, tag);
        entry->next = levels;
        levels = entry;
    }
    entry->level = level;
    if (api_compare_names(tag, "*") == 0) {
        entry->next = NULL;
        levels = entry;
    }
}

uint32_t esp_log_timestamp(void)
{
    return (uint32_t)((uint64_t)kernel_ticks(board_enter(CALL_PLAIN)) * 1000 /
                      freertos_config()->tick_rate);
}

// A lone l is dropped. That prints the low 32 bits of a host's long, and all of an int32_t.
static char *host_format(const char *format)
{
    char *made = board_allocate((size_t)api_format(NULL, 0, "%s", format) + 1), *out = made;
    api_require(made != NULL, "there is no memory left for printing");
    bool is_in_conversion = false;
    for (const char *at = format; *at; at++) {
        if (!is_in_conversion || *at != 'l' || at[1] == 'l' || at[-1] == 'l')
            *out++ = *at;
        if (*at == '%')
            is_in_conversion = !is_in_conversion;
        else if (*at >= 'A' && *at != 'l')
            is_in_conversion = false;
    }
    *out = '\0';
    return made;
}

char *espidf_format(const char *format, va_list arguments)
{
    char *for_host = host_format(format);
    va_list again;
    va_copy(again, arguments);
    size_t size = (size_t)board_format(NULL, 0, for_host, again) + 1;
    va_end(again);
    char *made = board_allocate(size);
    api_require(made && size > 0, "the text cannot be formatted");
    board_format(made, size, for_host, arguments);
    board_free(for_host);
    return made;
}

int espidf_print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = board_print(format, arguments);
    va_end(arguments);
    return length;
}

void semsim_espidf_log(esp_log_level_t level, int default_level, const char *tag,
                       const char *format, ...)
{
    const tag_level *entry = find(tag) ? find(tag) : find("*");
    if ((int)level > (entry ? (int)entry->level : default_level))
        return;
    uint32_t now_ms = esp_log_timestamp();
    va_list arguments;
    va_start(arguments, format);
    char *message = espidf_format(format, arguments);
    va_end(arguments);
    espidf_print("%c (%u) %s: %s\n", "NEWIDV"[level], (unsigned)now_ms, tag, message);
    board_free(message);
}

int esp_rom_printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = espidf_format(format, arguments);
    va_end(arguments);
    int length = espidf_print("%s", message);
    board_free(message);
    return length;
}
