#include "problem/spec.h"
#include "core/plugins/limiters.h"
#include "problem/exact/wave_pattern.h"
#include "problem/geometry.h"
#include "problem/read_data.h"
#include <string.h>

static cutdg_status read_limiters(const cutdg_settings *settings, cutdg_solver_options *scheme,
                                  cutdg_error *error) {
    const double tvb_m =
        cutdg_settings_given(settings, "tvb-m") ? cutdg_settings_number(settings, "tvb-m") : NAN;
    const cutdg_limiting_text text = {
        .chain = cutdg_settings_text(settings, "limiter"),
        .slope_function = cutdg_settings_text(settings, "slope-function"),
        .indicator = cutdg_settings_text(settings, "indicator"),
        .parameters = cutdg_settings_text(settings, "limiter-parameters"),
        .tvb_m = tvb_m};
    return cutdg_limiting_resolve(&text, scheme, error);
}

static cutdg_solver_options read_scheme(const cutdg_settings *settings) {
    cutdg_solver_options scheme =
        cutdg_solver_defaults(NULL, (int)cutdg_settings_number(settings, "degree"));
    scheme.flux =
        cutdg_settings_given(settings, "flux") ? cutdg_settings_text(settings, "flux") : NULL;
    scheme.stepper = cutdg_settings_text(settings, "stepper");
    if (!scheme.stepper)
        scheme.stepper = scheme.degree <= 2 ? "ssprk3" : "ssprk54";
    scheme.riemann_ends = true;
    scheme.inflow_at_stage_times = cutdg_settings_is(settings, "inflow", "stage-times");
    scheme.treatment = cutdg_settings_text(settings, "treatment");
    scheme.gamma_m = cutdg_settings_number(settings, "gamma-m");
    scheme.gamma_a = cutdg_settings_number(settings, "gamma-a");
    scheme.weights = cutdg_settings_text(settings, "weights");
    scheme.penalty_from = (int)cutdg_settings_number(settings, "penalty-from");
    scheme.dod_lambda = fmax(cutdg_settings_number(settings, "dod-lambda"), 0);
    scheme.cut_limiting = cutdg_settings_text(settings, "cut-limiting");
    scheme.kernel = cutdg_settings_text(settings, "kernel");
    scheme.threads = (int)cutdg_settings_number(settings, "threads");
    return scheme;
}

static cutdg_timing read_timing(const cutdg_settings *settings) {
    const cutdg_step_size size = !cutdg_settings_text(settings, "step-size") ? CUTDG_STEPS_BY_LAW
                                 : cutdg_settings_is(settings, "step-size", "fixed")
                                     ? CUTDG_STEPS_FIXED
                                     : CUTDG_STEPS_ADAPTIVE;
    return (cutdg_timing){.end = cutdg_settings_number(settings, "end"),
                          .end_given = cutdg_settings_given(settings, "end"),
                          .steps = cutdg_settings_number(settings, "steps"),
                          .cfl = cutdg_settings_number(settings, "cfl"),
                          .dt = cutdg_settings_number(settings, "dt"),
                          .size = size};
}

static cutdg_keep read_keep(const cutdg_settings *settings) {
    return (cutdg_keep){.profile = cutdg_settings_is(settings, "keep", "profile"),
                        .history = cutdg_settings_is(settings, "keep", "history"),
                        .troubled = cutdg_settings_is(settings, "keep", "troubled"),
                        .eigenvalues = cutdg_settings_is(settings, "keep", "eigenvalues"),
                        .mesh = cutdg_settings_is(settings, "keep", "mesh")};
}

cutdg_status cutdg_spec_read(const cutdg_settings *settings, cutdg_spec *spec, cutdg_error *error) {
    *spec = (cutdg_spec){.settings = cutdg_settings_copy(settings)};
    settings = spec->settings;
    spec->scheme = read_scheme(settings);
    spec->stabilised = cutdg_settings_is(settings, "projection", "stabilised");
    spec->time = read_timing(settings);
    spec->keep = read_keep(settings);
    CUTDG_TRY(cutdg_data_read(settings, &spec->data, error));
    CUTDG_TRY(cutdg_geometry_read(settings, &spec->mesh, error));
    CUTDG_TRY(read_limiters(settings, &spec->scheme, error));
    for (int i = 0; i < CUTDG_MAX_CHAIN && spec->scheme.limiters[i].limiter; i++)
        spec->positivity |= spec->scheme.limiters[i].limiter->traits & CUTDG_TRAIT_POSITIVE;
    if (spec->positivity && !cutdg_settings_given(settings, "cut-limiting"))
        spec->scheme.cut_limiting = "macro";
    return CUTDG_OK;
}

void cutdg_spec_free(cutdg_spec *spec) {
    cutdg_data_free(&spec->data);
    cutdg_geometry_free(&spec->mesh);
    cutdg_settings_free(spec->settings);
    *spec = (cutdg_spec){0};
}

/* The projection finds lone jumps and kinks by itself, and so keeps its recorded rounding. */
static bool has_narrow_part(const cutdg_features *features, double h) {
    for (size_t i = 1; i < features->count; i++)
        if (features->at[i] - features->at[i - 1] < h / 2)
            return true;
    return false;
}

/* The wave curves of a system whose speeds are dear, such as MHD, take too long for this. */
static bool solve_at_end(const cutdg_law *law, const cutdg_law_data *data, const double *left,
                         const double *right, double *variables) {
    cutdg_wave_pattern *pattern = NULL;
    cutdg_wave_speeds edges;
    cutdg_error why;
    if (law->depends.on_x || law->depends.on_t || law->system->outer_speeds ||
        cutdg_wave_pattern_new(law, data, left, right, &pattern, &edges, &why) != CUTDG_OK)
        return false;
    cutdg_wave_pattern_sample(pattern, 0, variables);
    cutdg_wave_pattern_free(pattern);
    return true;
}

cutdg_solver_options cutdg_spec_options(const cutdg_spec *spec, const cutdg_mesh *mesh) {
    const cutdg_data *data = &spec->data;
    cutdg_solver_options options = spec->scheme;
    options.mesh = mesh;
    options.law = data->law;
    options.law_data = data->law_data;
    options.row_source = data->source;
    options.solve_at_end = solve_at_end;
    if (data->law->system) {
        memcpy(options.outer, data->outer, sizeof options.outer);
    } else {
        options.left = data->outer[0][0];
        options.right = data->outer[1][0];
    }
    for (int end = 0; end < 2; end++) {
        options.wall[end] = cutdg_data_has_wall(data, end);
        if (options.wall[end])
            memset(options.outer[end], 0, sizeof options.outer[end]);
    }
    options.lower = data->stepping.lower;
    options.upper = data->stepping.upper;
    options.bounds = data->law->system ? NULL : data->bounds;
    if (data->owned.table || has_narrow_part(&data->features, cutdg_geometry_h(&spec->mesh))) {
        options.features = data->features.at;
        options.feature_count = data->features.count;
    }
    return options;
}
