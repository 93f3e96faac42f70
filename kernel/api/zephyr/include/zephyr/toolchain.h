/* semsim keeps the compiler's attributes in sys/util.h. */
#include "sys/util.h"
