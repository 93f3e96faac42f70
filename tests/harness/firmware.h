// Scenarios in the shape of ordinary firmware: periodic tasks, handler tasks and delay loops, with
// mutexes, timeouts and critical sections.
#ifndef TESTS_HARNESS_FIRMWARE_H
#define TESTS_HARNESS_FIRMWARE_H

#include "tests/harness/generate.h"

// If not `is_disciplined`, it has rarer shapes too: several waits in a loop, steps before it, long
// masks, locks that are kept, forgotten yields, suspend, resume and kill.
void generate_firmware(text *out, uint64_t seed, generate_options options);

#endif
