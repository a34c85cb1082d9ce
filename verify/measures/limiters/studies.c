#include "measures/limiters/studies.h"
#include "core/support/text.h"
#include "measures/limiters/exercise.h"
#include "measures/limiters/property.h"
#include "measures/run/measure.h"

/* One exercise on one mesh, measured. */
typedef struct {
    const cutdg_limiter_setup *setup;
    const cutdg_exercise *exercise;
    int layout;
    json_t *settings, *result;
    json_t *findings, *row; /* what it adds to the study */
} sitting;

/* Some exercises on some meshes, each measured and read in the same way. */
typedef struct {
    const char *name;
    cutdg_runner *runner;
    const char *cells, *keep;
    struct {
        const cutdg_exercise *exercise;
        unsigned layouts;
    } items[6];
    void (*read)(const sitting *one);
} syllabus;

enum {
    EVERY_LAYOUT = (1 << CUTDG_LAYOUTS) - 1,
    TWO_LAYOUTS = 1 << CUTDG_UNCUT | 1 << CUTDG_PAPER_CUTS,
};

static void note(const sitting *one, const char *key, const char *path) {
    cutdg_result_number(one->row, key, cutdg_reading(one->result, path));
}

static void judge(const sitting *one, cutdg_property property) {
    const double value = cutdg_reading(one->result, cutdg_properties[property].value);
    CUTDG_AUTOFREE char *where =
        cutdg_format("%s, %s", one->exercise->name, cutdg_layouts[one->layout].name);
    json_t *settings = json_copy(one->settings);
    json_object_del(settings, "keep");
    json_array_append_new(one->findings,
                          cutdg_finding(property, one->setup->degree, value, where, settings));
}

void cutdg_study_skip(json_t *study, const char *problem, const char *mesh,
                      const cutdg_error *why) {
    json_array_append_new(cutdg_result_list(study, "skipped"),
                          json_pack("{s:s, s:s, s:o}", "problem", problem, "mesh", mesh, "why",
                                    cutdg_json_text(why->message)));
}

static cutdg_status sit(const cutdg_limiter_setup *setup, const syllabus *plan,
                        const cutdg_exercise *exercise, int layout, json_t *study,
                        cutdg_error *error) {
    sitting one = {setup, exercise, layout, .findings = json_object_get(study, "findings")};
    one.settings = cutdg_exercise_settings(setup, exercise, layout, plan->cells);
    if (plan->keep)
        cutdg_put(one.settings, "keep", "%s", plan->keep);
    cutdg_status status = cutdg_take(plan->runner, one.settings, &one.result, error);
    if (status == CUTDG_BAD_INPUT) {
        cutdg_study_skip(study, exercise->name, cutdg_layouts[layout].name, error);
        status = CUTDG_OK;
    } else if (status == CUTDG_OK) {
        one.row =
            json_pack("{s:s, s:s}", "problem", exercise->name, "mesh", cutdg_layouts[layout].name);
        plan->read(&one);
        json_array_append_new(json_object_get(study, plan->name), one.row);
        json_decref(one.result);
    }
    json_decref(one.settings);
    return status;
}

static cutdg_status follow(const cutdg_limiter_setup *setup, const syllabus *plan, json_t **study,
                           cutdg_error *error) {
    json_auto_t *made = cutdg_must(json_pack("{s:[], s:[]}", "findings", plan->name));
    for (int i = 0; plan->items[i].exercise; i++)
        for (int layout = 0; layout < CUTDG_LAYOUTS; layout++)
            if (plan->items[i].layouts >> layout & 1)
                CUTDG_TRY(sit(setup, plan, plan->items[i].exercise, layout, made, error));
    *study = json_incref(made);
    return CUTDG_OK;
}

static void read_orders(const sitting *one) {
    note(one, "l2", "order.l2");
    note(one, "linf", "order.linf");
    note(one, "error", "levels.-1.error.l2");
    judge(one, one->exercise == &cutdg_sine ? CUTDG_ORDER_AT_EXTREMA : CUTDG_ORDER);
}

