#include "core/input/setting_table.h"
#include "core/input/bounds.h"
#include "cutdg/limiter.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define ONE_OF(...) .read = cutdg_read_name, .words = WORDS(__VA_ARGS__)
#define NAME_IN(list) .read = cutdg_read_name, .registered = true, .registry = (list)
#define NUMBER_IN(from, to) .read = cutdg_read_number, .least = (from), .most = (to)
#define WHOLE_IN(from, to) NUMBER_IN(from, to), .whole = true
#define FORMULA_IN(...) .read = cutdg_read_formula, .words = WORDS(__VA_ARGS__)
#define COEFFICIENT_IN(...) .read = cutdg_read_coefficient, .words = WORDS(__VA_ARGS__)
#define POSITIVE NUMBER_IN(0, INFINITY), .above_least = true

/* clang-format off */
#define VARIABLE(name) \
    {.key = "initial-" name, "V(x)", NULL, "the initial " name " of a system", FORMULA_IN("x", "t")}, \
    {.key = "exact-" name, "V(x,t)", NULL, "the exact " name, FORMULA_IN("x", "t")}, \
    {.key = "left-" name, "V(t)", NULL, "the outer " name " at an open left end", FORMULA_IN("x", "t")}, \
    {.key = "right-" name, "V(t)", NULL, "the same at the right end", FORMULA_IN("x", "t")}
#define SOURCE_OF(name, quantity, ...) \
    {.key = "source-" name, "S(x,t,...)", NULL, "the source of " quantity, FORMULA_IN("x", "t", __VA_ARGS__)}
#define SOURCE(name, ...) SOURCE_OF(name, name, __VA_ARGS__)
#define OF_GAS "density", "velocity", "pressure", "momentum", "energy"
#define OF_WATER "depth", "velocity", "discharge"
#define OF_SOUND "pressure", "velocity"

