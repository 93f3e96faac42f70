/* semsim's own header: the version of the nRF Connect SDK that is built on Zephyr 3.7. */
#ifndef NCS_VERSION_H_
#define NCS_VERSION_H_

#define NCS_VERSION_MAJOR 2
#define NCS_VERSION_MINOR 8
#define NCS_PATCHLEVEL 0
#define NCS_VERSION_STRING "2.8.0"
#define NCS_VERSION_NUMBER 0x20800

#endif
