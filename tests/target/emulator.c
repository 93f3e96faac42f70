#include "tests/target/emulator.h"
#include "tests/harness/shell.h"
#include "tests/target/outcome.h"

enum {
    STATUS_OF_TIMEOUT = 124
};

static const char *explain(int status)
{
    switch (status) {
    case OUTCOME_CRASHED:
        return "crashed";
    case OUTCOME_HUNG:
        return "hung";
    case OUTCOME_BAD_IO:
        return "could not read or write";
    case OUTCOME_TOO_SLOW:
        return "made more calls at one instant than fit in a slot";
    case STATUS_OF_TIMEOUT:
        return "ran out of time";
    default:
        return "was stopped";
    }
}

const void *emulator_run(const char *image, const void *input, size_t input_size,
                         size_t *output_size)
{
    scratch_write("input", input, input_size);
    shell_result result = shell_run(
        "tests/target/qemu \"${BUILD:-build}/target/%s.elf\" <\"$T/input\" >\"$T/output\"", image);
    ck_assert_msg(result.status == OUTCOME_DONE, "%s.elf %s (status %d):\n%.2000s", image,
                  explain(result.status), result.status, result.err);
    return scratch_read(scratch_path("output"), output_size);
}
