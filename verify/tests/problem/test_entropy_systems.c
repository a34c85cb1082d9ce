/* Entropy solutions of systems and through interfaces, and the test of solutions given for them. */
#include "posing.h"
#include "problem/exact/consistency.h"
#include "suite.h"

#define GAS .law = (&cutdg_law_euler)
#define WATER .law = (&cutdg_law_shallow_water)
#define SOUND .law = (&cutdg_law_acoustics)
#define AT(x) .interfaces = {x}, .interface_count = 1
#define SOD "x<0.5 ? 1 : 0.125; 0; x<0.5 ? 1 : 0.1"
#define TOOTH "(x>t ? (x-t)/(1+2*t) : x>3*t-1 ? (t-x)/(1-2*t) : (x+2-t)/(1+2*t))"
#define PULSE(x) "exp(-400*(" x "+0.5)^2)"
/* Impedances 1 and 3: a half of the pressure is reflected, and three halves are transmitted. */
#define TWO_MEDIA SOUND, .medium_density = "x<0 ? 1 : 6", .medium_speed = "x<0 ? 1 : 0.5", AT(0)
#define SCATTERED(reflected, transmitted)                                                          \
    "x<0 ? " PULSE("x-t") "+" reflected "*" PULSE("-x-t") " : " transmitted "*" PULSE("2*x-t")

/* With gamma = 1.4, a gas of density 1.4 and pressure 1 has the speed of sound 1. A shock of Mach
 * number 2 leaves it with the density 56/15, the velocity 5/4 and the pressure 9/2. */
static const example closed_forms[] = {
    {GAS,
     .initial = "x<0 ? 56/15 : 1.4; x<0 ? 1.25 : 0; x<0 ? 4.5 : 1",
     {-1, 1},
     0.9,
     true,
     .expected = "x<2*t ? 56/15 : 1.4; x<2*t ? 1.25 : 0; x<2*t ? 4.5 : 1"},
    {GAS,
     .initial = "1.4; 0; 1",
     {0, 1},
     0.4,
     true,
     "56/15; 1.25; 4.5",
     .expected = "x<2*t ? 56/15 : 1.4; x<2*t ? 1.25 : 0; x<2*t ? 4.5 : 1"},
    {GAS,
     .initial = "1.4; -1.25; 1",
     {0, 1},
     1.1,
     .wall = {true, false},
     .expected = "x<0.75*t ? 56/15 : 1.4; x<0.75*t ? 0 : -1.25; x<0.75*t ? 4.5 : 1"},
    {GAS,
     .initial = "1+(x<0.3); 0.7; 2",
     {0, 1},
     100.1,
     .expected = "1+(mod(x-0.7*t,1)<0.3); 0.7; 2"},
    {GAS,
     .initial = "1+(x<0.3); 0; 2",
     {0, 1},
     9,
     .wall = {true, true},
     .expected = "1+(x<0.3); 0; 2"},
    {GAS,
     .initial = "1.4*(x<0); 0; x<0",
     {-2, 6},
     1,
     true,
     .expected = "1.4*max(0,min(1,(5-x/t)/6))^5; x<5*t ? max(0,(1+x/t)/1.2) : 0; "
                 "max(0,min(1,(5-x/t)/6))^7"},
    {WATER,
     .initial = "x<0; 0",
     {-2, 3},
     1.1,
     true,
     .expected = "max(0,min(1,(2-x/t)/3))^2; x<2*t ? max(0,2*(1+x/t)/3) : 0"},
    {WATER,
     .initial = "1; 3",
     {0, 5},
     1.1,
     .wall = {true, false},
     .expected = "max(0,min(1,(x/t-1)/3))^2; x>t ? min(3,(2*x/t+1)/3) : 0"},
    {SOUND,
     .initial = "x<0; 0",
     {-1, 1},
     1.7,
     true,
     .expected = "x<-t ? 1 : (x<t)/2; (abs(x)<t)/2"},
    {SOUND,
     .initial = "cos(pi*x); 0",
     {0, 1},
     1000.3,
     .wall = {true, true},
     .expected = "cos(pi*x)*cos(pi*t); sin(pi*x)*sin(pi*t)"},
    {SOUND,
     .initial = "sin(pi*x); 0",
     {0, 1},
     7.3,
     true,
     "0",
     "0",
     .expected = "sin(pi*x)*cos(pi*t); -cos(pi*x)*sin(pi*t)"},
    {SOUND,
     .medium_density = "3",
     .initial = "0; 0",
     {0, 1},
     0.9,
     true,
     ";t^2",
     .expected = "3*max(0,t-x)^2; max(0,t-x)^2"},
    {TWO_MEDIA,
     .initial = PULSE("x") ";" PULSE("x"),
     {-1, 1},
     1.05,
     true,
     .expected = SCATTERED("0.5", "1.5") ";" SCATTERED("-0.5", "0.5")},
    /* Fu, Frachon, Kreiss and Zahedi's example. */
    {.varying_speed = "x<1e-4 ? 2 : 1",
     AT(1e-4),
     .initial = "x<1e-4 ? sin(2*pi*x) : 2*sin(4*pi*(x-0.5e-4))",
     {-1, 1},
     3.1,
     true,
     "sin(2*pi*(x-2*t))",
     .expected = "x<1e-4 ? sin(2*pi*(x-2*t)) : 2*sin(4*pi*(x-t-0.5e-4))"},
    {.varying_speed = "x<0 ? -2 : -1",
     .interfaces = {-1, 0},
     .interface_count = 2,
     .initial = "x<0 ? sin(2*pi*x) : 2*sin(4*pi*x)",
     {-1, 1},
     31.1,
     .expected = "x<0 ? sin(2*pi*(x+2*t)) : 2*sin(4*pi*(x+t))"},
    /* At gamma = 3, with u - c = -1 throughout and a saw-tooth in u + c. */
    {GAS,
     .gamma = 3,
     .initial = "1+abs(x); abs(x); (1+abs(x))^3/3",
     {-1, 1},
     0.3,
     .expected = "1+" TOOTH "; " TOOTH "; (1+" TOOTH ")^3/3"},
};

