/* Checks against a solution that is computed another way. */
#include "checks.h"
#include "core/formulas/formula.h"
#include "core/support/text.h"
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <stdlib.h>
#include <string.h>

/* A uniform state stays uniform, and follows dq/dt = s(q, t). */
typedef struct {
    uint64_t traits;
    int count;
    double gamma, medium_density, medium_speed;
    cutdg_formula *sources[CUTDG_MAX_VARIABLES];
} ode;

static const char *const symbols[] = {"t",         "u",      "density",  "depth",    "momentum",
                                      "discharge", "energy", "velocity", "pressure", NULL};

static int slope(double t, const double *q, double *rate, void *user) {
    const ode *o = user;
    const double second = o->count > 1 ? q[1] : 0, third = o->count > 2 ? q[2] : 0;
    const double velocity = second / (o->traits & SOUND ? o->medium_density : q[0]);
    const double pressure = o->traits & SOUND
                                ? q[0] * o->medium_density * o->medium_speed * o->medium_speed
                                : (o->gamma - 1) * (third - second * velocity / 2);
    const double values[] = {t, q[0], q[0], q[0], second, second, third, velocity, pressure};
    for (int c = 0; c < o->count; c++) {
        rate[c] = o->sources[c] ? cutdg_formula_value(o->sources[c], values) : 0;
        if (!isfinite(rate[c]))
            return GSL_FAILURE; /* which has the step shortened */
    }
    return GSL_SUCCESS;
}

/* The number that a setting has, or a typed system's definition in its place. */
static double setting(const draw *d, const char *key, const char *definition) {
    double value = NAN;
    cutdg_formula_constant(
        cutdg_get_text(d->settings, definition && (d->traits & TYPED) ? definition : key), &value,
        NULL);
    return value;
}

static ode ode_of(const draw *d, const outcome *run) {
    ode o = {.traits = d->traits,
             .count = run->start.components,
             .gamma = setting(d, "gas-gamma", "define-gamma"),
             .medium_density = setting(d, "medium-density", "define-medium"),
             .medium_speed = setting(d, "medium-speed", "define-sound")};
    for (int c = 0; c < o.count; c++)
        if (json_object_get(d->settings, run->sources[c].text))
            cutdg_formula_new(cutdg_get_text(d->settings, run->sources[c].text), symbols,
                              &o.sources[c], NULL);
    return o;
}

typedef struct {
    double at_end, low, high; /* the last two over the times that count as the end */
    double size;              /* the largest modulus on the way */
} course;

/* The stops are closer than the narrowest pulse that is drawn, so none is stepped over. */
static bool integrate(ode *o, double *q, double end, double share, course *courses) {
    enum {
        STOPS = 400
    };
    gsl_odeiv2_system system = {slope, NULL, (size_t)o->count, o};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rkck, 1e-6, 1e-12, 1e-9);
    for (int c = 0; c < o->count; c++)
        courses[c] = (course){NAN, INFINITY, -INFINITY, fabs(q[c])};
    double t = 0;
    bool solved = true;
    for (int stop = 1; stop <= STOPS * (1 + share) && solved; stop++) {
        solved = gsl_odeiv2_driver_apply(driver, &t, end * stop / STOPS, q) == GSL_SUCCESS;
        for (int c = 0; c < o->count; c++) {
            course *own = &courses[c];
            own->size = fmax(own->size, fabs(q[c]));
            own->at_end = stop == STOPS ? q[c] : own->at_end;
            if (stop >= STOPS * (1 - share))
                own->low = fmin(own->low, q[c]), own->high = fmax(own->high, q[c]);
        }
    }
    gsl_odeiv2_driver_free(driver);
    return solved;
}

/* Default steps are to be right to a hundredth, in the value or, as at an ignition, in the time.
 * Euler's method errs by the square root of what a step may, so it gets a tenth. */
verdict check_ode(trial *t) {
    const double share = cutdg_text_is(t->draw->settings, "stepper", "euler") ? 0.1 : 0.01;
    ode o = ode_of(t->draw, t->run);
    double q[CUTDG_MAX_VARIABLES] = {0};
    for (int c = 0; c < o.count; c++)
        q[c] = t->run->start.at[c][0];
    course courses[CUTDG_MAX_VARIABLES];
    const bool solved = integrate(&o, q, setting(t->draw, "end", NULL), share, courses);
    for (int c = 0; c < o.count; c++)
        cutdg_formula_free(o.sources[c]);
    if (!solved)
        return UNDECIDED;
    for (int c = 0; c < o.count; c++) {
        const double slack = share * courses[c].size + 1e-9;
        for (int i = 0; i < SAMPLES; i++) {
            const double found = t->run->end.at[c][i];
            if (!(found >= courses[c].low - slack && found <= courses[c].high + slack))
                return complain(t, "component %d ends at %.6g, and by GSL at %.6g", c, found,
                                courses[c].at_end);
        }
    }
    return HELD_UP;
}

