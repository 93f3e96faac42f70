#include "sim/tools/test/discover.h"

#include "sim/source/scenario/examples.h"
#include "sim/tools/test/golden.h"

#include <dirent.h>
#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct {
    path_list found;
    void *seen; // a tree of real paths, which also ends a loop of links
    diagnostics *problems;
} finder;

static bool ends_with(const char *path, const char *ending)
{
    size_t length = strlen(path);
    return length >= strlen(ending) && strcasecmp(path + length - strlen(ending), ending) == 0;
}

bool discover_is_file(const char *path)
{
    return strcmp(path, "-") != 0 && strncmp(path, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) != 0;
}

size_t discover_stem_length(const char *path)
{
    return strlen(path) - (ends_with(path, ".json") ? strlen(".json") : 0);
}

static int compare_paths(const void *first, const void *second)
{
    return strcmp(first, second);
}

static bool is_new(finder *self, const char *path)
{
    char *real = discover_is_file(path) ? realpath(path, NULL) : NULL;
    real = real ? real : memory_copy_text(path);
    char **kept = tsearch(real, &self->seen, compare_paths);
    bool is_first = !kept || *kept == real;
    if (!kept || !is_first)
        free(real);
    return is_first;
}

static void add_file(finder *self, const char *path)
{
    if (ends_with(path, GOLDEN_ENDING))
        golden_check_owner(path, self->problems);
    else if (!ends_with(path, ".schema.json") && is_new(self, path))
        ARRAY_PUSH(self->found, memory_copy_text(path));
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int compare_entries(const struct dirent **first, const struct dirent **second)
{
    return strcmp((*first)->d_name, (*second)->d_name);
}

static void add_folder(finder *self, const char *path);

// A broken link is listed, to fail as a scenario that does not load. A pipe would hang the run.
static void add_entry(finder *self, const char *path)
{
    struct stat about;
    bool exists = stat(path, &about) == 0;
    if (exists && S_ISDIR(about.st_mode))
        add_folder(self, path);
    else if (ends_with(path, GOLDEN_ENDING) ||
             (ends_with(path, ".json") && (!exists || S_ISREG(about.st_mode))))
        add_file(self, path);
}

static void add_folder(finder *self, const char *path)
{
    if (!is_new(self, path))
        return;
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_visible, compare_entries);
    if (count < 0)
        diagnostics_error(self->problems, path, (place){0}, "cannot read: %s", strerror(errno));
    for (int i = 0; i < count; i++) {
        text below = {0};
        text_printf(&below, "%s%s%s", path, ends_with(path, "/") ? "" : "/", entries[i]->d_name);
        add_entry(self, below.chars);
        text_free(&below);
        free(entries[i]);
    }
    free(entries);
}

path_list discover_scenarios(const char *const *paths, size_t count, diagnostics *problems)
{
    finder self = {.problems = problems};
    for (size_t i = 0; i < count; i++) {
        struct stat about = {0};
        if (discover_is_file(paths[i]) && stat(paths[i], &about) != 0)
            diagnostics_error(problems, paths[i], (place){0}, "cannot read: %s", strerror(errno));
        else if (S_ISDIR(about.st_mode))
            add_folder(&self, paths[i]);
        else
            add_file(&self, paths[i]);
    }
    tdestroy(self.seen, free);
    return self.found;
}

void discover_free(path_list *found)
{
    for (size_t i = 0; i < found->count; i++)
        free(found->items[i]);
    free(found->items);
    *found = (path_list){0};
}
