/* Seeded random problems: an entropy solution keeps the mass and the range of its data, and does
 * not change with the place of the domain, a shift by a period, or the units. */
#include "posing.h"
#include "problem/exact/consistency.h"
#include "suite.h"

#include <gsl/gsl_rng.h>

/* Convex or concave fluxes, the last with a kink, and advection. */
static const char *const fluxes[] = {"u^2/2",       "u*(1-u)",        "exp(u)",
                                     "sqrt(1+u^2)", "abs(u-0.1)+u^2", NULL};
static const double times[] = {1e-7, 0.05, 0.5, 1, 2, 3.5, 40, 1000};

static double uniform(gsl_rng *random, double from, double to) {
    return from + (to - from) * gsl_rng_uniform(random);
}

/* A round number half of the time, since those are what fall on seams. */
static double number(gsl_rng *random, double from, double to) {
    const double value = uniform(random, from, to);
    return gsl_rng_uniform_int(random, 2) ? round(4 * value) / 4 : value;
}

/* Data in y from 0 to 1, of size 1, with their integral. */
typedef struct {
    char text[512];
    double mass;
} profile;

static profile random_profile(gsl_rng *random) {
    profile p = {.mass = number(random, -0.3, 0.3)};
    int used = snprintf(p.text, sizeof p.text, "%.17g", p.mass);
    for (unsigned long terms = 1 + gsl_rng_uniform_int(random, 3); terms > 0; terms--) {
        const double height = number(random, -0.7, 0.7), at = number(random, 0, 0.75);
        const int waves = 1 + (int)gsl_rng_uniform_int(random, 3);
        char *next = p.text + used;
        const size_t room = sizeof p.text - (size_t)used;
        const unsigned long kind = gsl_rng_uniform_int(random, 5);
        if (kind < 2)
            used += snprintf(next, room, "+(%.17g)*sin(2*pi*(%d*Y+%.17g))", height, waves,
                             kind ? at : 0);
        else if (kind == 2)
            used += snprintf(next, room, "+(%.17g)*(Y>%.17g)*(Y<%.17g)", height, at, at + 0.25);
        else if (kind == 3)
            used += snprintf(next, room, "+(%.17g)*(Y-0.5)", height);
        else
            used += snprintf(next, room, "+(%.17g)*abs(Y-%.17g)", height, at);
        p.mass += kind == 2 ? height / 4 : kind == 4 ? height * (at * at - at + 0.5) : 0;
    }
    return p;
}

/* `text` with each `letter` replaced. */
static char *replaced(const char *text, char letter, const char *by) {
    char *out = cutdg_must(calloc(strlen(text) + 1, strlen(by) + 1));
    for (size_t used = 0; *text; text++)
        used += (size_t)(*text == letter ? sprintf(out + used, "%s", by)
                                         : sprintf(out + used, "%c", *text));
    return out;
}

typedef struct {
    double left, length, amplitude, speed, shift;
} units;

static const units plain = {.length = 1, .amplitude = 1, .speed = 1};

static void pose_in(posing *p, const char *flux, const profile *data, double end, units in) {
    char *y = cutdg_format("mod((x-(%.17g))/%.17g+%.17g,1)", in.left, in.length, in.shift);
    char *u = cutdg_format("(u/%.17g)", in.amplitude);
    char *shape = replaced(data->text, 'Y', y), *law = replaced(flux ? flux : "", 'u', u);
    char *initial = cutdg_format("%.17g*(%s)", in.amplitude, shape);
    char *scaled = cutdg_format("%.17g*(%s)", in.amplitude * in.speed, law);
    pose_and_solve(p, &(example){.flux = flux ? scaled : NULL,
                                 .speed = -0.75 * in.speed,
                                 .initial = initial,
                                 .domain = {in.left, in.left + in.length},
                                 .end = end * in.length / in.speed});
    char *texts[] = {y, u, shape, law, initial, scaled};
    for (int i = 0; i < COUNT(texts); i++)
        free(texts[i]);
}

/* What is integrated from 0 to 1: a conserved quantity at time t, or else the net inflow until
 * then. */
typedef struct {
    const posing *posing;
    double t;
    int component;
    bool inflow;
} integrand;

