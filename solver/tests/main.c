#include "suite.h"

int main(void) {
    Suite *suite = suite_create("cutdg");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 300); /* the default of 4 s is too short under sanitizers */
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    /* A mistyped CK_RUN_CASE runs nothing, which must not pass. */
    const int failed = srunner_ntests_failed(runner) > 0 || srunner_ntests_run(runner) == 0;
    srunner_free(runner);
    return failed;
}
