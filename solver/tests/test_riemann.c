/* The exact Riemann solvers, against outside values and the conditions that define them. */
#include "cutdg/riemann.h"
#include "suite.h"

#include <math.h>
#include <stdint.h>

/* Uniform in [-1, 1). */
static double draw(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) * 0x1p-52 - 1;
}

static double decades(uint64_t *seed, double count) {
    return pow(10, count * draw(seed));
}

#define assert_near(a, b, tolerance)                                                               \
    do {                                                                                           \
        if (!(fabs((a) - (b)) <= (tolerance)))                                                     \
            ck_abort_msg("%s = %.17g, but %s = %.17g", #a, a, #b, (double)(b));                    \
    } while (0)

/* Sod's tube and Toro's tests 2 and 3 agree with ExactPack's tests, and 4 and 5 with Toro's book;
 * Lax's is an independent computation. Then come p*, u* and the two densities. */
static const struct {
    cutdg_gas_state left, right;
    double star[4];
} tubes[] = {
    {{1, 0, 1}, {0.125, 0, 0.1}, {0.303130178051, 0.927452620049, 0.426319428178, 0.265573711705}},
    {{1, -2, 0.4}, {1, 2, 0.4}, {0.00189387342, 0, 0.0218521182, 0.0218521182}},
    {{1, 0, 1000}, {1, 0, 0.01}, {460.893787491, 19.5974513887, 0.575062298477, 5.9992407048}},
    {{1, 0, 0.01}, {1, 0, 100}, {46.0950442489, -6.19632824979, 5.99241686352, 0.575112789782}},
    {{5.99924, 19.5975, 460.894},
     {5.99242, -6.19633, 46.0950},
     {1691.6469554, 8.68977441163, 14.282349952, 31.0426016416}},
    {{0.445, 0.698, 3.528},
     {0.5, 0, 0.571},
     {2.46609791921, 1.52872302663, 0.34456847419, 1.30408453203}},
};

START_TEST(a_gas_has_the_published_star_states_in_any_units) {
    const double *star = tubes[_i].star, digits = _i == 1 ? 1e-9 : 3e-11;
    for (int mass = -60; mass <= 60; mass += 12)
        for (int order = -60; order <= 60; order += 12) {
            const double d = pow(10, mass), v = pow(10, order), p = d * v * v;
            const cutdg_gas_state l = tubes[_i].left, r = tubes[_i].right;
            const cutdg_gas_riemann s = cutdg_gas_riemann_solve(
                1.4, (cutdg_gas_state){l.density * d, l.velocity * v, l.pressure * p},
                (cutdg_gas_state){r.density * d, r.velocity * v, r.pressure * p});
            assert_near(s.star_left.pressure / p, star[0], digits * star[0]);
            assert_near(s.star_left.velocity / v, star[1], digits * fabs(star[1]) + 1e-15);
            assert_near(s.star_left.density / d, star[2], digits * star[2]);
            assert_near(s.star_right.density / d, star[3], digits * star[3]);
        }
}
END_TEST

static double sound(double gamma, cutdg_gas_state s) {
    return s.density > 0 ? sqrt(gamma * s.pressure / s.density) : 0;
}

/* Mass, momentum and enthalpy pass through a shock unchanged. */
static void check_shock(double gamma, cutdg_gas_state a, cutdg_gas_state b, double speed,
                        double speed_scale) {
    const double u = a.velocity - speed, v = b.velocity - speed, heat = gamma / (gamma - 1);
    const double tolerance = 1e-12 * b.density * speed_scale;
    assert_near(a.density * u, b.density * v, tolerance);
    assert_near(a.density * u * u + a.pressure, b.density * v * v + b.pressure,
                tolerance * speed_scale);
    assert_near(heat * a.pressure / a.density + u * u / 2,
                heat * b.pressure / b.density + v * v / 2, 1e-12 * speed_scale * speed_scale);
}

/* A state at `speed` in a fan has the entropy and the Riemann invariant of the gas ahead. */
static void check_fan(double gamma, cutdg_gas_state a, cutdg_gas_state b, double sign, double speed,
                      double speed_scale) {
    if (b.pressure < 1e-280)
        return;
    const double reach = sign * 2 / (gamma - 1);
    assert_near(b.pressure / a.pressure / pow(b.density / a.density, gamma), 1, 1e-11);
    assert_near(b.velocity - reach * sound(gamma, b), a.velocity - reach * sound(gamma, a),
                1e-12 * speed_scale);
    assert_near(b.velocity + sign * sound(gamma, b), speed, 1e-12 * speed_scale);
}

static void check_gas_wave(const cutdg_gas_riemann *s, double sign, double speed_scale) {
    const cutdg_gas_state a = sign < 0 ? s->left : s->right;
    const cutdg_gas_state b = sign < 0 ? s->star_left : s->star_right;
    const cutdg_wave_edges w = sign < 0 ? s->left_wave : s->right_wave;
    if (a.density == 0 || (s->vacuum && a.pressure == 0))
        return;
    if (b.pressure > a.pressure) {
        ck_assert(w.head == w.tail);
        check_shock(s->gamma, a, b, w.head, speed_scale);
        return;
    }
    const double inside = 0.3 * w.head + 0.7 * w.tail;
    ck_assert(sign * (w.head - w.tail) > -1e-14 * speed_scale);
    check_fan(s->gamma, a, a, sign, w.head, speed_scale);
    check_fan(s->gamma, a, b, sign, w.tail, speed_scale);
    check_fan(s->gamma, a, cutdg_gas_riemann_sample(s, inside), sign, inside, speed_scale);
}

START_TEST(random_gases_hold_the_jump_conditions_and_invariants) {
    uint64_t seed = 1;
    int vacuums = 0;
    for (int trial = 0; trial < 20000; trial++) {
        const double gamma = 1 + 0.3 * decades(&seed, 1), spread = trial % 3 == 0 ? 8 : 1;
        cutdg_gas_state state[2];
        for (int k = 0; k < 2; k++) {
            state[k].density = decades(&seed, spread);
            state[k].pressure = decades(&seed, spread);
            state[k].velocity = decades(&seed, spread);
            state[k].velocity *= draw(&seed);
        }
        if (trial % 4 == 1) {
            const double gap = 1e-8 * decades(&seed, 7);
            state[1] = state[0];
            state[1].pressure *= 1 + gap * draw(&seed);
            state[1].velocity += gap * draw(&seed);
        }
        if (trial % 20 == 2)
            state[trial / 20 % 2].pressure = 0;
        const cutdg_gas_riemann s = cutdg_gas_riemann_solve(gamma, state[0], state[1]);
        const double speed_scale =
            fabs(state[0].velocity) + fabs(state[1].velocity) +
            (sound(gamma, state[0]) + sound(gamma, state[1])) * gamma / (gamma - 1);
        check_gas_wave(&s, -1, speed_scale);
        check_gas_wave(&s, 1, speed_scale);
        vacuums += s.vacuum;
        ck_assert(s.star_left.pressure == s.star_right.pressure);
        ck_assert(s.vacuum ? s.left_wave.tail <= s.right_wave.tail
                           : s.star_left.velocity == s.star_right.velocity);
    }
    ck_assert_int_gt(vacuums, 100);
}
END_TEST

START_TEST(a_gas_expands_into_a_vacuum) {
    /* For gamma = 3 the speed of sound, here 1, is the density and falls linearly in the fan. */
    const cutdg_gas_state gas = {1, 0, 1. / 3}, none = {0, 7, 0};
    const cutdg_gas_riemann to_right = cutdg_gas_riemann_solve(3, gas, none);
    const cutdg_gas_riemann to_left = cutdg_gas_riemann_solve(3, none, gas);
    const cutdg_gas_riemann apart = cutdg_gas_riemann_solve(3, (cutdg_gas_state){1, -2, 1. / 3},
                                                            (cutdg_gas_state){1, 2, 1. / 3});
    for (int k = -40; k <= 40; k++) {
        const double x = k / 10., density = fmin(1, fmax(0, (1 - x) / 2));
        assert_near(cutdg_gas_riemann_sample(&to_right, x).density, density, 1e-15);
        assert_near(cutdg_gas_riemann_sample(&to_left, -x).density, density, 1e-15);
        assert_near(cutdg_gas_riemann_sample(&apart, x).density,
                    fmin(1, fmax(0, (fabs(x) - 1) / 2)), 1e-15);
    }
    const cutdg_gas_riemann empty = cutdg_gas_riemann_solve(3, none, none);
    ck_assert_double_eq(cutdg_gas_riemann_sample(&empty, 0).density, 0);
}
END_TEST

START_TEST(cold_streams_collide_as_noh_found) {
    const cutdg_gas_riemann s =
        cutdg_gas_riemann_solve(5. / 3, (cutdg_gas_state){1, 1, 0}, (cutdg_gas_state){1, -1, 0});
    assert_near(s.star_left.density, 4, 1e-14);
    assert_near(s.star_left.pressure, 4. / 3, 1e-14);
    assert_near(s.right_wave.head, 1. / 3, 1e-14);
}
END_TEST

START_TEST(a_lone_contact_and_still_water_are_kept_exactly) {
    const cutdg_gas_riemann s =
        cutdg_gas_riemann_solve(1.4, (cutdg_gas_state){1.4, 0, 0.7}, (cutdg_gas_state){1, 0, 0.7});
    ck_assert(s.star_left.velocity == 0 && s.star_left.pressure == 0.7);
    ck_assert(s.star_left.density == 1.4 && s.star_right.density == 1);
    const cutdg_water_state still = {0.3, 0};
    const cutdg_water_state star = cutdg_water_riemann_solve(9.81, still, still).star;
    ck_assert(star.depth == 0.3 && star.velocity == 0);
}
END_TEST

START_TEST(dams_break_as_stoker_and_ritter_found) {
    for (int power = -60; power <= 60; power += 12) {
        const double h = pow(10, power), v = sqrt(h);
        const cutdg_water_riemann wet = cutdg_water_riemann_solve(
            9.81, (cutdg_water_state){2 * h, 0}, (cutdg_water_state){h, 0});
        /* An independent computation. */
        assert_near(wet.star.depth / h, 1.45384089237, 1e-11);
        assert_near(wet.star.velocity / v, 1.30583375318, 1e-11);
        assert_near(wet.right_wave.head / v, 4.18312792196, 1e-11);
    }
    const cutdg_water_state full = {1, 0}, dry = {0, 5};
    const cutdg_water_riemann to_right = cutdg_water_riemann_solve(1, full, dry);
    const cutdg_water_riemann to_left = cutdg_water_riemann_solve(1, dry, full);
    const cutdg_water_riemann apart =
        cutdg_water_riemann_solve(1, (cutdg_water_state){1, -3}, (cutdg_water_state){1, 3});
    for (int k = -50; k <= 50; k++) {
        const double x = k / 10., depth = pow(fmin(1, fmax(0, (2 - x) / 3)), 2);
        assert_near(cutdg_water_riemann_sample(&to_right, x).depth, depth, 1e-15);
        assert_near(cutdg_water_riemann_sample(&to_left, -x).depth, depth, 1e-15);
        assert_near(cutdg_water_riemann_sample(&apart, x).depth,
                    pow(fmin(1, fmax(0, (fabs(x) - 1) / 3)), 2), 1e-15);
    }
}
END_TEST

static void check_water_wave(const cutdg_water_riemann *s, double sign, double speed_scale) {
    const cutdg_water_state a = sign < 0 ? s->left : s->right, b = s->star;
    const cutdg_wave_edges w = sign < 0 ? s->left_wave : s->right_wave;
    const double g = s->gravity;
    if (b.depth > a.depth) {
        const double u = a.velocity - w.head, v = b.velocity - w.tail;
        assert_near(a.depth * u, b.depth * v, 1e-13 * b.depth * speed_scale);
        assert_near(a.depth * (u * u + g * a.depth / 2), b.depth * (v * v + g * b.depth / 2),
                    1e-13 * b.depth * speed_scale * speed_scale);
        return;
    }
    const double invariant = a.velocity - sign * 2 * sqrt(g * a.depth);
    const double inside = 0.3 * w.head + 0.7 * w.tail;
    const cutdg_water_state c = cutdg_water_riemann_sample(s, inside);
    assert_near(c.velocity - sign * 2 * sqrt(g * c.depth), invariant, 1e-13 * speed_scale);
    assert_near(c.velocity + sign * sqrt(g * c.depth), inside, 1e-13 * speed_scale);
    assert_near(w.tail - sign * 3 * sqrt(g * b.depth), invariant, 1e-13 * speed_scale);
}

START_TEST(random_waters_hold_the_jump_conditions_and_invariants) {
    uint64_t seed = 2;
    int dry = 0;
    for (int trial = 0; trial < 20000; trial++) {
        const double g = decades(&seed, 2), spread = trial % 3 == 0 ? 12 : 1;
        cutdg_water_state state[2];
        for (int k = 0; k < 2; k++) {
            state[k].depth = decades(&seed, spread);
            state[k].velocity = decades(&seed, spread / 2);
            state[k].velocity *= draw(&seed);
        }
        if (trial % 4 == 1) {
            const double gap = 1e-8 * decades(&seed, 7);
            state[1] = state[0];
            state[1].depth *= 1 + gap * draw(&seed);
            state[1].velocity += gap * draw(&seed);
        }
        const cutdg_water_riemann s = cutdg_water_riemann_solve(g, state[0], state[1]);
        const double speed_scale = fabs(state[0].velocity) + fabs(state[1].velocity) +
                                   sqrt(g * (state[0].depth + state[1].depth));
        check_water_wave(&s, -1, speed_scale);
        check_water_wave(&s, 1, speed_scale);
        dry += s.dry;
    }
    ck_assert_int_gt(dry, 100);
}
END_TEST

START_TEST(sound_is_reflected_and_transmitted_by_the_impedances) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 1000; trial++) {
        cutdg_medium m[2];
        for (int k = 0; k < 2; k++) {
            m[k].density = decades(&seed, 3);
            m[k].speed = decades(&seed, 3);
        }
        const double a = m[0].density * m[0].speed, b = m[1].density * m[1].speed;
        const cutdg_sound_riemann s = cutdg_sound_riemann_solve(
            m[0], m[1], (cutdg_sound_state){1, 1 / a}, (cutdg_sound_state){0, 0});
        const cutdg_sound_state star = cutdg_sound_riemann_sample(&s, 0);
        assert_near(star.pressure * (a + b) / (2 * b), 1, 1e-14);
        assert_near(star.velocity * b / star.pressure, 1, 1e-14);
        ck_assert(cutdg_sound_riemann_sample(&s, -1.01 * m[0].speed).pressure == 1);
        ck_assert(cutdg_sound_riemann_sample(&s, 1.01 * m[1].speed).pressure == 0);
    }
}
END_TEST

