/* Formulas on rows of points, in vector registers. The arithmetic is that of cutdg_formula_value,
 * bit for bit; the elementary functions are SLEEF's, and differ from the C library's by round-off.
 */
#ifndef CUTDG_FORMULAS_ROWS_H
#define CUTDG_FORMULAS_ROWS_H

#include "core/formulas/formula.h"
#include "core/formulas/graph.h"

typedef struct cutdg_row_formula cutdg_row_formula;

/* Bit i of `uniform` says that variable i is one number for the whole row, so that what depends on
 * it alone is computed once a call. The result does not refer to `formula`. */
cutdg_row_formula *cutdg_row_formula_new(const cutdg_formula *formula, unsigned uniform);
/* The same for these nodes of a graph, at most CUTDG_MAX_ROW_OUTPUTS, each with an output. */
cutdg_row_formula *cutdg_graph_rows(const cutdg_graph *graph, const int *roots, int count,
                                    unsigned uniform);
void cutdg_row_formula_free(cutdg_row_formula *formula);

/* in[i] is the row of variable i, or points to its one number, or is NULL if it is not used. out[0]
 * gets `count` values, and overlaps no input. This allocates nothing, and threads may share it. */
void cutdg_row_formula_run(const cutdg_row_formula *formula, size_t count, const double *const *in,
                           double *const *out);

/* Chooses "avx512", "avx2" or "baseline" in place of the fastest; false if it does not run here. */
bool cutdg_row_formula_use(cutdg_row_formula *formula, const char *instructions);

#endif
