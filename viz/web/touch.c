// Fingers. A tap is a click, one finger drags the picture or scrolls a list, and two fingers zoom.
#include "viz/web/shell.h"
#include "viz/web/view.h"
#include "viz/window/camera.h"
#include "viz/window/frame.h"
#include "viz/window/pointer.h"

#include <math.h>
#include <stdlib.h>

// In pixels of the usual size.
enum {
    TAP_SLACK = 10,
    NOTCH_LENGTH = 40,
};

typedef enum {
    GESTURE_NONE,
    GESTURE_TAP, // until the finger moves away
    GESTURE_DRAG,
    GESTURE_SCROLL,
    GESTURE_PINCH, // until every finger is lifted
} gesture;

static struct {
    gesture kind;
    int x, y;      // where a tap began; otherwise the last position
    double spread; // between the two fingers
} touch;

static void begin_moving(viewer *shown)
{
    const viewer_regions *regions = &shown->frame.regions;
    bool drags = box_contains(regions->picture, touch.x, touch.y) ||
                 box_contains(regions->overview, touch.x, touch.y);
    touch.kind = drags ? GESTURE_DRAG : GESTURE_SCROLL;
    pointer_move(shown, touch.x, touch.y);
    if (drags)
        pointer_press(shown, 0);
}

// One finger is down, at this place.
EXPORTED void page_touch(int x, int y)
{
    viewer *shown = view_shown();
    if (touch.kind == GESTURE_NONE) {
        touch.kind = GESTURE_TAP;
        touch.x = x;
        touch.y = y;
    }
    int moved = int_max(abs(x - touch.x), abs(y - touch.y));
    if (touch.kind == GESTURE_TAP && moved > TAP_SLACK * shown->density)
        begin_moving(shown);
    if (touch.kind == GESTURE_DRAG)
        pointer_move(shown, x, y);
    if (touch.kind == GESTURE_SCROLL) {
        pointer_wheel(shown, 0, (y - touch.y) / (NOTCH_LENGTH * shown->density), 0);
        touch.y = y;
    }
    touch.spread = 0;
}

// Two fingers are down. The time between them stays between them.
EXPORTED void page_pinch(int first_x, int first_y, int second_x, int second_y)
{
    viewer *shown = view_shown();
    frame_update(shown);
    const layout *picture = &shown->frame.picture;
    int x = (int)int64_clamp((first_x + second_x) / 2, picture->plot.x, box_right(picture->plot));
    double spread = fmax(hypot(first_x - second_x, first_y - second_y), 1);
    if (touch.kind == GESTURE_PINCH && touch.spread > 0) {
        camera_zoom(shown, layout_time_at(picture, touch.x), spread / touch.spread);
        camera_pan(shown, (double)(touch.x - x) / int_max(picture->plot.width, 1));
    }
    shown->pointer.drag = DRAG_NONE;
    pointer_leave(shown);
    touch.kind = GESTURE_PINCH;
    touch.x = x;
    touch.spread = spread;
}

// The last finger is lifted. `taps` is 2 for a double tap, and 0 if the browser broke the touch
// off.
EXPORTED void page_lift(int taps)
{
    viewer *shown = view_shown();
    if (touch.kind == GESTURE_TAP && taps) {
        pointer_move(shown, touch.x, touch.y);
        pointer_press(shown, 0);
        pointer_release(shown, taps);
    } else {
        if (touch.kind == GESTURE_DRAG)
            pointer_release(shown, 0);
        pointer_leave(shown);
    }
    touch.kind = GESTURE_NONE;
}
