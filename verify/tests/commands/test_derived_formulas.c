/* The printer and the simplifier, on formulas worked by hand and on seeded random ones. */
#include "commands/manufacture/simplify.h"
#include "core/formulas/derivative.h"
#include "core/formulas/formula.h"
#include "core/formulas/printer.h"
#include "core/formulas/syntax.h"
#include "suite.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static const char *const variables[] = {"x", "t", NULL};

static int added(cutdg_graph *graph, const char *text) {
    const int nodes[] = {cutdg_graph_variable(graph, 0), cutdg_graph_variable(graph, 1)};
    ck_assert_int_eq(cutdg_formula_fault_of(text, variables), CUTDG_FORMULA_SOUND);
    return cutdg_graph_formula(graph, text, variables, nodes);
}

static char *printed(const cutdg_graph *graph, int root) {
    char *text;
    cutdg_error error;
    if (cutdg_graph_print(graph, root, variables, &text, &error) != CUTDG_OK)
        ck_abort_msg("%s", error.message);
    return text;
}

static void expect_text(cutdg_graph *graph, int root, const char *wanted) {
    char *text = printed(graph, root);
    ck_assert_str_eq(text, wanted);
    free(text);
    cutdg_graph_free(graph);
}

static const char *const as_typed[] = {
    "x - (t - 1) + x*t/(x*(t + 1))/4",
    "-x^2 + (-x)^3*t^8/x^2.5",
    "(x^t)^2 + x^(t^2) + 2^(-x) + (-2)^t",
    "2*pi/3*sin(pi*(x - 0.1*t)) - x*(pi^2/7) + e^x - 0.3/pi",
    "1/3*x + 1/59319*x + 1e-05*t + 1.4142135623730951 + 1e+300*x",
    "x < t ? (x <= 1 ? 1 : 2) : x == 2 ? min(x, t, 1) : (x != t)*mod(x, 2)",
};

START_TEST(plain_text_is_printed_as_it_was_typed) {
    cutdg_graph graph = {0};
    expect_text(&graph, added(&graph, as_typed[_i]), as_typed[_i]);
}
END_TEST

static const char *const simplified[][2] = {
    {"0.1*3*x - 0.3*x", "0"},
    {"x*t/x + t", "2*t"},
    {"x/sqrt(x) + sqrt(x)", "2*sqrt(x)"},
    {"sqrt(x^2)", "sqrt(x^2)"},
    {"(x*t)^1.5/x", "(x*t)^1.5/x"},
    {"pi*cos(x)*(sin(x) + 2) - pi*cos(x)", "pi*cos(x)*(sin(x) + 1)"},
    {"(1.4 - 1)*(t/0.4 + x*x/2 - x^3/x/2)", "t"},
    {"(x - 1000)*(x - 1001) + 1", "(x - 1000)*(x - 1001) + 1"},
    {"3*(x - 0.1) < t ? x + x : 1", "3*(x - 0.1) < t ? 2*x : 1"},
    {"(1 + 1e-13)*x - x == 0", "1.0000000000001*x - x == 0"},
};

START_TEST(terms_are_collected) {
    cutdg_graph graph = {0};
    const int root = added(&graph, simplified[_i][0]);
    expect_text(&graph, cutdg_graph_simplify(&graph, root, 0), simplified[_i][1]);
}
END_TEST

static void expect_refusal(const cutdg_graph *graph, int root, const char *cause) {
    char *text;
    cutdg_error error;
    ck_assert_int_eq(cutdg_graph_print(graph, root, variables, &text, &error), CUTDG_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, cause));
}

START_TEST(what_cannot_be_read_back_is_refused) {
    cutdg_graph graph = {0};
    int deep = added(&graph, "x"), doubled = deep;
    for (int level = 0; level < CUTDG_FORMULA_MAX_NESTING; level++) {
        deep = cutdg_graph_apply(&graph, OP_SIN, deep, 0, 0);
        doubled = cutdg_graph_apply(&graph, OP_ADD, doubled, doubled, 0);
    }
    free(printed(&graph, deep));
    expect_refusal(&graph, cutdg_graph_apply(&graph, OP_SIN, deep, 0, 0), "100 levels");
    expect_refusal(&graph, cutdg_graph_simplify(&graph, doubled, 0), "19000 characters");
    expect_refusal(&graph, added(&graph, "x*log(-1)"), "not real");
    const int tiny = added(&graph, "(1e-200*exp(460*x))^2");
    expect_refusal(&graph, cutdg_graph_simplify(&graph, tiny, 0), "beyond double precision");
    cutdg_graph_free(&graph);
}
END_TEST

