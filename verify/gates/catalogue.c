#include "gates/catalogue.h"
#include "core/input/words.h"

/* In the order of `cutdg list measures`. */
/* clang-format off */
#define MEASURES(X) \
    X(run) X(converge) \
    X(spectrum) X(condition) \
    X(energy) X(conservation) X(tvd) \
    X(merits) X(scattering) \
    X(mirror) X(scaled) X(shifted) X(sweby) X(scorecard) X(search) X(ranking) X(claims)
/* clang-format on */

#define DECLARE(name) extern const cutdg_measure cutdg_measure_##name;
#define ADDRESS(name) &cutdg_measure_##name,

MEASURES(DECLARE)
static const cutdg_measure *const measures[] = {MEASURES(ADDRESS) NULL};

const cutdg_measure *const *cutdg_measures(void) {
    return measures;
}

cutdg_status cutdg_measure_find(const char *name, const cutdg_measure **measure,
                                cutdg_error *error) {
    const char *names[sizeof measures / sizeof(cutdg_measure *)] = {0};
    for (size_t i = 0; measures[i]; i++)
        names[i] = measures[i]->name;
    CUTDG_AUTOFREE char *plain = cutdg_plain_name(name);
    const int index = cutdg_name_index(plain, names);
    if (index < 0)
        return cutdg_unknown_name("measure", name, names, error);
    *measure = measures[index];
    return CUTDG_OK;
}
