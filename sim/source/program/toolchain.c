#include "sim/source/program/toolchain.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool compiler_find(compiler *found, bool is_for_cpp, cache_key *key, diagnostics *problems)
{
    const char *names[] = {is_for_cpp ? getenv("CXX") : NULL, getenv("CC"), "cc"};
    for (size_t index = 0; index < COUNT_OF(names) && !found->command.count; index++)
        word_list_add_split(&found->command, names[index] ? names[index] : "");
    word_list words = {0};
    word_list_add_all(&words, &found->command);
    word_list_add(&words, "--version");
    text version = {0};
    bool works = process_run(&words, &version, &version);
    if (!works)
        diagnostics_error(problems, NULL, (place){0},
                          "a program needs a compiler, and \"%s\" does not run; install gcc or "
                          "clang, or name one in CC",
                          words.items[0]);
    found->is_clang = strstr(text_chars(&version), "clang") != NULL;
    for (size_t index = 0; index < words.count; index++)
        text_printf(&version, " %s", words.items[index]);
    cache_key_add(key, version.chars, version.length);
    text_free(&version);
    word_list_free(&words);
    return works;
}

void compiler_add_hooks(const compiler *found, word_list *flags)
{
    word_list_add_split(flags, "-fsanitize=thread -g -gdwarf-4 -fno-pie -fno-lto -fno-inline "
                               "-fno-omit-frame-pointer -fno-optimize-sibling-calls "
                               "-U__SANITIZE_THREAD__");
    if (found->is_clang)
        word_list_add_split(flags, "-fsanitize-coverage=trace-pc,bb,no-prune -Qunused-arguments "
                                   "-mllvm -tsan-instrument-read-before-write");
    else
        word_list_add_split(flags, "-fsanitize-coverage=trace-pc -Wno-tsan");
}

void compiler_hook_empty_loops(char *assembly, text *out)
{
    word_list labels = {0}; // since the last instruction that does anything
    for (char *line = strsep(&assembly, "\n"); line; line = strsep(&assembly, "\n")) {
        if (strncmp(line, "\tjmp\t", 5) == 0 && word_list_has(&labels, line + 5))
            text_add(out, "\tcall\t__sanitizer_cov_trace_pc\n");
        if (strncmp(line, "\tb\t", 3) == 0 && word_list_has(&labels, line + 3))
            text_add(out, "\tbl\t__sanitizer_cov_trace_pc\n");
        if (*line == '.')
            word_list_add(&labels, "%.*s", (int)strcspn(line, ":"), line);
        else if (*line == '\t' && line[1] != '.' && strcmp(line, "\tnop") != 0)
            word_list_free(&labels);
        text_printf(out, "%s\n", line);
    }
    word_list_free(&labels);
}

// The words of a field of a pkg-config file. A program's settings lie beside its sources, and
// not in the folder where semsim happens to run.
static void add_field(word_list *flags, const char *file, const char *field, const char *prefix)
{
    const char *start = strstr(file, field);
    char *line = memory_copy_text(start ? start + strlen(field) : "");
    line[strcspn(line, "\n")] = '\0';
    word_list words = {0};
    word_list_add_split(&words, line);
    for (size_t index = 0; index < words.count; index++) {
        const char *word = words.items[index], *variable = strstr(word, "${prefix}");
        if (variable)
            word_list_add(flags, "%.*s%s%s", (int)(variable - word), word, prefix,
                          variable + strlen("${prefix}"));
        else if (strcmp(word, "-idirafter.") != 0)
            word_list_add(flags, "%s", word);
    }
    word_list_free(&words);
    free(line);
}

// A program is linked again after any of them has changed. False if there are none.
static bool add_libraries(const char *path, cache_key *key)
{
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    struct stat about;
    for (const struct dirent *file = readdir(folder); file; file = readdir(folder)) {
        if (*file->d_name == '.' || fstatat(dirfd(folder), file->d_name, &about, 0) != 0)
            continue;
        const int64_t facts[] = {(int64_t)about.st_ino, about.st_size, about.st_ctim.tv_sec,
                                 about.st_ctim.tv_nsec};
        cache_key_add(key, (const char *)facts, sizeof facts);
    }
    closedir(folder);
    return true;
}

static bool read_package(api_package *found, const char *prefix, const char *name, cache_key *key)
{
    word_list paths = {0};
    word_list_add(&paths, "%s/lib/pkgconfig/semsim-%s.pc", prefix, name);
    word_list_add(&paths, "%s/lib/semsim", prefix);
    text file = {0};
    bool is_there = add_libraries(paths.items[1], key) && process_read_file(paths.items[0], &file);
    if (is_there) {
        text_printf(&found->headers, "%s/include/semsim/", prefix);
        word_list_add(&found->link_flags, "-L%s/lib/semsim", prefix);
        add_field(&found->compile_flags, text_chars(&file), "\nCflags:", prefix);
        add_field(&found->link_flags, text_chars(&file), "\nLibs:", prefix);
        cache_key_add(key, file.chars, file.length);
    }
    text_free(&file);
    word_list_free(&paths);
    return is_there;
}

bool package_find(api_package *found, const char *name, cache_key *key, diagnostics *problems)
{
    char *folder = realpath("/proc/self/exe", NULL);
    bool is_found = false;
    for (int level = 0; folder && strrchr(folder, '/') && level < 3 && !is_found; level++) {
        *strrchr(folder, '/') = '\0';
        is_found = read_package(found, folder, name, key);
    }
    free(folder);
    if (!is_found)
        diagnostics_error(
            problems, NULL, (place){0},
            "cannot find the libraries of semsim-%s in lib beside semsim or in the folder "
            "above it; \"make\" or \"make install\" puts them there",
            name);
    return is_found;
}

void package_free(api_package *found)
{
    text_free(&found->headers);
    word_list_free(&found->compile_flags);
    word_list_free(&found->link_flags);
}
