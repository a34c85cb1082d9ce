#include "set_up.h"
#include "kernels/kernel.h"
#include "kernels/passes.h"
#include "registry_private.h"
#include "storage/blocks.h"
#include "storage/patch_matrices.h"
#include "storage/places.h"
#include <math.h>

/* Looks up *name, or the default if that is NULL, and leaves the registry's own spelling there. */
static cutdg_status resolve(cutdg_registry registry, const char **name, const char *otherwise,
                            cutdg_error *error) {
    size_t index;
    CUTDG_TRY(cutdg_registry_find(registry, *name ? *name : otherwise, &index, error));
    *name = cutdg_registry_entry(registry, index).name;
    return CUTDG_OK;
}

static cutdg_status check_numbers(const cutdg_solver_options *o, cutdg_error *error) {
    if (!o->mesh)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "a solver needs a mesh");
    if (o->degree < 0 || o->degree > CUTDG_MAX_DEGREE)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the degree %d is outside 0 to %d", o->degree,
                          CUTDG_MAX_DEGREE);
    if (!(o->gamma_m >= 0 && o->gamma_a >= 0 && isfinite(o->gamma_m + o->gamma_a)))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "gamma-m and gamma-a must be finite and not negative, but are %g and %g",
                          o->gamma_m, o->gamma_a);
    if (o->penalty_from != 0 && o->penalty_from != 1)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the penalty starts at derivative 0 or 1, not %d",
                          o->penalty_from);
    if (!(o->lower <= o->upper && isfinite(o->upper - o->lower)))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the range of the data, %g to %g, is empty or not finite", o->lower,
                          o->upper);
    if (!(o->max_speed >= 0 && o->max_speed < INFINITY))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the largest wave speed cannot be %g",
                          o->max_speed);
    if (!(o->step_tolerance >= 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the tolerance of a step cannot be %g",
                          o->step_tolerance);
    if (o->bounds && !(o->bounds[0] <= o->bounds[1]))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "nothing lies within the bounds %g and %g",
                          o->bounds[0], o->bounds[1]);
    if (o->threads < 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "cannot run on %d threads", o->threads);
    return CUTDG_OK;
}

static cutdg_status check_dependence(const cutdg_dependence *depends, const char *whose,
                                     cutdg_error *error) {
    if (depends->stored < 0 || depends->stored > CUTDG_MAX_STORED ||
        (depends->stored && !(depends->store && depends->on_x)))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the %s may store up to %d rows, with `on_x` and a function `store`",
                          whose, CUTDG_MAX_STORED);
    return CUTDG_OK;
}

static cutdg_status check_system(const cutdg_solver_options *o, cutdg_error *error) {
    const cutdg_system *system = o->law->system;
    if (system->count < 1 || system->derived < 0 ||
        system->count + system->derived > CUTDG_MAX_VARIABLES)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "a system has 1 to %d components, not %d",
                          CUTDG_MAX_VARIABLES, system->count + system->derived);
    if (!o->law->flux_rows || !system->to_variables || !system->to_conserved || !system->fields ||
        (system->derived && !system->to_derived))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a system must give `flux_rows`, `speed_rows`, `to_variables`, "
                          "`to_conserved` and `fields`, and `to_derived` for what it derives");
    if (o->source.call || o->left.call || o->right.call)
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "a system takes `row_source` and `outer`, not `source`, `left` or `right`");
    return CUTDG_OK;
}

static cutdg_status take_parameters(cutdg_solver_options *o, cutdg_error *error) {
    for (int i = 0; i < cutdg_law_parameter_count(o->law); i++) {
        const cutdg_law_parameter *parameter = &o->law->parameters[i];
        if (parameter->kind == CUTDG_PARAMETER_IN_X)
            continue;
        double *value = (double *)((char *)&o->law_data + parameter->offset);
        *value = *value == 0 && parameter->above >= 0 ? parameter->value : *value;
        if (!isfinite(*value))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the %s %g is not finite", parameter->name,
                              *value);
        if (*value <= parameter->above)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s must be above %g, but is %g",
                              parameter->name, parameter->above, *value);
    }
    return CUTDG_OK;
}

