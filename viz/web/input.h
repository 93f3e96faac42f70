// Turns the browser's events into keys and pointer moves.
#ifndef VIZ_WEB_INPUT_H
#define VIZ_WEB_INPUT_H

#include "sim/support/json/writer.h"

// Adds "keys", for a menu on a tablet, and "ctrlKeys", which the browser must leave to the viewer.
void input_put_keys(json_writer *json);

#endif
