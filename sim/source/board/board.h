// A trace that was recorded on a real board, as a source of events. docs/boards.md is its manual.
//
//   bytes -> facts (sysview.c, percepio.c) -> waits.c -> events (translator.h)
//
// A file is read three times, in fixed memory: to list its recordings, to learn the names, kinds
// and roles in the chosen one (survey.c), and to tell its events.
#ifndef SIM_SOURCE_BOARD_BOARD_H
#define SIM_SOURCE_BOARD_BOARD_H

#include "sim/source/board/choice.h"
#include "sim/support/diagnostics.h"
#include "sim/trace/declarations.h"

#include <stdio.h>

typedef enum {
    BOARD_NONE,
    BOARD_SYSTEMVIEW,
    BOARD_PERCEPIO,
    BOARD_SNAPSHOT, // these two are known only in order to give advice
    BOARD_CTF,
} board_format;

board_format board_sniff(const char *bytes, size_t size);
bool board_is_ctf_path(const char *path); // a CTF folder, or a stream in one
void board_refuse(board_format format, const char *path, diagnostics *problems);

typedef struct board_trace board_trace;

// `stream` and `path` stay the caller's. Adds a warning for each thing that is wrong with the file.
// NULL after adding an error.
board_trace *board_open(FILE *stream, const char *path, board_format format, board_choice choice,
                        diagnostics *problems);
void board_close(board_trace *self); // takes NULL too

// Goes back to the start. Clears `decls`, and fills it as the events go to `sink`.
void board_rewind(board_trace *self, declarations *decls, event_sink sink);

// Tells a few thousand events. False once it has told EVENT_END.
bool board_read(board_trace *self);

bool board_has_failed(const board_trace *self); // the file could not be read to its end

#endif