static cutdg_status check_law(const cutdg_solver_options *o, cutdg_error *error) {
    const cutdg_law *law = o->law;
    if (!law->flux && !law->flux_rows)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the law has no flux function");
    if (!law->flux_rows != !law->speed_rows)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the law must give both `flux_rows` and `speed_rows`, or neither");
    CUTDG_TRY(check_dependence(&law->depends, "law", error));
    CUTDG_TRY(check_dependence(&o->row_source.depends, "source", error));
    if (o->source.call && o->row_source.rows)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "give one of `source` and `row_source`");
    return law->system ? check_system(o, error) : CUTDG_OK;
}

static cutdg_status take_end(cutdg_scheme *scheme, int side, cutdg_error *error) {
    const cutdg_solver_options *o = &scheme->options;
    const char *name = side == CUTDG_LEFT ? "left" : "right";
    int given = (side == CUTDG_LEFT ? o->left : o->right).call != NULL;
    for (int c = 0; c < CUTDG_MAX_VARIABLES; c++) {
        if (o->outer[side][c].call && (!o->law->system || c >= scheme->components))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "`outer` gives the %s end a variable that the law does not have",
                              name);
        given += o->outer[side][c].call != NULL;
    }
    if (o->wall[side] && (!o->law->system || o->mesh->periodic || given))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the %s end cannot be a wall: %s", name,
                          !o->law->system     ? "a scalar law has no wave that it could send back"
                          : o->mesh->periodic ? "the mesh is periodic"
                                              : "it has an outer state");
    scheme->outer[side] = o->wall[side]                     ? CUTDG_OUTER_WALL
                          : given == 0 || o->mesh->periodic ? CUTDG_OUTER_FREE
                          : given == scheme->components     ? CUTDG_OUTER_GIVEN
                                                            : CUTDG_OUTER_PARTLY;
    return CUTDG_OK;
}

static void source_by_points(const cutdg_points *points, const cutdg_law_data *data,
                             double *const *out) {
    const cutdg_function *source = data->user;
    for (size_t i = 0; i < points->count; i++)
        out[0][i] = source->call(points->x[i], points->t, source->user);
}

static void take_physics(cutdg_scheme *scheme) {
    cutdg_solver_options *o = &scheme->options;
    const double domain[2] = {o->mesh->left, o->mesh->right};
    cutdg_physics_init(&scheme->physics, o->law, o->law_data, o->lower, o->upper, domain);
    if (scheme->physics.speed_is_measured && o->max_speed > 0)
        scheme->physics.max_speed = o->max_speed;
    if (o->source.call)
        scheme->source = (cutdg_term){.rows = source_by_points,
                                      .data.user = &o->source,
                                      .depends = {.on_x = true, .on_t = true}};
    if (!o->row_source.rows)
        return;
    scheme->source = (cutdg_term){
        .rows = o->row_source.rows, .data = o->row_source.data, .depends = o->row_source.depends};
    scheme->source_on_u = o->row_source.on_u;
    if (scheme->source_on_u && !o->law->system)
        cutdg_physics_find_edges(&scheme->physics, &scheme->source, domain);
}

/* An uncut mesh is plain DG under any treatment, and keeps the quickest kernels. */
static bool is_cut(const cutdg_mesh *mesh) {
    bool cut = false;
    for (size_t e = 0; e < mesh->count && !cut; e++)
        cut = mesh->pieces[e].size < 1;
    return cut;
}

