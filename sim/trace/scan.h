// Splits one line of a trace into its members. cJSON would round times beyond 104 days, and
// building a tree for each line would make a long trace slow to open.
#ifndef SIM_TRACE_SCAN_H
#define SIM_TRACE_SCAN_H

#include "sim/support/json/json.h"

#include <stdint.h>

typedef struct {
    const char *key;
    json_type type;
    const char *start; // of the value, in the line
    const char *chars; // of a string, unescaped
} scan_member;

// All zeroes is ready for use. Its strings last until the next scan.
typedef struct {
    ARRAY(scan_member) members;
    ARRAY(char) strings;
    const char *at;      // after the object, or at the mistake
    const char *mistake; // what was expected there
} scanner;

// Scans the object that `chars` begins with. It ends within `length` bytes, at a zero at the
// latest.
bool scan_object(scanner *scan, const char *chars, size_t length);

const scan_member *scan_find(const scanner *scan, const char *key); // NULL if it is absent

// False unless it is a whole number that fits: 3, 3.0, 3e6 or "3".
bool scan_integer(const scan_member *member, int64_t *number);

const char *scan_skip_spaces(const char *at);
void scan_free(scanner *scan);

#endif
