#include "problem/system_check.h"
#include "core/formulas/typed_system.h"
#include "problem/time_scales.h"

enum {
    MOST = CUTDG_MAX_VARIABLES,
    NEARBY_EVERY = 16 /* one in so many states of the data also has a state near it tried */
};

static const double round_off = 1e-9;

typedef struct {
    double x, t, conserved[MOST], flux[MOST], speed;
    double sizes[MOST]; /* of the conserved quantities, and of their fluxes over the speed */
} sample;

typedef struct {
    const cutdg_data *data;
    const cutdg_system *system;
    cutdg_status status;
    cutdg_error why;
    int seen;
    bool has_basis; /* of eigenvectors, at some state */
    sample last;
    cutdg_met_state first;
} inspection;

static bool same_state(const double *a, const double *b) {
    bool same = true;
    for (int c = 0; c < MOST; c++)
        same &= a[c] == b[c];
    return same;
}

static void complete(const cutdg_data *data, sample *s) {
    cutdg_law_flux(data->law, &data->law_data, s->x, s->t, s->conserved, s->flux);
    s->speed = cutdg_law_speed_bound(data->law, &data->law_data, s->x, s->t, s->conserved);
    for (int c = 0; c < data->law->system->count; c++)
        s->sizes[c] = fabs(s->conserved[c]) + (s->speed > 0 ? fabs(s->flux[c]) / s->speed : 0);
}

/* Completes the message with the variables, if they are given, and with the place. */
static cutdg_status refuse(inspection *in, const char *key, double x, double t,
                           const double *variables) {
    if (variables)
        cutdg_error_add_state(&in->why, in->system->count, in->system->variables, variables);
    cutdg_error_set(&in->why, "%s, at x = %.6g, t = %.6g", in->why.message, x, t);
    return cutdg_data_blame(in->data, key, -1, CUTDG_BAD_INPUT, &in->why);
}

static cutdg_status check_waves(inspection *in, const sample *s, bool only_bound) {
    const cutdg_data *data = in->data;
    if (cutdg_law_holds(data->law, &data->law_data, s->x, s->t, s->conserved, &in->why))
        return CUTDG_OK;
    double speeds[MOST] = {0};
    cutdg_law_speeds(data->law, &data->law_data, s->x, s->t, s->conserved, speeds);
    if (isnan(*speeds) && only_bound)
        return CUTDG_OK;
    return refuse(in, isnan(*speeds) ? "conserved" : "max-speed", s->x, s->t, NULL);
}

/* The state must come back from its variables. */
static cutdg_status check_inverse(inspection *in, const sample *s) {
    const cutdg_data *data = in->data;
    double variables[MOST] = {0}, back[MOST] = {0}, sum = 0;
    cutdg_law_to_variables(data->law, &data->law_data, s->x, s->conserved, variables);
    cutdg_law_to_conserved(data->law, &data->law_data, s->x, variables, back);
    for (int c = 0; c < in->system->count; c++)
        sum += variables[c] + back[c];
    for (int c = 0; c < in->system->count && isfinite(sum); c++) {
        if (!(fabs(back[c] - s->conserved[c]) > round_off * s->sizes[c] + 1e-300))
            continue;
        const char *name = in->system->conserved[c];
        cutdg_error_set(
            &in->why,
            "it does not invert the variables: it gives %.9g where the state with %s = %.9g has",
            back[c], name, s->conserved[c]);
        return refuse(in, cutdg_key_of("conserved", name).text, s->x, s->t, variables);
    }
    return CUTDG_OK;
}

/* The variables of the data must come back from their state, but for what its round-off does. */
static cutdg_status check_variables(inspection *in, const sample *s, const double *given) {
    const cutdg_data *data = in->data;
    const int n = in->system->count;
    double back[MOST] = {0}, noise[MOST] = {0};
    cutdg_law_to_variables(data->law, &data->law_data, s->x, s->conserved, back);
    for (int c = 0; c < n; c++) {
        double state[MOST], moved[MOST] = {0};
        memcpy(state, s->conserved, sizeof state);
        state[c] += round_off * s->sizes[c];
        cutdg_law_to_variables(data->law, &data->law_data, s->x, state, moved);
        for (int v = 0; v < n; v++)
            noise[v] += fabs(moved[v] - back[v]);
    }
    /* A formula may give a vacuum any velocity, as that changes nothing. */
    double again[MOST] = {0};
    cutdg_law_to_conserved(data->law, &data->law_data, s->x, back, again);
    for (int v = 0; v < n; v++) {
        if (fabs(back[v] - given[v]) <= noise[v] + round_off * fabs(given[v]) ||
            (isfinite(back[v]) && same_state(again, s->conserved)))
            continue;
        cutdg_error_set(&in->why,
                        "the formulas conserved-Q do not invert them: %s comes back as %.9g from",
                        in->system->variables[v], back[v]);
        return refuse(in, "variables", s->x, s->t, given);
    }
    return CUTDG_OK;
}

