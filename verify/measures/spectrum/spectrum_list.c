#include "measures/spectrum/spectrum_list.h"

extern const cutdg_measure cutdg_measure_spectrum;
extern const cutdg_measure cutdg_measure_condition;

const cutdg_measure *const cutdg_spectrum_measures[] = {
    &cutdg_measure_spectrum,
    &cutdg_measure_condition,
    NULL,
};
