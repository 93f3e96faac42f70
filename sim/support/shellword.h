// The words of a command line that is shown for someone to paste.
#ifndef SIM_SUPPORT_SHELLWORD_H
#define SIM_SUPPORT_SHELLWORD_H

#include "sim/support/text.h"
#include "sim/support/times.h"

// Quoted if a shell needs that, and safe to print on a terminal.
void shellword_add(text *out, const char *word);

// The same, and never mistaken for an option.
void shellword_add_path(text *out, const char *path);

// As time_format, with no space: "2.5ms".
time_text shellword_time(int64_t time_ns);

#endif
