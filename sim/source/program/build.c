#include "sim/source/program/build.h"

#include "sim/source/program/apis.h"
#include "sim/source/program/code_map.h"
#include "sim/source/program/complaints.h"
#include "sim/source/program/options.h"
#include "sim/source/program/toolchain.h"
#include "sim/support/outfile.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    api_setup setup;
    const program_api *api;
    compiler for_c, for_cpp;
    api_package package;
    program_cache *cache;
    cache_key key;
    word_list units; // what is compiled for each source: itself, or a rewritten copy
    text messages;   // of the compiler and the linker
} builder;

static bool is_cpp(const char *path)
{
    return !path_has_ending(path, ".c");
}

static compiler *compiler_for(builder *self, const char *path)
{
    return is_cpp(path) ? &self->for_cpp : &self->for_c;
}

// A run is the same on any day, so the date of the build is too.
static word_list command_for(builder *self, const char *unit)
{
    word_list words = {0};
    word_list_add_all(&words, &compiler_for(self, unit)->command);
    word_list_add_all(&words, &self->package.compile_flags);
    word_list_add_all(&words, &self->setup.flags);
    word_list_add_split(&words, "-Wno-builtin-macro-redefined -D__TIME__=\"00:00:00\"");
    word_list_add(&words, "-D__DATE__=\"Jan  1 2000\"");
    for (size_t index = 0; index < self->setup.user_flags->count; index++)
        if (!program_is_object_file(self->setup.user_flags->items[index]))
            word_list_add(&words, "%s", self->setup.user_flags->items[index]);
    compiler_add_hooks(compiler_for(self, unit), &words);
    if (is_cpp(unit)) // a task that is preempted in a static's constructor must not stop the host
        word_list_add(&words, "-fno-threadsafe-statics");
    if (is_cpp(unit)) // firmware casts pointers to int, which has room for them on a board
        word_list_add(&words, self->for_cpp.is_clang ? "-fms-extensions" : "-fpermissive");
    word_list_add(&words, "-x%s", is_cpp(unit) ? "c++" : "c");
    word_list_add(&words, "%s%s", *unit == '-' || *unit == '@' ? "./" : "", unit);
    return words;
}

static bool run_and_free(word_list *words, text *output, text *errors)
{
    bool is_done = process_run(words, output, errors);
    word_list_free(words);
    return is_done;
}

static bool check_source(builder *self, const char *path)
{
    text bytes = {0};
    bool is_read = process_read_file(path, &bytes);
    if (!is_read)
        diagnostics_error(self->setup.problems, path, (place){0}, "cannot read: %s",
                          strerror(errno));
    text_clear(&bytes);
    path_add_folder(path, &bytes);
    word_list_add(&self->setup.flags, "-idirafter%s", bytes.chars);
    text_free(&bytes);
    compiler *needed = compiler_for(self, path);
    return is_read && (needed->command.count ||
                       compiler_find(needed, is_cpp(path), &self->key, self->setup.problems));
}

// With none of semsim's folders, the compiler lists the API's headers as missing. An #error may
// keep it from listing any, and it then complains of the first.
static bool find_api(builder *self)
{
    const word_list *sources = &self->setup.sources;
    text listed = {0}, errors = {0};
    for (size_t index = 0; index < sources->count; index++) {
        word_list words = command_for(self, sources->items[index]);
        word_list_add_split(&words, "-M -MG");
        if (run_and_free(&words, &listed, &errors))
            continue;
        words = command_for(self, sources->items[index]);
        word_list_add(&words, "-fsyntax-only");
        run_and_free(&words, &listed, &self->messages);
    }
    word_list *included = &self->setup.included;
    word_list_add_split(included, text_chars(&listed));
    complaints_add_missing_headers(text_chars(&self->messages), included);
    self->api = program_api_find(sources, included);
    if (self->api)
        text_clear(&self->messages);
    else if (!self->messages.length)
        diagnostics_error(self->setup.problems, sources->items[0], (place){0},
                          "cannot tell which RTOS this is for: it includes no header such as "
                          "FreeRTOS.h, zephyr/kernel.h or rtthread.h");
    text_free(&listed);
    text_free(&errors);
    return self->api != NULL;
}

static bool save(builder *self, const char *name, const text *bytes)
{
    text path = {0};
    text_printf(&path, "%s/%s", self->cache->work.chars, name);
    bool is_saved =
        outfile_save(path.chars, text_chars(bytes), bytes->length, self->setup.problems);
    text_free(&path);
    return is_saved;
}

