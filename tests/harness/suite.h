// Each test program defines test_suite, and gets its main from here.
#ifndef TESTS_HARNESS_SUITE_H
#define TESTS_HARNESS_SUITE_H

#include <check.h>

Suite *test_suite(void);

// Adds a case whose time limit suits a busy machine under the sanitizers.
TCase *suite_case(Suite *suite, const char *name);

#endif
