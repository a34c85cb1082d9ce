#include "core/formulas/functions.h"
#include <stdlib.h>
#include <string.h>

const cutdg_formula_builtin cutdg_formula_builtins[] = {
    {"sin", .op = OP_SIN},       {"cos", .op = OP_COS},
    {"tan", .op = OP_TAN},       {"cot", .op = OP_TAN, true},
    {"sec", .op = OP_COS, true}, {"csc", .op = OP_SIN, true},
    {"asin", .op = OP_ASIN},     {"acos", .op = OP_ACOS},
    {"atan", .op = OP_ATAN},     {"atan2", .op = OP_ATAN2},
    {"sinh", .op = OP_SINH},     {"cosh", .op = OP_COSH},
    {"tanh", .op = OP_TANH},     {"sech", .op = OP_COSH, true},
    {"asinh", .op = OP_ASINH},   {"acosh", .op = OP_ACOSH},
    {"atanh", .op = OP_ATANH},   {"exp", .op = OP_EXP},
    {"log", .op = OP_LOG},       {"ln", .op = OP_LOG},
    {"log2", .op = OP_LOG2},     {"log10", .op = OP_LOG10},
    {"sqrt", .op = OP_SQRT},     {"cbrt", .op = OP_CBRT},
    {"pow", .op = OP_POW},       {"erf", .op = OP_ERF},
    {"erfc", .op = OP_ERFC},     {"abs", .op = OP_ABS},
    {"sign", .op = OP_SIGN},     {"heaviside", .op = OP_SIGN},
    {"floor", .op = OP_FLOOR},   {"ceil", .op = OP_CEIL},
    {"round", .op = OP_ROUND},   {"mod", .op = OP_MOD},
    {"min", .op = OP_MIN},       {"max", .op = OP_MAX},
    {"if", .op = OP_IF},         {0},
};

static const char *const aliases[][2] = {
    {"where", "if"},      {"ifelse", "if"},     {"arcsin", "asin"},   {"arccos", "acos"},
    {"arctan", "atan"},   {"arctan2", "atan2"}, {"arcsinh", "asinh"}, {"arccosh", "acosh"},
    {"arctanh", "atanh"}, {"power", "pow"},     {"fabs", "abs"},      {"absolute", "abs"},
    {"sgn", "sign"},      {"minimum", "min"},   {"maximum", "max"},   {"modulo", "mod"},
};

const cutdg_formula_builtin *cutdg_formula_builtin_named(const char *name) {
    for (const cutdg_formula_builtin *f = cutdg_formula_builtins; f->name; f++)
        if (strcmp(name, f->name) == 0)
            return f;
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
        if (strcmp(name, aliases[i][0]) == 0)
            return cutdg_formula_builtin_named(aliases[i][1]);
    return NULL;
}

const char *cutdg_formula_paraphrase(const char *name) {
    static const char *const all[][2] = {
        {"clip", "min(max(A,B),C)"},
        {"clamp", "min(max(A,B),C)"},
        {"square", "((A)^2)"},
        {"hypot", "sqrt((A)^2+(B)^2)"},
        {"logical_and", "((A)!=0&&(B)!=0)"},
        {"logical_or", "((A)!=0||(B)!=0)"},
        {"logical_not", "((A)==0)"},
    };
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        if (strcmp(name, all[i][0]) == 0)
            return all[i][1];
    return NULL;
}

bool cutdg_formula_is_step(const cutdg_formula_builtin *function) {
    return strcmp(function->name, "heaviside") == 0;
}

static int reciprocal(cutdg_graph *graph, int node) {
    return cutdg_graph_apply(graph, OP_DIVIDE, cutdg_graph_constant(graph, 1), node, 0);
}

static int product(cutdg_graph *graph, int base, int factors) {
    if (factors == 1)
        return base;
    const int half = product(graph, base, factors / 2);
    const int square = cutdg_graph_apply(graph, OP_MULTIPLY, half, half, 0);
    return factors % 2 ? cutdg_graph_apply(graph, OP_MULTIPLY, square, base, 0) : square;
}

/* A small whole power of what varies is a product. That of a number is pow's, so 10^-4 is 1e-4. */
int cutdg_graph_power(cutdg_graph *graph, int base, int exponent) {
    const double n = graph->nodes[exponent].value;
    if (graph->nodes[base].op == OP_CONSTANT || graph->nodes[exponent].op != OP_CONSTANT ||
        !(fabs(n) <= CUTDG_MOST_FACTORS) || n != floor(n))
        return cutdg_graph_apply(graph, OP_POW, base, exponent, 0);
    if (n == 0)
        return cutdg_graph_constant(graph, 1);
    const int power = product(graph, base, abs((int)n));
    return n > 0 ? power : reciprocal(graph, power);
}

static int step(cutdg_graph *graph, const int *arguments, int count) {
    const int sign = cutdg_graph_apply(graph, OP_SIGN, arguments[0], 0, 0);
    const int twice = cutdg_graph_apply(graph, OP_ADD, sign, cutdg_graph_constant(graph, 1), 0);
    const int value = cutdg_graph_apply(graph, OP_DIVIDE, twice, cutdg_graph_constant(graph, 2), 0);
    if (count == 1)
        return value;
    const int at_zero =
        cutdg_graph_apply(graph, OP_EQUAL, arguments[0], cutdg_graph_constant(graph, 0), 0);
    return cutdg_graph_apply(graph, OP_IF, at_zero, arguments[1], value);
}

int cutdg_graph_call(cutdg_graph *graph, const cutdg_formula_builtin *function,
                     const int *arguments, int count) {
    if (cutdg_formula_is_step(function))
        return step(graph, arguments, count);
    if (function->op == OP_POW)
        return cutdg_graph_power(graph, arguments[0], arguments[1]);
    const int value =
        cutdg_graph_apply(graph, function->op, arguments[0], arguments[1], arguments[2]);
    return function->reciprocal ? reciprocal(graph, value) : value;
}
