#include "commands/judge/balance.h"
#include "core/input/law.h"
#include "core/support/text.h"
#include "measures/run/means.h"
#include <float.h>
#include <math.h>

/* Of one conserved quantity. */
typedef struct {
    const cutdg_sheet *sheet;
    const cutdg_data *data;
    int c, components;
    cutdg_account initial;
    double sampled;   /* the initial total, were it taken from point values */
    double unsettled; /* the L1 distance between those and the means */
} ledger;

static ledger open_ledger(const cutdg_sheet *sheet, int c) {
    ledger book = {.sheet = sheet,
                   .data = sheet->truth->data,
                   .c = c,
                   .components = sheet->answer->solution.components};
    const size_t stride = (size_t)book.components;
    const double *means = sheet->initial_means + c, *points = sheet->initial_points + c;
    for (size_t i = 0; i < sheet->count; i++) {
        const double width = cutdg_sheet_width(sheet, i), mean = means[i * stride];
        const size_t before = i ? i - 1 : book.data->open ? 0 : sheet->count - 1;
        book.initial.total += width * mean;
        book.initial.variation += fabs(mean - means[before * stride]);
        book.initial.size = fmax(book.initial.size, fabs(mean));
        book.sampled += width * points[i * stride];
        book.unsettled += width * fabs(points[i * stride] - mean);
    }
    return book;
}

/* The solver's steps are not known, and are taken to be a few for each cell. Weights such as 1/3
 * lose a rounding in every one of them, and always to the same side. */
static double round_off(const ledger *book) {
    const cutdg_sheet *sheet = book->sheet;
    const double cells = (double)sheet->count;
    double size = fmax(book->initial.size, sheet->final[book->c].size);
    /* A momentum of 0 is still a sum of pressures. */
    for (int c = 0; c < book->components && size == 0; c++)
        size = sheet->final[c].size;
    const double relative = sheet->answer->single ? FLT_EPSILON * (16 + fmin(cells, 4096) / 2)
                                                  : DBL_EPSILON * (4096 + 16 * cells);
    return (relative * size + sheet->rounding[book->c]) *
               (book->data->domain[1] - book->data->domain[0]) +
           2 * sheet->answer->grid.blur * (sheet->final[book->c].variation + size);
}

/* A solver that makes its own initial values may sample the data, or average them by a rule that
 * gives a face up to the weight of Simpson's. */
static double doubt_of_start(const ledger *book) {
    const cutdg_truth *truth = book->sheet->truth;
    if (truth->handed && book->sheet->answer->solution.values != CUTDG_POINTS)
        return 0;
    if (truth->start.smooth)
        return 2 * fabs(book->sampled - book->initial.total);
    return book->unsettled + book->sheet->widest * book->initial.variation / 6;
}

/* Point values need not be what the solver conserves, so their sum is only a quadrature. */
static double doubt_of_sum(const ledger *book, const cutdg_findings *findings) {
    const cutdg_sheet *sheet = book->sheet;
    const double variation = sheet->final[book->c].variation;
    if (sheet->answer->solution.values != CUTDG_POINTS && !sheet->answer->grid.estimated)
        return 0;
    if (!sheet->truth->end.smooth || sheet->answer->grid.estimated)
        return sheet->widest * variation / 2;
    const double first = sheet->final[0].variation;
    return first > 0 ? findings->surveys[0].l1 * variation / first / 10 : 0;
}

/* What may have passed through open ends that the exact waves do not reach: the smeared part of a
 * wave, which shows in the flux there, and the cell's worth that a jump sheds as it starts. */
static double doubt_of_ends(const ledger *book) {
    const cutdg_sheet *sheet = book->sheet;
    const cutdg_data *data = book->data;
    double leak = 0;
    for (int end = 0; end < 2; end++) {
        cutdg_walk walk = {.solution = sheet->answer->solution,
                           .visited = end * (sheet->count - 1)};
        double state[CUTDG_MAX_VARIABLES], flux[CUTDG_MAX_VARIABLES], exact[CUTDG_MAX_VARIABLES];
        const double x = data->domain[end];
        cutdg_walk_next(&walk);
        cutdg_walk_mean(&walk, data, state);
        cutdg_law_flux(data->law, &data->law_data, x, data->end, state, flux);
        cutdg_cell_means(data, data->exacts, x, x, data->end, state);
        cutdg_law_flux(data->law, &data->law_data, x, data->end, state, exact);
        leak += fabs(flux[book->c] - exact[book->c]);
    }
    return leak * data->end + sheet->widest * sheet->final[book->c].variation / 2;
}

static bool is_closed(const cutdg_data *data, int c) {
    const cutdg_system *system = data->law->system;
    return !data->open || (system && !system->mirrored[c] && data->wall);
}

json_t *cutdg_balance_of(const cutdg_sheet *sheet, const cutdg_findings *findings) {
    const cutdg_data *data = sheet->truth->data;
    json_t *worst = NULL;
    double worst_share = -1;
    for (int c = 0; c < cutdg_law_components(data->law); c++) {
        const bool closed = is_closed(data, c);
        if (cutdg_settings_text(data->settings, cutdg_source_key(data->law, c).text) ||
            !(closed || sheet->truth->quiet_ends))
            continue;
        const ledger book = open_ledger(sheet, c);
        const double due = closed ? findings->initial.totals[c] : sheet->final[c].total;
        const double defect = fabs(findings->final.totals[c] - due);
        const double allowed = round_off(&book) + doubt_of_start(&book) +
                               doubt_of_sum(&book, findings) + (closed ? 0 : doubt_of_ends(&book));
        const double share = defect > 0 ? defect / allowed : 0;
        if (!(share > worst_share) || !isfinite(defect + allowed))
            continue;
        worst_share = share;
        json_decref(worst);
        worst = json_pack("{ss sf sf}", "quantity",
                          data->law->system ? data->law->system->conserved[c] : "mass", "defect",
                          defect, "allowed", allowed);
    }
    return worst;
}