static double conserved_or_flux(const integrand *f, double x, double t) {
    const cutdg_ibvp *ibvp = &f->posing->ibvp;
    double variables[CUTDG_MAX_VARIABLES], state[CUTDG_MAX_VARIABLES], flux[CUTDG_MAX_VARIABLES];
    for (int v = 0; v < cutdg_law_components(ibvp->law); v++)
        variables[v] = value_at(f->posing, v, x, t);
    cutdg_law_to_conserved(ibvp->law, &ibvp->law_data, x, variables, state);
    if (f->inflow)
        cutdg_law_flux(ibvp->law, &ibvp->law_data, x, t, state, flux);
    return (f->inflow ? flux : state)[f->component];
}

static double height(const integrand *f, double s) {
    return f->inflow
               ? f->t * (conserved_or_flux(f, 0, s * f->t) - conserved_or_flux(f, 1, s * f->t))
               : conserved_or_flux(f, s, f->t);
}

/* Simpson's rule, halving where it has not settled, which is at shocks and kinks. */
static double simpson(const integrand *f, double a, double b, const double u[3], int depth) {
    const double middle = (a + b) / 2;
    const double left[3] = {u[0], height(f, (a + middle) / 2), u[1]};
    const double right[3] = {u[1], height(f, (middle + b) / 2), u[2]};
    const double coarse = (u[0] + 4 * u[1] + u[2]) * (b - a) / 6;
    const double fine = (u[0] + 4 * left[1] + 2 * u[1] + 4 * right[1] + u[2]) * (b - a) / 12;
    if (depth == 0 || fabs(fine - coarse) < 1e-12)
        return fine;
    return simpson(f, a, middle, left, depth - 1) + simpson(f, middle, b, right, depth - 1);
}

/* The panels crowd towards the ends, where a wave that has just entered is narrow. */
static double integral(integrand f) {
    const int panels = 251;
    double sum = 0;
    for (int i = 0; i < panels; i++) {
        const double a = (1 - cos(M_PI * i / panels)) / 2,
                     b = (1 - cos(M_PI * (i + 1) / panels)) / 2;
        const double u[3] = {height(&f, a), height(&f, (a + b) / 2), height(&f, b)};
        sum += simpson(&f, a, b, u, 36);
    }
    return sum;
}

static double mass_at(const posing *p, double t) {
    return integral((integrand){.posing = p, .t = t});
}

static void assert_balance(const posing *p, const char *what) {
    const double end = p->ibvp.end;
    for (int c = 0; c < cutdg_law_components(p->ibvp.law); c++) {
        const double inflow = p->ibvp.open ? integral((integrand){p, end, c, true}) : 0;
        assert_near(integral((integrand){p, end, c, false}),
                    integral((integrand){p, 0, c, false}) + inflow, 2e-9, what, 0, end);
    }
}

static gsl_rng *seeded(int seed) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, 1 + (unsigned long)seed);
    return random;
}

START_TEST(a_solution_keeps_its_mass_and_range_and_is_its_own_limit_at_round_places) {
    gsl_rng *random = seeded(_i);
    const profile data = random_profile(random);
    posing p;
    pose_in(&p, fluxes[_i % COUNT(fluxes)], &data, 1000, plain);
    cutdg_range range = CUTDG_EMPTY_RANGE;
    cutdg_range_sample(&range, p.ibvp.initial[0], cutdg_ibvp_across(&p.ibvp, 0), 1024, NULL);
    for (int k = 0; k < COUNT(times); k++) {
        const double t = times[k];
        if (k % 4 == _i % 4)
            assert_near(mass_at(&p, t), data.mass, 1e-9, data.text, 0, t);
        for (int i = 0; i <= 16; i++) {
            const double x = i / 16., u = value_at(&p, 0, x, t), d = 1e-13 * (1 + 10 * t + t * t);
            const double before = value_at(&p, 0, i > 0 ? x - d : x + d, t);
            const double after = value_at(&p, 0, i < 16 ? x + d : x - d, t);
            assert_near(u, fmin(fmax(u, range.lower), range.upper), 1e-10, data.text, x, t);
            assert_near(u, fmin(fmax(u, fmin(before, after)), fmax(before, after)), 1e-5, data.text,
                        x, t);
        }
    }
    release(&p);
    gsl_rng_free(random);
}
END_TEST