static bool add_unit(builder *self, const char *path)
{
    if (!self->api->rewrite || !path_has_ending(path, self->api->ending)) {
        word_list_add(&self->units, "%s", path);
        return true;
    }
    text original = {0}, rewritten = {0}, name = {0};
    process_read_file(path, &original);
    self->api->rewrite(path, text_chars(&original), &rewritten);
    text_printf(&name, "%zu.cpp", self->units.count);
    word_list_add(&self->units, "%s/%s", self->cache->work.chars, name.chars);
    bool is_saved = save(self, name.chars, &rewritten);
    text_free(&original);
    text_free(&rewritten);
    text_free(&name);
    return is_saved;
}

// The preprocessor marks each file with a line such as `# 1 "board.h" 1`, and a system header with
// a 3 after that. A rewritten source lies in a folder whose name is new each time.
static void add_preprocessed(builder *self, char *rest)
{
    for (char *line = strsep(&rest, "\n"); line; line = strsep(&rest, "\n")) {
        if (strstr(line, self->cache->work.chars))
            continue;
        cache_key_add(&self->key, line, strlen(line));
        if (strncmp(line, "# 1 \"", 5) != 0 || !path_has_ending(line, "\" 1") || line[5] == '<')
            continue;
        line[strlen(line) - 3] = '\0';
        if (!word_list_has(&self->setup.inputs, line + 5))
            word_list_add(&self->setup.inputs, "%s", line + 5);
    }
}

// The key has the sources as the compiler sees them, so any header that matters is in it.
static bool complete_key(builder *self)
{
    bool is_good = true;
    text bytes = {0}, errors = {0};
    for (size_t index = 0; index < self->units.count; index++) {
        word_list words = command_for(self, self->units.items[index]);
        for (size_t at = 0; at + 1 < words.count; at++)
            cache_key_add(&self->key, words.items[at], strlen(words.items[at]));
        word_list_add(&words, "-E");
        is_good &= run_and_free(&words, &bytes, &errors);
        add_preprocessed(self, bytes.chars);
        text_free(&bytes);
    }
    for (size_t index = 0; index < self->setup.user_flags->count; index++)
        if (program_is_object_file(self->setup.user_flags->items[index]))
            process_read_file(self->setup.user_flags->items[index], &bytes);
    cache_key_add(&self->key, bytes.chars, bytes.length);
    if (!is_good)
        text_add(&self->messages, text_chars(&errors));
    text_free(&bytes);
    text_free(&errors);
    return is_good;
}

static bool ask_to_assemble(builder *self, const char *unit, char *assembly, word_list *words)
{
    text hooked = {0};
    compiler_hook_empty_loops(assembly, &hooked);
    bool is_saved = save(self, "unit.s", &hooked);
    text_free(&hooked);
    word_list_add_all(words, &compiler_for(self, unit)->command);
    word_list_add(words, "%s/unit.s", self->cache->work.chars);
    return is_saved;
}

static bool compile_unit(builder *self, size_t index)
{
    const char *unit = self->units.items[index];
    word_list words = command_for(self, unit);
    text assembly = {0};
    bool is_good = true;
    if (!compiler_for(self, unit)->is_clang) {
        word_list_add_split(&words, "-S -o-");
        is_good = run_and_free(&words, &assembly, &self->messages) &&
                  ask_to_assemble(self, unit, assembly.chars, &words);
    }
    word_list_add(&words, "-c");
    word_list_add(&words, "-o%s/%zu.o", self->cache->work.chars, index);
    is_good = is_good && process_run(&words, &self->messages, &self->messages);
    word_list_free(&words);
    text_free(&assembly);
    return is_good;
}

static bool compile_units(builder *self)
{
    bool is_good = true;
    for (size_t index = 0; index < self->units.count; index++)
        is_good &= compile_unit(self, index);
    return is_good;
}

// Firmware often has a memcpy or a malloc of its own. The simulator must not call those, since
// their hooks lead back into it.
static bool join_units(builder *self, const compiler *linker)
{
    word_list words = {0}, names = {0};
    word_list_add_all(&words, &linker->command);
    word_list_add_split(&words, "-r -nostdlib");
    word_list_add(&words, "-o%s/all.o", self->cache->work.chars);
    for (size_t index = 0; index < self->units.count; index++)
        word_list_add(&words, "%s/%zu.o", self->cache->work.chars, index);
    if (!run_and_free(&words, &self->messages, &self->messages))
        return false;
    word_list_add_split(
        &names, "memcpy memmove memset memcmp memchr strlen strnlen strcmp strncmp "
                "strcpy strncpy strchr strrchr strstr strspn strcspn strtol strtoll strdup malloc "
                "calloc realloc free qsort printf vprintf fprintf snprintf vsnprintf "
                "puts putchar fputs fputc fwrite fflush abort exit");
    word_list_add(&words, "objcopy");
    for (size_t index = 0; index < names.count; index++)
        word_list_add(&words, "--localize-symbol=%s", names.items[index]);
    word_list_add(&words, "%s/all.o", self->cache->work.chars);
    word_list_free(&names);
    return run_and_free(&words, &self->messages, &self->messages);
}

