#include "core/formulas/formula.h"
#include "core/formulas/syntax.h"
#include "suite.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static const char *const x_and_t[] = {"x", "t", NULL};

static double value_of(const char *text, double x, double t) {
    cutdg_formula *formula;
    cutdg_error error = {""};
    ck_assert_msg(cutdg_formula_new(text, x_and_t, &formula, &error) == CUTDG_OK, "%s",
                  error.message);
    const cutdg_function function = cutdg_formula_function(formula);
    const double value = function.call(x, t, function.user);
    cutdg_formula_free(formula);
    return value;
}

static void assert_refused(const char *text, const char *cause) {
    cutdg_formula *formula;
    cutdg_error error = {""};
    ck_assert_int_eq(cutdg_formula_new(text, x_and_t, &formula, &error), CUTDG_BAD_INPUT);
    ck_assert_msg(strstr(error.message, cause), "'%s' lacks '%s'", error.message, cause);
}

/* At x = 3 and t = 2. */
static const struct {
    const char *text;
    double value;
} readings[] = {
    {"pi", M_PI},
    {"2*\u03c0", 2 * M_PI},
    {"E", M_E},
    {"LOG(e)", 1},
    {"\u2212X \u00d7 T", -6},
    {"1D-4", 1e-4},
    {"1.d0 + .5 + 2.E+1", 21.5},
    {"0.1234567890123456789012", 0.1234567890123456789012},
    {"x**t", 9},
    {"x.^2.*t./x", 6},
    {"2^3^2", 512},
    {"t^x^t", 512},
    {"-x^2", -9},
    {"-2^2", -4},
    {"(-x)^2", 9},
    {"t^-t*x", 0.75},
    {"t^-t^t", 0.0625},
    {"x/-t*x", -4.5},
    {"x - -t + - + -1", 6},
    {"x-t-1", 0},
    {"12/x/t", 2},
    {"x^0 + x^1", 4},
    {"(x>0.1)*(x<5)", 1},
    {"x \u2264 3 and t != 2 or x == 3", 1},
    {"(x>0) & (t<0)", 0},
    {"x<1 ? 10 : x<4 ? 20 : 30", 20},
    {"if(x<0,1,t)", 2},
    {"mod(-x, 2) + floor(-0.5)", 0},
    {"max(0,5)", 5},
    {"min(4, 5, x)", 3},
    {"sin (0)\t+\u00a0cos(0)\n", 1},
    {"asinh(1e-20)", 1e-20},
    {"np.where(x<1, 1, 0) + numpy.where((x>1) & (x<4), 5, 7)", 5},
    {"np.sin(np.pi/2) + math.cos(0) + std::exp(0)", 3},
    {"math.pi", M_PI},
    {"M_PI", M_PI},
    {"np.e", M_E},
    {"ifelse(x>1, t, 0)", 2},
    {"np.maximum(x, t) + np.power(x, t) + np.arctan2(0, x) + np.absolute(-t)", 14},
    {"np.clip(x,0,1) + clamp(-x, -t, t) + np.square(t-x)^2 + hypot(x, t^2)", 5},
    {"np.logical_and(x>1, t) + 2*np.logical_or(x<1, t<1) + 4*logical_not(x<t)", 5},
    {"cos.(x .- 3.) .+ 1.-(t .< x) .* (2.>t)", 2},
    {"(t-x)%4", 3},
    {"t*x % 4*x", 6},
    {"-x % t", 1},
    {"1 + 7.5 % x % 1", 1.5},
    {"heaviside(x-3)", 0.5},
    {"np.heaviside(x-3,1) + heaviside(x-3,0.25) + heaviside(x-3,0)", 1.25},
    {"heaviside(t-x, 1) + 2*heaviside(x, 0)", 2},
    {"max(t,0.1,2.5) + min(x,1e-3,2)", 2.501},
};

START_TEST(formulas_read_as_in_mathematics) {
    ck_assert_double_eq(value_of(readings[_i].text, 3, 2), readings[_i].value);
}
END_TEST

