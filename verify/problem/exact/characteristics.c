#include "problem/exact/characteristics.h"

#include "core/support/text.h"
#include <math.h>
#include <stdlib.h>

enum {
    FAN_LINES = 16,
    HALVINGS = 36
};

/* A characteristic from an end never points outwards, not even by round-off. */
static double speed_from(const cutdg_characteristics *family, cutdg_origin origin, double u) {
    const double speed = cutdg_exact_flux_speed(&family->data->flux, u);
    const bool outwards = origin == CUTDG_LEFT_END    ? speed < 0
                          : origin == CUTDG_RIGHT_END ? speed > 0
                                                      : false;
    return outwards ? 0 : speed;
}

cutdg_characteristic cutdg_characteristic_between(const cutdg_characteristics *family, size_t i,
                                                  double s) {
    const cutdg_characteristic *from = &family->lines[i - 1];
    cutdg_characteristic line = family->lines[i];
    line.x = from->x + s * (line.x - from->x);
    line.t = from->t + s * (line.t - from->t);
    if (line.piece)
        line.u = cutdg_piece_value(line.piece, line.origin == CUTDG_INITIAL_LINE ? line.x : line.t);
    else
        line.u = from->u + s * (line.u - from->u);
    line.speed = speed_from(family, line.origin, line.u);
    return line;
}

double cutdg_characteristic_potential(const cutdg_characteristics *family,
                                      const cutdg_characteristic *line) {
    if (line->origin == CUTDG_INITIAL_LINE)
        return cutdg_piece_integral(cutdg_piecewise_find(&family->data->initial, line->x), line->x);
    const cutdg_piece *flux = cutdg_piecewise_find(&family->entering_flux[line->origin], line->t);
    return (line->origin == CUTDG_RIGHT_END ? family->mass : 0) -
           cutdg_piece_integral(flux, line->t);
}

static void push(cutdg_characteristics *family, cutdg_characteristic line) {
    line.speed = speed_from(family, line.origin, line.u);
    CUTDG_APPEND(family->lines, family->count, family->capacity, line);
}

/* Adds the next line of a piece or a fan. Where the states on the way pass a kink of the flux, the
 * speed jumps, and lines close in on that from both sides. */
static void continue_to(cutdg_characteristics *family, cutdg_characteristic line, int halvings) {
    push(family, line);
    const cutdg_characteristic *to = &family->lines[family->count - 1];
    const double change = fabs(to->speed - to[-1].speed);
    if (halvings == 0 || change < 1e9 * family->data->flux.slight_speed)
        return;
    const cutdg_characteristic middle =
        cutdg_characteristic_between(family, family->count - 1, 0.5);
    if (fabs(2 * middle.speed - to->speed - to[-1].speed) <= 0.75 * change)
        return;
    family->count--;
    continue_to(family, middle, halvings - 1);
    continue_to(family, line, halvings - 1);
}

/* Adds `line`, and a fan before it if the state jumps. A fan in a corner belongs to the initial
 * line, since it may point outwards. */
static void bridge_to(cutdg_characteristics *family, cutdg_characteristic line) {
    if (family->count == 0) {
        push(family, line);
        return;
    }
    const cutdg_exact_flux *flux = &family->data->flux;
    const cutdg_characteristic last = family->lines[family->count - 1];
    const double jump = line.u - last.u, target = line.u;
    if (fabs(jump) <= 1e-14 * fmax(-flux->lower, flux->upper) && last.origin == line.origin &&
        last.x == line.x && last.t == line.t)
        return;
    if (last.origin != line.origin)
        line.origin = CUTDG_INITIAL_LINE;
    for (int i = FAN_LINES - 1; i >= 0; i--) {
        line.u = target - jump * i / FAN_LINES;
        continue_to(family, line, HALVINGS);
    }
}

/* Lines lie close enough that the family folds over at most once between two. Where an inflow
 * sets in from rest, it folds at once and ever closer to the start, and so lines crowd there. */
