/* Seeded random formulas. Each is written together with its values by the C library, and held
 * against single points, rows on every instruction set, intervals and difference quotients. */
#include "core/formulas/interval.h"
#include "core/formulas/rows.h"
#include "suite.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

enum {
    POINTS = 107 /* a whole tile, half of one, a vector and a rest */
};

static const char *const variables[] = {"u", "x", "t", NULL};
static const char *const machines[] = {"baseline", "avx2", "avx512"};

typedef struct {
    unsigned seed;
    double in[3][POINTS]; /* t is the same at all */
    char text[20000], *end;
} draw;

static double uniform(draw *d, double from, double to) {
    return from + (to - from) * rand_r(&d->seed) / RAND_MAX;
}

static double number(draw *d, bool wild) {
    static const double special[] = {0,        1,         -1,  0.5,   2,      -2,
                                     INFINITY, -INFINITY, NAN, 1e300, 1e-300, -0.0};
    return rand_r(&d->seed) % 4 ? uniform(d, -3, 3)
                                : special[rand_r(&d->seed) % (wild ? COUNT(special) : 6)];
}

static double sign(double a) {
    return isnan(a) || a == 0 ? a : copysign(1, a);
}
static double negate(double a) {
    return -a;
}
static double square(double a) {
    return a * a;
}
static double inverse_cube(double a) {
    return 1 / (a * a * a);
}
static double quarter(double a) {
    return a / 4;
}
static double third(double a) {
    return a / 3;
}
static double add(double a, double b) {
    return a + b;
}
static double subtract(double a, double b) {
    return a - b;
}
static double multiply(double a, double b) {
    return a * b;
}
static double divide(double a, double b) {
    return a / b;
}
static double less(double a, double b) {
    return a < b;
}
static double at_least(double a, double b) {
    return a >= b;
}
static double unequal(double a, double b) {
    return a != b;
}
static double least(double a, double b) {
    return isnan(a) || isnan(b) ? NAN : b < a ? b : a;
}
static double most(double a, double b) {
    return isnan(a) || isnan(b) ? NAN : b > a ? b : a;
}
static double wrap(double a, double b) {
    const double rest = fmod(a, b);
    return rest != 0 && signbit(rest) != signbit(b) ? rest + b : rest;
}

typedef struct {
    const char *before, *between, *after;
    double (*unary)(double), (*binary)(double, double);
    bool exact; /* rows round it as the C library does */
} form;

