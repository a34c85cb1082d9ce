/* Scalar entropy solutions against closed forms, characteristics and Godunov's scheme. */
#include "posing.h"
#include "suite.h"

#define BURGERS "u^2/2"
#define BUCKLEY_LEVERETT "4*u^2/(4*u^2+(1-u)^2)"

static double u_at(const posing *p, double x, double t) {
    return value_at(p, 0, x, t);
}

static void assert_close(double found, double expected, double x, double t) {
    assert_near(found, expected, 1e-12, "u", x, t);
}

/* Both ends, and between them points that no shock is likely to hit. */
static double point(const example *e, int i, int count) {
    const double share = i == 0 ? 0 : i == count ? 1 : (i + 0.2137) / count;
    return e->domain[0] + share * (e->domain[1] - e->domain[0]);
}

static const example closed_forms[] = {
    {NULL, "sin(pi*x)", {0, 2}, 100.3, .speed = -1.5, .expected = "sin(pi*mod(x+1.5*t,2))"},
    {NULL, "x", {0, 2}, 1.5, true, "-(t>1)", .speed = 1, .expected = "x>=t ? x-t : -(t-x>1)"},
    {NULL, "0", {0, 1}, 2, true, "9", "t^2", -2, .expected = "max(0, t-(1-x)/2)^2"},
    {BURGERS, "x<=0 ? -1 : 1", {-2, 2}, 3, true, .expected = "max(-1, min(1, x/t))"},
    {BURGERS, "sign(x)", {-2, 2}, 3, true, "-1", "1", .expected = "max(-1, min(1, x/t))"},
    {BURGERS, "x<0 ? 1 : -2", {-2, 2}, 7, true, .expected = "x<-t/2 ? 1 : -2"},
    {BURGERS, "x<0 ? 1 : -0.5", {-2, 2}, 11, true, "1", "-0.5", .expected = "x<t/4 ? 1 : -0.5"},
    {BURGERS, "x", {-1, 1}, 2, true, .expected = "x/(1+t)"},
    {BURGERS, "x", {-1, 1}, 1000, .expected = "abs(x)<1 ? x/(1+t) : 0/0"},
    {BURGERS, "x+3", {-1, 1}, 7.1, .expected = "3+(mod(x-3*t+1,2)-1)/(1+t)"},
    {BURGERS, "2", {0, 1}, 1, .expected = "2"},
    /* A fan catches up with a shock, which then slows down. */
    {BURGERS,
     "(x>0)*(x<1)",
     {-1, 5},
     8.3,
     .expected = "(x>0)*(x < (t<2 ? 1+t/2 : sqrt(2*t)))*min(1, x/t)"},
    /* The same from a pulse a thousandth of the domain wide. */
    {BURGERS, "(x>0)*(x<0.002)", {-0.7, 1.3}, 9, .expected = "(x>0)*(x<sqrt(0.004*t))*x/t"},
    /* A ramp steepens into a shock at t = 1. */
    {BURGERS,
     "max(0, min(1, 1-x))",
     {-1, 3},
     2.1,
     true,
     .expected = "t<1 ? max(0, min(1, (1-x)/(1-t))) : x<(1+t)/2"},
    {BURGERS, "sqrt(abs(x))*(x>0)", {-1, 1}, 1, true, .expected = "(sqrt(t^2+4*max(x,0))-t)/2"},
    /* Inflow: a shock, a fan cut off at the sonic point, data that vary, and a late switch. */
    {BURGERS, "0", {0, 1}, 1.3, true, "1", .expected = "x<t/2"},
    {BURGERS, "1", {0, 1}, 1.3, true, "-1", .expected = "min(1, x/t)"},
    {BURGERS, "x", {1, 2}, 3, true, "1/(1+t)", .expected = "x/(1+t)"},
    {BURGERS, "x", {-2, -1}, 3, true, NULL, "-1/(1+t)", .expected = "x/(1+t)"},
    {BURGERS, "1", {0, 2}, 2.3, true, "1+(t>1)", .expected = "1+(x<1.5*(t-1))"},
    /* An end takes in after waves have left: by a jump, once they weaken, and by both in turn. */
    {BURGERS, "-1", {0, 1}, 1.1, true, "2*(t>0.5)", .expected = "x<(t-0.5)/2 ? 2 : -1"},
    {BURGERS, "1", {-1, 0}, 1.1, true, NULL, "-2*(t>0.5)", .expected = "x>(0.5-t)/2 ? -2 : 1"},
    {BURGERS,
     "x-2",
     {0, 2},
     5.1,
     true,
     "1",
     .expected = "t>1 && x<3+t-sqrt(8*(1+t)) ? 1 : (x-2)/(1+t)"},
    {BURGERS,
     "-1",
     {0, 1},
     7.65,
     true,
     "t<0.5 ? 0 : t<7 ? 2 : 5",
     "t<3 ? -1 : -3",
     .expected = "t<7 ? (x<1-(t-3)/2 ? 2 : -3) : x<t-7 ? 5 : -3"},
    /* Narrow data: a pulse of a millionth, and a triangle whose top is a kink. */
    {BURGERS, "(x>0)*(x<1e-6)", {-0.7, 1.3}, 9e4, .expected = "(x>0)*(x<sqrt(2e-6*t))*x/t"},
    {BURGERS,
     "max(0, 1-abs(x)*1e7)",
     {-0.7, 1.3},
     9e5,
     .expected = "(x>-1e-7)*(x+1e-7<sqrt(2e-7*(t+1e-7)))*(x+1e-7)/(t+1e-7)"},
    {BURGERS,
     "0",
     {0, 1},
     9e3,
     true,
     "(t>7)*(t<7.0001)",
     .expected = "(x<sqrt(1e-4*(t-7)))*x/(t-7.0001)*(abs(x-sqrt(1e-4*(t-7)))>1e-6 ? 1 : 0/0)"},
    /* Concave, exponential, kinked and linear fluxes. */
    {"u*(1-u)", "x<0", {-1, 1}, 0.8, true, .expected = "max(0, min(1, (1-x/t)/2))"},
    {"u*(1-u)", "x<0 ? 0.25 : 1", {-1, 1}, 0.8, true, .expected = "x<-t/4 ? 0.25 : 1"},
    {"exp(u)", "x>0", {-1, 3}, 1, true, .expected = "log(max(1, min(e, x/t)))"},
    {"abs(u-0.3)", "x>0", {-1, 1}, 0.7, true, .expected = "x<-t ? 0 : x<t ? 0.3 : 1"},
    {"-2*u", "sin(pi*x)", {0, 2}, 1, .expected = "sin(pi*(x+2*t))"},
    /* Not convex: the shock ends where its chord is tangent, at u = -1/2 and at u = 1/2. */
    {"u^3", "x<0 ? 1 : -1", {-1, 4}, 1, true, .expected = "x<0.75*t ? 1 : -min(1, sqrt(x/(3*t)))"},
    {"u^3", "x<0 ? -1 : 1", {-1, 4}, 9, true, .expected = "x<0.75*t ? -1 : min(1, sqrt(x/(3*t)))"},
    {"u^3", "-1", {0, 4}, 1, true, "1", .expected = "x<0.75*t ? 1 : -min(1, sqrt(x/(3*t)))"},
    {"u^3",
     "x<4 ? 1 : -1",
     {0, 8},
     1,
     .expected =
         "(x<0.75*t ? -1 : x<4+0.75*t ? min(1, sqrt(x/(3*t))) : -min(1, sqrt((x-4)/(3*t))))"},
    /* A shock into a fan, and a standing shock between two fans. */
    {"sin(u)",
     "x<0 ? 0 : 2*pi",
     {-1, 1},
     0.9,
     true,
     .expected = "x/t<cos(4.493409457909064) ? 0 : 2*pi-acos(min(1, x/t))"},
    {"(u^2-1)*(u^2-4)/4",
     "x<0 ? -3 : 3",
     {-1, 1},
     0.01,
     true,
     .expected = "abs(x/t)>19.5 ? 3*sign(x) : sign(x)*sqrt(10/3)*(abs(x/t)<5/3*sqrt(5/6) ? "
                 "cos(acos(abs(x/t)*0.6*sqrt(1.2))/3) : cosh(acosh(abs(x/t)*0.6*sqrt(1.2))/3))"},
};

