/* semsim keeps the stack macros in kernel.h. */
#include "../kernel.h"
