#include "tests/harness/suite.h"

#include <stdlib.h>

TCase *suite_case(Suite *suite, const char *name)
{
    TCase *added = tcase_create(name);
    tcase_set_timeout(added, 300);
    suite_add_tcase(suite, added);
    return added;
}

int main(void)
{
    check_set_max_msg_size(1 << 16);
    SRunner *tests = srunner_create(test_suite());
    srunner_run_all(tests, CK_ENV);
    // A filter that matches nothing must not pass.
    int passed = srunner_ntests_run(tests) > 0 && srunner_ntests_failed(tests) == 0;
    srunner_free(tests);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