static void add_piece(cutdg_characteristics *family, cutdg_origin origin,
                      const cutdg_piece *piece) {
    const cutdg_exact_flux *flux = &family->data->flux;
    const bool initial = origin == CUTDG_INITIAL_LINE;
    const bool sets_in = !initial && piece->degree > 0 &&
                         fabs(cutdg_piece_value(piece, piece->from) - family->sonic) <
                             1e-6 * (flux->upper - flux->lower);
    const int intervals = piece->degree ? 8 + 2 * piece->degree : 1;
    const int crowded = sets_in ? HALVINGS : 0, last = intervals + crowded;
    for (int i = 0; i <= last; i++) {
        const int step = (origin == CUTDG_LEFT_END ? last - i : i) - crowded;
        const double place = step > 0 ? step : step > -crowded ? ldexp(1, step - 1) : 0;
        const double at = step == intervals
                              ? piece->to
                              : piece->from + (piece->to - piece->from) * place / intervals;
        const cutdg_characteristic line = {.x = initial ? at : family->data->problem.domain[origin],
                                           .t = initial ? 0 : at,
                                           .u = cutdg_piece_value(piece, at),
                                           .origin = origin,
                                           .piece = i ? piece : NULL};
        if (i == 0)
            bridge_to(family, line);
        else
            continue_to(family, line, HALVINGS);
    }
}

static void add_data(cutdg_characteristics *family, cutdg_origin origin,
                     const cutdg_piecewise *data) {
    for (size_t i = 0; i < data->count; i++)
        add_piece(family, origin,
                  &data->pieces[origin == CUTDG_LEFT_END ? data->count - 1 - i : i]);
}

typedef struct {
    const cutdg_entropy_data *data;
    cutdg_origin end;
    double inwards, sonic;
} open_end;

/* An outer state whose waves run outwards acts as the sonic state (Bardos, le Roux, Nedelec). */
static double entering_state(double t, const void *user) {
    const open_end *e = user;
    const double u = cutdg_piece_value(cutdg_piecewise_find(&e->data->outer[e->end], t), t);
    return e->inwards * cutdg_exact_flux_speed(&e->data->flux, u) < 0 ? e->sonic : u;
}

static double entering_flux(double t, const void *user) {
    const open_end *e = user;
    return cutdg_exact_flux_value(&e->data->flux, entering_state(t, e));
}

static cutdg_status add_end(cutdg_characteristics *family, cutdg_origin end, cutdg_error *error) {
    const cutdg_exact_flux *flux = &family->data->flux;
    const double slower = flux->curvature > 0 ? flux->lower : flux->upper;
    const double faster = flux->curvature > 0 ? flux->upper : flux->lower;
    const double slowest = cutdg_exact_flux_speed(flux, slower);
    const double fastest = cutdg_exact_flux_speed(flux, faster);
    if (end == CUTDG_LEFT_END ? fastest < 0 : slowest > 0)
        return CUTDG_OK;
    family->sonic = fastest <= 0 ? faster : cutdg_exact_flux_state(flux, 0, slower, faster);
    const open_end e = {family->data, end, end == CUTDG_LEFT_END ? 1 : -1, family->sonic};
    cutdg_piecewise_source source = {
        .name = "the inflow", .user = &e, .to = e.data->problem.end, .panels = 32};
    const cutdg_piecewise *outer = &e.data->outer[end];
    for (size_t i = 1; i < outer->count; i++)
        cutdg_features_add(&source.features, outer->pieces[i].from);
    source.call = entering_state;
    cutdg_status status = cutdg_piecewise_fit(&source, &family->entering[end], error);
    source.call = entering_flux;
    if (status == CUTDG_OK)
        status = cutdg_piecewise_fit(&source, &family->entering_flux[end], error);
    cutdg_features_free(&source.features);
    CUTDG_TRY(status);
    add_data(family, end, &family->entering[end]);
    return CUTDG_OK;
}

cutdg_status cutdg_characteristics_init(cutdg_characteristics *family,
                                        const cutdg_entropy_data *data, cutdg_error *error) {
    const cutdg_piece *last = &data->initial.pieces[data->initial.count - 1];
    *family = (cutdg_characteristics){.data = data, .mass = cutdg_piece_integral(last, last->to)};
    if (data->problem.open)
        CUTDG_TRY(add_end(family, CUTDG_LEFT_END, error));
    add_data(family, CUTDG_INITIAL_LINE, &data->initial);
    if (data->problem.open)
        return add_end(family, CUTDG_RIGHT_END, error);
    cutdg_characteristic next_period = family->lines[0];
    next_period.x += data->problem.domain[1] - data->problem.domain[0];
    bridge_to(family, next_period);
    push(family, next_period); /* however slight the jump, since a gap would widen with time */
    return CUTDG_OK;
}

void cutdg_characteristics_free(cutdg_characteristics *family) {
    for (int end = 0; end < 2; end++) {
        cutdg_piecewise_free(&family->entering[end]);
        cutdg_piecewise_free(&family->entering_flux[end]);
    }
    free(family->lines);
}
