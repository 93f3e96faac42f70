#include "tests/target/firmware/board.h"

enum {
    SYS_OPEN = 0x01,
    SYS_WRITE = 0x05,
    SYS_READ = 0x06,
    SYS_EXIT_EXTENDED = 0x20,
    MODE_READ = 0,
    MODE_WRITE = 4,
    APPLICATION_EXIT = 0x20026,
};

static uint32_t call_host(uint32_t operation, uint32_t first, uint32_t second, uint32_t third)
{
    const uint32_t arguments[] = {first, second, third};
    register uint32_t r0 __asm__("r0") = operation;
    register const uint32_t *r1 __asm__("r1") = arguments;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static uint32_t open_console(uint32_t mode)
{
    static const char name[] = ":tt";
    return call_host(SYS_OPEN, (uintptr_t)name, mode, sizeof name - 1);
}

// The host answers with the number of bytes that it did not move.
static void transfer(uint32_t operation, uint32_t handle, uintptr_t address, size_t size)
{
    while (size > 0) {
        size_t left = call_host(operation, handle, address, size);
        if (left >= size)
            board_exit(OUTCOME_BAD_IO);
        address += size - left;
        size = left;
    }
}

void board_read(void *bytes, size_t size)
{
    transfer(SYS_READ, open_console(MODE_READ), (uintptr_t)bytes, size);
}

void board_write(const void *bytes, size_t size)
{
    static uint32_t output; // a handle is never 0
    if (!output)
        output = open_console(MODE_WRITE);
    transfer(SYS_WRITE, output, (uintptr_t)bytes, size);
}

void board_exit(outcome status)
{
    for (;;)
        call_host(SYS_EXIT_EXTENDED, APPLICATION_EXIT, status, 0);
}
