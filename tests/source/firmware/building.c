#include "tests/source/firmware/building.h"

#include "sim/support/memory.h"

#include <stdlib.h>

shell_result try_to_build(const char *api, const char *flags, const char *source)
{
    char *chars = memory_copy_text(source);
    for (char *at = chars; (at = strchr(at, '`'));)
        *at = '"';
    scratch_write("app.c", chars, strlen(chars));
    free(chars);
    return shell_run(SEMSIM_CC " %s %s -o $T/app $T/app.c", api, flags);
}

void build(const char *api, const char *flags, const char *source)
{
    shell_result built = try_to_build(api, flags, source);
    assert_status(built, 0);
}
