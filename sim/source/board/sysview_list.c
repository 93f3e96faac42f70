// Finds the cores and the recordings in a SystemView file, and which hooks wrote each.
#include "sim/source/board/sysview_packet.h"
#include "sim/support/numbers.h"
#include "sim/support/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    SYNC_ZEROES = 4,     // ten are written, but some may be lost
    SETUP_BYTES = 32,    // the most, from the start packet to the end of the set-up
    LATEST_PACKET = 300, // where the first whole packet may begin, in a file that starts inside one
    TRIAL_PACKETS = 400,
    TELLING_PACKETS = 12,
    FIRST_OF_FREERTOS_11 = 150,
    LAST_OF_FREERTOS_11 = 399,
};

// The start packet, then a set-up packet whose four numbers fill it exactly.
static bool is_start(const uint8_t *bytes, size_t size)
{
    uint8_t padded[2 * SETUP_BYTES] = {0};
    memcpy(padded, bytes, size < SETUP_BYTES ? size : SETUP_BYTES);
    const uint8_t *at = padded + 1;
    packet_number(&at);
    if (*at++ != PACKET_SETUP)
        return false;
    size_t length = *at++;
    const uint8_t *fields = at;
    for (int field = 0; field < 4; field++)
        packet_number(&at);
    return (size_t)(at - fields) == length && (size_t)(at - padded) <= size;
}

static const uint8_t *find_start(const uint8_t *bytes, size_t size)
{
    static const uint8_t mark[SYNC_ZEROES + 1] = {[SYNC_ZEROES] = PACKET_START};
    const uint8_t *end = bytes + size;
    for (const uint8_t *at = bytes; (at = memmem(at, (size_t)(end - at), mark, sizeof mark)); at++)
        if (is_start(at + SYNC_ZEROES, (size_t)(end - at) - SYNC_ZEROES))
            return at;
    return NULL;
}

static bool is_of_scheduling(uint32_t id)
{
    return (id >= PACKET_ISR_ENTER && id <= PACKET_TASK_NOT_READY) || id == PACKET_IDLE ||
           id == PACKET_ISR_TO_SCHEDULER;
}

// Nearly any bytes decode, but only a recording has interrupts that end and tasks that run.
static bool begins_packets(const uint8_t *at, const uint8_t *end)
{
    int telling = 0;
    bool is_in_handler = false;
    for (uint32_t count = 0, last_id = 0; count < TRIAL_PACKETS && telling < TELLING_PACKETS;
         count++) {
        packet next;
        at = at < end && *at ? packet_read(at, &next) : NULL;
        if (!at || at > end || (count == 0 && !is_of_scheduling(next.id)) || next.id == PACKET_STOP)
            return false;
        bool ends = next.id == PACKET_ISR_EXIT || next.id == PACKET_ISR_TO_SCHEDULER;
        telling += ends ? is_in_handler : next.id == PACKET_TASK_RUNS && last_id != next.id;
        is_in_handler = !ends && (is_in_handler || next.id == PACKET_ISR_ENTER);
        last_id = next.id;
    }
    return telling == TELLING_PACKETS;
}

// Of a dump that has no start packet. `bytes` is padded as a window is.
static const uint8_t *find_first_packet(const uint8_t *bytes, const uint8_t *end)
{
    while (bytes < end && !*bytes)
        bytes++;
    for (const uint8_t *at = bytes; at < end && at - bytes < LATEST_PACKET; at++)
        if (begins_packets(at, end))
            return at;
    return NULL;
}

bool sysview_is_file(const uint8_t *bytes, size_t size)
{
    size_t head = size < WINDOW_SIZE ? size : WINDOW_SIZE;
    if (size == 0)
        return false;
    if (find_start(bytes, size) || (*bytes == ';' && memmem(bytes, head, "SEGGER SystemView", 17)))
        return true;
    uint8_t *padded = memory_zeroed(head + WINDOW_AHEAD, 1);
    memcpy(padded, bytes, head);
    bool is_dump = find_first_packet(padded, padded + head) != NULL;
    free(padded);
    return is_dump;
}

typedef struct {
    int64_t from, to;
} file_part;

// "; Offset Core1 12262". Those of the next cores end this one's part.
static void read_offset(const char *line, uint32_t core, file_part *part, contents *found)
{
    const char *key = strstr(line, "Offset"), *name = key ? strstr(key, "Core") : NULL;
    if (!name)
        return;
    char *rest = NULL;
    unsigned long number = strtoul(name + strlen("Core"), &rest, 10);
    int64_t offset = (int64_t)(strtoull(rest, NULL, 10) % INT64_MAX);
    if (number < UINT8_MAX && number >= found->cores)
        found->cores = (uint32_t)number + 1;
    if (number == core)
        part->from = offset;
    else if (number > core)
        part->to = int64_min(part->to, offset);
}

