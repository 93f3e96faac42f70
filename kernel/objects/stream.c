#include "kernel/objects/stream.h"

#include "kernel/internal.h"

static unsigned char *byte_at(const kernel_stream *stream, size_t index)
{
    return &stream->storage[(stream->first + index) % stream->object->limit];
}

static size_t room_in(const kernel_stream *stream)
{
    return stream->object->limit - stream->object->count;
}

// Plain bytes that could never all fit wait for an empty buffer.
static size_t room_needed(const kernel_stream *stream, size_t count)
{
    size_t limit = stream->object->limit;
    if (count > limit)
        return stream->length_bytes ? SIZE_MAX : limit;
    return count + stream->length_bytes;
}

bool stream_write_would_wait(const kernel_stream *stream, size_t count)
{
    size_t needed = room_needed(stream, count);
    return needed <= stream->object->limit && room_in(stream) < needed;
}

bool stream_read_would_wait(const kernel_stream *stream)
{
    return stream->object->count <=
           (stream->is_batching ? stream->trigger_bytes : stream->length_bytes);
}

size_t stream_next_length(const kernel_stream *stream)
{
    size_t length = 0;
    for (size_t index = stream->object->count ? stream->length_bytes : 0; index > 0; index--)
        length = length << 8 | *byte_at(stream, index - 1);
    return length;
}

bool stream_wake(kernel *k, kernel_notification **waiter)
{
    uint32_t before = port_mask(k);
    kernel_notification *slot = *waiter;
    *waiter = NULL;
    if (slot)
        notification_raise(k, slot);
    port_unmask(k, before);
    return slot != NULL;
}

static kernel_result block(kernel *k, kernel_stream *stream, wait_purpose purpose,
                           kernel_notification *own, int64_t until_tick)
{
    kernel_notification **waiter = purpose == WAIT_ROOM ? &stream->writer : &stream->reader;
    *waiter = own;
    kernel_result result = notification_block(k, own, stream->object, purpose, until_tick);
    own->state = NOTIFICATION_NONE;
    *waiter = NULL;
    if (stream->object->is_deleted)
        kernel_fault(k, FAULT_USE_AFTER_DELETE, stream->object);
    return result;
}

// After a timeout it goes by the room that it last saw, unless that was none.
static size_t wait_for_room(kernel *k, kernel_stream *stream, size_t count,
                            kernel_notification *own, int64_t until_tick)
{
    while (stream_write_would_wait(stream, count)) {
        size_t seen = room_in(stream);
        block(k, stream, WAIT_ROOM, own, until_tick);
        if (k->ticks >= until_tick)
            return seen ? seen : room_in(stream);
    }
    return room_in(stream);
}

static void append(kernel_stream *stream, const unsigned char *bytes, size_t count)
{
    size_t at = stream->object->count;
    for (size_t rest = count, index = 0; index < stream->length_bytes; index++, rest >>= 8)
        *byte_at(stream, at++) = (unsigned char)rest;
    for (size_t index = 0; index < count; index++)
        *byte_at(stream, at++) = bytes[index];
    stream->object->count = (uint32_t)at;
}

size_t stream_write(kernel *k, kernel_stream *stream, const void *bytes, size_t count,
                    kernel_notification *own, int64_t timeout_ticks)
{
    uint32_t before = object_enter(k, stream->object, timeout_ticks);
    size_t room = timeout_ticks > 0
                      ? wait_for_room(k, stream, count, own, timers_end_of_wait(k, timeout_ticks))
                      : SIZE_MAX;
    if (room > room_in(stream))
        room = room_in(stream);
    size_t written = count < room ? count : room;
    if (stream->length_bytes && room < room_needed(stream, count))
        written = 0;
    if (written)
        append(stream, bytes, written);
    note_use(k, stream->object, USE_SEND, written || !count ? RESULT_OK : RESULT_FULL, false);
    if (written && stream->object->count >= stream->trigger_bytes)
        stream_wake(k, &stream->reader);
    port_unmask(k, before);
    return written;
}

// A message that is too long for the reader stays.
static size_t remove_next(kernel_stream *stream, unsigned char *bytes, size_t most)
{
    size_t count = stream->length_bytes ? stream_next_length(stream) : stream->object->count;
    if (count > most)
        count = stream->length_bytes ? 0 : most;
    if (count == 0)
        return 0;
    for (size_t index = 0; index < count; index++)
        bytes[index] = *byte_at(stream, stream->length_bytes + index);
    uint32_t used = (uint32_t)count + stream->length_bytes;
    stream->first = (stream->first + used) % stream->object->limit;
    stream->object->count -= used;
    return count;
}

size_t stream_read(kernel *k, kernel_stream *stream, void *bytes, size_t most,
                   kernel_notification *own, int64_t timeout_ticks)
{
    uint32_t before = object_enter(k, stream->object, timeout_ticks);
    kernel_result failure = RESULT_BUSY;
    if (timeout_ticks > 0 && stream_read_would_wait(stream))
        failure = block(k, stream, WAIT_DATA, own, timers_end_of_wait(k, timeout_ticks));
    bool has_none = stream_read_would_wait(stream) && !(stream->is_batching && !own);
    size_t count = has_none ? 0 : remove_next(stream, bytes, most);
    if (!has_none && stream->object->count)
        failure = RESULT_FULL;
    note_use(k, stream->object, USE_RECEIVE, count ? RESULT_OK : failure, timeout_ticks > 0);
    if (count)
        stream_wake(k, &stream->writer);
    port_unmask(k, before);
    return count;
}

bool stream_reset(kernel *k, kernel_stream *stream)
{
    uint32_t before = object_enter(k, stream->object, 0);
    bool is_free = !stream->reader && !stream->writer;
    if (is_free) {
        stream->object->count = stream->first = 0;
        note_use(k, stream->object, USE_RESET, RESULT_OK, false);
    }
    port_unmask(k, before);
    return is_free;
}
