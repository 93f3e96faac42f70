#include "sim/cli/progress.h"

#include "sim/support/host.h"
#include "sim/support/terminal.h"
#include "sim/support/times.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define SECOND_NS INT64_C(1000000000)

// When Ctrl-C first came, or 0. A signal handler has nowhere else to put it.
static _Atomic int64_t interrupted_ns;

static int64_t clock_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECOND_NS + now.tv_nsec;
}

// timeout(1) and some shells deliver one Ctrl-C twice, so only a later one kills.
static void on_interrupt(int number)
{
    if (!interrupted_ns) {
        interrupted_ns = clock_ns();
    } else if (clock_ns() - interrupted_ns > SECOND_NS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void progress_catch_interrupt(void)
{
    struct sigaction action = {.sa_handler = on_interrupt};
    sigaction(SIGINT, &action, NULL);
}

bool progress_is_interrupted(void)
{
    return interrupted_ns != 0;
}

bool progress_is_due(progress *line)
{
    if (!line->has_started)
        *line = (progress){.next_ns = clock_ns() + SECOND_NS / 2,
                           .has_started = true,
                           .is_terminal = host_shows_progress(),
                           .words = line->words};
    if (!line->is_terminal || clock_ns() < line->next_ns)
        return false;
    line->next_ns = clock_ns() + SECOND_NS / 10;
    return true;
}

// Spaces rub out what was there, which works on a terminal that knows no escapes.
static void replace_line(const char *chars)
{
    text out = {0};
    text_add(&out, "\r");
    terminal_add_fitted(&out, chars, terminal_of(STDERR_FILENO).columns - 1);
    text_add(&out, "\r");
    fputs(out.chars, stderr);
    text_free(&out);
}

void progress_show(progress *line, const char *format, ...)
{
    text words = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&words, format, arguments);
    va_end(arguments);
    replace_line(text_chars(&words));
    text_free(&words);
    line->is_shown = true;
}

void progress_show_time(progress *line, int64_t now_ns, int64_t end_ns)
{
    int64_t round_ns = now_ns - now_ns % (now_ns > SECOND_NS ? SECOND_NS / 10 : 1000);
    if (end_ns == TIME_NEVER || !end_ns)
        progress_show(line, "At %s. Ctrl-C stops here.", TIME_TEXT(round_ns));
    else
        progress_show(line, "%d%%, at %s of %s. Ctrl-C stops here.",
                      (int)(100.0 * (double)now_ns / (double)end_ns), TIME_TEXT(round_ns),
                      TIME_TEXT(end_ns));
}

void progress_clear(progress *line)
{
    if (line->is_shown)
        replace_line("");
    line->is_shown = false;
}

bool progress_should_stop(void *line, int64_t now_ns)
{
    (void)now_ns;
    progress *shown = line;
    if (shown && progress_is_due(shown))
        progress_show(shown, "%s", shown->words);
    return progress_is_interrupted();
}
