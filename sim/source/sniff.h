// What a file is meant to be, by the look of its first bytes. It may still have mistakes.
#ifndef SIM_SOURCE_SNIFF_H
#define SIM_SOURCE_SNIFF_H

#include <stddef.h>

typedef enum {
    CONTENT_OTHER,
    CONTENT_SCENARIO,
    CONTENT_WITNESS, // a scenario that explore wrote
    CONTENT_TRACE,
    CONTENT_HEADLESS_TRACE,
    CONTENT_BOARD_TRACE,
} content_kind;

// What a witness has in its "comment".
#define WITNESS_MARK "Timing from semsim explore: "

content_kind sniff_bytes(const char *bytes, size_t size);

// CONTENT_OTHER for anything but an ordinary file that can be read.
content_kind sniff_file(const char *path);

#endif
