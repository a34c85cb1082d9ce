#include "measures/theorems/measure_list.h"

extern const cutdg_measure cutdg_measure_energy;
extern const cutdg_measure cutdg_measure_conservation;
extern const cutdg_measure cutdg_measure_tvd;

const cutdg_measure *const cutdg_theorem_measures[] = {
    &cutdg_measure_energy,
    &cutdg_measure_conservation,
    &cutdg_measure_tvd,
    NULL,
};
