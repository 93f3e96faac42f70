// Linked over the port's request, to show that the comparison notices a dropped switch:
// a scenario's handlers do not get theirs.
#include "kernel/cortex_m/registers.h"
#include "kernel/port.h"
#include "tests/target/firmware/board.h"

void __real_port_request_switch(struct kernel *k);

void __wrap_port_request_switch(struct kernel *k)
{
    if (NVIC->active[0] >> BOARD_FIRST_SPARE_INTERRUPT == 0)
        __real_port_request_switch(k);
}
