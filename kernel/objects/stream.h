// A ring of bytes between one writer and one reader, who wait on their own notifications.
#ifndef KERNEL_OBJECTS_STREAM_H
#define KERNEL_OBJECTS_STREAM_H

#include "kernel/objects/notification.h"

// The caller sets the first five, and zeroes the rest.
typedef struct {
    kernel_semaphore *object; // counts the bytes
    unsigned char *storage;   // the object's limit of them
    uint32_t length_bytes;    // what a message costs beyond its length; 0 for plain bytes
    uint32_t trigger_bytes;   // how many wake the reader
    bool is_batching;         // a read needs more than trigger_bytes, even if it finds some
    uint32_t first;
    kernel_notification *reader, *writer; // who waits, or has waited and has yet to run
} kernel_stream;

// Task, where they may block; ISR, if `timeout_ticks` is 0, when `own` may be NULL. May switch.
// Both return how many bytes they copied. A write waits for room for all, and a read waits once.
size_t stream_write(kernel *k, kernel_stream *stream, const void *bytes, size_t count,
                    kernel_notification *own, int64_t timeout_ticks);
size_t stream_read(kernel *k, kernel_stream *stream, void *bytes, size_t most,
                   kernel_notification *own, int64_t timeout_ticks);

// Any context.
bool stream_write_would_wait(const kernel_stream *stream, size_t count);
bool stream_read_would_wait(const kernel_stream *stream);
size_t stream_next_length(const kernel_stream *stream); // of a message, or 0 if there is none

// Task or ISR. Empties it, or returns false if a task waits.
bool stream_reset(kernel *k, kernel_stream *stream);

// Task or ISR; may switch. Wakes the stream's `reader` or `writer`, and says whether there was one.
bool stream_wake(kernel *k, kernel_notification **waiter);

#endif
