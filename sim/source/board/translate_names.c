// Declares tasks, interrupts and semaphores as they are first needed.
#include "sim/source/board/translator.h"
#include "sim/support/text.h"

#include <inttypes.h>

// The map holds how often each name has been wanted.
static const char *unique_name(translator *self, const entity *named, const char *sort)
{
    text name = {0};
    if (named->name)
        text_add(&name, named->name);
    else if (named->key >= KEY_NAME)
        text_add(&name, sort);
    else
        text_printf(&name, named->key >= KEY_INTERRUPT ? "%s%" PRIu32 : "%s@%" PRIx32, sort,
                    (uint32_t)named->key);
    const char *first = declarations_keep(self->decls, name.chars), *kept = first;
    int32_t count = name_map_get(&self->names, first);
    while (name_map_get(&self->names, kept) != NONE) {
        text_clear(&name);
        text_printf(&name, "%s#%d", first, ++count);
        kept = declarations_keep(self->decls, name.chars);
    }
    name_map_put(&self->names, first, count);
    name_map_put(&self->names, kept, 1);
    text_free(&name);
    return kept;
}

static int32_t add_actor(translator *self, declared_actor actor)
{
    int32_t index = (int32_t)self->decls->actors.count;
    ARRAY_PUSH(self->decls->actors, actor);
    translator_tell(self, event_make(EVENT_CREATE, self->told_ns, index, NONE));
    return index;
}

int32_t translator_actor(translator *self, int32_t id, bool is_interrupt)
{
    progress *now = progress_of(self, id);
    if (now->actor != NONE)
        return now->actor;
    const entity *actor = entity_of(self, id);
    now->priority = now->base = actor->priority;
    if (!is_interrupt && !actor->is_idle)
        ARRAY_PUSH(self->tasks, id);
    now->actor = add_actor(
        self, (declared_actor){.name = unique_name(self, actor, is_interrupt ? "irq" : "task"),
                               .is_interrupt = is_interrupt,
                               .is_idle = actor->is_idle,
                               .is_cooperative = self->hooks == HOOKS_ZEPHYR && actor->priority < 0,
                               .is_inferred = is_interrupt || !actor->has_priority,
                               .priority = actor->priority});
    return now->actor;
}

int32_t translator_unseen_interrupt(translator *self)
{
    if (self->unseen_interrupt == NONE)
        self->unseen_interrupt = add_actor(
            self,
            (declared_actor){.name = unique_name(self, &(entity){.key = KEY_NAME}, "interrupt"),
                             .is_interrupt = true,
                             .is_inferred = true,
                             .priority = 1});
    return self->unseen_interrupt;
}

int32_t translator_semaphore(translator *self, int32_t id)
{
    progress *now = progress_of(self, id);
    if (now->semaphore != NONE)
        return now->semaphore;
    const entity *object = entity_of(self, id);
    bool is_mutex = translator_is_mutex(self, id);
    bool is_full = is_mutex || (object->is_lock && !now->is_count_known);
    declared_semaphore made = {.name = unique_name(self, object, is_mutex ? "mutex" : "sem"),
                               .kind = object->kind,
                               .is_lock = object->is_lock,
                               .is_inferred = !object->has_kind,
                               .initial = is_full ? object->limit : now->count,
                               .limit = object->limit};
    now->semaphore = (int32_t)self->decls->semaphores.count;
    ARRAY_PUSH(self->decls->semaphores, made);
    translator_tell(self, event_make(EVENT_CREATE, self->told_ns, NONE, now->semaphore));
    return now->semaphore;
}
