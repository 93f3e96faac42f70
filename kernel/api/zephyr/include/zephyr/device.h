/* semsim offers no devices. Many programs include this and use none. */
#include "init.h"