const cutdg_setting cutdg_setting_table[] = {
    {.group = "Equation",
     .key = "law", "NAME", "advection", "the conservation law",
     NAME_IN(CUTDG_LAWS), .words = WORDS("custom")},
    {.key = "speed", "A(x,t)", "1", "the speed a of advection, u_t + (a u)_x = s, of either sign",
     COEFFICIENT_IN("x", "t")},
    {.key = "flux-function", "F(u,x,t)", NULL, "the flux of the custom law", FORMULA_IN("u", "x", "t")},
    {.key = "source", "S(u,x,t)", NULL, "the source term", FORMULA_IN("u", "x", "t")},
    {.key = "interface", "X", NULL,
     "a point, or a list, at which the mesh is cut exactly and the law may jump", cutdg_read_points},

    {.group = "Data",
     .key = "initial", "U(x)", NULL, "the initial data; if absent, exact at t = 0, or a sine wave",
     FORMULA_IN("x", "t")},
    {.key = "initial-modes", "LIST", NULL,
     "the initial Legendre modes, element after element, in place of a formula", cutdg_read_modes},
    {.key = "initial-file", "FILE", NULL,
     "the initial data as a table of x and u, joined by straight lines", cutdg_read_path},
    {.key = "exact", "U(x,t)", NULL,
     "the exact solution; entropy to have it computed; or finer, for a much finer run in its place",
     cutdg_read_exact, .words = WORDS("x", "t")},
    {.key = "finer-by", "N", NULL, "how many times finer that run is; if absent 8, or 16 at degree 0",
     WHOLE_IN(2, 1000)},
    {.key = "boundary", "NAME", "periodic", "the ends of the domain",
     ONE_OF("periodic", "open", "wall")},
    {.key = "left", "U(t)", NULL, "the outer state at an open left end; if absent, the mean of the cell there",
     FORMULA_IN("x", "t")},
    {.key = "right", "U(t)", NULL, "the same at the right end", FORMULA_IN("x", "t")},

    {.group = "Systems",
     .key = "gas-gamma", "GAMMA", "1.4", "the ratio of specific heats, for euler",
     NUMBER_IN(1, INFINITY), .above_least = true},
    {.key = "gravity", "G", "9.81", "the acceleration of gravity, for shallow-water", POSITIVE},
    {.key = "medium-density", "RHO(x)", "1", "the density at rest, for acoustics",
     COEFFICIENT_IN("x"), .most = INFINITY, .above_least = true},
    {.key = "medium-speed", "C(x)", "1", "the speed of sound, for acoustics",
     COEFFICIENT_IN("x"), .most = INFINITY, .above_least = true},
    VARIABLE("density"),
    VARIABLE("velocity"),
    VARIABLE("pressure"),
    VARIABLE("depth"),
    SOURCE("density", OF_GAS),
    SOURCE("momentum", OF_GAS),
    SOURCE("energy", OF_GAS),
    SOURCE("depth", OF_WATER),
    SOURCE("discharge", OF_WATER),
    SOURCE_OF("pressure", "the conserved p/(rho c^2) of acoustics, not of p itself", OF_SOUND),
    SOURCE_OF("velocity", "the conserved rho u of acoustics, not of u itself", OF_SOUND),

    {.group = "Mesh",
     .key = "domain", "A,B", "0,2", "the physical domain", cutdg_read_interval, .above_least = true},
    {.key = "cells", "N", "40", "background cells; a list for converge",
     cutdg_read_counts, 1, CUTDG_MAX_CELLS, .whole = true},
    {.key = "boundary-cut", "ALPHA", NULL, "the fraction of h that the first cell keeps",
     NUMBER_IN(0, 1)},
    {.key = "cut-at", "X", NULL, "cut the cell that holds X, or each of a list of points",
     cutdg_read_points},
    {.key = "cut-range", "A,B", NULL, "cut each cell whose centre is in A,B", cutdg_read_interval},
    {.key = "cut-size", "ALPHA", "0.0001", "those cuts leave a piece of s * ALPHA * h",
     NUMBER_IN(0, 1)},
    {.key = "cut-spread", "S", "1", "s is uniform in [S, 1]", NUMBER_IN(0, 1)},
    {.key = "seed", "N", "1", "the seed of all that is random", WHOLE_IN(0, 4294967295.0)},
    {.key = "cut-side", "NAME", "left",
     "the piece that cut-size measures, and the end that boundary-cut cuts", ONE_OF("left", "right")},
    {.key = "cuts", "CELL:SIZE,...", NULL,
     "further cuts, by cell from 0; a negative size is measured from the right face", cutdg_read_cuts},

    {.group = "Scheme",
     .key = "degree", "R", "2", "the polynomial degree", WHOLE_IN(0, CUTDG_MAX_DEGREE)},
    {.key = "flux", "NAME", "godunov", "the numerical flux (for a system, rusanov if absent)",
     NAME_IN(CUTDG_FLUXES)},
    {.key = "treatment", "NAME", "ghost-penalty", "the treatment of small cells",
     NAME_IN(CUTDG_TREATMENTS)},
    {.key = "gamma-m", "G", "0.25", "the ghost penalty on the mass", NUMBER_IN(0, INFINITY)},
    {.key = "gamma-a", "G", "0.75", "the ghost penalty on the stiffness, in units of the largest |f'|",
     NUMBER_IN(0, INFINITY)},
    {.key = "weights", "NAME", "scaled", "the penalty's weights", NAME_IN(CUTDG_WEIGHTS)},
    {.key = "penalty-from", "K", "0", "the lowest derivative penalised, 0 or 1", WHOLE_IN(0, 1)},
    {.key = "dod-lambda", "L", NULL,
     "the size below which dod stabilises a piece; if absent, its authors' value for the degree",
     NUMBER_IN(0, 1e3), .above_least = true},
    {.key = "projection", "NAME", "stabilised", "the L2 projection of the initial data",
     ONE_OF("stabilised", "plain")},

    {.group = "Time",
     .key = "end", "T", "1", "the final time", NUMBER_IN(0, INFINITY)},
    {.key = "steps", "N", NULL, "stop after so many steps", WHOLE_IN(0, CUTDG_MAX_STEPS)},
    {.key = "cfl", "C", NULL, "the Courant number; if absent, one that is stable for every cut",
     POSITIVE},
    {.key = "dt", "DT", NULL, "the time step, in place of cfl", POSITIVE},
    {.key = "step-size", "NAME", NULL,
     "whether the step follows the speed of the present solution (if absent, it does so for "
     "systems, for laws in x or t, and for sources in u)", ONE_OF("fixed", "adaptive")},
    {.key = "stepper", "NAME", NULL, "the stepper (if absent, ssprk3 up to degree 2, else ssprk54)",
     NAME_IN(CUTDG_STEPPERS)},
    {.key = "inflow", "NAME", "consistent", "how the stages take time-dependent boundary data",
     ONE_OF("consistent", "stage-times")},

    {.group = "Limiting",
     .key = "limiter", "NAME", "none",
     "a name from 'cutdg list limiters', FILE.c or FILE.so; chain them with +", cutdg_read_limiter},
    {.key = "slope-function", "PHI(r)", NULL, "a slope limiter as a formula", FORMULA_IN("r")},
    {.key = "indicator", "NAME", NULL,
     "picks the cells that the limiter gets; FILE.c, FILE.so or one of", cutdg_read_indicator,
     .words = WORDS("tvb", "kxrcf", "fu-shu", "persson")},
    {.key = "tvb-m", "M", "0", "the TVB constant", NUMBER_IN(0, INFINITY)},
    {.key = "limiter-parameters", "NAME=VALUE,...", NULL, "the limiters' parameters",
     cutdg_read_parameters},
    {.key = "cut-limiting", "NAME", "standard", "the limiting at cuts (with the limiter positivity, macro if absent)", NAME_IN(CUTDG_CUT_LIMITINGS)},
    {.key = "claims", "LIST", NULL, "what a scorecard judges, in place of the limiter's own claims",
     cutdg_read_names, .words = WORDS("nothing", "basics", "conservative", "constants", "lines",
     "symmetric", "bounded-means", "bounded-points", "tvd", "order", "order-at-extrema", "entropy",
     "scale-invariant", "shift-invariant", "positive")},
    {.key = "trials", "N", "2000", "a scorecard's random trials at each degree", WHOLE_IN(1, 1e7)},

    {.group = "Execution",
     .key = "keep", "LIST", NULL, "series to add to the result",
     cutdg_read_names, .words = WORDS("profile", "history", "troubled", "eigenvalues", "mesh")},
    {.key = "wavelengths", "LIST", NULL, "wavelengths in cells, for the measure scattering",
     cutdg_read_numbers, 2, INFINITY},
    {.key = "kernel", "NAME", "auto", "the stepping kernel", NAME_IN(CUTDG_KERNELS)},
    {.key = "threads", "N", "0", "threads on large meshes; 0 leaves it to OpenMP", WHOLE_IN(0, 1024)},
    {0},
};
/* clang-format on */

enum {
    ROWS = sizeof cutdg_setting_table / sizeof *cutdg_setting_table
};

const size_t cutdg_setting_count = ROWS - 1;

const char *const *cutdg_settings_keys(void) {
    static const char *keys[ROWS];
    if (!keys[0])
        for (size_t i = 0; i < ROWS; i++)
            keys[i] = cutdg_setting_table[i].key;
    return keys;
}
