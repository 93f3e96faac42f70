// The top level of a scenario, and fitting it to the kernel that runs.
#include "sim/source/scenario/loader.h"

#include "sim/source/scenario/keys.h"
#include "sim/support/times.h"
#include "sim/trace/protocols.h"
#include "sim/trace/words.h"

enum {
    DEFAULT_TICK_NS = 1000000,
    SLICE_LIMIT_TICKS = INT32_MAX
};

static bool has_trait(const kernel_traits *kernel, size_t trait)
{
    return *(const bool *)((const char *)kernel + trait);
}

static void add_kernels_with(text *out, size_t trait)
{
    size_t count = 0, listed = 0;
    for (size_t index = 0; index < KERNEL_COUNT; index++)
        count += has_trait(kernel_traits_at(index), trait);
    for (size_t index = 0; index < KERNEL_COUNT; index++)
        if (has_trait(kernel_traits_at(index), trait))
            text_printf(out, "%s%s", text_separator(listed++, count),
                        kernel_traits_at(index)->name);
}

bool loader_has_feature(const loader *self, size_t trait, place at, const char *feature,
                        const char *owner)
{
    const kernel_traits *kernel = self->plan->kernel;
    if (has_trait(kernel, trait) || self->kernel_is_unknown)
        return true;
    if (has_trait(self->written, trait)) {
        json_warning(&self->in, at, "%s has no %s, so %s%s is dropped", kernel->name, feature,
                     owner ? "that of " : "it", owner ? JSON_QUOTE(owner) : "");
        return false;
    }
    text others = {0};
    add_kernels_with(&others, trait);
    json_error(&self->in, at, "%s has no %s; it exists only on %s", self->written->name, feature,
               text_chars(&others));
    text_free(&others);
    return false;
}

static bool file_is_cooperative(const loader *self)
{
    return self->written->has_cooperative &&
           self->plan->smallest_is_urgent == self->written->smallest_is_urgent;
}

bool loader_read_priority(const loader *self, const json_value *value, const char *owner,
                          int32_t *priority)
{
    const kernel_traits *written = self->written;
    int64_t number;
    if (!json_read_whole(&self->in, value, -PRIORITY_LIMIT, PRIORITY_LIMIT, &number))
        return false;
    *priority = (int32_t)number;
    if (number >= 0 || self->kernel_is_unknown)
        return true;
    if (file_is_cooperative(self))
        loader_has_feature(self, TRAIT(has_cooperative), value->at, "cooperative priority", owner);
    else if (written->has_cooperative || !written->has_negative_priorities)
        json_error(&self->in, value->at, "a priority cannot be negative on %s%s", written->name,
                   written->has_cooperative ? " when \"most_urgent\" is turned round" : "");
    return true;
}

bool loader_read_span(const loader *self, const json_value *value, int64_t *time_ns)
{
    int64_t read_ns;
    if (!json_read_time(&self->in, value, self->plan->tick_ns, &read_ns))
        return false;
    if (read_ns == 0)
        return json_mismatch(&self->in, value, "more than 0");
    *time_ns = read_ns;
    return true;
}

static const kernel_traits *choose_kernel(const loader *self, const scenario_overrides *overrides)
{
    const kernel_traits *asked = overrides->kernel;
    if (!overrides->has_protocol)
        return asked ? asked : self->written;
    if (asked && !asked->has_protocols)
        diagnostics_error(self->in.problems, NULL, (place){0},
                          "%s has no choice of protocol; --protocol implies --kernel %s",
                          asked->name, kernel_traits_at(KERNEL_TEXTBOOK)->name);
    return asked ? asked : kernel_traits_at(KERNEL_TEXTBOOK);
}

static void read_kernel(loader *self, const json_value *root, const scenario_overrides *overrides)
{
    scenario *plan = self->plan;
    const json_value *value = json_member(root, "kernel");
    const kernel_traits *named = loader_read_kernel(self, value);
    self->kernel_is_unknown = value && !named;
    self->written = named ? named : kernel_traits_at(KERNEL_TEXTBOOK);
    plan->kernel = choose_kernel(self, overrides);

    int end = json_read_keyword(&self->in, json_member(root, "most_urgent"), "end of the scale",
                                most_urgent_words);
    plan->smallest_is_urgent = end == NONE ? self->written->smallest_is_urgent : end == 1;
    plan->negative_is_cooperative = file_is_cooperative(self) && plan->kernel->has_cooperative;
}