START_TEST(solutions_match_their_closed_forms) {
    const example *e = &closed_forms[_i];
    posing s;
    pose_and_solve(&s, e);
    const cutdg_function expected = own_function(&s, e->expected);
    for (int third = 1; third <= 3; third++) {
        for (int i = 0; i <= 1000; i++) {
            const double x = point(e, i, 1000), t = e->end * third / 3, u = call_at(expected, x, t);
            if (!isnan(u)) /* which marks a shock */
                assert_close(u_at(&s, x, t), u, x, t);
        }
    }
    release(&s);
}
END_TEST

/* By symmetry the shock of sin(pi x) stands at x = 1, fed from the nearest characteristic. */
static double sine_by_bisection(double x, double t) {
    if (x > 1)
        return -sine_by_bisection(2 - x, t);
    long double low = 0, high = 1;
    for (int i = 0; i < 64; i++) {
        const long double y = (low + high) / 2;
        *(y + t * sinl(M_PI * y) < x ? &low : &high) = y;
    }
    return (double)sinl(M_PI * low);
}

START_TEST(the_sine_wave_is_right_before_and_after_it_breaks) {
    static const double times[] = {1e-9, 0.2, 1 / M_PI, 0.3184, 0.33, 0.5, 2, 300};
    const example still = {BURGERS, "sin(pi*x)", {0, 2}, .end = 300};
    const example moving = {BURGERS, "0.5+sin(pi*x)", {0, 2}, .end = 300};
    posing s, m;
    pose_and_solve(&s, &still);
    pose_and_solve(&m, &moving);
    for (int k = 0; k < COUNT(times); k++) {
        for (int i = 0; i <= 400; i++) {
            const double x = point(&still, i, 400), t = times[k], u = sine_by_bisection(x, t);
            assert_close(u_at(&s, x, t), u, x, t);
            assert_close(u_at(&m, fmod(x + fmod(t / 2, 2), 2), t), 0.5 + u, x, t);
        }
    }
    release(&s);
    release(&m);
}
END_TEST

