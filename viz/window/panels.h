// The parts of the window around the picture. Each draws in its region of the viewer's frame.
#ifndef VIZ_WINDOW_PANELS_H
#define VIZ_WINDOW_PANELS_H

#include "viz/window/pen.h"

void toolbar_draw(const pen *with);
void caption_draw(const pen *with);
void state_panel_draw(const pen *with); // the kernel at the cursor
void event_list_draw(const pen *with);

// What lies over the rest: the notice, errors, the tooltip and the list of keys.
void overlays_draw(const pen *with);
void key_list_draw(const pen *with);

// The colour in which an event is told: that of danger if it is bad news.
colour caption_ink(const theme *colours, const event *happened);

#endif