/* At a wall, the flux of what is mirrored stays, and every other one changes sign. */
static cutdg_status check_mirror(inspection *in, const sample *s) {
    const cutdg_data *data = in->data;
    if (!cutdg_data_has_wall(data, 0) && !cutdg_data_has_wall(data, 1))
        return CUTDG_OK;
    for (int v = 0; v < in->system->count; v++)
        if (in->system->positive[v] && cutdg_variable_is_mirrored(in->system, v))
            return CUTDG_DATA_REFUSE(data, "mirrored", -1, &in->why,
                                     "a wall would change the sign of %s, which must be positive",
                                     in->system->variables[v]);
    sample image = *s;
    for (int c = 0; c < in->system->count; c++)
        image.conserved[c] *= in->system->mirrored[c] ? -1 : 1;
    complete(data, &image);
    for (int c = 0; c < in->system->count; c++) {
        const bool stays = in->system->mirrored[c];
        if (fabs(image.flux[c] - (stays ? s->flux[c] : -s->flux[c])) <=
            round_off * s->sizes[c] * s->speed)
            continue;
        cutdg_error_set(
            &in->why,
            "a wall needs a flux of %s that %s with these, but it goes from %.6g to %.6g for",
            in->system->conserved[c], stays ? "does not change" : "changes sign", s->flux[c],
            image.flux[c]);
        cutdg_error_add_state(&in->why, in->system->count, in->system->conserved, s->conserved);
        return refuse(in, "mirrored", s->x, s->t, NULL);
    }
    return CUTDG_OK;
}

/* Data at rest would hide a wrong kinetic energy, so states near them are tried too. */
static cutdg_status check_nearby(inspection *in, sample s) {
    for (int c = 0; c < in->system->count; c++)
        s.conserved[c] +=
            0.1 * sin((in->seen + 1) * (c + M_SQRT2)) * (s.sizes[c] > 0 ? s.sizes[c] : 1);
    complete(in->data, &s);
    double variables[MOST] = {0};
    cutdg_law_to_variables(in->data->law, &in->data->law_data, s.x, s.conserved, variables);
    for (int v = 0; v < in->system->count; v++)
        if (isnan(s.speed) || (in->system->positive[v] && !(variables[v] > 0)))
            return CUTDG_OK;
    CUTDG_TRY(check_inverse(in, &s));
    return check_mirror(in, &s);
}

/* The first step meets the average of the Riemann problem between two neighbouring states. */
static cutdg_status check_between(inspection *in, const sample *left, sample right) {
    const double length = in->data->domain[1] - in->data->domain[0],
                 speed = fmax(left->speed, right.speed);
    if (!in->system->max_speed || in->data->law->depends.on_x ||
        !(right.x > left->x && right.x - left->x < 1e-3 * length && speed > 0))
        return CUTDG_OK;
    for (int c = 0; c < in->system->count; c++)
        right.conserved[c] =
            (left->conserved[c] + right.conserved[c] - (right.flux[c] - left->flux[c]) / speed) / 2;
    return in->data->law->depends.on_t ? CUTDG_OK : check_waves(in, &right, true);
}

static cutdg_status check_state(inspection *in, const cutdg_met_state *state) {
    const cutdg_data *data = in->data;
    sample s = {.x = state->x, .t = data->law->depends.on_t ? state->t : 0};
    cutdg_law_to_conserved(data->law, &data->law_data, s.x, state->variables, s.conserved);
    for (int c = 0; c < in->system->count; c++)
        if (!isfinite(s.conserved[c])) {
            cutdg_error_set(&in->why, "it is not finite for");
            return refuse(in, cutdg_key_of("conserved", in->system->conserved[c]).text, s.x, s.t,
                          state->variables);
        }
    complete(data, &s);
    cutdg_typed_system_raise_sizes(data->owned.law, s.conserved);
    if (in->seen++ % NEARBY_EVERY == 0)
        CUTDG_TRY(check_nearby(in, s));
    const sample last = in->last;
    in->last = s;
    if (in->seen > 1 && !data->law->depends.on_x && !data->law->depends.on_t &&
        same_state(last.conserved, s.conserved))
        return CUTDG_OK;
    CUTDG_TRY(check_inverse(in, &s));
    CUTDG_TRY(check_waves(in, &s, false));
    CUTDG_TRY(check_variables(in, &s, state->variables));
    CUTDG_TRY(check_mirror(in, &s));
    if (!in->has_basis && cutdg_typed_system_has_basis(&data->law_data, s.x, s.t, s.conserved))
        in->has_basis = true;
    return in->seen > 1 ? check_between(in, &last, s) : CUTDG_OK;
}

static void visit(const cutdg_met_state *state, void *user) {
    inspection *in = user;
    if (!in->seen)
        in->first = *state;
    if (in->status == CUTDG_OK)
        in->status = check_state(in, state);
}

cutdg_status cutdg_check_typed_system(const cutdg_data *data, cutdg_error *error) {
    if (data->wall && !cutdg_settings_text(data->settings, "mirrored"))
        return CUTDG_DATA_REFUSE(
            data, "boundary", -1, error,
            "a wall needs 'mirrored', the conserved quantities that change sign there");
    /* Modes that are too few for one element are refused with the mesh. */
    if (data->modes &&
        data->mode_count < (size_t)(data->mode_degree + 1) * data->law->system->count)
        return CUTDG_OK;
    inspection in = {.data = data, .system = data->law->system};
    cutdg_visit_states(data, data->end, visit, &in);
    /* Single states may lack a basis, as a vacuum does. A system that has none is ill posed. */
    if (in.status == CUTDG_OK && !in.has_basis) {
        cutdg_error_set(&in.why, "the system is not hyperbolic: at no state of the data has its "
                                 "Jacobian a full set of eigenvectors, as for");
        in.status = refuse(&in, "conserved", in.first.x, 0, in.first.variables);
    }
    return in.status == CUTDG_OK ? CUTDG_OK : CUTDG_FAIL(error, in.status, "%s", in.why.message);
}
