#include "measures/limiters/measure_list.h"

extern const cutdg_measure cutdg_measure_mirror, cutdg_measure_scaled, cutdg_measure_shifted,
    cutdg_measure_sweby, cutdg_measure_scorecard, cutdg_measure_search, cutdg_measure_ranking,
    cutdg_measure_claims;

const cutdg_measure *const cutdg_lab_measures[] = {
    &cutdg_measure_mirror,  &cutdg_measure_scaled,    &cutdg_measure_shifted,
    &cutdg_measure_sweby,   &cutdg_measure_scorecard, &cutdg_measure_search,
    &cutdg_measure_ranking, &cutdg_measure_claims,    NULL,
};