/* The verdict on a solution, which must be the same if the law has no Riemann solver. */
static bool test_solution(posing *p, const cutdg_function *solution) {
    const bool solves = cutdg_exact_solves(&p->ibvp, solution, &p->error);
    if (p->ibvp.law->system) {
        cutdg_system system = *p->ibvp.law->system;
        cutdg_law law = *p->ibvp.law;
        cutdg_ibvp ibvp = p->ibvp;
        system.riemann = NULL;
        law.system = &system;
        ibvp.law = &law;
        cutdg_error fault = {""};
        ck_assert_msg(cutdg_exact_solves(&ibvp, solution, &fault) == solves, "%s",
                      solves ? fault.message : p->error.message);
    }
    return solves;
}

START_TEST(solutions_match_their_closed_forms_which_pass_the_test) {
    const example *e = &closed_forms[_i];
    posing p;
    pose_and_solve(&p, e);
    cutdg_function expected[CUTDG_MAX_VARIABLES];
    for (int v = 0; v < cutdg_law_components(p.ibvp.law); v++) {
        expected[v] = own_variable(&p, e->expected, v);
        for (int third = 1; third <= 3; third++)
            for (int i = 0; i < 500; i++) {
                const double x = e->domain[0] + cutdg_ibvp_length(&p.ibvp) * (i + 0.2137) / 500;
                const double t = e->end * third / 3;
                assert_near(value_at(&p, v, x, t), call_at(expected[v], x, t), 1e-11, e->initial, x,
                            t);
            }
    }
    const bool solves = test_solution(&p, expected);
    ck_assert_msg(solves, "%s", p.error.message);
    release(&p);
}
END_TEST