// The lines of text at the top, each of which begins with a semicolon.
static file_part read_header(file_window *window, int64_t size, uint32_t core, contents *found)
{
    file_part part = {0, size};
    text line = {0};
    for (window_open(window, 0, size); window_has_more(window) && *window->at == ';';) {
        const uint8_t *end = memchr(window->at, '\n', (size_t)(window->end - window->at));
        if (!end)
            break;
        text_clear(&line);
        text_add_bytes(&line, (const char *)window->at, (size_t)(end - window->at));
        read_offset(text_chars(&line), core, &part, found);
        window->at = end + 1;
    }
    text_free(&line);
    int64_t header = window_offset(window);
    return (file_part){header + int64_min(part.from, size - header),
                       header + int64_min(part.to, size - header)};
}

// What tells one set of hooks from another.
typedef struct {
    bool names_kernel, is_freertos, is_zephyr, is_rtthread, is_esp;
    bool has_new_ids, has_returns, has_leaves, has_named_calls;
} clues;

static void read_description(packet *from, clues *seen)
{
    text words = {0};
    size_t length = packet_string(from);
    text_add(&words, ",");
    text_add_bytes(&words, (const char *)from->fields, length);
    const char *kernel = strstr(words.chars, ",O=");
    if (kernel) {
        seen->names_kernel = true;
        seen->is_freertos |= strcasestr(kernel, "FreeRTOS") != NULL;
        seen->is_zephyr |= strcasestr(kernel, "Zephyr") != NULL;
        seen->is_rtthread |= strcasestr(kernel, "RT-Thread") || strcasestr(kernel, "RTThread");
    }
    seen->is_esp |= strcasestr(words.chars, ",D=esp32") != NULL;
    text_free(&words);
}

static void look_for_clues(packet *from, board_recording *found, clues *seen)
{
    uint32_t id = from->id;
    if (id == PACKET_DESCRIPTION)
        read_description(from, seen);
    else if (id == PACKET_SETUP && !found->clock_hz)
        found->clock_hz = packet_field(from);
    seen->has_new_ids |= id >= FIRST_OF_FREERTOS_11 && id <= LAST_OF_FREERTOS_11;
    seen->has_returns |= id == PACKET_RETURN;
    seen->has_leaves |= id == PACKET_TASK_LEAVES;
    // RT-Thread's "obtained" of a semaphore or a mutex, with a name in place of an address.
    seen->has_named_calls |=
        (id == 42 || id == 52) && from->fields[0] + 1 == from->fields_end - from->fields;
}

static void choose_hooks(const clues *seen, board_recording *found)
{
    if (seen->is_zephyr || (!seen->names_kernel && seen->has_leaves))
        found->hooks = HOOKS_ZEPHYR;
    else if (seen->is_rtthread || (!seen->names_kernel && seen->has_named_calls))
        found->hooks = HOOKS_RTTHREAD;
    else if (seen->names_kernel && !seen->is_freertos)
        found->refusal = "this SystemView recording is of a kernel that semsim does not know; it "
                         "reads those of FreeRTOS, ESP-IDF, Zephyr and RT-Thread";
    else if (seen->is_esp)
        found->hooks = HOOKS_ESP_IDF;
    else if (seen->has_new_ids)
        found->hooks = seen->has_returns ? HOOKS_FREERTOS_11 : HOOKS_FREERTOS_11_NO_RETURNS;
}

static void measure(file_window *window, board_recording *found)
{
    clues seen = {0};
    packet next = {0};
    for (window_open(window, found->from, found->limit);
         next.id != PACKET_STOP && window_has_more(window);) {
        if (*window->at == PACKET_FILLER) {
            window->at++;
            continue;
        }
        const uint8_t *end = packet_read(window->at, &next);
        if (!end || end > window->end) {
            found->end = end ? ENDS_INSIDE_PACKET : ENDS_IN_MEMORY;
            break;
        }
        window->at = end;
        found->counts += found->packets++ ? next.step : 0;
        if (next.id > PACKET_TASK_RUNS)
            look_for_clues(&next, found, &seen);
    }
    found->to = window_offset(window);
    while (window_has_more(window) && *window->at == PACKET_FILLER)
        window->at++;
    if (next.id == PACKET_STOP && found->end == ENDS_WELL && window_has_more(window))
        found->end = ENDS_IN_MEMORY;
    choose_hooks(&seen, found);
}

static void list_headless(file_window *window, file_part part, contents *found)
{
    window_open(window, part.from, part.to);
    const uint8_t *first = find_first_packet(window->at, window->end);
    if (!first)
        return;
    window->at = first;
    board_recording only = {.from = window_offset(window), .limit = part.to, .lacks_start = true};
    measure(window, &only);
    ARRAY_PUSH(found->recordings, only);
}

static int64_t count_skipped(file_window *window, int64_t from, int64_t to)
{
    for (window_open(window, from, to); window_has_more(window) && !*window->at;)
        window->at++;
    return to - window_offset(window);
}

void sysview_list(file_window *window, int64_t size, uint32_t core, contents *found)
{
    file_part part = read_header(window, size, core, found);
    int64_t start = window_find(window, part.from, part.to, find_start);
    if (start == part.to)
        list_headless(window, part, found);
    else
        found->skipped_bytes = count_skipped(window, part.from, start);
    while (start < part.to) {
        board_recording next = {.from = start, .cores = found->cores};
        start = next.limit = window_find(window, start + 1, part.to, find_start);
        measure(window, &next);
        ARRAY_PUSH(found->recordings, next);
    }
}