static const char *const refusals[][2] = {
    {"0,5", "decimal comma"},
    {"sin(0,5*x)", "decimal comma"},
    {"(x>0,1)*2", "decimal comma"},
    {"max(x,0,5)", "decimal comma"},
    {"heaviside(x-0,5)", "decimal comma"},
    {"heaviside(x-1,25)", "decimal comma"},
    {"heaviside(x, 1, 2)", "takes 1 or 2 arguments, not 3"},
    {"x, t", "not a list"},
    {"0.1,0.2", "not a list"},
    {"sin(0.1,2)", "takes 1 argument, not 2"},
    {"clip(x, 1)", "another argument"},
    {"square(0,5*x)", "takes only 1 argument"},
    {"np.x", "unknown name 'x'"},
    {"x=1", "assign"},
    {"0<x<1", "do not chain"},
    {"1|2", "join comparisons"},
    {"sin(x) | cos(x)", "join comparisons"},
    {"x>0 && 0.5", "join comparisons"},
    {"2x", "needs its *"},
    {"2 3", "needs its *"},
    {"x(1+t)", "needs its *"},
    {"1.2.3", "not '.'"},
    {"sin x", "needs parentheses"},
    {"sin(x", "expected ')' at the end"},
    {"x)", "without its '('"},
    {"x+", "at the end"},
    {"x?1", "':'"},
    {"y", "unknown name 'y'; known here: x, t, pi, e"},
    {"sine(x)", "unknown function 'sine'; known here: sin,"},
    {"atan2(x)", "takes 2 arguments, not 1"},
    {"\"x\"", "not '\"'"},
    {"x\u00b2", "not '\u00b2'"},
    {"1e999", "too large"},
    {" ", "empty"},
};

START_TEST(a_broken_formula_is_refused_with_its_cause) {
    assert_refused(refusals[_i][0], refusals[_i][1]);
}
END_TEST

START_TEST(nan_stays_visible) {
    ck_assert(isnan(value_of("max(0, sqrt(x))", -1, 0)));
    ck_assert(isnan(value_of("min(0, sqrt(x))", -1, 0)));
    ck_assert(isnan(value_of("sign(sqrt(x))", -1, 0)));
}
END_TEST

/* Multiplied out, the first is -6e-17 at 0.3, and the others are not 0 either. */
START_TEST(nothing_is_rearranged) {
    ck_assert_double_eq(value_of("((x-0.3)/0.7)^1.5", 0.3, 0), 0);
    ck_assert_double_eq(value_of("3*(x-0.1)*7", 0.1, 0), 0);
    ck_assert_double_eq(value_of("(x+1e17)-1e17", 1, 0), 0);
    ck_assert_double_eq(value_of("x/49*49-1", 1, 0), -0x1p-53);
    ck_assert_double_eq(value_of("x*x-t", 1 + 0x1p-30, 1 + 0x1p-29), 0); /* and nothing fused */
}
END_TEST

/* `before` and `after`, each `count` times, around x. */
static char *repeated(const char *before, const char *after, size_t count) {
    char *text = malloc(count * (strlen(before) + strlen(after)) + 2), *end = text;
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, before);
    end = stpcpy(end, "x");
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, after);
    return text;
}

START_TEST(formulas_work_up_to_their_limits) {
    const size_t terms = (CUTDG_FORMULA_MAX_LENGTH - 1) / 2;
    char *longest = repeated("t + ", "", terms), *too_long = repeated("t + ", "", terms + 1);
    char *deepest = repeated("abs(", ")", CUTDG_FORMULA_MAX_NESTING);
    char *too_deep = repeated("(", ")", 1000000), *tower = repeated("x^", "", 1000);
    ck_assert_double_eq(value_of(longest, 0, 1), (double)terms);
    ck_assert_double_eq(value_of(deepest, -2, 0), 2);
    assert_refused(too_long, "limit of 19000 characters");
    assert_refused(too_deep, "limit of 100");
    assert_refused(tower, "limit of 100");
    free(longest);
    free(too_long);
    free(deepest);
    free(too_deep);
    free(tower);
}
END_TEST