/* Problems with no short closed form. The test of a solution knows nothing of how it was made. */
static const example without_closed_form[] = {
    {GAS, .initial = SOD, {0, 1}, 0.2, true},
    {GAS, .initial = SOD, {0, 1}, 0.14},
    {GAS, .initial = SOD, {0, 1}, 0.28, .wall = {true, true}},
    {GAS, .initial = SOD, {0, 1}, 2, true, "1; 0; 1", "0.125; 0; 0.1"},
    {GAS,
     .initial = "1; 0; x<0.1 ? 1000 : x<0.9 ? 0.01 : 100",
     {0, 1},
     0.002,
     .wall = {true, true}},
    {GAS, .initial = "1e-12; x<1e6 ? -2e6 : 2e6; 0.4", {1e6 - 1, 1e6 + 1}, 3e-7, true},
    {WATER, .initial = "abs(x)<1 ? 2 : 1; 0.3", {-4, 4}, 0.6},
    {TWO_MEDIA, .initial = "abs(x+0.5)<0.1; x<0.3", {-1, 1}, 5, .wall = {true, true}},
    {TWO_MEDIA, .initial = "sin(pi*x); 0", {-1, 1}, 5},
    {TWO_MEDIA, .initial = "0; 0", {-1, 1}, 7, true, "sin(3*t)^2", ";t>1"},
    {GAS,
     .gamma = 3,
     .initial = "1+0.9999999*sin(pi*x); 0; (1+0.9999999*sin(pi*x))^3",
     {-1, 1},
     0.1},
    {GAS, .gamma = 3, .initial = "1+abs(x); 5+sin(pi*x)/9; 2*(1+abs(x))^3", {-1, 1}, 0.3},
    {GAS, .gamma = 3, .initial = "1+(x<0); 0; (1+(x<0))^3", {-1, 1}, 0.1},
};

START_TEST(computed_solutions_pass_the_test) {
    posing p;
    pose_and_solve(&p, &without_closed_form[_i]);
    cutdg_function solution[CUTDG_MAX_VARIABLES];
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++)
        solution[v] = cutdg_entropy_variable(p.entropy, v);
    const bool solves = test_solution(&p, solution);
    ck_assert_msg(solves, "%s", p.error.message);
    release(&p);
}
END_TEST

START_TEST(the_density_changes_at_the_edges_of_the_waves) {
    posing p;
    pose_and_solve(&p, &without_closed_form[0]);
    /* From Sod's star state: the fan's head and tail, the contact, and the shock by its mass flux.
     */
    const double u = 0.927452620049, behind = 0.265573711705;
    const double speeds[] = {-sqrt(1.4), 1.2 * u - sqrt(1.4), u, u * behind / (behind - 0.125)};
    double sides[4][2];
    for (int k = 0; k < 4; k++)
        for (int side = 0; side < 2; side++)
            sides[k][side] = value_at(&p, 0, 0.5 + 0.2 * speeds[k] + (side ? 1e-11 : -1e-11), 0.2);
    /* The density is constant from one wave to the next, and falls at each edge. */
    ck_assert_double_eq(sides[0][0], 1);
    ck_assert_double_eq(sides[1][1], sides[2][0]);
    ck_assert_double_eq(sides[2][1], sides[3][0]);
    ck_assert_double_eq(sides[3][1], 0.125);
    for (int k = 0; k < 4; k++)
        ck_assert_double_gt(sides[k][0], sides[k][1]);
    release(&p);
}
END_TEST

static const example not_covered[] = {
    {GAS,
     .gamma = 3,
     .initial = "1; sin(4*pi*x)/pi; 1",
     {0, 1},
     0.26,
     .expected = "forms at t = 0.25,"},
    {GAS, .gamma = 3, .initial = "2+sin(pi*x); 0; 1", {0, 2}, 0.01, .expected = "varies"},
    {GAS, .gamma = 3, .initial = "1+x; 0; (1+x)^3", {0, 2}, 0.01, .expected = "varies"},
    {GAS, .initial = SOD, {0, 1}, 0.2, .expected = "two waves meet at x = 0.75, t = 0.142681"},
    {GAS,
     .initial = SOD,
     {0, 1},
     0.3,
     .wall = {true, true},
     .expected = "reaches the wall at x = 1, t = 0.285363"},
    {GAS,
     .initial = SOD,
     {0, 1},
     0.3,
     true,
     NULL,
     ";;0.1",
     .expected = "meets the outer state at x = 1"},
    {GAS, .initial = SOD, {0, 1}, 0.1, true, ";;2", .expected = "2 waves enter at the left end"},
    {GAS, .initial = SOD, {0, 1}, 0.1, true, "1;t;1", .expected = "'left-velocity' varies"},
    {GAS, .initial = "1+0.2*sin(x); 0; 1", {0, 1}, 1, .expected = "'initial-density' varies"},
    {GAS,
     .initial = "1; 0; 1+exp(-1e14*(x-0.31)^2)",
     {0, 1},
     1,
     .expected = "'initial-pressure' varies near x = 0.3"},
    {GAS,
     .initial = "1; 0; 1+(abs(x-0.3)<1e-8)",
     {0, 1},
     0.1,
     true,
     .expected = "two waves meet at x = 0.3,"},
    {WATER, .initial = "x<0.5 ? 1 : -1; 0", {0, 1}, 1, .expected = "'initial-depth' is negative"},
    {WATER, .initial = "1", {0, 1}, 1, .expected = "'initial-velocity'"},
    {SOUND,
     .medium_speed = "1+x",
     .initial = "x<0.5; 0",
     {0, 1},
     1,
     .expected = "'medium-speed' to be constant"},
    {SOUND, .initial = "x; 0", {0, 1}, 1, true, .expected = "the setting 'left-pressure'"},
    {TWO_MEDIA, .initial = "x; 0", {-1, 1}, 1000, .expected = "echoes"},
    {.varying_speed = "x<0 ? -1 : 1",
     AT(0),
     .initial = "1",
     {-1, 1},
     1,
     true,
     .expected = "one sign"},
    {"u*(1-u)*(1+(x>0))", AT(0), .initial = "x<0", {-1, 1}, 1, true, .expected = "depends on x"},
};