/* Each state of a fan stands at x = t f'(u). The shocks leave from the tangent points 1/sqrt(5)
 * and 1 - 2/sqrt(5). */
START_TEST(buckley_leverett_has_its_two_compound_waves) {
    const example e = {BUCKLEY_LEVERETT, "(x>-0.5)*(x<0)", {-1, 1}, .end = 0.4};
    posing s;
    pose_and_solve(&s, &e);
    for (int i = 1; i < 1000; i++) {
        const double u = i / 1000.0, x = 0.4 * 8 * u * (1 - u) / pow(5 * u * u - 2 * u + 1, 2);
        if (u > 1 / sqrt(5))
            assert_close(u_at(&s, x, 0.4), u, x, 0.4);
        if (u < 1 - 2 / sqrt(5))
            assert_close(u_at(&s, x - 0.5, 0.4), u, x - 0.5, 0.4);
    }
    const double front = 0.4 * (1 + sqrt(5)) / 2;
    ck_assert_double_eq_tol(u_at(&s, front - 1e-12, 0.4), 1 / sqrt(5), 1e-11);
    ck_assert_double_eq(u_at(&s, front + 1e-12, 0.4), 0);
    ck_assert(isnan(u_at(&s, 0, 0.5)));
    release(&s);
}
END_TEST

