// A case runs as the first pass of loop. It is chosen before the library's main starts.
#ifndef TESTS_SOURCE_FIRMWARE_PROGRAMS_ARDUINO_CASES_H
#define TESTS_SOURCE_FIRMWARE_PROGRAMS_ARDUINO_CASES_H

#include "cases.h"

#include <Arduino.h>
#include <semsim_inputs.h>

static const test_case *chosen;
static void (*later_passes)(void); // a case that sets this goes on in them

// glibc gives main's arguments to constructors too.
__attribute__((constructor)) static void choose(int count, char **arguments)
{
    chosen = choose_case(count, arguments);
}

void setup(void) // NOLINT(misc-definitions-in-headers)
{
    semsim_serial_begin(10000); // a byte each millisecond
}

static inline void pass(void)
{
    puts("passed");
    semsim_stop(0);
}

void loop(void) // NOLINT(misc-definitions-in-headers)
{
    (later_passes ? later_passes : chosen->run)();
    if (!later_passes)
        pass();
}

static inline void note_isr(void)
{
    note("isr");
}

#endif
