// What the parts of a program share.
#ifndef SIM_SOURCE_PROGRAM_INTERNAL_H
#define SIM_SOURCE_PROGRAM_INTERNAL_H

#include "sim/source/program/build.h"
#include "sim/source/program/program.h"

#include <pthread.h>

// A process of the program that has stopped before main, and forks for each run.
typedef struct {
    pid_t process;
    int requests, replies;
} program_server;

struct program {
    built_program built;
    const program_setup *setup;
    char *path;
    int output;
    bool has_run;
    int status;

    FILE *copy; // of the trace; NULL if it grew too long or was left unfinished

    // While it runs.
    pid_t child;
    int pipe;
    run_options options;

    pthread_mutex_t lock; // guards the rest
    ARRAY(program_server) idle_servers;
};

// The process reads its timing from one descriptor, and writes its trace to the other.
pid_t program_start_process(const program *self, int timing, int trace, bool is_server);
void program_add_timing(const program_setup *setup, text *out);
void program_stop_server(program_server server);

// Fills in their addresses. False after adding to `problems`.
bool program_find_handlers(const program *self, program_setup *setup, const char *path,
                           diagnostics *problems);

// As the compiler needs them, from the working folder.
void program_locate(const program_setup *setup, word_list *sources, word_list *flags);

#endif