START_TEST(smooth_data_follow_characteristics_under_any_flux) {
    const example e = {"u^3", "sin(pi*x)", {0, 2}, .end = 0.09};
    posing s;
    pose_and_solve(&s, &e);
    for (int i = 0; i < 500; i++) {
        const double y = point(&e, i, 500), u = sin(M_PI * y), x = fmod(y + 0.27 * u * u, 2);
        assert_close(u_at(&s, x, 0.09), u, x, 0.09);
    }
    release(&s);
}
END_TEST

/* Convex or concave over [0, 2], with their derivatives in x. */
static const char *const fluxes[][2] = {
    {"sqrt(1+u^2)", "x/sqrt(1+x^2)"}, {"(u-1)^4", "4*(x-1)^3"},    {"exp(2*u)/20", "exp(2*x)/10"},
    {"u^1.5", "1.5*sqrt(x)"},         {"log(u+0.1)", "1/(x+0.1)"}, {"100+u^2", "2*x"},
};

/* After the shocks have formed, each state still
 * lies on its own characteristic. The miss is turned into one in u by a step of Newton's method. */
START_TEST(every_state_lies_on_its_characteristic) {
    const example e = {fluxes[_i][0], "1+0.6*sin(pi*x)+0.3*cos(3*pi*x)", {0, 2}, .end = 0.7};
    posing s;
    pose_and_solve(&s, &e);
    const cutdg_function speed = own_function(&s, fluxes[_i][1]), initial = s.ibvp.initial[0];
    for (int i = 0; i <= 2000; i++) {
        const double x = point(&e, i, 2000), u = u_at(&s, x, e.end), step = 1e-7;
        const double miss = u - call_at(initial, x - e.end * call_at(speed, u, 0), 0);
        const double next = u + step - call_at(initial, x - e.end * call_at(speed, u + step, 0), 0);
        assert_close(u, u - miss * step / (next - miss), x, e.end);
    }
    release(&s);
}
END_TEST

/* The L1 distance to Godunov's scheme for Burgers' law, which converges to the entropy solution. */
static double distance_to_godunov(const example *e, const posing *s, int cells) {
    const double h = (e->domain[1] - e->domain[0]) / cells;
    const int steps = (int)(2 * e->end / h);
    double *u = calloc(cells + 2, sizeof *u), distance = 0;
    for (int i = 1; i <= cells; i++)
        u[i] = call_at(s->ibvp.initial[0], e->domain[0] + (i - 0.5) * h, 0);
    for (int step = 0; step < steps; step++) {
        const double dt = e->end / steps, t = (step + 0.5) * dt;
        u[0] = e->open ? call_at(s->ibvp.outer[0][0], 0, t) : u[cells];
        u[cells + 1] = e->open ? call_at(s->ibvp.outer[1][0], 0, t) : u[1];
        double inflow = 0;
        for (int i = 0; i <= cells; i++) {
            const double a = u[i] > 0 ? u[i] : 0, b = u[i + 1] < 0 ? -u[i + 1] : 0;
            const double outflow = (a > b ? a * a : b * b) / 2;
            u[i] -= dt / h * (outflow - inflow);
            inflow = outflow;
        }
    }
    for (int i = 1; i <= cells; i++)
        distance += h * fabs(u[i] - u_at(s, e->domain[0] + (i - 0.5) * h, e->end));
    free(u);
    return distance;
}

static const example rough_data[] = {
    {BURGERS, "sin(14*x)*cos(3*x) + 0.5*(x>0.37) - 0.7*(x>0.71)", {0, 1}, .end = 0.3},
    {BURGERS, "sin(floor(23*x)^2)", {0, 1}, .end = 0.2},
    {BURGERS, "sqrt(max(0, 1-100*(x-0.5)^2)) - abs(x-0.2)", {0, 1}, .end = 0.6},
    {BURGERS, "0.2*cos(9*x)", {0, 1}, 1, true, "0.8+0.5*sin(20*t)", .right = "-1+(t>0.4)/2"},
    {BURGERS, "0.5", {0, 1}, 1, true, "sin(9*t)", .right = "0"},
    {BURGERS, "-0.9*cos(5*x)", {0, 1}, 2, true, "sin(7*t-2)", .right = "0.9*cos(5*t)"},
    {BURGERS, "x-0.8", {0, 0.3}, 3, true, "0.3+0.7*sin(4*t)", .right = "-0.3-0.7*sin(4*t+2)"},
};

