#include "wave.h"
#include <math.h>
#include <stdbool.h>

enum {
    SURVEY_SAMPLES = 4096,
    LOCAL_SAMPLES = 64,
    MOST_TURNS = CUTDG_MAX_OUTLINE - 2
};

typedef double curve(const cutdg_wave *wave, double u);

double cutdg_wave_speed(const cutdg_wave *wave, double u) {
    if (wave->law->wave_speed)
        return wave->law->wave_speed(u, &wave->data);
    const double step = 6e-6 * fmax(fabs(u), 1e-2);
    const double below = cutdg_wave_flux(wave, u - step), above = cutdg_wave_flux(wave, u + step);
    if (isfinite(below) && isfinite(above))
        return (above - below) / ((u + step) - (u - step));
    /* At the edge of where f is defined, as for u^1.5 at 0. */
    const double here = cutdg_wave_flux(wave, u);
    return (isfinite(above) ? above - here : here - below) / step;
}

/* Golden-section search for the peak of sign * g. GSL's minimisers stop at a relative width of
 * 1e-8, which loses half the digits of the value where the peak is a kink. */
static double refine_turn(const cutdg_wave *wave, curve *g, double sign, double a, double b) {
    for (int i = 0; i < 72; i++) {
        const double inset = 0.3819660112501051 * (b - a);
        if (sign * g(wave, a + inset) > sign * g(wave, b - inset))
            b -= inset;
        else
            a += inset;
    }
    return (a + b) / 2;
}

/* Finds the turns of g in [a, b] by sampling, ignoring wiggles below `noise` times its value.
 * Returns false if there are too many to hold. */
static bool find_turns(const cutdg_wave *wave, curve *g, double noise, double a, double b,
                       int samples, cutdg_turns *turns) {
    const double step = (b - a) / samples;
    double direction = 0, from = a, previous = g(wave, a - step);
    turns->count = 0;
    for (int i = 0; i <= samples + 1; i++) {
        const double u = a + i * step, value = g(wave, u), change = value - previous;
        previous = value;
        if (!(fabs(change) > noise * fabs(value)))
            continue;
        if (change * direction < 0) {
            if (turns->count == MOST_TURNS)
                return false;
            turns->at[turns->count++] = refine_turn(wave, g, direction, from, u);
        }
        direction = copysign(1, change);
        from = u - step;
    }
    return true;
}

static bool find_flux_turns(const cutdg_wave *wave, double a, double b, int samples,
                            cutdg_turns *turns) {
    if (!wave->law->flux_turns)
        return find_turns(wave, cutdg_wave_flux, 1e-15, a, b, samples, turns);
    *turns = *wave->law->flux_turns;
    return true;
}

static bool find_speed_turns(const cutdg_wave *wave, double a, double b, int samples,
                             cutdg_turns *turns) {
    if (!wave->law->speed_turns)
        return find_turns(wave, cutdg_wave_speed, 1e-8, a, b, samples, turns);
    *turns = *wave->law->speed_turns;
    return true;
}

static bool is_surveyed(const cutdg_wave *wave, double lower, double upper) {
    return !(lower < wave->surveyed[0] || upper > wave->surveyed[1]);
}

static double max_speed(const cutdg_wave *wave, const cutdg_turns *turns, double lower,
                        double upper) {
    const double ends[2] = {fabs(cutdg_wave_speed(wave, lower)),
                            fabs(cutdg_wave_speed(wave, upper))};
    double most = ends[0] > ends[1] || isnan(ends[0]) ? ends[0] : ends[1];
    for (int i = 0; i < turns->count; i++) {
        if (turns->at[i] > lower && turns->at[i] < upper) {
            const double speed = fabs(cutdg_wave_speed(wave, turns->at[i]));
            most = speed > most ? speed : most;
        }
    }
    return most;
}

double cutdg_wave_max_speed(const cutdg_wave *wave, double a, double b) {
    const double lower = a < b ? a : b, upper = a < b ? b : a;
    if (is_surveyed(wave, lower, upper))
        return max_speed(wave, &wave->speed_turns, lower, upper);
    cutdg_turns turns;
    find_speed_turns(wave, lower, upper, LOCAL_SAMPLES, &turns);
    return max_speed(wave, &turns, lower, upper);
}

int cutdg_wave_outline(const cutdg_wave *wave, double a, double b, double *values) {
    const double lower = a < b ? a : b, upper = a < b ? b : a;
    const cutdg_turns *turns = &wave->flux_turns;
    cutdg_turns local;
    if (!is_surveyed(wave, lower, upper)) {
        find_flux_turns(wave, lower, upper, LOCAL_SAMPLES, &local);
        turns = &local;
    }
    int count = 0;
    values[count++] = cutdg_wave_flux(wave, lower);
    for (int i = 0; i < turns->count; i++)
        if (turns->at[i] > lower && turns->at[i] < upper)
            values[count++] = cutdg_wave_flux(wave, turns->at[i]);
    values[count++] = cutdg_wave_flux(wave, upper);
    return count;
}

double cutdg_law_max_speed(const cutdg_law *law, const cutdg_law_data *data, double lower,
                           double upper) {
    const cutdg_wave wave = {.law = law, .data = *data};
    cutdg_turns turns;
    const bool complete = find_speed_turns(&wave, lower, upper, SURVEY_SAMPLES / 4, &turns);
    double most = max_speed(&wave, &turns, lower, upper);
    for (int i = 0; i <= SURVEY_SAMPLES / 4 && !law->speed_turns; i++) {
        const double u = lower + (upper - lower) * i / (SURVEY_SAMPLES / 4.0);
        if (!isfinite(cutdg_wave_flux(&wave, u)))
            return NAN;
        if (!complete)
            most = fmax(most, fabs(cutdg_wave_speed(&wave, u)));
    }
    return most;
}

void cutdg_wave_init(cutdg_wave *wave, const cutdg_law *law, cutdg_law_data data, double lower,
                     double upper) {
    /* Unlimited solutions overshoot, so the survey reaches well beyond the data. */
    const double margin = upper > lower ? 2 * (upper - lower) : 1;
    const double a = lower - margin, b = upper + margin;
    *wave = (cutdg_wave){.law = law,
                         .data = data,
                         .max_speed = cutdg_law_max_speed(law, &data, lower, upper),
                         .surveyed = {a, b}};
    const bool complete = find_flux_turns(wave, a, b, SURVEY_SAMPLES, &wave->flux_turns) &&
                          find_speed_turns(wave, a, b, SURVEY_SAMPLES, &wave->speed_turns);
    if (!complete) {
        wave->surveyed[0] = INFINITY;
        wave->surveyed[1] = -INFINITY;
    } else if (law->flux_turns && law->speed_turns) {
        wave->surveyed[0] = -INFINITY;
        wave->surveyed[1] = INFINITY;
    }
}
