#include "tests/harness/shell.h"

#include "sim/support/memory.h"
#include "sim/support/text.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

// libcheck runs each test in a process of its own, so these last for one test.
static ARRAY(char *) kept;
static char *folder;
static pid_t folder_owner;

static char *keep(text *chars)
{
    text_add(chars, "");
    ARRAY_PUSH(kept, chars->chars);
    return chars->chars;
}

static int remove_entry(const char *path, const struct stat *about, int type, struct FTW *walk)
{
    (void)about, (void)type, (void)walk;
    return remove(path);
}

static void remove_folder(void)
{
    if (getpid() == folder_owner)
        nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static const char *scratch_folder(void)
{
    if (!folder) {
        text pattern = {0};
        const char *parent = getenv("TMPDIR");
        text_printf(&pattern, "%s/semsim-test-XXXXXX", parent ? parent : "/tmp");
        folder = mkdtemp(keep(&pattern));
        ck_assert_ptr_nonnull(folder);
        folder_owner = getpid();
        atexit(remove_folder);
    }
    return folder;
}

const char *scratch_path(const char *name)
{
    text path = {0};
    text_printf(&path, "%s/%s", scratch_folder(), name);
    return keep(&path);
}

const char *scratch_write(const char *name, const void *bytes, size_t size)
{
    char *path = (char *)scratch_path(name);
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file != NULL, "cannot write %s", path);
    size_t written = fwrite(bytes, 1, size, file);
    ck_assert(fclose(file) == 0 && written == size);
    return path;
}

const char *scratch_quotes(const char *json)
{
    text copy = {0};
    text_add(&copy, json);
    for (char *quote = copy.chars; (quote = strchr(quote, '\''));)
        *quote = '"';
    return keep(&copy);
}

const char *scratch_json(const char *name, const char *json)
{
    return scratch_write(name, scratch_quotes(json), strlen(json));
}

const char *scratch_read(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file != NULL, "cannot read %s", path);
    text whole = {0};
    char block[4096];
    for (size_t got = sizeof block; got == sizeof block;) {
        got = fread(block, 1, sizeof block, file);
        text_add_bytes(&whole, block, got);
    }
    fclose(file);
    if (size)
        *size = whole.length;
    return keep(&whole);
}

static void set_environment(void)
{
    const char *build = getenv("BUILD");
    char *programs = realpath(build ? build : "build", NULL);
    ck_assert_msg(programs != NULL, "there is no build folder");
    setenv("SEMSIM_TEST_PROGRAMS", programs, 1);
    free(programs);
    setenv("T", scratch_folder(), 1);
    unsetenv("COLUMNS");
    unsetenv("NO_COLOR");
}

// What is captured stays outside the test's folder, which the test may list.
static const char *take_capture(const char *stream)
{
    text path = {0};
    text_printf(&path, "%s.%s", scratch_folder(), stream);
    const char *captured = scratch_read(keep(&path), NULL);
    unlink(path.chars);
    return captured;
}

shell_result shell_run(const char *format, ...)
{
    set_environment();
    text command = {0};
    text_add(&command, "PATH=\"$SEMSIM_TEST_PROGRAMS:$PATH\"\n"
                       "exec </dev/null >\"$T.out\" 2>\"$T.err\"\n");
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&command, format, arguments);
    va_end(arguments);
    int status = system(keep(&command));
    return (shell_result){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                          take_capture("out"), take_capture("err")};
}
