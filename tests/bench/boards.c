// Times whole runs on long traces from boards. Arguments: semsim, and a scratch folder.
#include "sim/support/memory.h"
#include "tests/bench/stopwatch.h"
#include "tests/harness/packets.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    FILE_BYTES = 50000000,
    TARGET_MB_PER_SECOND = 50,
};

#define TASKS "14('O=FreeRTOS,I#15=SysTick') 9(500,1,'low') 9(700,2,'high') 6(500) 4(500) "
#define TICK "+15400 2(15) +600 3 "
#define TICKS TICK TICK TICK TICK TICK TICK TICK TICK TICK
#define NEW_TICK "+15400 2(15) +200 210 +200 28(210,70000) +200 3 "
#define NEW_TICKS NEW_TICK NEW_TICK NEW_TICK NEW_TICK NEW_TICK NEW_TICK NEW_TICK NEW_TICK NEW_TICK
#define STREAM_TICK "+1000 0x31(7) "
#define STREAM_TICKS STREAM_TICK STREAM_TICK STREAM_TICK STREAM_TICK STREAM_TICK

// In each, every tenth tick wakes a task, which takes a mutex, gives it and sleeps.
static const struct {
    const char *name, *start, *round;
    bool is_percepio;
} workloads[] = {
    {"freertos-10.SVDat", PACKETS_START TASKS,
     TICKS "+15400 2(15) +300 6(700) +300 18 +300 4(700) +300 92(900,0,-1,1) +900 90(900,0,0,0) "
           "+300 35(10) +300 7(700,4) +300 4(500)",
     false},
    {"freertos-11.SVDat", PACKETS_START TASKS,
     NEW_TICKS
     "+15400 2(15) +300 6(700) +300 18 +300 4(700) +300 28(197) +300 165(900,-1) +300 254 "
     "+300 28(254,700) +300 28(165,1) +900 161(900,0,0,0) +300 247(700) +300 28(247,0) "
     "+300 28(161,1) +300 197(10) +300 7(700,4) +300 4(500)",
     false},
    {"freertos.psf", "3(500,'low') 3(700,'high') 0x10(500,1) 0x10(700,2) 0x37(500,1)",
     STREAM_TICKS STREAM_TICKS "+9 0x30(700) +9 0x37(700,2) +9 0x62(900,-1) +90 0x52(900) "
                               "+9 0x7a(10) +9 0x37(500,1)",
     true},
};

static void write_workload(size_t which, const char *path)
{
    FILE *file = fopen(path, "wbe");
    text bytes = {0};
    percepio_clock clock = {0};
    if (workloads[which].is_percepio)
        packets_begin_percepio(&bytes, 14, 1);
    for (size_t size = 0; file && size < FILE_BYTES; text_clear(&bytes)) {
        const char *script = size ? workloads[which].round : workloads[which].start;
        if (workloads[which].is_percepio)
            packets_add_percepio(&bytes, &clock, script);
        else
            packets_add_sysview(&bytes, script);
        if (fwrite(bytes.chars, bytes.length, 1, file) != 1)
            abort();
        size += bytes.length;
    }
    text_free(&bytes);
    if (!file || fclose(file) != 0)
        abort();
}

int main(int count, char **arguments)
{
    if (count != 3)
        return 2;
    bool has_missed = false;
    for (size_t which = 0; which < COUNT_OF(workloads); which++) {
        text path = {0};
        text_printf(&path, "%s/%s", arguments[2], workloads[which].name);
        write_workload(which, path.chars);
        timing run = {.arguments = {arguments[1], "run", path.chars}};
        stopwatch_time(&run, 1);
        double rate = FILE_BYTES / run.seconds / 1e6;
        has_missed |= rate < TARGET_MB_PER_SECOND;
        printf("%-18s %4.0f MB a second, in %.1f MiB  target %d: %s\n", workloads[which].name, rate,
               run.mebibytes, TARGET_MB_PER_SECOND, rate < TARGET_MB_PER_SECOND ? "MISSED" : "met");
        (void)remove(path.chars);
        text_free(&path);
    }
    return has_missed;
}
