// "What if": changes to a scenario's settings, made to a copy of its file.
#ifndef VIZ_MODEL_CHANGES_H
#define VIZ_MODEL_CHANGES_H

#include "sim/source/scenario/scenario.h"

typedef enum {
    SETTING_PRIORITY,
    SETTING_START, // in nanoseconds, as is the next
    SETTING_WORK,  // the longest, of a range
    SETTING_KIND,
} setting_kind;

// It goes by name, so that it outlasts an edit of the file.
typedef struct {
    setting_kind kind;
    char *name;  // of the task, interrupt or semaphore
    int32_t nth; // of its steps of work, from 0; NONE if it has only one
    int64_t value;
    int32_t index; // of its task, step or semaphore, in the scenario that it was read from
} setting;

// It owns the names. As a list of changes, the last one for each setting holds.
typedef ARRAY(setting) setting_list;

setting_list settings_of(const scenario *plan); // all that can be changed
const setting *settings_find(const setting_list *list, const setting *like); // the last, or NULL
void settings_add(setting_list *list, const setting *added);
void settings_keep(setting_list *list, size_t count); // the first so many
void settings_free(setting_list *list);

void setting_add_label(text *out, const setting *of); // "priority", "work 2"
void setting_add_value(text *out, const setting *of); // "3", "2 ms", "mutex"

// The file of `plan` with the changes made. Its "expect" and "description" were about another run,
// and go. `summary` gets "radio's priority is 4, bus's kind is mutex"; nothing if nothing differs.
void changes_write(const scenario *plan, const setting_list *changes, text *file, text *summary);

#endif
