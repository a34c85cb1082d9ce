/* A crossing between open ends. */
#include "core/support/text.h"
#include "measures/small_cells/crossing.h"
#include <stdlib.h>

enum {
    MARGIN = 4 /* uncut cells between an end and the nearest cut */
};

typedef struct {
    const cutdg_waves *waves;
    double period;
} signal;

static double signal_at(double x, double t, void *user) {
    (void)x;
    const signal *s = user;
    const double complex first = cexp(2 * M_PI * I * fmod(t, s->period) / s->period);
    double complex power = 1;
    double sum = 0;
    for (int i = 0, number = 0; i < s->waves->count; i++) {
        for (; number < s->waves->numbers[i]; number++)
            power *= first;
        sum += cimag(power);
    }
    return sum / s->waves->count;
}

/* The element that lies `index` elements from the inflow. */
static size_t along(const cutdg_track *track, size_t index) {
    return track->direction > 0 ? index : track->elements - 1 - index;
}

static size_t whole_cells_from(const cutdg_track *track, bool inflow) {
    size_t count = 0;
    while (
        count < track->elements &&
        cutdg_mesh_element(track->mesh, along(track, inflow ? count : track->elements - 1 - count))
                .size == 1)
        count++;
    return count;
}

/* amplitudes[index along the track][wave], of the means. The period is one crossing of the domain,
 * and a whole number of steps. The front is smeared most at degree 0, where it is over to round-off
 * after the mean and twelve deviations of a sum of exponential times. */
static cutdg_status listen(const cutdg_track *track, const signal *s, double cfl,
                           double complex (*amplitudes)[CUTDG_MOST_WAVES], cutdg_error *error) {
    const size_t steps = cutdg_step_count(s->period, cfl);
    const double dt = s->period / (double)steps;
    const size_t first = cutdg_step_count(s->period + 12 * sqrt(s->period) + 16, dt);
    for (size_t step = first; step < first + steps; step++) {
        CUTDG_TRY(cutdg_track_advance(track, (double)step * dt, dt, error));
        for (int w = 0; w < s->waves->count; w++) {
            const double turns = (double)(step * s->waves->numbers[w] % steps) / (double)steps;
            const double complex weight =
                cexp(2 * M_PI * I * turns) * 2 * s->waves->count / (double)steps;
            for (size_t i = 0; i < track->elements; i++)
                amplitudes[i][w] += weight * track->u[along(track, i) * track->modes];
        }
    }
    return CUTDG_OK;
}

static cutdg_status compare(const cutdg_tracks *tracks, const signal *s, double cfl,
                            double complex (*cut)[CUTDG_MOST_WAVES], cutdg_crossing *crossings,
                            cutdg_error *error) {
    double complex(*uncut)[CUTDG_MOST_WAVES] = cut + tracks->cut.elements;
    const size_t before = whole_cells_from(&tracks->cut, true), last = tracks->uncut.elements - 1;
    if (before < MARGIN || whole_cells_from(&tracks->cut, false) < MARGIN || last < MARGIN)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this measure needs %d uncut cells at either end of the domain, and one "
                          "more; cut in the middle",
                          MARGIN);
    CUTDG_TRY(listen(&tracks->cut, s, cfl, cut, error));
    CUTDG_TRY(listen(&tracks->uncut, s, cfl, uncut, error));
    for (int w = 0; w < s->waves->count; w++) {
        const double complex exact = cexp(2 * M_PI * I * s->waves->numbers[w] / s->period);
        crossings[w] =
            (cutdg_crossing){.by_cuts = clog(cut[tracks->cut.elements - 1][w] / uncut[last][w]),
                             .by_cell = clog(uncut[last][w] / (uncut[last - 1][w] * exact)),
                             .reflected = cabs(cut[0][w] - uncut[0][w])};
        for (size_t i = 0; i < before; i++)
            crossings[w].upstream = fmax(crossings[w].upstream, cabs(cut[i][w] - uncut[i][w]));
    }
    return CUTDG_OK;
}

cutdg_status cutdg_cross_once(const cutdg_problem *problem, const cutdg_waves *waves,
                              cutdg_crossing *crossings, cutdg_error *error) {
    signal s = {waves, (double)problem->spec->mesh.cells};
    const cutdg_function inflow = {signal_at, &s};
    CUTDG_AUTO(cutdg_tracks) tracks = {0};
    CUTDG_TRY(cutdg_tracks_new(problem, (cutdg_track_options){.inflow = &inflow}, &tracks, error));
    CUTDG_AUTOFREE double complex(*amplitudes)[CUTDG_MOST_WAVES] =
        cutdg_must(calloc(tracks.cut.elements + tracks.uncut.elements + 1, sizeof *amplitudes));
    return compare(&tracks, &s, problem->cfl, amplitudes, crossings, error);
}
