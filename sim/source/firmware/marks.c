// Marks on a lane: notes, pins, and the lines that a program prints.
#include "sim/source/firmware/include/semsim.h"
#include "sim/source/firmware/runtime.h"
#include "sim/support/encoding.h"

#include <string.h>
#include <unistd.h>

enum {
    LONGEST_LINE = 200
};

static event make_mark(runtime *self, int32_t actor, mark_kind kind, const char *chars)
{
    text printable = {0};
    encoding_add_printable(&printable, chars);
    event mark = recorder_event(&self->recorder, EVENT_MARK, actor, NONE);
    mark.detail = (uint8_t)kind;
    mark.number = declarations_add_mark_text(&self->recorder.decls, text_chars(&printable));
    text_free(&printable);
    return mark;
}

static void add_mark(mark_kind kind, const char *chars, int level)
{
    runtime *self = runtime_get();
    if (self->phase == PHASE_ENDED)
        return;
    runtime_name_caller(self);
    event mark = make_mark(self, self->recorder.machine.actor, kind, chars);
    mark.value = level;
    if (self->options.cpu_hz)
        mark.step = sites_step(self, sites_of_caller(self));
    recorder_emit(&self->recorder, &mark);
}

void marks_add_note(const char *note)
{
    add_mark(MARK_NOTE, note, 0);
}

void semsim_mark(const char *note)
{
    runtime_count_call(runtime_get());
    marks_add_note(note ? note : "");
}

void board_mark_pin(const char *name, int level)
{
    add_mark(MARK_PIN, name, level);
}

void marks_end_line(runtime *self)
{
    timed_code *code = &self->code;
    if (!code->line.length)
        return;
    event mark = make_mark(self, code->printer, MARK_PRINT, code->line.chars);
    text_clear(&code->line);
    recorder_emit(&self->recorder, &mark);
}

static ssize_t print(void *context, const char *bytes, size_t size)
{
    runtime *self = context;
    timed_code *code = &self->code;
    if (self->phase != PHASE_ENDED && code->printer != self->recorder.machine.actor)
        marks_end_line(self);
    code->printer = self->recorder.machine.actor;
    for (size_t index = 0; index < size && self->phase != PHASE_ENDED; index++) {
        if (bytes[index] == '\n' || bytes[index] == '\r')
            marks_end_line(self);
        else if (bytes[index] && code->line.length < LONGEST_LINE)
            text_add_bytes(&code->line, &bytes[index], 1);
    }
    return (ssize_t)fwrite(bytes, 1, size, code->output);
}

// It has no buffer, so that each task's text comes while that task runs.
void marks_start(runtime *self)
{
    FILE *marking = fopencookie(self, "w", (cookie_io_functions_t){.write = print});
    if (!marking)
        memory_exhausted();
    setvbuf(marking, NULL, _IONBF, 0);
    marking->_fileno = STDOUT_FILENO; // for a program that asks
    self->code.output = stdout;
    stdout = marking;
}

void marks_stop(runtime *self)
{
    timed_code *code = &self->code;
    if (code->line.length) {
        event mark = make_mark(self, code->printer, MARK_PRINT, code->line.chars);
        journal_add(&self->journal, &mark);
    }
    if (code->output)
        stdout = code->output;
}
