#include "commands/judge/jump_detection.h"
#include "core/numerics/search.h"
#include "measures/run/means.h"
#include <math.h>

enum {
    SAMPLES = 4096,
    SPEED_SAMPLES = 256,
    ZOOM = 16,
    HALVINGS = 30
};

/* Keeps the samples off the round numbers at which data jump. */
static const double PHASE = 0.381966;
/* As shares of a variable's spread: the least jump, and the noise of a computed solution. */
static const double LEAST_JUMP = 0.005, NOISE = 1e-8;

typedef struct {
    const cutdg_data *data;
    cutdg_function function;
    double t, step, spread, lowest;
    double values[SAMPLES];
} view;

static double inside(const cutdg_data *data, double x) {
    const double a = data->domain[0], b = data->domain[1];
    return data->open ? fmin(fmax(x, a), b) : x < a ? x + (b - a) : x >= b ? x - (b - a) : x;
}

static double place_of(const view *seen, double index) {
    return inside(seen->data, seen->data->domain[0] + (index + PHASE) * seen->step);
}

static double value_at(const view *seen, double index) {
    return seen->function.call(place_of(seen, index), seen->t, seen->function.user);
}

static void sample(view *seen) {
    cutdg_range range = CUTDG_EMPTY_RANGE;
    for (int i = 0; i < SAMPLES; i++) {
        seen->values[i] = value_at(seen, i);
        cutdg_range_include(&range, seen->values[i]);
    }
    const double spread = range.upper - range.lower;
    seen->lowest = range.lower;
    seen->spread = spread > NOISE * fmax(-range.lower, range.upper) ? spread : 0;
}

/* From sample i to the next; 0 across an open end. */
static double rise(const view *seen, int i) {
    if (seen->data->open && (i < 0 || i >= SAMPLES - 1))
        return 0;
    return seen->values[(i + 1 + SAMPLES) % SAMPLES] - seen->values[(i + SAMPLES) % SAMPLES];
}

/* At ZOOM times the resolution, the largest second difference falls by ZOOM^2 if the function is
 * smooth, and by 2 ZOOM at most if it is not. */
static bool is_smooth(const view *seen) {
    const int margin = seen->data->open;
    int worst = 0;
    double coarse = 0, fine = 0;
    for (int i = margin; i < SAMPLES - margin; i++)
        if (fabs(rise(seen, i) - rise(seen, i - 1)) > coarse) {
            coarse = fabs(rise(seen, i) - rise(seen, i - 1));
            worst = i;
        }
    for (int k = 1 - ZOOM; k < ZOOM && coarse > 0; k++) {
        const double at = worst + (double)k / ZOOM, apart = 1.0 / ZOOM;
        fine = fmax(fine, fabs(value_at(seen, at - apart) - 2 * value_at(seen, at) +
                               value_at(seen, at + apart)));
    }
    return fine <= coarse / (4 * ZOOM) + NOISE * seen->spread;
}

static double value_along(double index, void *seen) {
    return value_at(seen, index);
}

static cutdg_jump narrow_down(const view *seen, int i) {
    cutdg_bracket b = {{i, i + 1}, {value_at(seen, i), value_at(seen, i + 1)}};
    cutdg_bracket_jump(value_along, (void *)seen, &b, ldexp(1, -HALVINGS), 0);
    /* The function may have a value of its own on the jump. */
    const double clear = ldexp(1, 10 - HALVINGS);
    return (cutdg_jump){place_of(seen, b.x[0]), value_at(seen, b.x[0] - clear),
                        value_at(seen, b.x[1] + clear)};
}

static void find_jumps(const view *seen, cutdg_jump_detection *detected) {
    const double least = LEAST_JUMP * seen->spread;
    for (int i = 0; i < SAMPLES && detected->jump_count < CUTDG_MAX_JUMPS; i++) {
        const double usual = (rise(seen, i - 1) + rise(seen, i + 1)) / 2;
        if (!(fabs(rise(seen, i)) > least && fabs(rise(seen, i) - usual) > least))
            continue;
        const cutdg_jump jump = narrow_down(seen, i);
        if (fabs(jump.after - jump.before) > least)
            detected->jumps[detected->jump_count++] = jump;
    }
}

void cutdg_speeds_at(const cutdg_data *data, const cutdg_function *variables, double x, double t,
                     double *speeds) {
    double conserved[CUTDG_MAX_VARIABLES];
    cutdg_cell_means(data, variables, x, x, t, conserved);
    cutdg_law_speeds(data->law, &data->law_data, x, t, conserved, speeds);
}

double cutdg_way_between(const cutdg_data *data, double from, double to) {
    return data->open ? to - from : remainder(to - from, data->domain[1] - data->domain[0]);
}

cutdg_jump_detection cutdg_jump_detection_take(const cutdg_data *data,
                                               const cutdg_function *variables, double t) {
    const int components = cutdg_law_components(data->law);
    const double length = data->domain[1] - data->domain[0];
    cutdg_jump_detection detected = {.smooth = true, .speeds = CUTDG_EMPTY_RANGE};
    for (int v = 0; v < components; v++) {
        if (!variables[v].call)
            continue;
        view seen = {.data = data, .function = variables[v], .t = t, .step = length / SAMPLES};
        sample(&seen);
        detected.spreads[v] = seen.spread;
        detected.vacuum |=
            v == 0 && cutdg_law_has_amount(data->law) && seen.lowest < seen.spread / 1000;
        detected.smooth &= !(seen.spread > 0) || is_smooth(&seen);
        if (v == 0 && seen.spread > 0)
            find_jumps(&seen, &detected);
    }
    for (int i = 0; i < SPEED_SAMPLES; i++) {
        double speeds[CUTDG_MAX_VARIABLES];
        cutdg_speeds_at(data, variables, data->domain[0] + (i + PHASE) * length / SPEED_SAMPLES, t,
                        speeds);
        for (int c = 0; c < components; c++)
            if (isfinite(speeds[c]))
                cutdg_range_include(&detected.speeds, speeds[c]);
    }
    return detected;
}
