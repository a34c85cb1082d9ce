/* An answer beside the exact solution, cell by cell. */
#ifndef CUTDG_JUDGE_SHEET_H
#define CUTDG_JUDGE_SHEET_H

#include "commands/judge/answer.h"
#include "commands/judge/jump_detection.h"

/* What all meshes of one problem share. */
typedef struct {
    const cutdg_data *data;
    cutdg_jump_detection start, end;
    bool quiet_ends; /* open, with an exact state at each that never changes */
    bool handed;     /* the solver starts from our table of means */
} cutdg_truth;

cutdg_truth cutdg_truth_of(const cutdg_data *data, bool handed);

/* Of one conserved quantity: its integral, and its variation from cell to cell. */
typedef struct {
    double total, variation, size;
} cutdg_account;

typedef struct {
    const cutdg_truth *truth;
    const cutdg_answer *answer;
    size_t count;
    double widest;
    /* The first variable and its exact value, as means unless the answer is of points. */
    double *u, *exact;
    double *initial_means, *initial_points;   /* of each conserved quantity, cell by cell */
    cutdg_account final[CUTDG_MAX_VARIABLES]; /* of the exact solution */
    double other_error;                       /* in L1, were means points or points means */
    /* The most by which writing the answer changed each conserved quantity, and each variable. */
    double rounding[CUTDG_MAX_VARIABLES], variable_rounding[CUTDG_MAX_VARIABLES];
} cutdg_sheet;

cutdg_sheet cutdg_sheet_make(const cutdg_truth *truth, const cutdg_answer *answer);
void cutdg_sheet_free(cutdg_sheet *sheet);

/* The initial data on the answer's cells. */
cutdg_solution cutdg_sheet_initial(const cutdg_sheet *sheet, cutdg_values values);

static inline double cutdg_sheet_width(const cutdg_sheet *sheet, size_t i) {
    return sheet->answer->grid.right[i] - sheet->answer->grid.left[i];
}

#endif
