// Builds and runs a small C program as a user would.
#ifndef TESTS_SOURCE_FIRMWARE_BUILDING_H
#define TESTS_SOURCE_FIRMWARE_BUILDING_H

#include "tests/harness/shell.h"

#define SEMSIM_CC "$BUILD/tests/source/firmware/semsim-cc"

// What most programs in these suites begin with. In a source, ` stands for ".
#define FREERTOS "#include <semphr.h>\n#include <semsim.h>\n#include <stdio.h>\n"
#define ZEPHYR "#include <zephyr/kernel.h>\n#include <semsim.h>\n"
#define RTTHREAD "#include <rtthread.h>\n"

// Writes $T/app.c and compiles it to $T/app.
shell_result try_to_build(const char *api, const char *flags, const char *source);
void build(const char *api, const char *flags, const char *source); // and fails if it cannot

#endif
