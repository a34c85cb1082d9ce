#include "measures/limiters/exercise.h"
#include "core/support/text.h"
#include <string.h>

/* All on [-1, 1], where the cuts fill [-1/4, 1/4]. X stands for x, or for -x when mirrored. */

const cutdg_exercise cutdg_monotone = {"monotone", .open = true, .exact = "atan(2*(X-t))",
                                       .end = "0.1", .levels = "24,48,96"};

/* The crest crosses the cuts while the trough stays among whole cells. */
const cutdg_exercise cutdg_sine = {"sine", .exact = "0.5*cos(pi*(X-t+0.2))", .end = "0.3",
                                   .levels = "24,48,96"};

/* The front enters the cuts and leaves them again. */
const cutdg_exercise cutdg_square = {"square wave", .exact = "(X-t>-0.9)*(X-t<-0.3)", .end = "0.7",
                                     .jump = {0, 1}, .jumps = 2};

/* Its middle plateau is at neither bound of the data, so a limiter that knows those gains nothing.
 */
const cutdg_exercise cutdg_stairs = {"stairs", .exact = "0.5*(X-t>-0.95)*((X-t<-0.65)+(X-t<-0.15))",
                                     .end = "0.4"};

/* On 40 cells each jump is at a cell's centre, where a cubic overshoots between harmless ends. */
const cutdg_exercise cutdg_projected = {"jumps in cells, at t = 0",
                                        .exact = "(X-t>-0.475)*(X-t<0.125)", .end = "0"};

/* At this end the shock stands a third of the way into a cell on every level. */
const cutdg_exercise cutdg_shock = {
    "shock",       .burgers = true,      .open = true,      .exact = "1-1.5*(X>t/4)",
    .end = "8/15", .levels = "20,40,80", .jump = {-0.5, 1}, .jumps = 1};

const cutdg_exercise cutdg_fan = {"fan",        .burgers = true,
                                  .open = true, .exact = "max(-1,min(1,X/max(t,1e-300)))",
                                  .end = "0.5", .levels = "20,40,80"};

const cutdg_layout cutdg_layouts[CUTDG_LAYOUTS] = {
    [CUTDG_UNCUT] = {.name = "uncut"},
    [CUTDG_PAPER_CUTS] = {.name = "left pieces of 1e-4", .cut = 1e-4},
    [CUTDG_TINY_CUTS] = {.name = "right pieces of 1e-12", .cut = -1e-12},
    [CUTDG_LARGE_CUTS] = {.name = "right pieces of 0.3, leftward", .cut = -0.3, .mirrored = true},
    [CUTDG_HALVED] = {.name = "halved cells", .cut = 0.5},
};

static void put_exact(json_t *settings, const char *key, const char *formula, bool mirrored) {
    char text[128] = "";
    size_t length = 0;
    for (; *formula; formula++)
        length += *formula == 'X' ? sprintf(text + length, "%s", mirrored ? "(-x)" : "x")
                                  : sprintf(text + length, "%c", *formula);
    cutdg_put(settings, key, "%s", text);
}

json_t *cutdg_exercise_settings(const cutdg_limiter_setup *setup, const cutdg_exercise *exercise,
                                int layout, const char *cells) {
    const double cut = cutdg_layouts[layout].cut;
    const bool mirrored = cutdg_layouts[layout].mirrored && !exercise->burgers;
    json_t *settings = cutdg_limiter_setup_settings(setup);
    if (exercise->burgers)
        cutdg_put(settings, "law", "burgers");
    if (mirrored)
        cutdg_put(settings, "speed", "-1");
    cutdg_put(settings, "domain", "-1,1");
    cutdg_put(settings, "cells", "%s", cells ? cells : exercise->levels);
    cutdg_put(settings, "end", "%s", exercise->end);
    put_exact(settings, "exact", exercise->exact, mirrored);
    if (exercise->open) {
        cutdg_put(settings, "boundary", "open");
        if (!mirrored)
            put_exact(settings, "left", exercise->exact, mirrored);
        if (mirrored || exercise->burgers)
            put_exact(settings, "right", exercise->exact, mirrored);
    }
    if (cut != 0) {
        cutdg_put(settings, "cut-range", "-0.25,0.25");
        cutdg_put_shortest(settings, "cut-size", fabs(cut));
        cutdg_put(settings, "cut-side", cut < 0 ? "right" : "left");
    }
    return settings;
}

cutdg_status cutdg_take(cutdg_runner *runner, const json_t *strings, json_t **result,
                        cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_settings) settings = NULL;
    CUTDG_TRY(cutdg_settings_of(strings, &settings, error));
    return runner(settings, true, result, error);
}

double cutdg_reading(const json_t *result, const char *path) {
    const char *status = json_string_value(json_object_get(result, "status"));
    if (status && strcmp(status, "ok") != 0)
        return NAN;
    return cutdg_number_at(result, path);
}
