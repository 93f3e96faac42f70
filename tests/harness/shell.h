// Runs the built programs as a user would, and gives each test a folder of its own.
#ifndef TESTS_HARNESS_SHELL_H
#define TESTS_HARNESS_SHELL_H

#include <check.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

// Whatever these functions return lasts until the test ends; there is nothing to free.
typedef struct {
    int status; // 128 + N for signal N
    const char *out, *err;
} shell_result;

// Runs a line of sh at the top of the tree, with $BUILD first on the PATH, $T naming the test's
// folder, no COLUMNS and nothing on standard input: shell_run("semsim run $T/a.json --json").
shell_result shell_run(const char *format, ...) __attribute__((format(printf, 1, 2)));

// The path of `name` in the test's folder, which is made at first use and removed at exit.
const char *scratch_path(const char *name);

// Each makes the folders in `name` and returns the path. In `json`, ' stands for ".
const char *scratch_write(const char *name, const void *bytes, size_t size);
const char *scratch_json(const char *name, const char *json);

// The whole of any file, followed by a zero byte. `size` may be NULL.
const char *scratch_read(const char *path, size_t *size);

const char *scratch_quotes(const char *json); // a copy with " for each '

#define assert_contains(chars, part)                                                               \
    ck_assert_msg(strstr(chars, part) != NULL, "no \"%s\" in:\n%.8000s", part, chars)
#define assert_lacks(chars, part)                                                                  \
    ck_assert_msg(strstr(chars, part) == NULL, "\"%s\" in:\n%.8000s", part, chars)
#define assert_status(result, expected)                                                            \
    ck_assert_msg((result).status == (expected), "status %d:\n%.4000s\n%.4000s", (result).status,  \
                  (result).out, (result).err)

#endif