START_TEST(bad_data_give_nan_at_every_speed) {
    const double bad = (double[]){NAN, INFINITY, -1}[_i];
    const cutdg_gas_riemann gas =
        cutdg_gas_riemann_solve(1.4, (cutdg_gas_state){1, 0, 1}, (cutdg_gas_state){1, 0, bad});
    const cutdg_water_riemann water =
        cutdg_water_riemann_solve(1, (cutdg_water_state){bad, 0}, (cutdg_water_state){1, 0});
    const cutdg_sound_riemann air =
        cutdg_sound_riemann_solve((cutdg_medium){1, 1}, (cutdg_medium){bad, 1},
                                  (cutdg_sound_state){1, 0}, (cutdg_sound_state){1, 0});
    for (int speed = -100; speed <= 100; speed += 100) {
        ck_assert_double_nan(cutdg_gas_riemann_sample(&gas, speed).density);
        ck_assert_double_nan(cutdg_water_riemann_sample(&water, speed).depth);
        ck_assert_double_nan(cutdg_sound_riemann_sample(&air, speed).pressure);
    }
}
END_TEST

/* At gamma = 1 the velocity changes across a fan by c log(rho / rho_0), and across a shock by
 * c (rho - rho_0) / sqrt(rho rho_0). Here c is 1, and the gas differs by O(gamma - 1). */
