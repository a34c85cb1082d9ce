#include "commands/judge/sheet.h"
#include "core/support/text.h"
#include "measures/run/means.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TIMES = 16
};

static bool ends_are_quiet(const cutdg_data *data) {
    bool quiet = data->open;
    for (int level = 1; quiet && level <= TIMES; level++) {
        /* Unevenly, so that no period is in step with the times. */
        const double t = data->end * sqrt((double)level / TIMES);
        for (int n = 0; n < 2 * cutdg_law_components(data->law); n++) {
            const cutdg_function first = data->initials[n / 2], exact = data->exacts[n / 2];
            const double x = data->domain[n % 2];
            const double size = fmax(-data->ranges[n / 2].lower, data->ranges[n / 2].upper);
            quiet &= exact.call && fabs(exact.call(x, t, exact.user) -
                                        first.call(x, 0, first.user)) <= 1e-9 * size;
        }
    }
    return quiet;
}

cutdg_truth cutdg_truth_of(const cutdg_data *data, bool handed) {
    cutdg_truth truth = {.data = data, .handed = handed, .quiet_ends = ends_are_quiet(data)};
    truth.start = cutdg_jump_detection_take(data, data->initials, 0);
    truth.end = cutdg_jump_detection_take(data, data->exacts, data->end);
    return truth;
}

static double *row_of(size_t count) {
    return cutdg_must(calloc(count, sizeof(double)));
}

/* Moves each number of a system's state by its rounding, and sees what that does to the other form
 * of the state. */
static void spread_rounding(cutdg_sheet *sheet, const cutdg_walk *walk) {
    const cutdg_data *data = sheet->truth->data;
    const bool primitive = walk->solution.primitive;
    const int components = walk->solution.components;
    double written[CUTDG_MAX_VARIABLES], other[CUTDG_MAX_VARIABLES];
    double changes[CUTDG_MAX_VARIABLES] = {0};
    cutdg_walk_mean(walk, data, primitive ? other : written);
    cutdg_walk_mean_variables(walk, data, primitive ? written : other);
    for (int k = 0; k < components; k++) {
        double moved[CUTDG_MAX_VARIABLES], converted[CUTDG_MAX_VARIABLES];
        memcpy(moved, written, sizeof moved);
        moved[k] += sheet->answer->rounding[k];
        (primitive ? cutdg_law_to_conserved : cutdg_law_to_variables)(
            data->law, &data->law_data, cutdg_walk_position(walk), moved, converted);
        for (int c = 0; c < components; c++)
            changes[c] += fabs(converted[c] - other[c]);
    }
    double *most = primitive ? sheet->rounding : sheet->variable_rounding;
    for (int c = 0; c < components; c++)
        most[c] = fmax(most[c], changes[c]);
}

static double exact_mean(const cutdg_walk *walk, const cutdg_data *data, double *conserved) {
    const double left = walk->element.left, right = walk->element.right;
    double variables[CUTDG_MAX_VARIABLES];
    cutdg_cell_means(data, data->exacts, left, right, data->end, conserved);
    cutdg_law_to_variables(data->law, &data->law_data, cutdg_walk_position(walk), conserved,
                           variables);
    return isfinite(variables[0])
               ? variables[0]
               : cutdg_cell_mean(data->exacts[0], data->range.upper, left, right, data->end);
}

/* `before` holds the exact means of the cell before, and gets those of this one. */
static void fill_row(cutdg_sheet *sheet, const cutdg_walk *walk, double *before) {
    const cutdg_data *data = sheet->truth->data;
    const size_t i = walk->visited - 1, components = (size_t)walk->solution.components;
    const double x = cutdg_walk_position(walk);
    double variables[CUTDG_MAX_VARIABLES], conserved[CUTDG_MAX_VARIABLES];
    cutdg_walk_mean_variables(walk, data, variables);
    const double mean = exact_mean(walk, data, conserved);
    const double point = data->exact.call(x, data->end, data->exact.user);
    const bool points = walk->solution.values == CUTDG_POINTS;
    sheet->u[i] = variables[0];
    sheet->exact[i] = points ? point : mean;
    sheet->other_error += walk->length * fabs(variables[0] - (points ? mean : point));
    sheet->widest = fmax(sheet->widest, walk->length);
    for (size_t c = 0; c < components; c++) {
        cutdg_account *account = &sheet->final[c];
        account->total += walk->length * conserved[c];
        account->variation += i ? fabs(conserved[c] - before[c]) : 0;
        account->size = fmax(account->size, fabs(conserved[c]));
        before[c] = conserved[c];
    }
    if (components > 1)
        spread_rounding(sheet, walk);
}

/* A cell that overhangs a periodic end, as around a node there, goes on at the other end. */
static void fill_initial(cutdg_sheet *sheet, size_t i, size_t components) {
    const cutdg_data *data = sheet->truth->data;
    const cutdg_grid *grid = &sheet->answer->grid;
    const double a = data->domain[0], b = data->domain[1];
    const double left = grid->left[i], right = grid->right[i];
    double *means = sheet->initial_means + i * components, beyond[CUTDG_MAX_VARIABLES];
    cutdg_cell_means(data, data->initials, fmax(left, a), fmin(right, b), 0, means);
    if (left < a || right > b) {
        const double over = left < a ? a - left : right - b, from = left < a ? b - over : a;
        cutdg_cell_means(data, data->initials, from, from + over, 0, beyond);
        for (size_t c = 0; c < components; c++)
            means[c] += (beyond[c] - means[c]) * over / (right - left);
    }
    cutdg_cell_means(data, data->initials, grid->x[i], grid->x[i], 0,
                     sheet->initial_points + i * components);
}

cutdg_sheet cutdg_sheet_make(const cutdg_truth *truth, const cutdg_answer *answer) {
    const size_t count = answer->solution.elements;
    const size_t components = (size_t)answer->solution.components;
    cutdg_sheet sheet = {.truth = truth,
                         .answer = answer,
                         .count = count,
                         .u = row_of(count),
                         .exact = row_of(count),
                         .initial_means = row_of(count * components),
                         .initial_points = row_of(count * components)};
    const bool primitive = answer->solution.primitive;
    if (components == 1 || primitive)
        memcpy(sheet.variable_rounding, answer->rounding, sizeof answer->rounding);
    if (components == 1 || !primitive)
        memcpy(sheet.rounding, answer->rounding, sizeof answer->rounding);
    for (size_t i = 0; i < count; i++)
        fill_initial(&sheet, i, components);
    double before[CUTDG_MAX_VARIABLES] = {0};
    for (cutdg_walk walk = {.solution = answer->solution}; cutdg_walk_next(&walk);)
        fill_row(&sheet, &walk, before);
    return sheet;
}

cutdg_solution cutdg_sheet_initial(const cutdg_sheet *sheet, cutdg_values values) {
    cutdg_solution initial = sheet->answer->solution;
    initial.values = values;
    initial.degree = 0;
    initial.primitive = false;
    initial.time = 0;
    initial.numbers = values == CUTDG_POINTS ? sheet->initial_points : sheet->initial_means;
    return initial;
}

void cutdg_sheet_free(cutdg_sheet *sheet) {
    free(sheet->u);
    free(sheet->exact);
    free(sheet->initial_means);
    free(sheet->initial_points);
}
