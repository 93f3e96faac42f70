#include "sim/source/program/cache.h"

#include "sim/support/hash.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define PREFIX "semsim-program-"

enum {
    KEPT_S = 7 * 24 * 3600
};

void cache_key_add(cache_key *key, const char *bytes, size_t size)
{
    key->halves[0] = hash_pair(key->halves[0], size);
    for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, size - at < sizeof word ? size - at : sizeof word);
        key->halves[0] = hash_mix(key->halves[0] ^ word);
        key->halves[1] = hash_mix(key->halves[1] + word + key->halves[0]);
    }
}

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static void make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
}

static bool make_work_folder(program_cache *cache)
{
    text_clear(&cache->work);
    text_printf(&cache->work, "%s/" PREFIX "XXXXXX", cache->root.chars);
    make_folders(cache->work.chars);
    if (mkdtemp(cache->work.chars))
        return true;
    text_clear(&cache->work);
    return false;
}

bool cache_open(program_cache *cache, diagnostics *problems)
{
    if (variable("XDG_CACHE_HOME"))
        text_printf(&cache->root, "%s/semsim", variable("XDG_CACHE_HOME"));
    else if (variable("HOME"))
        text_printf(&cache->root, "%s/.cache/semsim", variable("HOME"));
    if (cache->root.length && make_work_folder(cache))
        return true;
    text_clear(&cache->root);
    text_printf(&cache->root, "%s/semsim-XXXXXX", variable("TMPDIR") ? variable("TMPDIR") : "/tmp");
    cache->is_temporary = mkdtemp(cache->root.chars) != NULL;
    if (cache->is_temporary && make_work_folder(cache))
        return true;
    diagnostics_error(problems, NULL, (place){0},
                      "cannot make a folder to compile in: %s; XDG_CACHE_HOME can name one",
                      strerror(errno));
    return false;
}

// The folder holds only files.
static void remove_folder(int parent, const char *name)
{
    int descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *folder = descriptor < 0 ? NULL : fdopendir(descriptor);
    if (!folder)
        return;
    for (const struct dirent *file = readdir(folder); file; file = readdir(folder))
        unlinkat(descriptor, file->d_name, 0);
    closedir(folder);
    unlinkat(parent, name, AT_REMOVEDIR);
}

static bool is_whole(const char *entry)
{
    int folder = open(entry, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return false;
    bool has_both =
        faccessat(folder, "program", X_OK, 0) == 0 && faccessat(folder, "map", R_OK, 0) == 0;
    close(folder);
    if (!has_both)
        remove_folder(AT_FDCWD, entry);
    return has_both;
}

bool cache_find(program_cache *cache, cache_key key)
{
    text_printf(&cache->entry, "%s/" PREFIX "%016" PRIx64 "%016" PRIx64, cache->root.chars,
                key.halves[0], key.halves[1]);
    utimensat(AT_FDCWD, cache->entry.chars, NULL, 0);
    return is_whole(cache->entry.chars);
}

static void remove_old_entries(const char *root)
{
    DIR *folder = opendir(root);
    if (!folder)
        return;
    struct stat about;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (strncmp(entry->d_name, PREFIX, strlen(PREFIX)) == 0 &&
            fstatat(dirfd(folder), entry->d_name, &about, 0) == 0 &&
            about.st_mtime < time(NULL) - KEPT_S)
            remove_folder(dirfd(folder), entry->d_name);
    closedir(folder);
}

bool cache_keep(program_cache *cache, diagnostics *problems)
{
    remove_old_entries(cache->root.chars);
    // Another process may have built the same in the meantime.
    if (rename(cache->work.chars, cache->entry.chars) == 0 || errno == ENOTEMPTY || errno == EEXIST)
        return true;
    diagnostics_error(problems, cache->entry.chars, (place){0}, "cannot write: %s",
                      strerror(errno));
    return false;
}

void cache_close(program_cache *cache)
{
    remove_folder(AT_FDCWD, text_chars(&cache->work));
    if (cache->is_temporary) {
        remove_folder(AT_FDCWD, text_chars(&cache->entry));
        rmdir(cache->root.chars);
    }
    text_free(&cache->root);
    text_free(&cache->work);
    text_free(&cache->entry);
}
