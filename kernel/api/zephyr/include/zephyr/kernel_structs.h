/* semsim keeps the structs in kernel.h. */
#include "kernel.h"
