/* A new algorithm fails here until verify/tests/combinations/tables.c draws it. */
#include "combinations/draw.h"
#include "core/support/text.h"
#include "cutdg/registry.h"
#include "suite.h"
#include <stdlib.h>
#include <string.h>

static const struct {
    cutdg_registry registry;
    const char *key;
} choices[] = {
    {CUTDG_LAWS, "law"},
    {CUTDG_FLUXES, "flux"},
    {CUTDG_STEPPERS, "stepper"},
    {CUTDG_LIMITERS, "limiter"},
    {CUTDG_INDICATORS, "indicator"},
    {CUTDG_CUT_LIMITINGS, "cut-limiting"},
    {CUTDG_TREATMENTS, "treatment"},
};

static bool is_drawn(const char *key, const char *name) {
    char *link = cutdg_format("+%s+", name);
    bool found = false;
    for (uint64_t index = 0; index < 5000 && !found; index++) {
        draw d = draw_new(1, index, 0, 0);
        char *chain = cutdg_format("+%s+", cutdg_get_text(d.settings, key));
        found = strstr(chain, link) != NULL;
        free(chain);
        draw_free(&d);
    }
    free(link);
    return found;
}

START_TEST(every_algorithm_is_drawn) {
    for (size_t i = 0; i < cutdg_registry_count(choices[_i].registry); i++) {
        const char *name = cutdg_registry_entry(choices[_i].registry, i).name;
        ck_assert_msg(is_drawn(choices[_i].key, name), "no row draws %s = %s", choices[_i].key,
                      name);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_algorithm_is_drawn, 0, COUNT(choices));
}