cutdg_status cutdg_study_orders(const cutdg_limiter_setup *setup, json_t **result,
                                cutdg_error *error) {
    const syllabus plan = {"orders", cutdg_run_levels,
                           .items = {{&cutdg_monotone, EVERY_LAYOUT}, {&cutdg_sine, EVERY_LAYOUT}},
                           .read = read_orders};
    return follow(setup, &plan, result, error);
}

/* The length, in cells and for each jump, over which the profile is 10% to 90% of the way up. */
static double jump_width(const sitting *one) {
    const json_t *x = cutdg_json_path(one->result, "profile.x");
    const json_t *u = cutdg_json_path(one->result, "profile.u");
    const double *jump = one->exercise->jump, tenth = (jump[1] - jump[0]) / 10;
    const double low = jump[0] + tenth, high = jump[1] - tenth;
    double length = 0;
    for (size_t i = 1; i < json_array_size(x); i++) {
        const double a = json_number_value(json_array_get(u, i - 1));
        const double b = json_number_value(json_array_get(u, i));
        const double within = fmin(fmax(a, b), high) - fmax(fmin(a, b), low);
        const double share = a == b ? within == 0 : fmax(within, 0) / fabs(b - a);
        length += share * (json_number_value(json_array_get(x, i)) -
                           json_number_value(json_array_get(x, i - 1)));
    }
    return length / cutdg_reading(one->result, "h") / one->exercise->jumps;
}

static void read_jumps(const sitting *one) {
    note(one, "l1", "error.l1");
    if (one->exercise->jumps > 0)
        cutdg_result_number(one->row, "width", jump_width(one));
    note(one, "overshoot_means", "overshoot.means");
    note(one, "overshoot_points", "overshoot.points");
    note(one, "tv_rise", "tv.max_rise");
    const double overshoot = cutdg_number_at(one->row, "overshoot_means");
    json_object_set(one->row, "oscillation",
                    json_object_get(one->row, overshoot < cutdg_number_at(one->row, "tv_rise")
                                                  ? "tv_rise"
                                                  : "overshoot_means"));
    for (cutdg_property p = CUTDG_BOUNDED_MEANS; p <= CUTDG_TVD; p++)
        judge(one, p);
    if (!one->exercise->open && !isnan(overshoot))
        judge(one, CUTDG_CONSERVATIVE);
}

cutdg_status cutdg_study_jumps(const cutdg_limiter_setup *setup, json_t **result,
                               cutdg_error *error) {
    const syllabus plan = {"jumps",
                           cutdg_run_once,
                           "40",
                           "profile",
                           {{&cutdg_square, EVERY_LAYOUT},
                            {&cutdg_projected, 1 << CUTDG_UNCUT},
                            {&cutdg_stairs, 1 << CUTDG_PAPER_CUTS},
                            {&cutdg_shock, TWO_LAYOUTS},
                            {&cutdg_fan, TWO_LAYOUTS}},
                           read_jumps};
    return follow(setup, &plan, result, error);
}

static void read_entropy(const sitting *one) {
    note(one, "order", "order.l1");
    note(one, "error", "levels.-1.error.l1");
    judge(one, CUTDG_ENTROPY);
}

cutdg_status cutdg_study_entropy(const cutdg_limiter_setup *setup, json_t **result,
                                 cutdg_error *error) {
    const syllabus plan = {"entropy", cutdg_run_levels,
                           .items = {{&cutdg_shock, TWO_LAYOUTS}, {&cutdg_fan, TWO_LAYOUTS}},
                           .read = read_entropy};
    return follow(setup, &plan, result, error);
}

static void read_pictures(const sitting *one) {
    json_object_set(one->row, "settings", one->settings);
    json_object_set(one->row, "result", one->result);
}

cutdg_status cutdg_study_pictures(const cutdg_limiter_setup *setup, json_t **result,
                                  cutdg_error *error) {
    const syllabus plan = {
        "pictures",
        cutdg_run_once,
        "40",
        "profile,history,troubled",
        {{&cutdg_square, 1 << CUTDG_PAPER_CUTS}, {&cutdg_shock, 1 << CUTDG_PAPER_CUTS}},
        read_pictures};
    return follow(setup, &plan, result, error);
}
