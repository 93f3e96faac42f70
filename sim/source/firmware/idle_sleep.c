// Programs for FreeRTOS's POSIX port sleep in the idle hook, to spare the host's CPU. Here that
// would make each simulated tick last as long as the sleep, so these take the place of libc's.
#include "kernel/api/board.h"

#include <time.h>
#include <unistd.h>

static int sleep_unless_idle(struct timespec *left)
{
    return board_where() == CONTEXT_IDLE ? 0 : nanosleep(left, left);
}

int usleep(useconds_t useconds)
{
    return sleep_unless_idle(&(struct timespec){useconds / 1000000, useconds % 1000000 * 1000L});
}

unsigned sleep(unsigned seconds)
{
    struct timespec left = {.tv_sec = seconds};
    return sleep_unless_idle(&left) == 0 ? 0 : (unsigned)left.tv_sec;
}
