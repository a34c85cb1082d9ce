/* The equation and its data, as the settings give them. Nothing here depends on the scheme. */
#ifndef CUTDG_PROBLEM_DATA_H
#define CUTDG_PROBLEM_DATA_H

#include "core/formulas/adapters.h"
#include "core/input/settings.h"
#include "core/numerics/features.h"
#include "problem/exact/entropy.h"
#include "problem/polyline.h"

typedef enum {
    CUTDG_EXACT_NONE,
    CUTDG_EXACT_FORMULA,
    CUTDG_EXACT_ENTROPY,
    CUTDG_EXACT_IF_KNOWN, /* the default wave comes with its solution, where that can be had */
    CUTDG_EXACT_FINER,
} cutdg_exact_kind;

/* A setting that the flux is made of. It has no formula where it is a number. */
typedef struct {
    cutdg_key key;
    cutdg_formula *formula; /* in x and t, and for a typed flux in the variables too */
} cutdg_law_term;

/* Any function may be absent. A name in the singular is that of the first, or only, variable. */
typedef struct {
    const cutdg_settings *settings; /* to name the line at fault; they must outlive the data */
    double domain[2], end;
    bool open, wall; /* not periodic; and if so, whether the ends reflect */
    bool limited;    /* by a limiter, so that nothing of `exact` may enter the scheme */
    size_t cells;
    cutdg_features interfaces;

    const cutdg_law *law;
    cutdg_law_data law_data;
    cutdg_source source;

    union {
        cutdg_function initial, initials[CUTDG_MAX_VARIABLES];
    };
    cutdg_features features; /* of the initial data */
    double *modes;           /* initial-modes, in place of `initial` */
    size_t mode_count;
    int mode_degree;
    cutdg_function outer[2][CUTDG_MAX_VARIABLES]; /* at the left end, and at the right */

    cutdg_exact_kind exact_kind;
    union {
        cutdg_function exact, exacts[CUTDG_MAX_VARIABLES];
    };
    /* Of the initial and boundary data; where the solution may leave it, of the solution too. */
    union {
        cutdg_range range, ranges[CUTDG_MAX_VARIABLES];
    };
    cutdg_range stepping; /* `range` as the scheme is told it, which may be a few percent less */

    /* What a maximum principle proves of a scalar law, for limiters and open ends. Either may be
     * infinite. */
    double bounds[2];

    cutdg_range sampled; /* as release 0.1.0 saw it, at a few times */

    json_t *warnings; /* an array of texts; NULL if there are none */

    struct {
        cutdg_law_term terms[CUTDG_MAX_VARIABLES];
        int term_count;
        const cutdg_formula *flux,
            *speed; /* the one of a scalar law: its flux, or its factor of u */
        cutdg_formula *initial[CUTDG_MAX_VARIABLES], *exact[CUTDG_MAX_VARIABLES];
        cutdg_formula *source[CUTDG_MAX_VARIABLES], *outer[2][CUTDG_MAX_VARIABLES];
        cutdg_typed_law *law;
        cutdg_polyline *table;
        cutdg_entropy *entropy;
    } owned;
} cutdg_data;

void cutdg_data_free(cutdg_data *data);

/* Whether an end reflects: by `boundary`, or because it is given only a velocity of 0. */
bool cutdg_data_has_wall(const cutdg_data *data, int end);

/* What lets the solution leave the range of its data and its total variation grow, such as "a
 * source"; NULL if nothing does. */
const char *cutdg_data_unbounded_by(const cutdg_data *data);

/* Puts the setting at fault, with its file and line, before the message. For a system, `key` is
 * completed by the variable's name, unless that is -1. */
cutdg_status cutdg_data_blame(const cutdg_data *data, const char *key, int variable,
                              cutdg_status status, cutdg_error *error);

/* Bad input, with this setting at fault. */
#define CUTDG_DATA_REFUSE(data, key, variable, error, ...)                                         \
    (cutdg_error_set((error), __VA_ARGS__),                                                        \
     (void)cutdg_data_blame((data), (key), (variable), CUTDG_BAD_INPUT, (error)), CUTDG_BAD_INPUT)

void cutdg_data_warn(cutdg_data *data, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