START_TEST(godunovs_scheme_converges_to_the_solution) {
    posing s;
    pose_and_solve(&s, &rough_data[_i]);
    const double coarse = distance_to_godunov(&rough_data[_i], &s, 250);
    const double fine = distance_to_godunov(&rough_data[_i], &s, 4000);
    /* The error falls as h log h, so about 9 times; against a wrong solution it would level off. */
    ck_assert_msg(fine < coarse / 7, "distances %g and %g", coarse, fine);
    release(&s);
}
END_TEST

static const example not_covered[] = {
    {BUCKLEY_LEVERETT, "(x>-0.5)*(x<0)", {-1, 1}, 0.5, .expected = "waves meet at t = 0.472"},
    {"u^3", "sin(pi*x)", {0, 2}, 1, .expected = "a shock forms at t = 0.106"},
    {"u^3", "x", {-1, 1}, 1, true, "-1", .expected = "piecewise constant"},
    {NULL, "x", {0, 1}, 1, true, .speed = -1, .expected = "the setting 'right'"},
    {BURGERS, "1+x", {0, 1}, 1, true, .expected = "the setting 'left'"},
    {BURGERS, "x<0.1 ? 1 : x<0.4 ? -2 : 0", {0, 1}, 3, true, .expected = "the setting 'left'"},
    {BURGERS, "sqrt(x)", {-1, 1}, 1, .expected = "'initial' is not finite"},
    {"u<0.5 ? u : 0.5*(1-u)",
     "x<0 ? 0.9 : 0.2",
     {-1, 1},
     0.2,
     true,
     .expected = "jump of -0.25 at u = 0.5,"},
    {"u^2+(u>0)", "x<0", {-1, 1}, 0.2, true, .expected = "jump of 1 at u = 0,"},
    {"u^3", "exp(-9*x^2)-2e-4", {-1, 1}, 1, .expected = "a shock forms"},
    {"1e-13*u^2", "1+x", {0, 1}, 1e13, true, .expected = "the setting 'left'"},
    {"u^2*(1+x^2)", "x", {-1, 1}, 1, .expected = "no meaning with a flux that depends on x"},
    {"u^2*t", "x", {-1, 1}, 1, .expected = "no meaning with a flux that depends on t"},
    {NULL, "x", {-1, 1}, 1, .varying_speed = "2+x", .expected = "no meaning with a speed"},
    {BURGERS, "x", {-1, 1}, 1, .source = "-u", .expected = "no meaning with a source"},
    {"log(u)", "x", {-1, 1}, 1, .expected = "the flux is not finite"},
};

START_TEST(what_is_not_covered_is_refused) {
    posing s;
    ck_assert_int_eq(try_solve(&s, &not_covered[_i]), CUTDG_BAD_INPUT);
    ck_assert_msg(strstr(s.error.message, not_covered[_i].expected), "%s", s.error.message);
    release(&s);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, solutions_match_their_closed_forms, 0, COUNT(closed_forms));
    tcase_add_test(tests, the_sine_wave_is_right_before_and_after_it_breaks);
    tcase_add_test(tests, buckley_leverett_has_its_two_compound_waves);
    tcase_add_test(tests, smooth_data_follow_characteristics_under_any_flux);
    tcase_add_loop_test(tests, every_state_lies_on_its_characteristic, 0, COUNT(fluxes));
    tcase_add_loop_test(tests, godunovs_scheme_converges_to_the_solution, 0, COUNT(rough_data));
    tcase_add_loop_test(tests, what_is_not_covered_is_refused, 0, COUNT(not_covered));
}
