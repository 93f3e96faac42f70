#include "sim/source/scenario/loader.h"

#include "sim/support/encoding.h"
#include "sim/support/suggest.h"

enum {
    SUGGESTED_ERRORS = 50 // a suggestion looks at every name, so many would take quadratic time
};

static const char *kind_text(name_kind kinds)
{
    switch (kinds) {
    case NAME_SEMAPHORE:
        return "semaphore";
    case NAME_TASK:
        return "task";
    case NAME_INTERRUPT:
        return "interrupt";
    case NAME_ACTOR:
        return "task or interrupt";
    }
    return "name";
}

static const char *article(name_kind kinds)
{
    return kinds == NAME_INTERRUPT ? "an" : "a";
}

const char *loader_declare(loader *self, const json_value *object, name_kind kind, int32_t index)
{
    const char *what = kind == NAME_TASK        ? "a task"
                       : kind == NAME_INTERRUPT ? "an interrupt"
                                                : "a semaphore";
    const json_value *value = json_require(&self->in, object, what, "name");
    const char *name = json_read_text(&self->in, value);
    if (!name)
        return "?";
    if (!*encoding_skip_spaces(name))
        json_error(&self->in, value->at, "a name cannot be empty");
    const name_entry *entry = loader_find(self, name);
    if (entry) {
        json_error(&self->in, value->at, "duplicate name %s; the %s at line %d has it too",
                   JSON_QUOTE(name), kind_text(entry->kind), entry->name->at.line);
    } else {
        name_map_put(&self->entry_of, name, (int32_t)self->names.count);
        ARRAY_PUSH(self->names, (name_entry){value, kind, index});
    }
    return name;
}

const name_entry *loader_find(const loader *self, const char *name)
{
    int32_t index = name_map_get(&self->entry_of, name);
    return index < 0 ? NULL : &self->names.items[index];
}

static const char *nearest_name(const loader *self, const char *name, name_kind kinds)
{
    suggestion search = {.typed = name};
    if (self->in.problems->errors >= SUGGESTED_ERRORS)
        return NULL;
    for (size_t index = 0; index < self->names.count; index++)
        if (self->names.items[index].kind & kinds)
            suggest_offer(&search, self->names.items[index].name->chars);
    return search.best;
}

static void report_unknown(const loader *self, const char *name, place at, name_kind kinds)
{
    const char *nearest = nearest_name(self, name, kinds);
    if (nearest)
        json_error(&self->in, at, "unknown %s %s; did you mean %s?", kind_text(kinds),
                   JSON_QUOTE(name), JSON_QUOTE(nearest));
    else
        json_error(&self->in, at, "unknown %s %s", kind_text(kinds), JSON_QUOTE(name));
}

int32_t loader_resolve(const loader *self, const char *name, place at, name_kind kinds)
{
    int32_t found = name_map_get(&self->entry_of, name);
    if (found < 0) {
        report_unknown(self, name, at, kinds);
        return NONE;
    }
    const name_entry *entry = &self->names.items[found];
    if (entry->kind & kinds)
        return entry->index;
    json_error(&self->in, at, "%s is %s %s, not %s %s", JSON_QUOTE(name), article(entry->kind),
               kind_text(entry->kind), article(kinds), kind_text(kinds));
    return NONE;
}

int32_t loader_read_name(const loader *self, const json_value *value, name_kind kinds)
{
    if (value && value->type == JSON_STRING)
        return loader_resolve(self, value->chars, value->at, kinds);
    json_mismatch(&self->in, value, "a name in quotes");
    return NONE;
}

const kernel_traits *loader_read_kernel(const loader *self, const json_value *value)
{
    const char *names[KERNEL_COUNT + 1] = {0};
    for (size_t index = 0; index < KERNEL_COUNT; index++)
        names[index] = kernel_traits_at(index)->name;
    int index = json_read_keyword(&self->in, value, "kernel", names);
    return index == NONE ? NULL : kernel_traits_at((size_t)index);
}
