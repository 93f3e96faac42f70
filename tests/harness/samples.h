// Scenarios for the tests of reports and commands, which must not move with the course's lessons.
// They are written with ' for ", as captured_text and scratch_json take them.
#ifndef TESTS_HARNESS_SAMPLES_H
#define TESTS_HARNESS_SAMPLES_H

// high waits from 2 ms to 12 ms for bus, 8 ms of it behind medium, and misses its deadline at 11.
extern const char sample_inversion[];

// low holds bus and spi, and gives spi at 3 ms while high waits for bus.
extern const char sample_two_mutexes[];

// a and b deadlock at 3 ms.
extern const char sample_deadlock[];

// b gives a's mutex at 2 ms, which FreeRTOS forbids.
extern const char sample_fault[];

// Far longer than any test waits.
extern const char sample_endless[];

// A trace, written by version 1.0, with nearly every kind of event. Never write it again.
#define SAMPLE_TRACE "tests/trace/version-1.jsonl"

#endif
