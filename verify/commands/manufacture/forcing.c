#include "commands/manufacture/forcing.h"

#include "commands/manufacture/simplify.h"
#include "core/formulas/derivative.h"
#include "core/formulas/printer.h"
#include "core/formulas/syntax.h"
#include "core/input/law.h"
#include "core/support/text.h"

/* The first variables of every formula; the law's follow. */
enum {
    X,
    T,
    FIRST_OF_LAW
};

/* Adds a formula to the graph with the nodes of the solution for the law's variables, and frees
 * it. NULL is 0. What is in x and t alone stays as it was typed. */
static int at_solution(cutdg_graph *graph, cutdg_formula *formula, const int *solution) {
    if (!formula)
        return cutdg_graph_constant(graph, 0);
    const cutdg_graph *from = &formula->graph;
    CUTDG_AUTOFREE int *map = cutdg_graph_map(from);
    CUTDG_AUTOFREE unsigned *on = cutdg_graph_dependence(from);
    for (int n = 0; n < from->count; n++)
        if (on[n] >> FIRST_OF_LAW == 0)
            cutdg_graph_copy(graph, from, n, map);
        else if (from->nodes[n].op == OP_VARIABLE)
            map[n] = solution[(int)from->nodes[n].value - FIRST_OF_LAW];
    const int kept = graph->count, root = cutdg_graph_copy(graph, from, from->count - 1, map);
    cutdg_formula_free(formula);
    return root < kept ? root : cutdg_graph_simplify(graph, root, kept);
}

/* Adds q_t + f_x - s of one equation to the graph. */
static cutdg_status residual(const cutdg_settings *settings, int c, cutdg_graph *graph, int *root,
                             cutdg_error *error) {
    const cutdg_law *law = cutdg_settings_law(settings);
    const char *const texts[] = {[X] = law->formulas[c].flux, [T] = law->formulas[c].conserved};
    int solution[CUTDG_MAX_VARIABLES] = {0}, terms[2];
    for (int v = 0; v < cutdg_law_components(law); v++)
        solution[v] = at_solution(
            graph, cutdg_settings_formula(settings, cutdg_variable_key(law, "exact", v).text),
            solution);
    for (int along = X; along <= T; along++) {
        cutdg_formula *formula;
        if (!texts[along])
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the law %s has no formulas", law->name);
        CUTDG_TRY(cutdg_law_formula(settings, texts[along], &formula, error));
        terms[along] = at_solution(graph, formula, solution);
    }
    const int source = at_solution(
        graph, cutdg_settings_formula(settings, cutdg_source_key(law, c).text), solution);
    const int kept = graph->count;
    const int q_t = cutdg_graph_derivative(graph, terms[T], T);
    const int f_x = cutdg_graph_derivative(graph, terms[X], X);
    const int sum = cutdg_graph_formula(graph, "a + b - c", (const char *[]){"a", "b", "c", NULL},
                                        (const int[]){q_t, f_x, source});
    *root = cutdg_graph_simplify(graph, sum, kept);
    return CUTDG_OK;
}

static cutdg_status add_to_source(cutdg_settings *settings, const char *key,
                                  const cutdg_graph *graph, int root, cutdg_error *error) {
    CUTDG_AUTOFREE char *forcing = NULL;
    if (cutdg_graph_is(graph, root, 0))
        return CUTDG_OK;
    if (cutdg_graph_print(graph, root, (const char *[]){"x", "t", NULL}, &forcing, error))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "cannot derive %s: %s", key, error->message);
    const char *given = cutdg_settings_text(settings, key);
    CUTDG_AUTOFREE char *sum = given ? cutdg_format("(%s) + (%s)", given, forcing) : NULL;
    return cutdg_settings_set(settings, key, sum ? sum : forcing, NULL, error);
}

cutdg_status cutdg_forcing_add(cutdg_settings *settings, cutdg_error *error) {
    const int count = cutdg_law_components(cutdg_settings_law(settings));
    for (int c = 0; c < count; c++) {
        const cutdg_key key = cutdg_source_key(cutdg_settings_law(settings), c);
        CUTDG_AUTO(cutdg_graph) graph = {0};
        int root = 0;
        cutdg_graph_variable(&graph, X); /* the oldest factors are written first */
        cutdg_graph_variable(&graph, T);
        CUTDG_TRY(residual(settings, c, &graph, &root, error));
        CUTDG_TRY(add_to_source(settings, key.text, &graph, root, error));
    }
    return CUTDG_OK;
}
