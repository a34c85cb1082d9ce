/* The measure `conservation`: the mass of each patch changes by the fluxes through its ends alone.
 *
 * Defects are over the scale of the data: times h for a mass, and times the speed for its rate. */
#include "measures/run/measure.h"
#include "measures/theorems/states.h"
#include <string.h>

#define STATES 16

typedef struct {
    cutdg_states *states;
    cutdg_solver *faces; /* P0 on two cells of length 1 */
    double *outer;       /* the states beyond its two ends */
    double scale;
    double patch, element, limiting; /* the largest defects so far */
} audit;

/* The first of two constant cells changes by f(left) less the flux between them. */
static double face_flux(const audit *books, double left, double right) {
    const cutdg_solver_options *options = books->states->options;
    double rate[2];
    books->outer[0] = left;
    cutdg_solver_rate(books->faces, 0, (const double[]){left, right}, rate);
    return options->law->flux(left, &options->law_data) - rate[0];
}

static double trace(const cutdg_states *states, size_t element, double xi) {
    return cutdg_legendre_value(states->options->degree,
                                states->modes + element % states->elements * states->each, xi);
}

static double mass_of(const cutdg_states *states, const double *modes, cutdg_patch patch) {
    double mass = 0;
    for (size_t i = 0; i < patch.count; i++)
        mass += cutdg_states_mass(states, modes, (patch.first + i) % states->elements);
    return mass;
}

static double mean_of(const cutdg_states *states, cutdg_patch patch) {
    double length = 0;
    for (size_t e = patch.first; e < patch.first + patch.count; e++)
        length += cutdg_mesh_element(states->problem.mesh, e).size;
    return mass_of(states, states->modes, patch) / (length * cutdg_mesh_h(states->problem.mesh));
}

static double held(double x, double t, void *value) {
    (void)x, (void)t;
    return *(const double *)value;
}

/* An end without data takes the mean of the patch there, and a nonlinear law keeps that in the
 * range of the data. */
static double end_flux(const audit *books, int end) {
    const cutdg_states *states = books->states;
    const cutdg_solver_options *options = states->options;
    const size_t element = end ? states->elements - 1 : 0;
    const cutdg_element extent = cutdg_mesh_element(options->mesh, element);
    const cutdg_function given = end ? options->right : options->left;
    const double inner = trace(states, element, end ? 1 : -1);
    double rate[2];
    books->outer[end] = given.call ? given.call(end ? extent.right : extent.left, 0, given.user)
                                   : mean_of(states, cutdg_mesh_patch(options->mesh, element));
    if (!given.call && !options->law->linear)
        books->outer[end] = fmax(options->lower, fmin(books->outer[end], options->upper));
    cutdg_solver_rate(books->faces, 0, (const double[]){inner, inner}, rate);
    return options->law->flux(inner, &options->law_data) + (end ? -rate[1] : rate[0]);
}

/* Face i is on the left of element i. */
static double flux_at(const audit *books, size_t face) {
    const cutdg_states *states = books->states;
    if (!cutdg_mesh_periodic(states->problem.mesh) && (face == 0 || face == states->elements))
        return end_flux(books, face > 0);
    return face_flux(books, trace(states, face + states->elements - 1, 1), trace(states, face, -1));
}

static double flux_defect(const audit *books, cutdg_patch patch) {
    const cutdg_states *states = books->states;
    const double inflow = flux_at(books, patch.first) - flux_at(books, patch.first + patch.count);
    const double speed = states->problem.speed > 0 ? states->problem.speed : 1;
    return fabs(mass_of(states, states->rate, patch) - inflow) / (books->scale * speed);
}

