#include "viz/render.h"
#include "viz/window/window.h"

int main(int argc, char **argv)
{
    static const cli_handler handlers[] = {
        {"view", window_run},
        {"render", render_run},
        {0},
    };
    return cli_main(argc, argv, handlers);
}
