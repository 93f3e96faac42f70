// Ctrl-C, and a line of progress on standard error when that is a terminal.
#ifndef SIM_CLI_PROGRESS_H
#define SIM_CLI_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

// cli_main calls it. From then on Ctrl-C only sets a flag and breaks a blocked read, and cli_main
// returns CLI_INTERRUPTED whatever the command does. Ctrl-C again, a second later, kills.
void progress_catch_interrupt(void);

bool progress_is_interrupted(void); // any thread

// All zeroes is ready for use. One thread at a time.
typedef struct {
    int64_t next_ns;
    bool has_started, is_terminal, is_shown;
    const char *words; // for progress_should_stop
} progress;

// True ten times a second, after the first half second, and never without a terminal.
bool progress_is_due(progress *line);
void progress_show(progress *line, const char *format, ...) __attribute__((format(printf, 2, 3)));
void progress_show_time(progress *line, int64_t now_ns, int64_t end_ns); // which may be TIME_NEVER
void progress_clear(progress *line); // before printing anything else

// A run's should_stop for Ctrl-C. `line` is a progress that shows its `words` meanwhile, or NULL,
// and then any thread may call it.
bool progress_should_stop(void *line, int64_t now_ns);

#endif
