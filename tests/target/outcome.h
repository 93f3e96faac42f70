// How an image ends: the exit status of the emulator, whose own errors are 1.
#ifndef TESTS_TARGET_OUTCOME_H
#define TESTS_TARGET_OUTCOME_H

typedef enum {
    OUTCOME_DONE = 0,
    OUTCOME_CRASHED = 10,  // a CPU fault, or an interrupt with no handler
    OUTCOME_HUNG = 11,     // the board's watchdog ran out
    OUTCOME_BAD_IO = 12,   // input was cut short, or output could not be written
    OUTCOME_TOO_SLOW = 13, // steps that take no time in the simulator outlasted a time slot
} outcome;

#endif