/* All work on a formula is a few passes over its nodes, so this holds the time to be linear. */
START_TEST(a_formula_and_its_derivatives_grow_linearly) {
    static const char *const links[] = {"sin(x+%d)*", "(x+%d)/", "x<%d?x^3:", "abs(x-%d)^t+"};
    int nodes[2];
    for (int k = 0; k < 2; k++) {
        char text[CUTDG_FORMULA_MAX_LENGTH], *end = text;
        for (int i = 0; i < (k ? 1000 : 100); i++) {
            const char *number = strstr(links[_i], "%d");
            end += sprintf(end, "%.*s%d%s", (int)(number - links[_i]), links[_i], i, number + 2);
        }
        stpcpy(end, "x");
        cutdg_formula *formula;
        ck_assert_int_eq(cutdg_formula_new(text, x_and_t, &formula, NULL), CUTDG_OK);
        cutdg_formula *first = cutdg_formula_derivative(formula, "x");
        cutdg_formula *second = cutdg_formula_derivative(first, "x");
        nodes[k] = formula->graph.count + first->graph.count + second->graph.count;
        cutdg_formula_free(formula);
        cutdg_formula_free(first);
        cutdg_formula_free(second);
    }
    ck_assert_int_le(nodes[1], 11L * nodes[0]);
}
END_TEST

START_TEST(random_text_is_read_or_refused_by_the_grammar) {
    static const char *const tokens[] = {"x", "t", "2", "1e-3", "e", "pi", "+",    "-",
                                         "-", "*", "/", "^",    "(", ")",  "sin(", "max(",
                                         ",", "<", "?", ":",    "&", " ",  "x",    ")"};
    unsigned seed = 1;
    int accepted = 0;
    for (int trial = 0; trial < 40000; trial++) {
        char text[64], *end = text;
        for (int i = 0; i <= trial % 9; i++)
            end = stpcpy(end, tokens[rand_r(&seed) % COUNT(tokens)]);
        cutdg_formula *formula;
        cutdg_error error = {""};
        accepted += cutdg_formula_new(text, x_and_t, &formula, &error) == CUTDG_OK;
        if (!formula && !*error.message)
            ck_abort_msg("'%s' is refused without a cause", text);
        cutdg_formula_free(formula);
    }
    ck_assert_int_gt(accepted, 1000);
}
END_TEST

START_TEST(constants_are_finite_numbers) {
    double value = 0;
    ck_assert_int_eq(cutdg_formula_constant("-1e-14", &value, NULL), CUTDG_OK);
    ck_assert_double_eq(value, -1e-14);
    ck_assert_int_eq(cutdg_formula_constant("1d-4", &value, NULL), CUTDG_OK);
    ck_assert_double_eq(value, 1e-4);
    ck_assert_int_eq(cutdg_formula_constant("1/pi", &value, NULL), CUTDG_OK);
    ck_assert_double_eq(value, 1 / M_PI);
    static const char *const bad[] = {"1/0", "nan", "inf", "0x10", "1e999", "0,5", "x", "", "-"};
    for (int i = 0; i < COUNT(bad); i++)
        ck_assert_int_eq(cutdg_formula_constant(bad[i], &value, NULL), CUTDG_BAD_INPUT);
}
END_TEST

START_TEST(a_formula_knows_its_variables) {
    cutdg_formula *formula;
    const char *const variables[] = {"cut-size", "e", "t", "max", NULL};
    ck_assert_int_eq(cutdg_formula_new("sqrt(E) * 1e0 + max", variables, &formula, NULL), CUTDG_OK);
    ck_assert(cutdg_formula_uses(formula, "e") && !cutdg_formula_uses(formula, "t"));
    ck_assert_double_eq(cutdg_formula_value(formula, (double[]){0, 9, 0, 1}), 4);
    cutdg_formula_free(formula);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, formulas_read_as_in_mathematics, 0, COUNT(readings));
    tcase_add_loop_test(tests, a_broken_formula_is_refused_with_its_cause, 0, COUNT(refusals));
    tcase_add_test(tests, nan_stays_visible);
    tcase_add_test(tests, nothing_is_rearranged);
    tcase_add_loop_test(tests, a_formula_and_its_derivatives_grow_linearly, 0, 4);
    tcase_add_test(tests, formulas_work_up_to_their_limits);
    tcase_add_test(tests, random_text_is_read_or_refused_by_the_grammar);
    tcase_add_test(tests, constants_are_finite_numbers);
    tcase_add_test(tests, a_formula_knows_its_variables);
}
