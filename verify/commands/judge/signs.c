#include "commands/judge/signs.h"
#include "core/support/text.h"
#include "measures/run/measure.h"
#include <math.h>

/* As shares of the solution's spread: the weakest jump to be followed, and to count in a fan. */
static const double WEAKEST_SHOCK = 0.05, WEAKEST_IN_FAN = 0.05;
/* The cells between two waves that let a mesh tell them apart. */
static const double CLEARANCE = 8;

static const double *places(const cutdg_sheet *sheet) {
    return sheet->answer->grid.x;
}

static size_t face_count(const cutdg_sheet *sheet) {
    return sheet->count - sheet->truth->data->open;
}

static size_t after(const cutdg_sheet *sheet, size_t i) {
    return i + 1 < sheet->count ? i + 1 : sheet->truth->data->open ? i : 0;
}

static size_t before(const cutdg_sheet *sheet, size_t i) {
    return i ? i - 1 : sheet->truth->data->open ? 0 : sheet->count - 1;
}

static double spacing(const cutdg_sheet *sheet, size_t i) {
    return fabs(
        cutdg_way_between(sheet->truth->data, places(sheet)[i], places(sheet)[after(sheet, i)]));
}

/* To the nearest exact jump other than `own`. */
static double room_at(const cutdg_truth *truth, double x, const cutdg_jump *own) {
    double room = INFINITY;
    for (const cutdg_jump *jump = truth->end.jumps; jump < truth->end.jumps + truth->end.jump_count;
         jump++)
        if (jump != own)
            room = fmin(room, fabs(cutdg_way_between(truth->data, x, jump->x)));
    return room;
}

typedef struct {
    double offset, width;
} crossing;

/* Where the answer passes the middle of a jump in its direction, nearest to the jump itself. The
 * width is that of a straight ramp as steep as the answer is there. */
static crossing find_crossing(const cutdg_sheet *sheet, const cutdg_jump *jump) {
    const double middle = (jump->before + jump->after) / 2, height = jump->after - jump->before;
    crossing nearest = {INFINITY, 0};
    for (size_t i = 0; i < face_count(sheet); i++) {
        const double from = (sheet->u[i] - middle) / height;
        const double to = (sheet->u[after(sheet, i)] - middle) / height;
        if (!(from <= 0 && to > 0))
            continue;
        const double width = spacing(sheet, i) / (to - from);
        const double offset =
            cutdg_way_between(sheet->truth->data, jump->x, places(sheet)[i] - from * width);
        if (fabs(offset) < fabs(nearest.offset))
            nearest = (crossing){offset, width};
    }
    return nearest;
}

static void add_shock(const cutdg_sheet *sheet, json_t *signs) {
    const cutdg_truth *truth = sheet->truth;
    const double *domain = truth->data->domain, clear = CLEARANCE * sheet->widest;
    double worst = -1;
    for (const cutdg_jump *jump = truth->end.jumps; jump < truth->end.jumps + truth->end.jump_count;
         jump++) {
        if (fabs(jump->after - jump->before) < WEAKEST_SHOCK * truth->end.spreads[0] ||
            room_at(truth, jump->x, jump) < clear ||
            (truth->data->open && fmin(jump->x - domain[0], domain[1] - jump->x) < clear))
            continue;
        const crossing found = find_crossing(sheet, jump);
        const double allowed = 2 * sheet->widest + 1.5 * found.width;
        /* A crossing that belongs to another jump says that this one is smeared out or gone. */
        if (!isfinite(found.offset) || !(fabs(found.offset) / allowed > worst) ||
            room_at(truth, jump->x + found.offset, jump) < allowed)
            continue;
        worst = fabs(found.offset) / allowed;
        json_object_set_new(signs, "shock",
                            json_pack("{sf sf sf sf}", "exact", jump->x, "found",
                                      jump->x + found.offset, "distance", fabs(found.offset),
                                      "allowed", allowed));
    }
}

/* The speed of the family whose waves spread here at least a quarter as fast as in a centred fan;
 * NaN if there is none. */
static double speed_of_fan(const cutdg_sheet *sheet, size_t i) {
    const cutdg_data *data = sheet->truth->data;
    double left[CUTDG_MAX_VARIABLES], right[CUTDG_MAX_VARIABLES];
    cutdg_speeds_at(data, data->exacts, places(sheet)[i], data->end, left);
    cutdg_speeds_at(data, data->exacts, places(sheet)[after(sheet, i)], data->end, right);
    for (int c = 0; c < cutdg_law_components(data->law); c++)
        if ((right[c] - left[c]) * data->end > spacing(sheet, i) / 4)
            return (left[c] + right[c]) / 2;
    return NAN;
}