START_TEST(a_solution_is_the_same_in_other_units_and_from_another_seam) {
    gsl_rng *random = seeded(1000 + _i);
    const profile data = random_profile(random);
    const char *flux = fluxes[_i % COUNT(fluxes)];
    units other = {.shift = number(random, 0, 1)};
    other.length = pow(10, round(uniform(random, -12, 12)));
    other.amplitude = pow(10, round(uniform(random, -12, 12)));
    other.speed = pow(10, round(uniform(random, -12, 12)));
    const double distance = (double[]){0, -0.5, 1e3, -1e6}[gsl_rng_uniform_int(random, 4)];
    other.left = distance * other.length;
    posing p, q;
    pose_in(&p, flux, &data, 40, plain);
    pose_in(&q, flux, &data, 40, other);
    for (int k = 1; k < COUNT(times) - 1; k++)
        for (int i = 0; i < 40; i++) {
            const double y = (i + 0.2137) / 40, t = times[k];
            const double u =
                value_at(&q, 0, other.left + y * other.length, t * other.length / other.speed);
            assert_near(u / other.amplitude, value_at(&p, 0, fmod(y + other.shift, 1), t),
                        2e-10 + 1e-12 * fabs(distance), data.text, y, t);
        }
    release(&p);
    release(&q);
    gsl_rng_free(random);
}
END_TEST

static char *random_formula(gsl_rng *random, const char *y) {
    return replaced(random_profile(random).text, 'Y', y);
}

START_TEST(open_ends_balance_the_mass_and_take_what_enters) {
    gsl_rng *random = seeded(2000 + _i);
    char *initial = random_formula(random, "x"), *left = random_formula(random, "mod(t/2,1)");
    char *right = random_formula(random, "mod(t/3,1)");
    posing p;
    pose_and_solve(&p, &(example){.flux = fluxes[_i % COUNT(fluxes)],
                                  .speed = -0.75,
                                  .initial = initial,
                                  .domain = {0, 1},
                                  .end = 0.25 + number(random, 0, 4),
                                  .open = true,
                                  .left = left,
                                  .right = right});
    assert_balance(&p, initial);
    const cutdg_function solution = cutdg_entropy_variable(p.entropy, 0);
    const bool solves = cutdg_exact_solves(&p.ibvp, &solution, &p.error);
    ck_assert_msg(solves, "%s", p.error.message);
    release(&p);
    free(initial);
    free(left);
    free(right);
    gsl_rng_free(random);
}
END_TEST

/* Three states, of which a fifth are empty, until an end that halves for as long as waves meet. */
START_TEST(riemann_problems_side_by_side_balance_every_total) {
    gsl_rng *random = seeded(3000 + _i);
    const cutdg_law *laws[] = {&cutdg_law_euler, &cutdg_law_shallow_water, &cutdg_law_acoustics,
                               &cutdg_law_buckley_leverett};
    double states[3][3];
    for (int k = 0; k < 3; k++) {
        const bool filled = gsl_rng_uniform_int(random, 5) > 0;
        states[0][k] = filled * (0.25 + number(random, 0, 0.75));
        states[1][k] = number(random, -4, 4);
        states[2][k] = filled * (0.25 + number(random, 0, 2));
    }
    const double first = number(random, 0.25, 0.5), second = first + number(random, 0.25, 0.4);
    char initial[512];
    for (int v = 0, used = 0; v < 3; v++)
        used += snprintf(initial + used, sizeof initial - (size_t)used,
                         "x<%.17g ? %.17g : x<%.17g ? %.17g : %.17g;", first, states[v][0], second,
                         states[v][1], states[v][2]);
    const cutdg_law *law = laws[_i % 4];
    const bool walls = law->system && _i % 3 == 2;
    example e = {.law = law,
                 .initial = initial,
                 .domain = {0, 1},
                 .end = 1.1,
                 .open = _i % 3,
                 .wall = {walls, walls}};
    posing p;
    for (; try_solve(&p, &e) != CUTDG_OK; e.end /= 2) {
        ck_assert_msg(strstr(p.error.message, "before the end"), "%s", p.error.message);
        release(&p);
    }
    assert_balance(&p, initial);
    release(&p);
    gsl_rng_free(random);
}
END_TEST

void add_tests(TCase *tests) {
    const char *more = getenv("CUTDG_PROPERTY_SEEDS");
    const int seeds = more ? (int)strtol(more, NULL, 10) : 96;
    tcase_add_loop_test(
        tests, a_solution_keeps_its_mass_and_range_and_is_its_own_limit_at_round_places, 0, seeds);
    tcase_add_loop_test(tests, a_solution_is_the_same_in_other_units_and_from_another_seam, 0,
                        seeds / 2);
    tcase_add_loop_test(tests, open_ends_balance_the_mass_and_take_what_enters, 0, seeds / 4);
    tcase_add_loop_test(tests, riemann_problems_side_by_side_balance_every_total, 0, seeds / 2);
}
