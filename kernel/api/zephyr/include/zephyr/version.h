/* semsim's own header for the Zephyr 3.7 API: the version. */
#ifndef ZEPHYR_INCLUDE_VERSION_H_
#define ZEPHYR_INCLUDE_VERSION_H_

#define ZEPHYR_VERSION(major, minor, patch) (((major) << 16) + ((minor) << 8) + (patch))
#define KERNEL_VERSION_MAJOR 3
#define KERNEL_VERSION_MINOR 7
#define KERNEL_PATCHLEVEL 1
#define KERNEL_VERSION_STRING "3.7.1"
#define KERNEL_VERSION_NUMBER 0x30701
#define ZEPHYR_VERSION_CODE KERNEL_VERSION_NUMBER

#endif
