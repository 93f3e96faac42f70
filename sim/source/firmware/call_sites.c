// Where in its source a program is. The user's code and the APIs keep frame pointers for this.
#include "sim/source/firmware/runtime.h"
#include "sim/support/encoding.h"

#include <string.h>

// The linker sets these around the program's own code, semsim's library included.
extern const char __executable_start[], __etext[]; // NOLINT(bugprone-reserved-identifier)

typedef struct stack_frame {
    const struct stack_frame *outer;
    const char *returns_to;
} stack_frame;

bool sites_load(timed_code *code, const char *map_path)
{
    if (!code_map_load(&code->map, map_path))
        return false;
    const code_site *sites = code->map.sites.items;
    size_t count = code->map.sites.count;
    code->first_site = sites[0].address;
    code->code_bytes = count ? sites[count - 1].address - code->first_site + 1 : 0;
    code->site_numbers = memory_zeroed(code->code_bytes + 1, sizeof(uint32_t));
    for (uint32_t index = 0; index < count; index++)
        if (sites[index].line)
            code->site_numbers[sites[index].address - code->first_site] = index + 1;
    code->steps = memory_zeroed(count + 1, sizeof(int32_t));
    return true;
}

// Code that keeps no frame pointer leaves any value in its place, so each is checked.
__attribute__((no_sanitize_address)) static bool step_out(const runtime *self,
                                                          const stack_frame **at, const char **to)
{
    const fiber *stack = &self->recorder.machine.current->fiber;
    uintptr_t end = self->phase == PHASE_RUNNING ? (uintptr_t)stack->stack + stack->stack_bytes
                                                 : self->code.main_stack_end;
    const stack_frame *frame = *at;
    if (!frame || (uintptr_t)frame > end - sizeof *frame || (uintptr_t)frame % sizeof(void *))
        return false;
    *to = frame->returns_to;
    *at = (uintptr_t)frame->outer > (uintptr_t)frame ? frame->outer : NULL;
    return true;
}

// An ISR is a nested call, so a hook further out belongs to the code that it has interrupted.
const code_site *sites_of_caller(const runtime *self)
{
    const stack_frame *frame = __builtin_frame_address(0);
    for (const char *address = NULL; step_out(self, &frame, &address);) {
        const code_site *site = sites_find(&self->code, address);
        if (site && (site->is_hook || !site->is_in_api))
            return site->is_hook ? NULL : site;
    }
    return NULL;
}

bool sites_are_under_host(const runtime *self)
{
    const stack_frame *frame = __builtin_frame_address(0);
    bool has_met_user = false;
    for (const char *address = NULL; step_out(self, &frame, &address);) {
        if (sites_find(&self->code, address))
            has_met_user = true;
        else if (has_met_user)
            return (uintptr_t)address < (uintptr_t)__executable_start ||
                   (uintptr_t)address > (uintptr_t)__etext;
    }
    return false;
}

// With no folder, so that the trace is the same wherever the sources lie.
static int32_t add_step(runtime *self, const code_site *site)
{
    declarations *decls = &self->recorder.decls;
    const char *path = self->code.map.strings.chars + site->file, *slash = strrchr(path, '/');
    text label = {0};
    encoding_add_printable(&label, slash ? slash + 1 : path);
    text_printf(&label, ":%u", site->line);
    int32_t number = name_map_get(&self->code.step_numbers, label.chars);
    if (number == NONE) {
        const char *kept = declarations_keep(decls, label.chars);
        number = (int32_t)decls->steps.count;
        ARRAY_PUSH(decls->steps, kept);
        name_map_put(&self->code.step_numbers, kept, number);
    }
    text_free(&label);
    return number;
}

int32_t sites_step(runtime *self, const code_site *site)
{
    if (!site)
        return NONE;
    int32_t *known = &self->code.steps[site - self->code.map.sites.items];
    if (!*known)
        *known = add_step(self, site) + 1;
    return *known - 1;
}
