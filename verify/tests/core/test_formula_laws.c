/* Formulas as the solver's laws and sources, against the same written in C. */
#include "core/formulas/adapters.h"
#include "core/input/law.h"
#include "suite.h"
#include <math.h>

static const char *const scalar[] = {"t", "u", "x", NULL}; /* not in the order of the rows */

static cutdg_formula *parsed(const char *text, const char *const *variables) {
    cutdg_formula *formula;
    cutdg_error error = {""};
    if (cutdg_formula_new(text, variables, &formula, &error) != CUTDG_OK)
        ck_abort_msg("%s", error.message);
    return formula;
}

static cutdg_typed_law *law_of(const char *text) {
    cutdg_formula *formula = parsed(text, scalar);
    cutdg_typed_law *law = cutdg_law_from_flux(formula);
    cutdg_formula_free(formula);
    return law;
}

/* At u = 0.7, x = 0.4 and t = 1.3. */
static void expect_law(const cutdg_typed_law *typed, double flux, double speed) {
    double found;
    cutdg_law_flux(&typed->law, &typed->data, 0.4, 1.3, (double[]){0.7}, &found);
    ck_assert_double_eq_tol(found, flux, 2e-15 * fabs(flux));
    cutdg_law_speeds(&typed->law, &typed->data, 0.4, 1.3, (double[]){0.7}, &found);
    ck_assert_double_eq_tol(found, speed, 2e-15 * fabs(speed));
}

START_TEST(a_flux_in_u_has_its_exact_slope) {
    cutdg_typed_law *typed = law_of("u^2/(u^2+(1-u)^2)");
    expect_law(typed, 0.49 / 0.58, 0.42 / (0.58 * 0.58));
    ck_assert_double_eq_tol(typed->law.wave_speed(0.5, &typed->data), 2, 1e-15);
    ck_assert_double_eq(typed->law.flux(0.5, &typed->data), 0.5);
    ck_assert(!typed->law.linear && !typed->law.depends.on_x && !typed->law.depends.on_t);
    cutdg_typed_law_free(typed);
}
END_TEST

START_TEST(a_power_has_the_slope_0_at_0) {
    static const char *const texts[] = {"u^(5/3)", "u*sqrt(u)", "abs(u)^1.5", "max(u, 0)^2.5"};
    cutdg_typed_law *typed = law_of(texts[_i]);
    double speed;
    cutdg_law_speeds(&typed->law, &typed->data, 0, 0, (double[]){0}, &speed);
    ck_assert_double_eq(speed, 0);
    cutdg_typed_law_free(typed);
}
END_TEST

START_TEST(what_depends_on_x_alone_is_stored) {
    cutdg_typed_law *typed = law_of("(2+sin(x))*u^2*exp(-t)+cos(x)*u");
    const double a = (2 + sin(0.4)) * exp(-1.3);
    expect_law(typed, a * 0.49 + cos(0.4) * 0.7, a * 1.4 + cos(0.4));
    ck_assert_int_eq(typed->law.depends.stored, 2);
    ck_assert(!typed->law.flux && typed->law.depends.on_x && typed->law.depends.on_t);
    cutdg_typed_law_free(typed);
}
END_TEST

START_TEST(parts_beyond_the_stored_rows_are_computed) {
    cutdg_typed_law *typed =
        law_of("u*(sin(x)*t+sin(2*x)*t+sin(3*x)*t+sin(4*x)*t+sin(5*x)*t+sin(6*x)*t+sin(7*x)*t+"
               "sin(8*x)*t+sin(9*x)*t+sin(10*x)*t)");
    const double a = 1.3 * sin(5 * 0.4) * sin(5.5 * 0.4) / sin(0.2);
    expect_law(typed, a * 0.7, a);
    ck_assert_int_eq(typed->law.depends.stored, CUTDG_MAX_STORED);
    ck_assert(typed->law.linear);
    cutdg_typed_law_free(typed);
}
END_TEST

START_TEST(a_source_knows_what_it_needs) {
    cutdg_formula *formula = parsed(_i ? "-u*cos(x)" : "cos(t)", scalar);
    cutdg_source source =
        cutdg_source_from_formulas((const cutdg_formula *[]){formula}, &cutdg_law_burgers);
    cutdg_formula_free(formula);
    ck_assert(source.on_u == _i && source.depends.on_x == _i && source.depends.on_t == !_i);
    double found;
    cutdg_row_at(source.rows, &source.depends, &source.data, 0.4, 1.3, 1, (double[]){0.7}, 1,
                 &found);
    ck_assert_double_eq_tol(found, _i ? -0.7 * cos(0.4) : cos(1.3), 1e-15);
    cutdg_source_release(&source);
}
END_TEST

/* Density 2, velocity 3 and pressure 4 have the energy 4 / 0.4 + 9. */
START_TEST(a_systems_source_takes_variables_and_conserved_quantities) {
    cutdg_settings *settings = cutdg_settings_new();
    cutdg_formula *force, *loss;
    ck_assert(cutdg_settings_set(settings, "law", "euler", NULL, NULL) == CUTDG_OK);
    ck_assert(cutdg_law_formula(settings, "-density*sin(x)", &force, NULL) == CUTDG_OK);
    ck_assert(cutdg_law_formula(settings, "energy*t", &loss, NULL) == CUTDG_OK);
    cutdg_settings_free(settings);
    cutdg_source source =
        cutdg_source_from_formulas((const cutdg_formula *[]){NULL, force, loss}, &cutdg_law_euler);
    cutdg_formula_free(force);
    cutdg_formula_free(loss);
    double found[3];
    cutdg_row_at(source.rows, &source.depends, &source.data, 0.4, 0.5, 3, (double[]){2, 3, 4}, 3,
                 found);
    ck_assert_double_eq(found[0], 0);
    ck_assert_double_eq_tol(found[1], -2 * sin(0.4), 1e-15);
    ck_assert_double_eq_tol(found[2], 9.5, 1e-14);
    cutdg_source_release(&source);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_flux_in_u_has_its_exact_slope);
    tcase_add_loop_test(tests, a_power_has_the_slope_0_at_0, 0, 4);
    tcase_add_test(tests, what_depends_on_x_alone_is_stored);
    tcase_add_test(tests, parts_beyond_the_stored_rows_are_computed);
    tcase_add_loop_test(tests, a_source_knows_what_it_needs, 0, 2);
    tcase_add_test(tests, a_systems_source_takes_variables_and_conserved_quantities);
}