START_TEST(a_gas_tends_to_the_isothermal_one) {
    const double gamma = 1 + ldexp(1, -20 - 8 * _i), tolerance = 100 * (gamma - 1) + 1e-14;
    uint64_t seed = 7;
    for (int trial = 0; trial < 200; trial++) {
        const double left = decades(&seed, 1), right = decades(&seed, 1);
        const double star = decades(&seed, 1.5), velocity = draw(&seed);
        const double to_left = star < left ? log(star / left) : (star - left) / sqrt(star * left);
        const double to_right =
            star < right ? log(star / right) : (star - right) / sqrt(star * right);
        const cutdg_gas_riemann s =
            cutdg_gas_riemann_solve(gamma, (cutdg_gas_state){left, velocity + to_left, left},
                                    (cutdg_gas_state){right, velocity - to_right, right});
        const double strength = fmax(1, star / fmin(left, right));
        assert_near(s.star_left.velocity, velocity, tolerance * strength);
        assert_near(s.star_left.pressure / star, 1, tolerance * strength);
        assert_near(s.star_left.density / star, 1, tolerance * strength);
        assert_near(s.star_right.density / star, 1, tolerance * strength);
        if (star > left / 2)
            continue;
        const cutdg_gas_state fan = cutdg_gas_riemann_sample(&s, velocity + to_left / 2 - 1);
        assert_near(fan.density / sqrt(star * left), 1, tolerance);
        assert_near(fan.velocity, velocity + to_left / 2, tolerance);
    }
}
END_TEST

