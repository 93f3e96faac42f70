// A program here holds many cases and runs the one that its argument names. With no argument it
// lists them, each with the words of the fault that must end it, if one must.
#ifndef TESTS_SOURCE_FIRMWARE_PROGRAMS_CASES_H
#define TESTS_SOURCE_FIRMWARE_PROGRAMS_CASES_H

#include <semsim.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    void (*run)(void);
    const char *fault;
} test_case;

// clang-format off
#define PASSES(function) {#function, function, ""}
#define FAULTS(function, words) {#function, function, words}
// clang-format on

extern const test_case cases[]; // ends with {0}

static char notes[1000];

// Adds a word to the notes, with the time in milliseconds: "high@2".
__attribute__((format(printf, 1, 2))) static inline void note(const char *format, ...)
{
    char added[100];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(added, sizeof added, format, arguments);
    va_end(arguments);
    size_t length = strlen(notes);
    snprintf(notes + length, sizeof notes - length, "%s%s@%g", length ? " " : "", added,
             (double)semsim_now_us() / 1000);
}

static inline void expect_number(long long found, long long wanted, const char *what, int line)
{
    if (found != wanted) {
        printf("line %d: %s is %lld, not %lld\n", line, what, found, wanted);
        semsim_stop(3);
    }
}

static inline void expect_text(const char *found, const char *wanted, int line)
{
    if (!found || strcmp(found, wanted) != 0) {
        printf("line %d: \"%s\", not \"%s\"\n", line, found ? found : "NULL", wanted);
        semsim_stop(3);
    }
}

#define EXPECT_IS(found, wanted)                                                                   \
    expect_number((long long)(found), (long long)(wanted), #found, __LINE__)
#define EXPECT(condition) EXPECT_IS(!!(condition), 1)
#define EXPECT_TEXT(found, wanted) expect_text(found, wanted, __LINE__)
#define EXPECT_NOTES(wanted) EXPECT_TEXT(notes, wanted)

static inline void work_ms(unsigned ms)
{
    semsim_work_us((uint64_t)ms * 1000);
}

static inline void in_handler(void (*handler)(void))
{
    semsim_raise(semsim_attach_interrupt("irq", 1, handler));
}

static inline void handler_at_us(uint64_t at_us, void (*handler)(void))
{
    semsim_raise_at_us(semsim_attach_interrupt("irq", 1, handler), at_us);
}

static inline const test_case *choose_case(int count, char **arguments)
{
    for (const test_case *next = cases; next->name; next++) {
        if (count < 2)
            printf("%s\t%s\n", next->name, next->fault);
        else if (strcmp(next->name, arguments[1]) == 0)
            return next;
    }
    semsim_stop(count < 2 ? 0 : 4);
}

static inline void run_case(const test_case *chosen)
{
    chosen->run();
    puts("passed");
    semsim_stop(0);
}

#endif
