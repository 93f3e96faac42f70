// Makes up the files of boards, for tests and benchmarks.
#ifndef TESTS_HARNESS_PACKETS_H
#define TESTS_HARNESS_PACKETS_H

#include "sim/support/text.h"

// Adds SystemView packets, written as "+250 9(1,3,'high') 17": an id with its fields, and before it
// the counts since the last packet, if any. "!255" is a bare byte.
void packets_add_sysview(text *out, const char *script);

// A start, at 1 MHz with addresses as they are.
#define PACKETS_START "!0 !0 !0 !0 !0 !0 !0 !0 !0 !0 10 24(1000000,1000000,0,0) "

// The header of a Percepio stream from FreeRTOS at 1 MHz, with an empty table of objects.
void packets_begin_percepio(text *out, uint32_t format, uint32_t cores);

typedef struct {
    uint32_t sequence, time;
} percepio_clock;

// Adds events, written in the same way. Each advances `clock`.
void packets_add_percepio(text *out, percepio_clock *clock, const char *script);

#endif