START_TEST(a_shock_into_cold_gas_keeps_its_digits_as_gamma_nears_one) {
    const double gamma = 1 + pow(10, -3 - 3 * _i);
    const cutdg_gas_riemann s =
        cutdg_gas_riemann_solve(gamma, (cutdg_gas_state){1, 0.3, 0}, (cutdg_gas_state){1, -0.4, 0});
    assert_near(s.star_left.density * (gamma - 1) / (gamma + 1), 1, 1e-15);
}
END_TEST

START_TEST(a_collision_whose_pressure_underflows_is_a_contact) {
    const cutdg_gas_riemann s =
        cutdg_gas_riemann_solve(1.4, (cutdg_gas_state){1, 1e-200, 0}, (cutdg_gas_state){2, 0, 0});
    ck_assert_double_eq(cutdg_gas_riemann_sample(&s, 0).density, 1);
    ck_assert_double_eq(cutdg_gas_riemann_sample(&s, 1e-200).density, 2);
}
END_TEST

static cutdg_gas_state faint_gas(uint64_t *seed) {
    const double density = pow(10, 2 * draw(seed));
    const double share = draw(seed), velocity = share * pow(10, -330 * fabs(draw(seed)));
    return (cutdg_gas_state){density, velocity, pow(10, -310 + 20 * draw(seed))};
}

