#include "viz/window/session.h"

#include <stdlib.h>
#include <string.h>

static bool is_same_time(struct timespec a, struct timespec b)
{
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

// A program is built from more files than the one that stands for it.
static word_list watched_files(const session *self)
{
    word_list files = {0};
    for (size_t i = 0; i < self->request.paths.count; i++)
        word_list_add(&files, "%s", self->request.paths.items[i]);
    for (size_t i = 0; self->shown && i < self->shown->runs.count; i++)
        if (source_program_files(self->shown->runs.items[i].line->from))
            word_list_add_all(&files, source_program_files(self->shown->runs.items[i].line->from));
    return files;
}

// Looking by name finds a save in place, a save by renaming and a change behind a link alike, and
// also on shared folders, which send no notices.
static bool restamp(session *self)
{
    bool differs = false;
    word_list files = watched_files(self);
    size_t known = self->stamps.count;
    ARRAY_RESIZE(self->stamps, files.count);
    for (size_t i = 0; i < files.count; i++) {
        struct stat now;
        if (stat(files.items[i], &now) != 0 || !S_ISREG(now.st_mode))
            now = (struct stat){0};
        const struct stat *before = i < known ? &self->stamps.items[i] : &now;
        differs |= now.st_ino != before->st_ino || now.st_size != before->st_size ||
                   !is_same_time(now.st_mtim, before->st_mtim) ||
                   !is_same_time(now.st_ctim, before->st_ctim);
        self->stamps.items[i] = now;
    }
    word_list_free(&files);
    return differs;
}

static void set_paths(document_request *request, const char *const *paths, size_t count)
{
    for (size_t i = 0; i < request->paths.count; i++)
        free((char *)request->paths.items[i]);
    request->paths.count = 0;
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(request->paths, memory_copy_text(paths[i]));
}

static void set_variants(document_request *request, const scenario_overrides *variants,
                         size_t count)
{
    request->variants.count = 0;
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(request->variants, variants[i]);
}

static void copy_request(document_request *to, const document_request *from)
{
    set_paths(to, from->paths.items, from->paths.count);
    set_variants(to, from->variants.items, from->variants.count);
    settings_keep(&to->changes, 0);
    for (size_t i = 0; i < from->changes.count; i++)
        settings_add(&to->changes, &from->changes.items[i]);
}

void session_set_files(session *self, const char *const *paths, size_t count)
{
    set_paths(&self->request, paths, count);
    settings_keep(&self->request.changes, 0);
    self->has_new_files = true;
}

void session_set_variants(session *self, const scenario_overrides *variants, size_t count)
{
    set_variants(&self->request, variants, count);
}

bool session_load(session *self, int64_t t_ns, document **earlier)
{
    restamp(self);
    self->is_settling = false;
    diagnostics problems = {0};
    document *loaded = document_open(&self->request, self->shown, &problems);
    if (loaded && !document_reach(loaded, t_ns, &problems)) {
        document_free(loaded);
        loaded = NULL;
    }
    text_clear(&self->errors);
    text_clear(&self->warnings);
    diagnostics_format(&problems, loaded ? &self->warnings : &self->errors);
    diagnostics_free(&problems);
    if (!loaded)
        return false;
    if (document_cut_ns(loaded) != TIME_NEVER)
        self->part_ns = document_cut_ns(loaded) - loaded->begin_ns;
    *earlier = self->shown;
    self->shown = loaded;
    self->is_settling = restamp(self); // it may have been built from more files
    copy_request(&self->good, &self->request);
    self->has_new_files = false;
    return true;
}

void session_dismiss(session *self)
{
    text_clear(&self->errors);
    copy_request(&self->request, &self->good);
    if (self->has_new_files)
        restamp(self);
    self->has_new_files = false;
}

bool session_has_changed(session *self)
{
    bool was_settling = self->is_settling;
    self->is_settling = restamp(self);
    return was_settling && !self->is_settling;
}

void session_free(session *self)
{
    set_paths(&self->request, NULL, 0);
    set_paths(&self->good, NULL, 0);
    document_request_free(&self->request);
    document_request_free(&self->good);
    document_free(self->shown);
    text_free(&self->errors);
    text_free(&self->warnings);
    free(self->stamps.items);
    *self = (session){0};
}
