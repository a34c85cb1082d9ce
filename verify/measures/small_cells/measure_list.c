#include "measures/small_cells/measure_list.h"

extern const cutdg_measure cutdg_measure_merits, cutdg_measure_scattering;

const cutdg_measure *const cutdg_treatment_measures[] = {
    &cutdg_measure_merits,
    &cutdg_measure_scattering,
    NULL,
};
