/* The row functions of one law or one source, compiled together. They share their stored rows: the
 * parts in x alone that are worth keeping. */
#ifndef CUTDG_FORMULAS_ROW_SET_H
#define CUTDG_FORMULAS_ROW_SET_H

#include "core/formulas/rows.h"

/* The variables of their graphs. Component c of the state is CUTDG_INPUT_STATE + c. */
enum {
    CUTDG_INPUT_X,
    CUTDG_INPUT_T,
    CUTDG_INPUT_STATE,
};

enum {
    CUTDG_MAX_ROW_FUNCTIONS = 9
};

/* The nodes that one function writes. With none it is absent. */
typedef struct {
    const int *roots;
    int count;
} cutdg_outputs;

/* The `user` of the law's or the source's data points to this. */
typedef struct {
    cutdg_row_formula *rows[CUTDG_MAX_ROW_FUNCTIONS], *store;
    cutdg_dependence depends;
    bool on_state;
} cutdg_row_set;

/* Copies a formula in x, t and the `count` components named `state` into the graph. Its variables
 * are matched by name, and any other is NaN. */
int cutdg_graph_adopt(cutdg_graph *graph, const cutdg_formula *formula, const char *const *state,
                      int count);

void cutdg_row_set_compile(const cutdg_graph *graph, const cutdg_outputs *functions, int count,
                           cutdg_row_set *set);
void cutdg_row_set_release(cutdg_row_set *set);

void cutdg_row_set_run(int function, const cutdg_points *points, const cutdg_law_data *data,
                       double *const *out);

/* Defines a cutdg_row_function that runs one function of a set. */
#define CUTDG_ROW_SET_FUNCTION(name, function)                                                     \
    static void name(const cutdg_points *points, const cutdg_law_data *data, double *const *out) { \
        cutdg_row_set_run((function), points, data, out);                                          \
    }

#endif