static bool link_units(builder *self)
{
    const compiler *linker = self->for_c.command.count ? &self->for_c : &self->for_cpp;
    if (!join_units(self, linker))
        return false;
    word_list words = {0};
    word_list_add_all(&words, &linker->command);
    word_list_add_split(&words, linker->is_clang ? "-no-pie -Qunused-arguments" : "-no-pie");
    word_list_add(&words, "-o%s/program", self->cache->work.chars);
    word_list_add(&words, "%s/all.o", self->cache->work.chars);
    word_list_add_all(&words, self->setup.user_flags);
    word_list_add(&words, "-lsemsim-hooks");
    word_list_add_all(&words, &self->package.link_flags);
    word_list_add_split(&words, self->for_cpp.command.count ? "-lstdc++ -lm" : "-lm");
    return run_and_free(&words, &self->messages, &self->messages);
}

static bool list_program(builder *self, const char *command, text *listing)
{
    word_list words = {0};
    word_list_add_split(&words, command);
    word_list_add(&words, "%s/program", self->cache->work.chars);
    text errors = {0};
    bool is_listed = run_and_free(&words, listing, &errors);
    if (!is_listed)
        text_add(&self->messages, text_chars(&errors));
    text_free(&errors);
    return is_listed;
}

// The library's code is in a section of its own, so .text has the user's alone.
static bool make_map(builder *self)
{
    text code = {0}, entries = {0}, encoded = {0};
    code_map map = {0};
    bool is_made = list_program(self, "objdump -dl --no-show-raw-insn -j .text", &code) &&
                   list_program(self, "readelf -W --debug-dump=info", &entries);
    if (is_made) {
        code_map_read_code(&map, code.chars, self->package.headers.chars);
        code_map_read_entries(&map, entries.chars);
        code_map_encode(&map, &encoded);
        is_made = save(self, "map", &encoded);
    }
    code_map_free(&map);
    text_free(&code);
    text_free(&entries);
    text_free(&encoded);
    return is_made;
}

static bool prepare(builder *self)
{
    api_setup *setup = &self->setup;
    for (size_t index = 0; index < setup->sources.count; index++)
        if (!check_source(self, setup->sources.items[index]))
            return false;
    if (!find_api(self) || (self->api->configure && !self->api->configure(setup)) ||
        !package_find(&self->package, self->api->package, &self->key, setup->problems) ||
        !cache_open(self->cache, setup->problems))
        return false;
    for (size_t index = 0; index < setup->sources.count; index++)
        if (!add_unit(self, setup->sources.items[index]))
            return false;
    return complete_key(self);
}

// The compiler's warnings are kept, so that they come whether or not the cache has the program.
static bool find_or_make(builder *self)
{
    if (!cache_find(self->cache, self->key))
        return compile_units(self) && link_units(self) && make_map(self) &&
               save(self, "messages", &self->messages) &&
               cache_keep(self->cache, self->setup.problems);
    text path = {0};
    text_printf(&path, "%s/messages", self->cache->entry.chars);
    process_read_file(path.chars, &self->messages);
    text_free(&path);
    return true;
}

bool program_build(built_program *built, const word_list *sources, const word_list *flags,
                   diagnostics *problems)
{
    builder self = {.setup.problems = problems, .setup.user_flags = flags, .cache = &built->cache};
    word_list_add_all(&self.setup.sources, sources);
    word_list_add_all(&self.setup.inputs, sources);
    size_t errors = problems->errors;
    bool is_built = prepare(&self) && find_or_make(&self);
    fputs(text_chars(&self.messages), stderr);
    if (!is_built && problems->errors == errors)
        complaints_summarise(text_chars(&self.messages), sources->items[0], problems);
    built->inputs = self.setup.inputs;
    word_list_free(&self.setup.sources);
    word_list_free(&self.setup.included);
    word_list_free(&self.setup.flags);
    word_list_free(&self.for_c.command);
    word_list_free(&self.for_cpp.command);
    word_list_free(&self.units);
    package_free(&self.package);
    text_free(&self.messages);
    return is_built;
}

void built_program_free(built_program *built)
{
    cache_close(&built->cache);
    word_list_free(&built->inputs);
}
