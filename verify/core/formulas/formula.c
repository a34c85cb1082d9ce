#include "core/formulas/formula.h"

#include "core/formulas/derivative.h"
#include "core/formulas/spelling.h"
#include "core/formulas/syntax.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DEGREE = 1000
};

static int index_of(const cutdg_formula *formula, const char *variable) {
    return cutdg_variable_index((const char *const *)formula->variables, variable);
}

cutdg_status cutdg_formula_new(const char *text, const char *const *variables,
                               cutdg_formula **formula, cutdg_error *error) {
    cutdg_graph graph = {0};
    cutdg_reading reading = {.variables = variables};
    const cutdg_status status = cutdg_formula_read(text, &graph, &reading, error);
    *formula = status == CUTDG_OK
                   ? cutdg_formula_of(&graph, reading.root, reading.canonical, variables)
                   : NULL;
    cutdg_graph_free(&graph);
    return status;
}

cutdg_formula_fault cutdg_formula_fault_of(const char *text, const char *const *variables) {
    cutdg_graph graph = {0};
    cutdg_reading reading = {.variables = variables};
    (void)cutdg_formula_read(text, &graph, &reading, NULL);
    cutdg_graph_free(&graph);
    free(reading.canonical);
    return reading.fault;
}

cutdg_status cutdg_formula_canonical(const char *text, const char *const *variables,
                                     char **canonical, cutdg_error *error) {
    cutdg_graph graph = {0};
    cutdg_reading reading = {.variables = variables};
    const cutdg_status status = cutdg_formula_read(text, &graph, &reading, error);
    cutdg_graph_free(&graph);
    *canonical = reading.canonical;
    return status;
}

void cutdg_formula_free(cutdg_formula *formula) {
    if (!formula)
        return;
    for (char **variable = formula->variables; *variable; variable++)
        free(*variable);
    free(formula->variables);
    free(formula->text);
    cutdg_graph_free(&formula->graph);
    free(formula);
}

const char *cutdg_formula_text(const cutdg_formula *formula) {
    return formula->text;
}

bool cutdg_formula_uses(const cutdg_formula *formula, const char *variable) {
    const int index = index_of(formula, variable);
    for (int n = 0; n < formula->graph.count; n++)
        if (formula->graph.nodes[n].op == OP_VARIABLE && formula->graph.nodes[n].value == index)
            return true;
    return false;
}

const char *cutdg_formula_variable(const cutdg_formula *formula, int index) {
    return formula->variables[index];
}

static int larger(int a, int b) {
    return a > b ? a : b;
}

/* The degree of an operation, from those of its arguments. */
static int degree_of(cutdg_op op, int a, int b, int c) {
    if (a < 0 || b < 0 || c < 0 || a + b > MOST_DEGREE)
        return -1;
    switch (op) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_NEGATE:
        return larger(a, b);
    case OP_MULTIPLY:
    case OP_SCALE:
        return a + b;
    case OP_DIVIDE:
        return b ? -1 : a;
    case OP_IF:
        return a ? -1 : larger(b, c);
    default:
        return a || b ? -1 : 0;
    }
}

int cutdg_formula_degree(const cutdg_formula *formula, const char *variable) {
    const int index = index_of(formula, variable);
    int *degrees = cutdg_graph_map(&formula->graph), degree = 0;
    for (int n = 0; n < formula->graph.count; n++) {
        const cutdg_node *node = &formula->graph.nodes[n];
        int of[3] = {0};
        for (int i = 0; i < cutdg_operations[node->op].arity; i++)
            of[i] = degrees[node->of[i]];
        degree = degrees[n] = node->op == OP_VARIABLE ? node->value == index
                                                      : degree_of(node->op, of[0], of[1], of[2]);
    }
    free(degrees);
    return degree;
}

cutdg_formula *cutdg_formula_derivative(const cutdg_formula *formula, const char *variable) {
    cutdg_graph graph = {0};
    int *map = cutdg_graph_map(&formula->graph);
    const int root = cutdg_graph_copy(&graph, &formula->graph, formula->graph.count - 1, map);
    const int slope = cutdg_graph_derivative(&graph, root, index_of(formula, variable));
    cutdg_formula *derivative = cutdg_formula_of(&graph, slope, cutdg_must(strdup("")),
                                                 (const char *const *)formula->variables);
    free(map);
    cutdg_graph_free(&graph);
    return derivative;
}

cutdg_formula *cutdg_formula_hold(const cutdg_formula *formula, int kept, const double *values) {
    cutdg_graph graph = {0};
    int *map = cutdg_graph_map(&formula->graph);
    for (int n = 0; n < formula->graph.count; n++) {
        const cutdg_node *node = &formula->graph.nodes[n];
        if (node->op == OP_VARIABLE && node->value >= kept)
            map[n] = cutdg_graph_constant(&graph, values[(int)node->value]);
    }
    const int root = cutdg_graph_copy(&graph, &formula->graph, formula->graph.count - 1, map);
    cutdg_formula *held = cutdg_formula_of(&graph, root, cutdg_must(strdup(formula->text)),
                                           (const char *const *)formula->variables);
    free(map);
    cutdg_graph_free(&graph);
    return held;
}

/* The variables are `values`, or without them x and t. */
static inline double evaluate(const cutdg_formula *formula, const double *values, double x,
                              double t) {
    const int count = formula->graph.count;
    double of[count], value = 0;
    of[0] = 0;
    for (int n = 0; n < count; n++) {
        const cutdg_node *node = &formula->graph.nodes[n];
        if (node->op == OP_CONSTANT)
            value = node->value;
        else if (node->op != OP_VARIABLE)
            value = cutdg_operate(node->op, of[node->of[0]], of[node->of[1]], of[node->of[2]]);
        else if (values)
            value = values[(int)node->value];
        else
            value = node->value == formula->x ? x : node->value == formula->t ? t : NAN;
        of[n] = value;
    }
    return value;
}

double cutdg_formula_value(const cutdg_formula *formula, const double *values) {
    return evaluate(formula, values, NAN, NAN);
}

static double value_at(double x, double t, void *user) {
    return evaluate(user, NULL, x, t);
}

cutdg_function cutdg_formula_function(const cutdg_formula *formula) {
    return (cutdg_function){.call = formula ? value_at : NULL, .user = (void *)formula};
}

const cutdg_formula *cutdg_formula_behind(cutdg_function function) {
    return function.call == value_at ? function.user : NULL;
}

cutdg_status cutdg_formula_constant(const char *text, double *value, cutdg_error *error) {
    if (cutdg_formula_plain_number(text, value))
        return CUTDG_OK;
    cutdg_formula *formula;
    CUTDG_TRY(cutdg_formula_new(text, (const char *const[]){NULL}, &formula, error));
    const double result = cutdg_formula_value(formula, NULL);
    cutdg_formula_free(formula);
    if (!isfinite(result))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "'%.80s' is not a finite number", text);
    *value = result;
    return CUTDG_OK;
}
