/* The seeded search for trials that refute a limiter's properties. */
#ifndef CUTDG_LIMITERS_SEARCH_H
#define CUTDG_LIMITERS_SEARCH_H

#include "measures/limiters/entrant.h"

/* Runs the entrant's number of rough trials and fewer of each other kind, tests a slope function
 * against its region, and then climbs towards a failure of whichever of TVD and the bounds still
 * holds. Gives "findings", the worst trial of each property after its shrunk form; "search",
 * {PROPERTY: {trials, failures, climbed, worst}}; and for a slope function "sweby". */
cutdg_status cutdg_search(const cutdg_limiter_setup *setup, json_t **result, cutdg_error *error);

/* `macro` hides the small pieces from a limiter, but `standard`, the default of the other commands,
 * does not. This tries there what must hold under any limiting: conservation and constants. */
cutdg_status cutdg_search_pieces(const cutdg_limiter_setup *setup, json_t **result,
                                 cutdg_error *error);

/* Whether these claims survive the first so many rough trials of the same search. */
cutdg_status cutdg_search_survives(const cutdg_limiter_setup *setup, unsigned claims, size_t trials,
                                   bool *survives, cutdg_error *error);

#endif
