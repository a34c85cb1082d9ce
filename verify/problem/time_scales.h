/* How fast a problem changes: by its waves, and by all else that a step must follow. */
#ifndef CUTDG_PROBLEM_TIME_SCALES_H
#define CUTDG_PROBLEM_TIME_SCALES_H

#include "problem/data.h"

/* The variables of a state, at a place and a time. */
typedef struct {
    double x, t, variables[CUTDG_MAX_VARIABLES];
    double speed; /* the largest of its waves */
} cutdg_met_state;

/* Shows samples of the states that the data have up to the time `end`; for a scalar law, of all in
 * their range. Their speeds are not set. */
typedef void cutdg_state_visitor(const cutdg_met_state *state, void *user);
void cutdg_visit_states(const cutdg_data *data, double end, cutdg_state_visitor *see, void *user);

/* The fastest of those. Its speed is 0 if nothing moves. */
cutdg_met_state cutdg_fastest_state(const cutdg_data *data, double end);

/* The largest wave speed over the data up to that time. One that is not finite is bad input. */
cutdg_status cutdg_largest_speed(const cutdg_data *data, double end, double *speed,
                                 cutdg_error *error);

/* The longest step that follows the t in the source, in the outer states and in the law. No
 * estimate of a step's error could see a pulse that falls between its stages. */
typedef struct {
    double step;      /* INFINITY if none of them changes */
    const char *what; /* needs it, as in "the source" */
    double inner;     /* the same, but for the outer states */
} cutdg_time_scales;

cutdg_time_scales cutdg_time_scales_of(const cutdg_data *data, double end);

/* The largest magnitude of one source in the state 0, up to that time. It is 0 unless the first
 * variable of the data is 0 throughout. */
double cutdg_forcing_at_rest(const cutdg_data *data, int component, double end);

#endif
