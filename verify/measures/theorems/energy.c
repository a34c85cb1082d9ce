/* The measure `energy`: E = (u, u) + gamma_m J_1(u, u) never rises under a monotone flux.
 *
 * Rates are dE/dt over E, in units of speed / h. Jumps dissipate, and would hide a small gain. So
 * the states drawn range from rough to continuous, where the rate is exactly 0. */
#include "measures/run/energy_norm.h"
#include "measures/run/measure.h"
#include "measures/theorems/states.h"
#include <string.h>

#define STATES 8 /* of each roughness */

typedef struct {
    cutdg_states *states;
    cutdg_energy_norm norm;
} meter;

static double energy(const meter *m) {
    return cutdg_energy_norm_product(&m->norm, m->states->modes, m->states->modes);
}

static double plain_product(const cutdg_states *states, const double *u, const double *v) {
    const cutdg_mesh *mesh = states->problem.mesh;
    double sum = 0;
    for (size_t element = 0; element < states->elements; element++) {
        const double size = cutdg_mesh_element(mesh, element).size;
        for (size_t k = 0, i = element * states->each; k < states->each; k++, i++)
            sum += size * u[i] * v[i] / (double)(2 * k + 1);
    }
    return sum * cutdg_mesh_h(mesh);
}

static double scaled_rate(const meter *m, double product) {
    const cutdg_states *states = m->states;
    const double speed = states->problem.speed > 0 ? states->problem.speed : 1;
    return product == 0 ? 0 : 2 * product / energy(m) * cutdg_mesh_h(states->problem.mesh) / speed;
}

static double energy_rate(const meter *m) {
    cutdg_states *states = m->states;
    cutdg_solver_rate(states->problem.solver, 0, states->modes, states->rate);
    return scaled_rate(m, cutdg_energy_norm_product(&m->norm, states->modes, states->rate));
}

static void follow_run(const meter *m, json_t *result) {
    cutdg_states *states = m->states;
    const double initial = energy(m);
    double last = initial, rise = 0, rate = energy_rate(m);
    const cutdg_history *history = cutdg_solver_history(states->problem.solver);
    while (history->steps < states->problem.plan.most_steps &&
           history->time < states->problem.end) {
        if (!cutdg_states_step(states, result))
            return;
        const double now = energy(m);
        rise = cutdg_larger(rise, now == last ? 0 : (now - last) / initial);
        rate = cutdg_larger(rate, energy_rate(m));
        last = now;
    }
    cutdg_put_number(result, "energy", "initial", initial);
    cutdg_put_number(result, "energy", "final", last);
    cutdg_put_number(result, "energy", "max_rise", rise);
    cutdg_put_number(result, "rate", "run", rate);
}

static double squared_jumps(const cutdg_states *states) {
    const int degree = states->options->degree;
    double sum = 0;
    for (size_t element = 0; element < states->elements; element++) {
        const double *next = states->modes + (element + 1) % states->elements * states->each;
        const double jump = cutdg_legendre_value(degree, next, -1) -
                            cutdg_legendre_value(degree, states->modes + element * states->each, 1);
        sum += jump * jump;
    }
    return sum;
}

/* For upwind advection the proof gives dE/dt = -|a| (sum [u]^2 + 2 gamma_a J_0); h J_0 = J_1. */
static double upwind_rate(const meter *m) {
    const cutdg_states *states = m->states;
    const cutdg_solver_options *options = states->options;
    const double j1 =
        (energy(m) - plain_product(states, states->modes, states->modes)) / options->gamma_m;
    const double j0 = j1 / cutdg_mesh_h(states->problem.mesh);
    return scaled_rate(m, -fabs(options->law_data.speed) *
                              (squared_jumps(states) / 2 + options->gamma_a * j0));
}

/* What is continuous at an interface is a conserved quantity times its weight. */
static void draw(const meter *m, double roughness) {
    cutdg_states_draw(m->states, roughness);
    for (size_t i = 0; m->norm.weights && i < m->norm.rows * m->norm.each; i++)
        m->states->modes[i] /= m->norm.weights[i / m->norm.each];
}

static void try_states(const meter *m, json_t *result) {
    cutdg_states *states = m->states;
    static const double roughness[] = {1, 1e-1, 1e-2, 1e-4};
    const bool upwind = cutdg_law_is_uniform_advection(states->options->law) &&
                        states->options->gamma_m > 0 &&
                        strcmp(states->options->treatment, "ghost-penalty") == 0;
    double continuous = 0, rough = -INFINITY, balance = 0;
    for (int trial = 0; trial < STATES; trial++) {
        draw(m, 0);
        continuous = cutdg_larger(continuous, fabs(energy_rate(m)));
        for (size_t i = 0; i < sizeof roughness / sizeof *roughness; i++) {
            draw(m, roughness[i]);
            const double rate = energy_rate(m);
            rough = cutdg_larger(rough, rate);
            if (upwind)
                balance = cutdg_larger(balance, fabs(rate - upwind_rate(m)));
        }
    }
    if (cutdg_mesh_periodic(states->problem.mesh))
        cutdg_put_number(result, "rate", "continuous", continuous);
    cutdg_put_number(result, "rate", "rough", rough);
    if (upwind)
        cutdg_put_number(result, "rate", "imbalance", balance);
}

static cutdg_status study(cutdg_states *states, json_t *result, cutdg_error *error) {
    const cutdg_data *data = &states->problem.spec->data;
    if (data->open && !data->wall)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the energy is bounded only if none flows in; set boundary to periodic");
    meter m = {states, cutdg_energy_norm_new(&states->problem)};
    if (!m.norm.meaningful)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this law has no quadratic energy that must fall. The measure is for a "
                          "flux free of x, and for advection in one direction or acoustics with "
                          "coefficients that change at interfaces only");
    follow_run(&m, result);
    try_states(&m, result);
    cutdg_energy_norm_free(&m.norm);
    return CUTDG_OK;
}

static cutdg_status take(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return cutdg_states_measure(settings, study, result, error);
}

const cutdg_measure cutdg_measure_energy = {
    .name = "energy",
    .summary = "the energy of the stability theorem, along a run and on random states",
    .take = take,
};
