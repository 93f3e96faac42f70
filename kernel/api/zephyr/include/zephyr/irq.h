/* semsim keeps irq_lock and irq_unlock in kernel.h. */
#include "kernel.h"
