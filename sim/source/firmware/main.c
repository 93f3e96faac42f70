// The entry of a program whose kernel starts first. The linker's --wrap=main brings it here.
#include "sim/source/firmware/runtime.h"

// The program need not have one.
__attribute__((weak)) api_main __real_main;

api_main __wrap_main;

int __wrap_main(int count, char **arguments)
{
    runtime_get();
    api_linked.boot(__real_main, count, arguments);
    board_run();
    return 0;
}