#define CALL(name, is_exact)                                                                       \
    { #name "(", NULL, ")", name, NULL, is_exact }
#define INFIX(token, function)                                                                     \
    { "(", token, ")", NULL, function, true }

static const form forms[] = {
    INFIX("+", add),
    INFIX("-", subtract),
    INFIX("*", multiply),
    INFIX("/", divide),
    INFIX("<", less),
    INFIX(">=", at_least),
    INFIX("!=", unequal),
    INFIX("%", wrap),
    {"(-", NULL, ")", negate, NULL, true},
    {"(", NULL, "/4)", quarter, NULL, true},
    {"(", NULL, "/3)", third, NULL, true},
    {"((", NULL, "+0*u)^2)", NULL, NULL, true},
    {"((", NULL, "+0*u)^-3)", NULL, NULL, true},
    {"min(", ", ", ")", NULL, least, true},
    {"max(", ", ", ")", NULL, most, true},
    {"atan2(", ", ", ")", NULL, atan2, true},
    {"pow(", ", 0*u+", ")", NULL, pow, false},
    CALL(fabs, true),
    CALL(sqrt, true),
    CALL(sign, true),
    CALL(floor, true),
    CALL(ceil, true),
    CALL(round, true),
    CALL(asinh, true),
    CALL(acosh, true),
    CALL(atanh, true),
    CALL(erf, true),
    CALL(erfc, true),
    CALL(sin, false),
    CALL(cos, false),
    CALL(tan, false),
    CALL(asin, false),
    CALL(acos, false),
    CALL(atan, false),
    CALL(sinh, false),
    CALL(cosh, false),
    CALL(tanh, false),
    CALL(exp, false),
    CALL(log, false),
    CALL(log2, false),
    CALL(log10, false),
    CALL(cbrt, false),
};

static void write_formula(draw *d, int depth, bool exact, double *values);

static void write_form(draw *d, const form *f, int depth, bool exact, double *values) {
    double second[POINTS] = {0};
    d->end = stpcpy(d->end, f->before);
    write_formula(d, depth - 1, exact, values);
    if (f->between) {
        d->end = stpcpy(d->end, f->between);
        write_formula(d, depth - 1, exact, second);
    }
    d->end = stpcpy(d->end, f->after);
    for (int i = 0; i < POINTS; i++) {
        const double zero = 0 * d->in[0][i]; /* it keeps a power from being one of constants */
        values[i] = f->between
                        ? f->binary(values[i], f->binary == pow ? zero + second[i] : second[i])
                    : f->unary ? f->unary(values[i])
                               : (strchr(f->after, '2') ? square : inverse_cube)(values[i] + zero);
    }
}

static void write_choice(draw *d, int depth, bool exact, double *values) {
    double branches[2][POINTS];
    d->end = stpcpy(d->end, "(");
    write_formula(d, depth - 1, exact, values);
    for (int k = 0; k < 2; k++) {
        d->end = stpcpy(d->end, k ? ":" : "?");
        write_formula(d, depth - 1, exact, branches[k]);
    }
    d->end = stpcpy(d->end, ")");
    for (int i = 0; i < POINTS; i++)
        values[i] = isnan(values[i]) ? NAN : branches[values[i] == 0][i];
}

static void write_formula(draw *d, int depth, bool exact, double *values) {
    const int kind = rand_r(&d->seed) % 16;
    if (depth > 0 && kind == 15) {
        write_choice(d, depth, exact, values);
    } else if (depth > 0 && kind > 1) {
        const form *f;
        do
            f = &forms[rand_r(&d->seed) % (kind < 7 ? 4 : COUNT(forms))];
        while (exact && !f->exact);
        write_form(d, f, depth, exact, values);
    } else {
        const int leaf = rand_r(&d->seed) % 4;
        const double constant = number(d, false);
        d->end += leaf < 3 ? sprintf(d->end, "%s", variables[leaf])
                           : sprintf(d->end, "(%.17g)", constant);
        for (int i = 0; i < POINTS; i++)
            values[i] = leaf < 3 ? d->in[leaf][i] : constant;
    }
}

static void start(draw *d, bool wild) {
    d->end = d->text;
    const double t = number(d, wild);
    for (int i = 0; i < POINTS; i++)
        d->in[0][i] = number(d, wild), d->in[1][i] = number(d, wild), d->in[2][i] = t;
}

static cutdg_formula *parsed(const char *text) {
    cutdg_formula *formula;
    cutdg_error error = {""};
    if (cutdg_formula_new(text, variables, &formula, &error) != CUTDG_OK)
        ck_abort_msg("%s", error.message);
    return formula;
}

static void expect(const draw *d, const char *by, int i, double found, double wanted,
                   double slack) {
    if (!(found == wanted || (isnan(found) && isnan(wanted)) ||
          (isfinite(wanted) && fabs(found - wanted) <= slack * fabs(wanted))))
        ck_abort_msg("%s at u %.17g, x %.17g, t %.17g: %s gives %.17g, not %.17g", d->text,
                     d->in[0][i], d->in[1][i], d->in[2][i], by, found, wanted);
}

/* Rows that end at the end of their memory, so that a sanitizer sees a step past it. */
static void expect_rows(draw *d, const cutdg_formula *formula, const double *wanted, double slack) {
    cutdg_row_formula *rows = cutdg_row_formula_new(formula, 1U << 2);
    for (int m = 0; m < COUNT(machines); m++) {
        const size_t count = rand_r(&d->seed) % 3 ? POINTS : 1 + (size_t)rand_r(&d->seed) % POINTS;
        if (!cutdg_row_formula_use(rows, machines[m]))
            continue;
        double *u = malloc(count * sizeof *u), *out = malloc(count * sizeof *out);
        memcpy(u, d->in[0], count * sizeof *u);
        cutdg_row_formula_run(rows, count, (const double *[]){u, d->in[1], d->in[2]}, &out);
        for (int i = 0; i < (int)count; i++)
            expect(d, machines[m], i, out[i], wanted[i], slack);
        free(u);
        free(out);
    }
    cutdg_row_formula_free(rows);
}

static double value_at(const draw *d, const cutdg_formula *formula, int i) {
    return cutdg_formula_value(formula, (double[]){d->in[0][i], d->in[1][i], d->in[2][i]});
}

START_TEST(points_and_rows_give_the_c_librarys_values_bit_for_bit) {
    static draw d = {.seed = 1};
    for (int trial = 0; trial < 3000; trial++) {
        double wanted[POINTS];
        start(&d, trial % 4 < 2);
        write_formula(&d, 1 + trial % 5, trial % 2, wanted);
        cutdg_formula *formula = parsed(d.text), *again = parsed(cutdg_formula_text(formula));
        for (int i = 0; i < POINTS; i++) {
            expect(&d, "a point", i, value_at(&d, formula, i), wanted[i], 0);
            expect(&d, "its spelling", i, value_at(&d, again, i), wanted[i], 0);
        }
        if (trial % 2)
            expect_rows(&d, formula, wanted, 0);
        cutdg_formula_free(formula);
        cutdg_formula_free(again);
    }
}
END_TEST

START_TEST(vector_functions_are_within_round_off_of_the_c_librarys) {
    static draw d = {.seed = 2};
    for (int trial = 0; trial < 40 * COUNT(forms); trial++) {
        double wanted[POINTS];
        start(&d, true);
        write_form(&d, &forms[trial % COUNT(forms)], 1 + trial % 3, true, wanted);
        cutdg_formula *formula = parsed(d.text);
        for (int i = 0; i < POINTS; i++)
            if (fabs(wanted[i]) < 1e-305 && wanted[i] != 0) /* few digits are left there */
                d.in[0][i] = d.in[1][i] = 0.5, wanted[i] = value_at(&d, formula, i);
        expect_rows(&d, formula, wanted, 1e-15);
        cutdg_formula_free(formula);
    }
}
END_TEST

/* Each of its 600 terms is used again after all of them. */
START_TEST(a_formula_that_keeps_many_values_runs_in_rows) {
    static draw d = {.seed = 3};
    start(&d, false);
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < 600; k++)
            d.end += sprintf(d.end, "%c(u+%d)%s", pass ? '-' : '+', k, pass ? "*x" : "");
    cutdg_formula *formula = parsed(d.text);
    double wanted[POINTS];
    for (int i = 0; i < POINTS; i++)
        wanted[i] = value_at(&d, formula, i);
    expect_rows(&d, formula, wanted, 0);
    cutdg_formula_free(formula);
}
END_TEST

