// Starts other programs. Their arguments never pass through a shell.
#ifndef SIM_SOURCE_PROGRAM_PROCESS_H
#define SIM_SOURCE_PROGRAM_PROCESS_H

#include "sim/support/text.h"
#include "sim/support/word_list.h"

#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    const char *path; // NULL looks for the first word on the PATH
    const word_list *words;
    const word_list *variables; // "NAME=value", in place of ours of those names; may be NULL
    int streams[3];             // its standard input, output and error; -1 is /dev/null
    int kept[2];                // further descriptors that it gets, or 0
    bool outlives_thread;       // then it must see for itself when semsim has gone
} process_request;

// -1 with errno set if it cannot start. It gets the same addresses on each run where the host
// allows that, and it does not outlive the calling thread.
pid_t process_start(const process_request *request);
int process_wait(pid_t child); // as waitpid's status

// Runs a tool to its end in the C locale, and adds what it printed. True if its status is 0.
bool process_run(const word_list *words, text *output, text *errors);

// Adds a file's bytes. False with errno set.
bool process_read_file(const char *path, text *out);

#endif