/* Godunov's scheme, or else HLL's, for the drawn problem, with no cuts but interfaces. */
static outcome *first_order(const draw *d, int cells) {
    static const char *const scheme[] = {
        "limiter", "slope-function", "tvb-m",        "indicator", "cut-limiting",
        "gamma-m", "gamma-a",        "boundary-cut", "cut-side",  "cuts"};
    json_t *settings = json_deep_copy(d->settings);
    for (size_t i = 0; i < COUNT(scheme); i++)
        json_object_del(settings, scheme[i]);
    cutdg_put_owned(settings, "cells", cutdg_format("%d", cells));
    cutdg_put_text(settings, "degree", "0");
    cutdg_put_text(settings, "flux", (d->traits & (TYPED | ISOTHERMAL)) ? "hll" : "godunov");
    cutdg_put_text(settings, "stepper", "ssprk2");
    cutdg_put_text(settings, "treatment", "merging");
    outcome *o = outcome_new(settings, NULL);
    json_decref(settings);
    return o;
}

/* The drawn scheme on more cells. The cuts keep their sizes, and their places roughly. */
static outcome *refined(const draw *d, int by) {
    json_t *settings = json_deep_copy(d->settings);
    cutdg_put_owned(settings, "cells", cutdg_format("%g", by * setting(d, "cells", NULL)));
    char *cuts = cutdg_format("%s", "");
    for (char *text = (char *)cutdg_get_text(settings, "cuts"); *text;) {
        const long cell = strtol(text, &text, 10);
        const int length = (int)strcspn(text, ",");
        char *longer =
            cutdg_format("%s%s%ld%.*s", cuts, *cuts ? "," : "", by * cell + by / 2, length, text);
        free(cuts);
        cuts = longer;
        text += length + (text[length] == ',');
    }
    if (*cuts)
        cutdg_put_text(settings, "cuts", cuts);
    free(cuts);
    outcome *o = outcome_new(settings, NULL);
    json_decref(settings);
    return o;
}

/* How far a run is from P0 on 8 times its cells, and how far P0 on its own cells is. */
static verdict measure(trial *t, const outcome *run, double *own, double *plain) {
    const int cells = (int)cutdg_number_at(run->result, "cells");
    outcome *coarse = first_order(t->draw, cells), *fine = first_order(t->draw, 8 * cells);
    const outcome *broken = !run->finished ? run : !coarse->finished ? coarse : fine;
    verdict found = HELD_UP;
    if (broken->finished) {
        *own = distance(&run->end, &fine->end);
        *plain = distance(&coarse->end, &fine->end);
    } else {
        found =
            complain(t, "a run to compare fails: %s\n  %s", broken->why.message, broken->command);
    }
    outcome_free(coarse);
    outcome_free(fine);
    return found;
}

/* Such a problem has many solutions, and the run has said so. */
static bool lacks_data(const outcome *o) {
    const json_t *warnings = json_object_get(o->result, "warnings");
    bool lacks = false;
    for (size_t i = 0; i < json_array_size(warnings); i++)
        lacks |= strstr(json_string_value(json_array_get(warnings, i)), "too few data") != NULL;
    return lacks;
}

/* A scheme passes at once if it is about as near as Godunov's on the same mesh. One that is not may
 * only be more diffusive, and must then converge: at the order 1/2 of a smeared contact, 8 times
 * the cells leave 0.35 of the distance, whereas a wrong solution keeps all of it. */
verdict check_finer(trial *t) {
    const double floor = 1e-3 * size_of(t->run);
    double own = 0, plain = 0, later = 0;
    if (measure(t, t->run, &own, &plain) == FAILED)
        return FAILED;
    if (own <= 1.5 * plain + floor)
        return HELD_UP;
    if (lacks_data(t->run))
        return UNDECIDED;
    outcome *finer = refined(t->draw, 8);
    verdict found = finer->finished ? measure(t, finer, &later, &plain)
                                    : complain(t, "a finer run fails: %s\n  %s", finer->why.message,
                                               finer->command);
    if (found != FAILED && later > 1.5 * plain + floor && later > 0.7 * own)
        found = complain(
            t,
            "it is %.3g from P0 on finer meshes, and %.3g on 8 times the cells, where P0 is %.3g",
            own, later, plain);
    outcome_free(finer);
    return found;
}