START_TEST(gases_on_the_edge_of_underflow_stay_finite) {
    uint64_t seed = 1;
    bool finite = true;
    for (int i = 0; i < 20000; i++) {
        const cutdg_gas_state left = faint_gas(&seed), right = faint_gas(&seed);
        const cutdg_gas_riemann s = cutdg_gas_riemann_solve(1.4, left, right);
        const cutdg_gas_state at = cutdg_gas_riemann_sample(&s, 0);
        finite &= at.density >= 0 && at.pressure >= 0 && isfinite(at.density + at.velocity);
    }
    ck_assert(finite);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_gas_has_the_published_star_states_in_any_units, 0,
                        sizeof tubes / sizeof tubes[0]);
    tcase_add_test(tests, random_gases_hold_the_jump_conditions_and_invariants);
    tcase_add_loop_test(tests, a_gas_tends_to_the_isothermal_one, 0, 5);
    tcase_add_loop_test(tests, a_shock_into_cold_gas_keeps_its_digits_as_gamma_nears_one, 0, 5);
    tcase_add_test(tests, a_collision_whose_pressure_underflows_is_a_contact);
    tcase_add_test(tests, gases_on_the_edge_of_underflow_stay_finite);
    tcase_add_test(tests, a_gas_expands_into_a_vacuum);
    tcase_add_test(tests, cold_streams_collide_as_noh_found);
    tcase_add_test(tests, a_lone_contact_and_still_water_are_kept_exactly);
    tcase_add_test(tests, dams_break_as_stoker_and_ritter_found);
    tcase_add_test(tests, random_waters_hold_the_jump_conditions_and_invariants);
    tcase_add_test(tests, sound_is_reflected_and_transmitted_by_the_impedances);
    tcase_add_loop_test(tests, bad_data_give_nan_at_every_speed, 0, 3);
}
