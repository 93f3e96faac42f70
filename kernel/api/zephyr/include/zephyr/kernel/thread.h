/* semsim keeps threads in kernel.h. */
#include "../kernel.h"