static cutdg_status take_treatment(cutdg_scheme *scheme, cutdg_error *error) {
    static const cutdg_treatment merged = {.merges = true}, plain = {0};
    const cutdg_solver_options *o = &scheme->options;
    const cutdg_treatment *treatment = cutdg_registry_named(CUTDG_TREATMENTS, o->treatment);
    if (treatment->check)
        CUTDG_TRY(treatment->check(o, error));
    if ((treatment->amend || treatment->map) && !is_cut(o->mesh))
        treatment = &plain;
    scheme->treatment = treatment = scheme->cut_limiting->merges ? &merged : treatment;
    scheme->damping_ratio = treatment->assemble ? treatment->damping_ratio(o) : 0;
    return cutdg_layout_init(&scheme->layout, o->mesh,
                             treatment->merges  ? CUTDG_TIES_MERGED
                             : treatment->amend ? CUTDG_TIES_IGNORED
                                                : CUTDG_TIES_KEPT,
                             error);
}

static cutdg_status resolve_names(cutdg_solver_options *o, cutdg_error *error) {
    CUTDG_TRY(resolve(CUTDG_FLUXES, &o->flux, o->law->system ? "rusanov" : "godunov", error));
    CUTDG_TRY(resolve(CUTDG_STEPPERS, &o->stepper, cutdg_default_stepper(o->degree), error));
    CUTDG_TRY(resolve(CUTDG_TREATMENTS, &o->treatment, "ghost-penalty", error));
    CUTDG_TRY(resolve(CUTDG_WEIGHTS, &o->weights, "scaled", error));
    CUTDG_TRY(resolve(CUTDG_CUT_LIMITINGS, &o->cut_limiting, "standard", error));
    return resolve(CUTDG_KERNELS, &o->kernel, "auto", error);
}

cutdg_status cutdg_scheme_init(cutdg_scheme *scheme, const cutdg_solver_options *options,
                               cutdg_error *error) {
    cutdg_solver_options *o = &scheme->options;
    *o = *options;
    o->law = o->law ? o->law : cutdg_registry_law(0);
    CUTDG_TRY(take_parameters(o, error));
    CUTDG_TRY(check_numbers(o, error));
    CUTDG_TRY(check_law(o, error));
    CUTDG_TRY(resolve_names(o, error));
    scheme->degree = o->degree;
    scheme->components = cutdg_law_components(o->law);
    scheme->rows = scheme->components * (o->degree + 1);
    scheme->h = o->mesh->h;
    scheme->flux = cutdg_registry_named(CUTDG_FLUXES, o->flux);
    scheme->stepper = cutdg_registry_named(CUTDG_STEPPERS, o->stepper);
    scheme->cut_limiting = cutdg_registry_named(CUTDG_CUT_LIMITINGS, o->cut_limiting);
    if (scheme->flux->scalar_only && o->law->system)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the flux '%s' is for scalar laws; a system takes rusanov, hll, hllc, "
                          "godunov or lax-friedrichs",
                          o->flux);
    if (scheme->flux->exact && o->law->system && !o->law->system->riemann && !o->law->linear)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the flux '%s' needs an exact Riemann solver, which this system lacks; "
                          "take rusanov, hll or lax-friedrichs",
                          o->flux);
    CUTDG_TRY(take_end(scheme, CUTDG_LEFT, error));
    CUTDG_TRY(take_end(scheme, CUTDG_RIGHT, error));
    take_physics(scheme);
    CUTDG_TRY(take_treatment(scheme, error));
    CUTDG_TRY(cutdg_rule_gauss(cutdg_rule_count(o->degree), &scheme->rule, error));
    CUTDG_TRY(cutdg_passes_init(scheme, error));
    CUTDG_TRY(cutdg_kernel_choose(scheme, error));
    CUTDG_TRY(cutdg_blocks_new(scheme, error));
    CUTDG_TRY(cutdg_blocks_place(scheme, error));
    return cutdg_blocks_factor(scheme, error);
}

void cutdg_scheme_free(cutdg_scheme *scheme) {
    cutdg_blocks_free(scheme);
    cutdg_layout_free(&scheme->layout);
}
