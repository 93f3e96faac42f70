/* semsim keeps the version in version.h. */
#include "version.h"
