#include "sim/tools/test/golden.h"

#include "sim/tools/test/discover.h"
#include "sim/trace/words.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *kernel, *protocol; // the protocol may be NULL
} run_name;

typedef ARRAY(run_name) run_names;

static run_names list_runs(void)
{
    run_names all = {0};
    for (size_t i = 0; i < KERNEL_COUNT; i++) {
        const kernel_traits *traits = kernel_traits_at(i);
        ARRAY_PUSH(all, (run_name){traits->name, NULL});
        for (const char *const *word = protocol_words; traits->has_protocols && *word; word++)
            ARRAY_PUSH(all, (run_name){traits->name, *word});
    }
    return all;
}

static text path_of(const char *scenario_path, run_name run)
{
    text path = {0};
    text_add_bytes(&path, scenario_path, discover_stem_length(scenario_path));
    text_printf(&path, ".%s%s%s" GOLDEN_ENDING, run.kernel, run.protocol ? "." : "",
                run.protocol ? run.protocol : "");
    return path;
}

bool golden_exists(const text *path)
{
    struct stat about;
    return path->length > 0 && lstat(path->chars, &about) == 0;
}

static bool runs_its_own_protocol(const source *from)
{
    const scenario *plan = source_scenario(from);
    diagnostics unheeded = {0};
    source *plain = source_reopen(from, &(scenario_overrides){.kernel = plan->kernel}, &unheeded);
    bool is_same = plain && source_scenario(plain)->protocol == plan->protocol;
    source_close(plain);
    diagnostics_free(&unheeded);
    return is_same;
}

// The protocol is in its own name only if the command line chose it, so that a change to the file's
// protocol is compared with the old trace, and does not slip past under a new name.
golden_paths golden_find(const char *path, const source *from, const scenario *plan,
                         const scenario_overrides *overrides)
{
    run_name plain = {plan->kernel->name, NULL};
    run_name full = {plan->kernel->name, protocol_words[plan->protocol]};
    golden_paths found = {.own = path_of(path, overrides->has_protocol ? full : plain)};
    if (plan->kernel->has_protocols)
        found.twin = path_of(path, overrides->has_protocol ? plain : full);
    if (!golden_exists(&found.twin) || (overrides->has_protocol && !runs_its_own_protocol(from)))
        text_clear(&found.twin);
    return found;
}

void golden_free(golden_paths *found)
{
    text_free(&found->own);
    text_free(&found->twin);
}

void golden_add_runs(const char *path, text *out)
{
    run_names runs = list_runs();
    size_t kept = 0;
    for (size_t i = 0; i < runs.count; i++) {
        text golden = path_of(path, runs.items[i]);
        if (golden_exists(&golden))
            runs.items[kept++] = runs.items[i];
        text_free(&golden);
    }
    for (size_t i = 0; i < kept; i++) {
        text_printf(out, "%s%s", text_separator(i, kept), runs.items[i].kernel);
        if (runs.items[i].protocol)
            text_printf(out, "/%s", runs.items[i].protocol);
    }
    free(runs.items);
}

// The length of NAME, or 0 if no kernel follows it.
static size_t stem_length(const char *path)
{
    run_names runs = list_runs();
    size_t length = strlen(path);
    size_t stem = 0;
    for (size_t i = 0; i < runs.count; i++) {
        text ending = path_of("", runs.items[i]);
        if (length > ending.length && strcmp(path + length - ending.length, ending.chars) == 0)
            stem = length - ending.length;
        text_free(&ending);
    }
    free(runs.items);
    return stem;
}

// A scenario ends in ".json" in any letter case, or has no such ending.
static bool has_scenario(const char *path, size_t stem)
{
    enum {
        LETTERS = 4,
        SPELLINGS = 1 << LETTERS
    };
    text name = {0};
    bool exists = false;
    for (int capitals = 0; capitals <= SPELLINGS && !exists; capitals++) {
        text_clear(&name);
        text_add_bytes(&name, path, stem);
        for (int i = 0; capitals < SPELLINGS && i < LETTERS; i++)
            text_printf(&name, "%s%c", i == 0 ? "." : "", (capitals >> i & 1 ? "JSON" : "json")[i]);
        struct stat about;
        exists = stat(name.chars, &about) == 0 && !S_ISDIR(about.st_mode);
    }
    text_free(&name);
    return exists;
}

void golden_check_owner(const char *path, diagnostics *problems)
{
    size_t stem = stem_length(path);
    if (stem == 0)
        diagnostics_warning(problems, path, (place){0},
                            "nothing is compared with this golden trace: its name is not "
                            "NAME.KERNEL[.PROTOCOL]" GOLDEN_ENDING);
    else if (!has_scenario(path, stem))
        diagnostics_warning(problems, path, (place){0},
                            "this golden trace has no scenario %.*s.json; rename or remove it",
                            (int)stem, path);
}
