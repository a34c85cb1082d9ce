#include "gates/catalogue.h"
#include "core/input/words.h"
#include "measures/limiters/measure_list.h"
#include "measures/run/run.h"
#include "measures/small_cells/measure_list.h"
#include "measures/spectrum/spectrum_list.h"
#include "measures/theorems/measure_list.h"
#include <assert.h>
#include <stdlib.h>

enum {
    MOST_MEASURES = 64
};

static const cutdg_measure *const runs[] = {&cutdg_measure_run, &cutdg_measure_converge, NULL};

static const cutdg_measure *const *const lists[] = {runs, cutdg_spectrum_measures,
                                                    cutdg_theorem_measures,
                                                    cutdg_treatment_measures, cutdg_lab_measures};

const cutdg_measure *const *cutdg_measures(void) {
    static const cutdg_measure *all[MOST_MEASURES + 1];
    if (all[0])
        return all;
    size_t count = 0;
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        for (const cutdg_measure *const *measure = lists[i]; *measure; measure++) {
            assert(count < MOST_MEASURES);
            all[count++] = *measure;
        }
    return all;
}

cutdg_status cutdg_measure_find(const char *name, const cutdg_measure **measure,
                                cutdg_error *error) {
    const cutdg_measure *const *measures = cutdg_measures();
    const char *names[MOST_MEASURES + 1] = {0};
    for (size_t i = 0; measures[i]; i++)
        names[i] = measures[i]->name;
    char *plain = cutdg_plain_name(name);
    const int index = cutdg_name_index(plain, names);
    free(plain);
    if (index < 0)
        return cutdg_unknown_name("measure", name, names, error);
    *measure = measures[index];
    return CUTDG_OK;
}
