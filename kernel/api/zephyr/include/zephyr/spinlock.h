/* semsim keeps spinlocks in kernel.h. */
#include "kernel.h"
