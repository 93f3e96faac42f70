// Runs an image of $BUILD/target under QEMU.
#ifndef TESTS_TARGET_EMULATOR_H
#define TESTS_TARGET_EMULATOR_H

#include <stddef.h>

// Returns what the image wrote, which lasts until the test ends. An image that does not end as
// OUTCOME_DONE fails the test.
const void *emulator_run(const char *image, const void *input, size_t input_size,
                         size_t *output_size);

#endif
