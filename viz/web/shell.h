// The line between the C and the page's JavaScript. shell/program.ts declares the same functions.
// A run unwinds the stack at each task switch, and a return value would be lost. So an exported
// function that may run anything answers on standard output and standard error.
#ifndef VIZ_WEB_SHELL_H
#define VIZ_WEB_SHELL_H

#include <stdbool.h>

#define EXPORTED __attribute__((used))
#ifdef __wasm__
#define IMPORTED(module) __attribute__((import_module(module)))
#else
#define IMPORTED(module)
#endif

// Sizes are in pixels.
IMPORTED("shell") int shell_text_width(const char *chars, int size, bool is_bold);
IMPORTED("shell") void shell_draw_text(const char *chars, int size, bool is_bold);

// The bytes of the first letter, with its accents.
IMPORTED("shell") int shell_letter_bytes(const char *chars);

// What is drawn between a begin and its end goes to the screen, or to a file for the user.
IMPORTED("shell") void shell_begin_frame(int width, int height);
IMPORTED("shell") void shell_end_frame(void);
IMPORTED("shell") void shell_begin_file(int width, int height, bool is_svg);
IMPORTED("shell") void shell_end_file(const char *name);
IMPORTED("shell") void shell_save_text(const char *name, const char *chars);

#endif