START_TEST(what_is_not_covered_is_refused) {
    posing p;
    ck_assert_int_eq(try_solve(&p, &not_covered[_i]), CUTDG_BAD_INPUT);
    ck_assert_msg(strstr(p.error.message, not_covered[_i].expected), "%s", p.error.message);
    release(&p);
}
END_TEST

/* Here `initial` is the supposed solution, and `expected` part of the fault, if there is one. */
static const example supposed[] = {
    {.varying_speed = "cos(t)", .initial = "sin(pi*(x-sin(t)))", {0, 2}, 9},
    {.varying_speed = "cos(t)",
     .initial = "sin(pi*(x-t*cos(t)))",
     {0, 2},
     9,
     .expected = "does not satisfy"},
    {.varying_speed = "x", .initial = "exp(-t)*sin(x*exp(-t))", {-1, 1}, 1, true},
    {.varying_speed = "x",
     .initial = "sin(x*exp(-t))",
     {-1, 1},
     1,
     true,
     .expected = "does not satisfy"},
    {.varying_speed = "x", .initial = "exp(-t)*(x<0.1*exp(t))", {-1, 1}, 1, true},
    {.varying_speed = "x",
     .initial = "exp(-t)*(x<0.1+0.1*t)",
     {-1, 1},
     1,
     true,
     .expected = "Rankine-Hugoniot"},
    {.varying_speed = "1+x",
     .initial = "exp(-t)",
     {0, 1},
     1,
     .expected = "the law is not periodic"},
    {"u^2/2*(2+sin(pi*x))", "1/sqrt(2+sin(pi*x))", {0, 2}, .end = 1},
    {.speed = 1, .source = "-u^2", .initial = "1/(t+2+sin(pi*(x-t)))", {0, 2}, 1},
    {.speed = 1,
     .source = "-u",
     .initial = "1/(t+2+sin(pi*(x-t)))",
     {0, 2},
     1,
     .expected = "and 'source' do not"},
    {.varying_speed = "x<0 ? 2 : 1",
     AT(0),
     .initial = "x<0 ? sin(x-2*t) : sin(2*(x-t))",
     {-1, 1},
     1,
     true,
     "sin(x-2*t)",
     .expected = "across the interface at x = 0"},
    /* Narrow, fast, and in step with any even samples. */
    {.speed = 1,
     .initial = "exp(-1e10*(x-0.9*t-0.5)^2)",
     {0, 2},
     1,
     .expected = "does not satisfy"},
    {.speed = 1, .initial = "exp(-1e10*(x-t-0.5)^2)", {0, 2}, 1},
    {.speed = 1, .initial = "exp(-1e10*(x-t-1.5)^2)", {0, 2}, 1, .expected = "not periodic"},
    {.speed = 1, .initial = "abs(x-0.9*t-0.5)<1e-6", {0, 2}, 1, .expected = "Rankine-Hugoniot"},
    {.speed = 1,
     .initial = "0",
     {0, 2},
     1,
     true,
     "abs(t-0.3)<1e-5",
     .expected = "the state 'left'"},
    {.speed = 1, .source = "1e6*cos(1e6*t)", .initial = "sin(1e6*t)", {0, 2}, 4},
    {.speed = 1,
     .source = "1e6*cos(1e6*t)",
     .initial = "1.1*sin(1e6*t)",
     {0, 2},
     4,
     .expected = "do not satisfy"},
    {.speed = 1, .initial = "sin(1e4*pi*(x-1.01*t))", {0, 2}, 1, .expected = "does not satisfy"},
    {GAS, .initial = "1+0.2*sin(pi*(x-t)); 1; 1", {0, 2}, 1},
    {GAS,
     .initial = "1+0.2*sin(pi*(x-t)); 1; 1+0.1*sin(pi*(x-t))",
     {0, 2},
     1,
     .expected = "for momentum"},
    {GAS,
     .initial = "1+0.2*sin(x-t); 1; 1",
     {0, 2},
     1,
     .expected = "'exact-density' is not periodic"},
    {GAS,
     .initial = "1+0.2*sin(x-t); 1; 1",
     {0, 2},
     1,
     true,
     .expected = "the setting 'left-density'"},
    {GAS, .initial = "1+0.2*sin(x-t); 1; 1", {0, 2}, 1, true, "1+0.2*sin(x-t)"},
    {GAS,
     .initial = "1+0.2*sin(x-t); 1; 1",
     {0, 2},
     1,
     true,
     "1+0.2*sin(t); 1; 1",
     .expected = "the state 'left-density'"},
    {GAS,
     .initial = "1; 1; 1",
     {0, 2},
     1,
     .wall = {true, true},
     .expected = "through the left wall"},
    {GAS,
     .initial = "x<2*t ? 3.7 : 1.4; x<2*t ? 1.25 : 0; x<2*t ? 4.5 : 1",
     {-1, 1},
     0.4,
     true,
     .expected = "at no speed"},
    {GAS,
     .initial = "x<2.1*t ? 56/15 : 1.4; x<2.1*t ? 1.25 : 0; x<2.1*t ? 4.5 : 1",
     {-1, 1},
     0.4,
     true,
     .expected = "Rankine-Hugoniot speed, 2"},
    {GAS,
     .initial = "x>2*t ? 56/15 : 1.4; x>2*t ? 1.25 : 0; x>2*t ? 4.5 : 1",
     {-1, 1},
     0.4,
     true,
     .expected = "entropy condition"},
    {WATER,
     .source = "0; pi*(2+sin(pi*(x-t)))*cos(pi*(x-t))",
     .initial = "2+sin(pi*(x-t)); 1",
     {0, 2},
     1},
    {WATER, .initial = "2+sin(pi*(x-t)); 1", {0, 2}, 1, .expected = "for discharge"},
    {TWO_MEDIA, .initial = SCATTERED("0.5", "1.5") ";" SCATTERED("-0.5", "0.5"), {-1, 1}, 1, true},
    {TWO_MEDIA,
     .initial = SCATTERED("0", "1") ";" SCATTERED("0", "1/3"),
     {-1, 1},
     1,
     true,
     .expected = "across the interface"},
};

START_TEST(a_wrong_solution_is_named_and_a_right_one_left_alone) {
    const example *e = &supposed[_i];
    posing p;
    pose(&p, e);
    const bool solves = test_solution(&p, p.ibvp.initial);
    ck_assert_msg(e->expected ? !solves && strstr(p.error.message, e->expected) : solves, "%s: %s",
                  e->initial, p.error.message);
    release(&p);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, solutions_match_their_closed_forms_which_pass_the_test, 0,
                        COUNT(closed_forms));
    tcase_add_loop_test(tests, computed_solutions_pass_the_test, 0, COUNT(without_closed_form));
    tcase_add_test(tests, the_density_changes_at_the_edges_of_the_waves);
    tcase_add_loop_test(tests, what_is_not_covered_is_refused, 0, COUNT(not_covered));
    tcase_add_loop_test(tests, a_wrong_solution_is_named_and_a_right_one_left_alone, 0,
                        COUNT(supposed));
}
