/* The world outside an ESP-IDF program or a sketch. Call these from any context, even from a
 * constructor in a file of its own. A time that has passed means now. */
#ifndef SEMSIM_INPUTS_H
#define SEMSIM_INPUTS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* From that time the pin has that value: 0 or 1, or what analogRead is to return. */
void semsim_drive_pin(int pin, int value, uint64_t at_us);

/* Sketches only. The text arrives at Serial then, after all that was sent before. It is copied. */
void semsim_send_serial(const char *text, uint64_t at_us);

#ifdef __cplusplus
}
#endif

#endif