/* Each # is another formula. The first ones magnify no rounding error by much. */
static const char *const forms[] = {"(#+#)",
                                    "(#-#)",
                                    "(#*#)",
                                    "(#+#)",
                                    "(#-#)",
                                    "(#*#)",
                                    "(-#)",
                                    "(#^2)",
                                    "(#^3)",
                                    "(#/3)",
                                    "(#/4)",
                                    "(#/(1+#^2))",
                                    "sin(#)",
                                    "cos(#)",
                                    "sqrt(1+#^2)",
                                    "(2+sin(#))^-1.5",
                                    "abs(#)",
                                    "tanh(#)",
                                    "(x<t?#:#)",
                                    "(x*#)",
                                    "(sqrt(x^2)*(x^2)^1.5/x^2*#)",
                                    "(#*t)",
                                    "(#/#)",
                                    "(#^#)",
                                    "(#^-7)",
                                    "(#^6)",
                                    "(#<#)",
                                    "(#>=#)",
                                    "(#==#)",
                                    "(#!=#)",
                                    "(#<0&&#>0||#<1)",
                                    "(#?#:#)",
                                    "min(#, #)",
                                    "max(#, #, #)",
                                    "(#%#)",
                                    "atan2(#, #)",
                                    "heaviside(#)",
                                    "sech(#)",
                                    "log(#)",
                                    "round(#)"};
enum {
    TAME_FORMS = 22
};

static char *draw(char *end, int depth, int kinds, unsigned *seed) {
    static const char *const leaves[] = {"x",   "t",  "x",      "t",       "2",        "(-1)",
                                         "0.3", "pi", "(-1/7)", "sqrt(2)", "(2*pi/3)", "(x-t)"};
    if (depth == 0 || rand_r(seed) % 8 == 0)
        return stpcpy(end, leaves[rand_r(seed) % COUNT(leaves)]);
    for (const char *at = forms[rand_r(seed) % kinds]; *at; at++)
        if (*at == '#')
            end = draw(end, depth - 1, kinds, seed);
        else
            *end++ = *at;
    *end = '\0';
    return end;
}

static double value_of(const cutdg_graph *graph, int root, const double *at, double *largest) {
    double *values = calloc((size_t)root + 1, sizeof *values);
    for (int n = 0; n <= root; n++) {
        const cutdg_node *node = &graph->nodes[n];
        values[n] = node->op == OP_CONSTANT ? node->value
                    : node->op == OP_VARIABLE
                        ? at[(int)node->value]
                        : cutdg_operate(node->op, values[node->of[0]], values[node->of[1]],
                                        values[node->of[2]]);
        *largest = fmax(*largest, fabs(values[n]));
    }
    const double value = values[root];
    free(values);
    return value;
}

/* The tolerance is relative to the largest part of the formula. */
static void expect_values(const cutdg_graph *graph, int root, const char *text, double tolerance,
                          unsigned *seed) {
    cutdg_formula *formula;
    ck_assert_int_eq(cutdg_formula_new(text, variables, &formula, NULL), CUTDG_OK);
    for (int point = 0; point < 4; point++) {
        const double at[] = {2.0 * rand_r(seed) / RAND_MAX - 1, 2.0 * rand_r(seed) / RAND_MAX - 1};
        double largest = 1;
        const double wanted = value_of(graph, root, at, &largest);
        const double found = cutdg_formula_value(formula, at);
        if (!(found == wanted || (isnan(found) && isnan(wanted)) ||
              fabs(found - wanted) <= tolerance * largest))
            ck_abort_msg("%s at %.17g, %.17g is %.17g, not %.17g", text, at[0], at[1], found,
                         wanted);
    }
    cutdg_formula_free(formula);
}

START_TEST(printed_formulas_read_back_bit_for_bit) {
    unsigned seed = 1;
    int compared = 0;
    for (int trial = 0; trial < 3000; trial++) {
        char typed[8000], *text;
        cutdg_graph graph = {0};
        draw(typed, 4, COUNT(forms), &seed);
        const int root = added(&graph, typed);
        if (cutdg_graph_print(&graph, root, variables, &text, NULL) == CUTDG_OK) {
            expect_values(&graph, root, text, 0, &seed);
            compared++;
        }
        free(text);
        cutdg_graph_free(&graph);
    }
    ck_assert_int_gt(compared, 2700); /* the others hold a number such as log(-1) */
}
END_TEST

START_TEST(simplified_formulas_and_derivatives_keep_their_values) {
    unsigned seed = 2;
    for (int trial = 0; trial < 2000; trial++) {
        char typed[8000];
        cutdg_graph graph = {0};
        draw(typed, 4, TAME_FORMS, &seed);
        int root = added(&graph, typed);
        const int kept = trial % 2 ? graph.count : 0;
        if (kept)
            root = cutdg_graph_derivative(&graph, root, 0);
        cutdg_graph before = {0};
        int *map = cutdg_graph_map(&graph);
        const int copy = cutdg_graph_copy(&before, &graph, root, map);
        char *text = printed(&graph, cutdg_graph_simplify(&graph, root, kept));
        expect_values(&before, copy, text, 1e-12, &seed); /* some thousand roundings */
        free(text);
        free(map);
        cutdg_graph_free(&before);
        cutdg_graph_free(&graph);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, plain_text_is_printed_as_it_was_typed, 0, COUNT(as_typed));
    tcase_add_loop_test(tests, terms_are_collected, 0, COUNT(simplified));
    tcase_add_test(tests, what_cannot_be_read_back_is_refused);
    tcase_add_test(tests, printed_formulas_read_back_bit_for_bit);
    tcase_add_test(tests, simplified_formulas_and_derivatives_keep_their_values);
}
