// Drops files on a window as a file manager does, by the XDND protocol: drop WINDOW URI...
#include <X11/Xlib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    XDND_VERSION = 5
};

typedef struct {
    Display *display;
    Window from, to;
} drag;

static Atom atom(const drag *self, const char *name)
{
    return XInternAtom(self->display, name, False);
}

static void tell(const drag *self, const char *message, long flags, Atom type, Atom action)
{
    XEvent sent = {.xclient = {.type = ClientMessage,
                               .window = self->to,
                               .message_type = atom(self, message),
                               .format = 32,
                               .data.l = {(long)self->from, flags, (long)type, 0, (long)action}}};
    XSendEvent(self->display, self->to, False, NoEventMask, &sent);
}

static void hand_over(const drag *self, const XSelectionRequestEvent *asked, char **uris)
{
    for (int mode = PropModeReplace; *uris; uris++, mode = PropModeAppend) {
        XChangeProperty(self->display, asked->requestor, asked->property, asked->target, 8, mode,
                        (const unsigned char *)*uris, (int)strlen(*uris));
        XChangeProperty(self->display, asked->requestor, asked->property, asked->target, 8,
                        PropModeAppend, (const unsigned char *)"\r\n", 2);
    }
    XEvent answer = {.xselection = {.type = SelectionNotify,
                                    .requestor = asked->requestor,
                                    .selection = asked->selection,
                                    .target = asked->target,
                                    .property = asked->property,
                                    .time = asked->time}};
    XSendEvent(self->display, asked->requestor, False, NoEventMask, &answer);
}

int main(int argc, char **argv)
{
    drag self = {.display = argc > 2 ? XOpenDisplay(NULL) : NULL};
    if (!self.display) {
        fputs("usage: DISPLAY=:N drop WINDOW URI...\n", stderr);
        return 2;
    }
    self.to = strtoul(argv[1], NULL, 0);
    self.from =
        XCreateSimpleWindow(self.display, DefaultRootWindow(self.display), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(self.display, atom(&self, "XdndSelection"), self.from, CurrentTime);
    tell(&self, "XdndEnter", XDND_VERSION << 24, atom(&self, "text/uri-list"), None);
    tell(&self, "XdndPosition", 0, None, atom(&self, "XdndActionCopy"));
    tell(&self, "XdndDrop", 0, CurrentTime, None);
    XEvent got;
    do {
        XNextEvent(self.display, &got);
        if (got.type == SelectionRequest)
            hand_over(&self, &got.xselectionrequest, argv + 2);
    } while (got.type != ClientMessage || got.xclient.message_type != atom(&self, "XdndFinished"));
    XCloseDisplay(self.display);
    return 0;
}
