// Never linked: `make target-size` reads the sizes of these symbols.
#include "kernel/cortex_m/cortex_m.h"
#include "kernel/semaphore.h"

kernel one_kernel;
kernel_level one_level;
cortex_m_task one_task;
kernel_semaphore one_semaphore;
kernel_timer one_timer;