/* Limits a drawn state, which `rate` then holds as it was. */
static void audit_limiting(audit *books) {
    cutdg_states *states = books->states;
    const cutdg_mesh *mesh = states->problem.mesh;
    double *drawn = states->modes;
    states->modes = states->rate;
    states->rate = drawn;
    cutdg_solver_set(states->problem.solver, drawn);
    cutdg_solver_get(states->problem.solver, 0, states->elements, states->modes);
    for (size_t element = 0; element < states->elements; element++) {
        const cutdg_patch patch = cutdg_mesh_patch(mesh, element);
        const double lost = mass_of(states, drawn, patch) - mass_of(states, states->modes, patch);
        books->limiting =
            cutdg_larger(books->limiting, fabs(lost) / (books->scale * cutdg_mesh_h(mesh)));
    }
}

static void audit_rate(audit *books) {
    cutdg_states *states = books->states;
    cutdg_solver_rate(states->problem.solver, 0, states->modes, states->rate);
    for (size_t element = 0, next = 0; element < states->elements; element++) {
        books->element =
            cutdg_larger(books->element, flux_defect(books, (cutdg_patch){element, 1}));
        if (element < next)
            continue;
        const cutdg_patch patch = cutdg_solver_patch(states->problem.solver, element);
        books->patch = cutdg_larger(books->patch, flux_defect(books, patch));
        next = patch.first + patch.count - (patch.first > element ? states->elements : 0);
    }
}

static void audit_states(cutdg_states *states, cutdg_solver *faces, json_t *result) {
    const double scale = fmax(-states->options->lower, states->options->upper);
    audit books = {.states = states,
                   .faces = faces,
                   .outer = cutdg_solver_get_options(faces)->left.user,
                   .scale = scale > 0 ? scale : 1};
    for (int trial = 0; trial < STATES; trial++) {
        cutdg_states_draw(states, trial % 2 ? 1 : 0.1);
        audit_limiting(&books);
        audit_rate(&books);
    }
    cutdg_put_number(result, "defect", "patch", books.patch);
    cutdg_put_number(result, "defect", "element", books.element);
    cutdg_put_number(result, "defect", "limiting", books.limiting);
}

static bool boxes_an_open_end(const cutdg_states *states) {
    const cutdg_mesh *mesh = states->problem.mesh;
    return strcmp(states->options->treatment, "h-box") == 0 && !cutdg_mesh_periodic(mesh) &&
           (cutdg_mesh_element(mesh, 0).size < 1 ||
            cutdg_mesh_element(mesh, states->elements - 1).size < 1);
}

static cutdg_status study(cutdg_states *states, json_t *result, cutdg_error *error) {
    const cutdg_law *law = states->options->law;
    if (law->system || law->depends.on_x || law->depends.on_t)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this measure is for a scalar flux in u alone; 'cutdg run' gives the "
                          "totals of any law");
    if (boxes_an_open_end(states))
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "this measure takes the flux at an open end from the trace there, and "
            "h-box takes it from a mean over several pieces; keep the end cells whole");
    CUTDG_AUTOPTR(cutdg_mesh) mesh = NULL;
    CUTDG_TRY(
        cutdg_mesh_new(&(cutdg_mesh_options){.right = 2, .cells = 2, .open = true}, &mesh, error));
    cutdg_solver_options options = cutdg_solver_defaults(mesh, 0);
    options.law = states->options->law;
    options.law_data = states->options->law_data;
    options.flux = states->options->flux;
    options.lower = states->options->lower;
    options.upper = states->options->upper;
    options.riemann_ends = states->options->riemann_ends;
    double outer[2] = {0};
    options.left = (cutdg_function){held, &outer[0]};
    options.right = (cutdg_function){held, &outer[1]};
    CUTDG_AUTOPTR(cutdg_solver) faces = NULL;
    CUTDG_TRY(cutdg_solver_new(&options, &faces, error));
    audit_states(states, faces, result);
    return CUTDG_OK;
}

static cutdg_status take(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return cutdg_states_measure(settings, study, result, error);
}

const cutdg_measure cutdg_measure_conservation = {
    .name = "conservation",
    .summary = "the balance of mass on each patch and element, on random states",
    .take = take,
};