static void draw_box(draw *d, cutdg_interval box[3]) {
    for (int v = 0; v < 3; v++) {
        const double from = number(d, false), other = number(d, false);
        const double to = rand_r(&d->seed) % 2 ? other : from + 0.03 * other;
        box[v] = (cutdg_interval){fmin(from, to), fmax(from, to)};
        for (int i = 0; i < POINTS; i++)
            d->in[v][i] = i < 8 ? (i >> v & 1 ? from : to) : uniform(d, box[v].lower, box[v].upper);
    }
    d->end = d->text;
}

static bool is_outside(double value, double lower, double upper, double share) {
    const double slack = isfinite(value) ? share * (1 + fabs(value)) : 0;
    return value < lower - slack || value > upper + slack;
}

START_TEST(intervals_hold_every_value) {
    static draw d = {.seed = 4};
    int tight = 0;
    for (int trial = 0; trial < 20000; trial++) {
        double values[POINTS];
        cutdg_interval box[3];
        draw_box(&d, box);
        write_formula(&d, 1 + trial % 3, false, values);
        cutdg_formula *formula = parsed(d.text);
        const cutdg_enclosure all = cutdg_formula_enclose(formula, box);
        tight += isfinite(all.upper - all.lower) && !all.undefined;
        /* At a corner, a divisor can be a 0 of the other sign than beside it. */
        for (int i = strchr(d.text, '/') || strchr(d.text, '^') || strstr(d.text, "pow") ? 8 : 0;
             i < POINTS; i++)
            if (isnan(values[i]) ? !all.undefined
                                 : is_outside(values[i], all.lower, all.upper, 1e-15))
                expect(&d, "the enclosure", i, isnan(values[i]) ? 0 : NAN, values[i], 0);
        if (trial % 40 == 0 && !all.undefined) {
            const cutdg_interval bound = cutdg_formula_extremes(formula, box, 1e-2).bound;
            for (int i = 8; i < POINTS; i++)
                if (is_outside(values[i], bound.lower, bound.upper, 1e-12))
                    expect(&d, "the search", i, NAN, values[i], 0);
        }
        cutdg_formula_free(formula);
    }
    ck_assert_int_gt(tight, 10000);
}
END_TEST