/* A sound scheme of first order has a step of a few cells' rise at a sonic point, and a wiggle
 * comes back down. Neither counts. */
static void add_fan(const cutdg_sheet *sheet, json_t *signs) {
    const cutdg_truth *truth = sheet->truth;
    const double *u = sheet->u;
    double largest = -INFINITY, step = 0, place = NAN, speed = NAN;
    for (size_t i = 0; i < face_count(sheet) && !truth->data->law->linear; i++) {
        const size_t next = after(sheet, i);
        const double exact = sheet->exact[next] - sheet->exact[i], sign = copysign(1, exact);
        const double wide = sign * (u[after(sheet, next)] - u[before(sheet, i)]);
        const double rise = fmin(sign * (u[next] - u[i]), wide), excess = rise - 4 * fabs(exact);
        const double x = sheet->answer->grid.right[i];
        if (exact != 0 && excess > largest && room_at(truth, x, NULL) > CLEARANCE * sheet->widest &&
            !isnan(speed_of_fan(sheet, i))) {
            speed = speed_of_fan(sheet, i);
            largest = excess;
            step = rise;
            place = x;
        }
    }
    if (isfinite(largest))
        json_object_set_new(signs, "fan",
                            json_pack("{sf sf sf sf}", "x", place, "speed", speed, "jump", step,
                                      "allowed",
                                      step - largest + WEAKEST_IN_FAN * truth->end.spreads[0]));
}

/* The least-squares fit of the error by a multiple of one shape. */
typedef struct {
    double error_error, error_shape, shape_shape;
} fit;

static void add_to_fit(fit *sums, double width, double error, double shape) {
    sums->error_error += width * error * error;
    sums->error_shape += width * error * shape;
    sums->shape_shape += width * shape * shape;
}

static void put_fit(json_t *signs, const char *key, fit sums, double unit) {
    const double factor = sums.error_shape / sums.shape_shape;
    const double share = factor * sums.error_shape / sums.error_error;
    if (isfinite(share) && isfinite(factor / unit))
        json_object_set_new(signs, key,
                            json_pack("{sf sf}", "size", factor / unit, "share", share));
}

/* A shift to the right by s leaves the error -s u', and a diffusion d over the run leaves d u''. */
static void add_fits(const cutdg_sheet *sheet, json_t *signs) {
    const cutdg_data *data = sheet->truth->data;
    const double h = (data->domain[1] - data->domain[0]) / (double)sheet->answer->grid.cells;
    const double *exact = sheet->exact;
    fit shift = {0}, diffusion = {0};
    for (size_t i = data->open; i < face_count(sheet); i++) {
        const size_t left = before(sheet, i);
        const double back = (exact[i] - exact[left]) / spacing(sheet, left);
        const double ahead = (exact[after(sheet, i)] - exact[i]) / spacing(sheet, i);
        const double width = cutdg_sheet_width(sheet, i), error = sheet->u[i] - exact[i];
        add_to_fit(&shift, width, error, -(back + ahead) / 2);
        add_to_fit(&diffusion, width, error,
                   2 * (ahead - back) / (spacing(sheet, left) + spacing(sheet, i)));
    }
    put_fit(signs, "shift", shift, h);
    put_fit(signs, "diffusion", diffusion, 1);
}

static void add_zones(const cutdg_sheet *sheet, json_t *signs) {
    const double *domain = sheet->truth->data->domain;
    double zones[CUTDG_ZONES] = {0}, largest = -1, place = NAN;
    for (size_t i = 0; i < sheet->count; i++) {
        const double x = places(sheet)[i], miss = fabs(sheet->u[i] - sheet->exact[i]);
        const double zone = CUTDG_ZONES * (x - domain[0]) / (domain[1] - domain[0]);
        zones[(int)fmin(fmax(zone, 0), CUTDG_ZONES - 1)] += cutdg_sheet_width(sheet, i) * miss;
        place = miss > largest ? x : place;
        largest = fmax(largest, miss);
    }
    for (int zone = 0; zone < CUTDG_ZONES; zone++)
        cutdg_result_append(signs, "zones", zones[zone]);
    cutdg_result_number(signs, "peak", place);
}

void cutdg_signs_add(const cutdg_sheet *sheet, json_t *signs) {
    add_shock(sheet, signs);
    add_fan(sheet, signs);
    if (sheet->truth->end.smooth)
        add_fits(sheet, signs);
    add_zones(sheet, signs);
}
