/* semsim offers no devicetree. Many programs include this and use none. */
#include "kernel.h"