/* By the mean value theorem, a difference quotient lies among the slopes between its ends. This
 * also fails if an enclosure calls a formula smooth across a jump. */
START_TEST(derivatives_bound_difference_quotients) {
    static draw d = {.seed = 5};
    int held = 0;
    for (int trial = 0; trial < 12000; trial++) {
        double values[POINTS];
        start(&d, false);
        write_formula(&d, 1 + trial % 3, false, values);
        cutdg_formula *formula = parsed(d.text), *slope = cutdg_formula_derivative(formula, "u");
        if (trial % 2) {
            cutdg_formula_free(formula);
            formula = slope, slope = cutdg_formula_derivative(formula, "u");
        }
        const double h = trial % 4 < 2 ? 1e-5 : 0.3;
        const double u = uniform(&d, -2, 2), x = uniform(&d, -2, 2), t = uniform(&d, -2, 2);
        const cutdg_interval box[] = {{u, u + h}, {x, x}, {t, t}};
        const cutdg_enclosure f = cutdg_formula_enclose(formula, box);
        const cutdg_enclosure df = cutdg_formula_enclose(slope, box);
        const double first = cutdg_formula_value(formula, (double[]){u, x, t});
        const double rise = cutdg_formula_value(formula, (double[]){u + h, x, t}) - first;
        if (!f.jumps && !f.undefined && !df.undefined && isfinite(rise)) {
            held += rise != 0;
            if (is_outside(rise / h, df.lower, df.upper, 1e-8 * (1 + fabs(first))))
                ck_abort_msg("%s at %.17g, %.17g, %.17g: derivative %d is %g, outside %g to %g",
                             d.text, u, x, t, 1 + trial % 2, rise / h, df.lower, df.upper);
        }
        cutdg_formula_free(formula);
        cutdg_formula_free(slope);
    }
    ck_assert_int_gt(held, 2000);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, points_and_rows_give_the_c_librarys_values_bit_for_bit);
    tcase_add_test(tests, vector_functions_are_within_round_off_of_the_c_librarys);
    tcase_add_test(tests, a_formula_that_keeps_many_values_runs_in_rows);
    tcase_add_test(tests, intervals_hold_every_value);
    tcase_add_test(tests, derivatives_bound_difference_quotients);
}
