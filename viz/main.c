#include "viz/render.h"

int main(int argc, char **argv)
{
    static const cli_handler handlers[] = {
        {"render", render_run},
        {0},
    };
    return cli_main(argc, argv, handlers);
}