// Whether it asks for what semsim does not have, by any of its usual names.
static bool refuse_unoffered(const loader *self, const json_value *value)
{
    const char *why = value ? protocol_refusal(value->chars) : NULL;
    if (why)
        json_error(&self->in, value->at, "%s", why);
    return why != NULL;
}

int loader_read_protocol(const loader *self, const json_value *value)
{
    int protocol = value ? protocol_find(value->chars) : NONE;
    if (protocol != NONE || refuse_unoffered(self, value))
        return protocol;
    return json_read_keyword(&self->in, value, "protocol", protocol_words);
}

static void read_priority_rule(loader *self, const json_value *root)
{
    const json_value *value = json_member(root, "priorities");
    if (!value) {
        self->priorities = json_member(root, "scheduler") ? PRIORITIES_UNKNOWN : PRIORITIES_WRITTEN;
        return;
    }
    int rule = refuse_unoffered(self, value)
                   ? NONE
                   : json_read_keyword(&self->in, value, "rule for priorities", priorities_words);
    self->priorities = rule == NONE ? PRIORITIES_UNKNOWN
                       : rule == 0  ? PRIORITIES_BY_RATE
                                    : PRIORITIES_BY_DEADLINE;
}

static void read_protocol(loader *self, const json_value *value,
                          const scenario_overrides *overrides)
{
    scenario *plan = self->plan;
    plan->protocol = PROTOCOL_INHERIT;
    int protocol = loader_read_protocol(self, value);
    // Every kernel has priority inheritance, so that protocol needs no warning on another kernel.
    bool is_kept_anyway = protocol == PROTOCOL_INHERIT && self->written->has_protocols;
    if (protocol != NONE && !is_kept_anyway) {
        text feature = {0};
        text_printf(&feature, "\"protocol\": \"%s\"", protocol_words[protocol]);
        if (loader_has_feature(self, TRAIT(has_protocols), value->at, feature.chars, NULL))
            plan->protocol = (kernel_protocol)protocol;
        text_free(&feature);
    }
    if (overrides->has_protocol)
        plan->protocol = overrides->protocol;
}

static void read_slice(loader *self, const json_value *value)
{
    scenario *plan = self->plan;
    int64_t slice_ns;
    plan->slice_ticks = plan->kernel->default_slice_ticks;
    if (!json_read_time(&self->in, value, plan->tick_ns, &slice_ns))
        return;
    int64_t ticks = slice_ns / plan->tick_ns;
    if (slice_ns % plan->tick_ns != 0 || ticks > SLICE_LIMIT_TICKS)
        json_mismatch(&self->in, value, "a whole number of ticks from 0 to 2147483647");
    else if (ticks > 1 && !loader_has_feature(self, TRAIT(has_slice_length), value->at,
                                              "slice length (\"time_slice\" above 1)", NULL))
        ticks = 1;
    plan->slice_ticks = (uint32_t)ticks;
}

static void read_duration(loader *self, const json_value *value, const char *typed)
{
    scenario *plan = self->plan;
    plan->duration_ns = TIME_NEVER;
    plan->duration_is_default = !value && !typed;
    loader_read_span(self, value, &plan->duration_ns);
    if (!typed)
        return;
    const char *problem = time_parse(typed, plan->tick_ns, &plan->duration_ns);
    if (!problem && plan->duration_ns == 0)
        problem = "it must be more than 0";
    if (problem)
        diagnostics_error(self->in.problems, NULL, (place){0}, "--duration cannot be %s: %s",
                          JSON_QUOTE(typed), problem);
}

void loader_read_settings(loader *self, const json_value *root, const scenario_overrides *overrides)
{
    scenario *plan = self->plan;
    json_read_text(&self->in, json_member(root, "$schema"));
    plan->name = json_read_text(&self->in, json_member(root, "name"));
    const json_value *description = json_member(root, "description");
    plan->description = description && *description->chars ? description->chars : NULL;

    // The tick is still 0 here, so it needs a unit.
    if (!loader_read_span(self, json_member(root, "tick"), &plan->tick_ns))
        plan->tick_ns = DEFAULT_TICK_NS;
    read_kernel(self, root, overrides);
    read_protocol(self, json_member(root, "protocol"), overrides);
    read_slice(self, json_member(root, "time_slice"));
    read_duration(self, json_member(root, "duration"), overrides->duration);
    read_priority_rule(self, root);
    plan->has_seed =
        json_read_whole(&self->in, json_member(root, "seed"), 0, INT64_MAX, &plan->seed);
    if (overrides->has_seed) {
        plan->has_seed = true;
        plan->seed = overrides->seed;
    }
}
