/* A scheme smears a jump over a few cells, through states that the true solution does not have. A
 * source that drives those apart while a wave crosses one cell moves the front at a speed of its
 * own, however short the steps are (LeVeque and Yee, 1990). A source that is linear between the two
 * sides does no such harm, nor does one that only damps. */
#include "core/support/text.h"
#include "measures/run/measure.h"
#include "measures/run/warnings.h"

enum {
    SAMPLES = 16
};

static const double LEAST_JUMP = 0.2; /* over two elements, of the quantity's size */
static const double MOST_DRIVE = 0.2; /* of the jump, in the time that a wave takes for a cell */

/* The rate at which the source of component c pulls the states between two others apart. */
static double drive(const cutdg_data *data, double x, double t, const double *from,
                    const double *to, int c) {
    const int n = cutdg_law_components(data->law);
    const double jump = to[c] - from[c];
    double rates[SAMPLES + 1];
    for (int i = 0; i <= SAMPLES; i++) {
        double state[CUTDG_MAX_VARIABLES] = {0}, s[CUTDG_MAX_VARIABLES] = {0};
        for (int k = 0; k < n; k++)
            state[k] = from[k] + (to[k] - from[k]) * i / SAMPLES;
        cutdg_law_to_variables(data->law, &data->law_data, x, state, state);
        cutdg_row_at(data->source.rows, &data->source.depends, &data->source.data, x, t, n, state,
                     n, s);
        rates[i] = s[c] / jump;
    }
    /* Apart means backwards first and forwards later; from rest counts as either. */
    double rise = 0, bend = 0, lowest = INFINITY;
    for (int i = 0; i <= SAMPLES; i++) {
        if (rates[i] <= 0)
            lowest = fmin(lowest, rates[i]);
        if (rates[i] >= 0)
            rise = fmax(rise, rates[i] - lowest);
        bend = fmax(bend, fabs(rates[i] - rates[0] - (rates[SAMPLES] - rates[0]) * i / SAMPLES));
    }
    return fmin(rise, 2 * bend);
}

static void read_mean(const cutdg_problem *problem, size_t element, double *mean) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    double modes[CUTDG_MAX_VARIABLES * CUTDG_MAX_MODES];
    cutdg_solver_get(problem->solver, element, 1, modes);
    for (ptrdiff_t c = 0; c < cutdg_law_components(options->law); c++)
        mean[c] = modes[c * (options->degree + 1)];
}

void cutdg_check_fronts(const cutdg_problem *problem, json_t *result) {
    const cutdg_data *data = &problem->spec->data;
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    const size_t elements = cutdg_mesh_elements(problem->mesh);
    if (!data->source.on_u || history->diverged || !history->steps)
        return;
    const int n = cutdg_law_components(data->law);
    double sizes[CUTDG_MAX_VARIABLES] = {0}, worst = 0, where = 0;
    double from[CUTDG_MAX_VARIABLES] = {0}, to[CUTDG_MAX_VARIABLES] = {0};
    for (size_t e = 0; e < elements; e++) {
        read_mean(problem, e, to);
        for (int c = 0; c < n; c++)
            sizes[c] = fmax(sizes[c], fabs(to[c]));
    }
    for (size_t e = 1; e + 1 < elements; e++) {
        const cutdg_element element = cutdg_mesh_element(problem->mesh, e);
        const double x = (element.left + element.right) / 2;
        read_mean(problem, e - 1, from);
        read_mean(problem, e + 1, to);
        for (int c = 0; c < n; c++) {
            const double rate = fabs(to[c] - from[c]) > LEAST_JUMP * sizes[c]
                                    ? drive(data, x, history->time, from, to, c)
                                    : 0;
            if (rate > worst)
                worst = rate, where = x;
        }
    }
    const double crossing = cutdg_mesh_h(problem->mesh) / cutdg_solver_speed(problem->solver);
    if (!(worst * fmin(crossing, history->time) > MOST_DRIVE && isfinite(crossing)))
        return;
    CUTDG_AUTOFREE char *text =
        cutdg_format("the source acts within the front near x = %.4g, which the mesh "
                     "smears, so that front may move at a wrong speed; it needs %.2g "
                     "times the cells",
                     where, worst * crossing / MOST_DRIVE);
    cutdg_result_warn(result, text);
}
