#include "core/input/setting_table.h"
#include "core/input/bounds.h"
#include "core/support/text.h"
#include "cutdg/limiter.h"
#include <ctype.h>
#include <string.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define ONE_OF(...) .read = cutdg_read_name, .words = WORDS(__VA_ARGS__)
#define NAME_IN(list) .read = cutdg_read_name, .registered = true, .registry = (list)
#define NUMBER_IN(from, to) .read = cutdg_read_number, .least = (from), .most = (to)
#define WHOLE_IN(from, to) NUMBER_IN(from, to), .whole = true
#define FORMULA_IN(...) .read = cutdg_read_formula, .words = WORDS(__VA_ARGS__)
#define POSITIVE NUMBER_IN(0, INFINITY), .above_least = true

#define OF_LAW .read = cutdg_read_formula

/* clang-format off */
static const cutdg_setting first_rows[] = {
    {.group = "Equation",
     .key = "law", "NAME", "advection", "the conservation law",
     NAME_IN(CUTDG_LAWS), .words = WORDS("custom")},
};

static const cutdg_setting scalar_rows[] = {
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
};

static const cutdg_setting last_rows[] = {
    {.group = "Typed systems",
     .key = "conserved", "LIST", NULL, "the conserved quantities of a custom system, up to eight",
     cutdg_read_quantities},
    {.key = "define-NAME", "FORMULA", NULL, "a name for a constant or a formula, to use in the others", OF_LAW},
    {.key = "flux-Q", "F(x,t,...)", NULL, "the flux of the conserved quantity Q", OF_LAW},
    {.key = "variables", "LIST", NULL,
     "the variables of the data and the results; if absent, the conserved quantities", cutdg_read_quantities},
    {.key = "conserved-Q", "FORMULA", NULL, "Q in the variables, unless it is one of them", OF_LAW},
    {.key = "max-speed", "FORMULA", NULL,
     "a bound on the magnitudes of the wave speeds; if absent, they are computed", OF_LAW},
    {.key = "positive", "LIST", NULL, "what must not become negative, and the limiter positivity keeps so",
     cutdg_read_quantities},
    {.key = "mirrored", "LIST", NULL, "the conserved quantities that change sign at a wall",
     cutdg_read_quantities},
    {.key = "initial-V", "V(x)", NULL, "the initial data of the variable V", OF_LAW},
    {.key = "exact-V", "V(x,t)", NULL, "its exact solution", OF_LAW},
    {.key = "left-V", "V(t)", NULL, "its outer value at an open left end", OF_LAW},
    {.key = "right-V", "V(t)", NULL, "the same at the right end", OF_LAW},
    {.key = "source-Q", "S(x,t,...)", NULL, "the source of Q", OF_LAW},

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
};
/* clang-format on */

enum {
    MOST_ROWS = 512
};

/* The table, with the texts of the rows that are derived. */
static struct {
    size_t count;
    cutdg_setting rows[MOST_ROWS];
    struct {
        cutdg_key key;
        char value[32], fallback[32], help[160];
    } texts[MOST_ROWS];
} table;

cutdg_key cutdg_key_of(const char *stem, const char *name) {
    cutdg_key key;
    snprintf(key.text, sizeof key.text, "%s%s%s", stem, name ? "-" : "", name ? name : "");
    for (char *mark = key.text; (mark = strchr(mark, '_'));)
        *mark = '-';
    return key;
}

static const cutdg_setting *row_of(const char *key) {
    for (const cutdg_setting *row = table.rows; row->key; row++)
        if (*row->key == *key && !strcmp(row->key, key))
            return row;
    return NULL;
}

static void add_rows(const cutdg_setting *rows, size_t bytes) {
    memcpy(table.rows + table.count, rows, bytes);
    table.count += bytes / sizeof *rows;
}

static void add_parameter(const cutdg_law *law, const cutdg_law_parameter *parameter) {
    static const char *const in_x[] = {"x", NULL}, *const in_x_and_t[] = {"x", "t", NULL};
    if (row_of(parameter->name))
        return;
    const bool number = parameter->kind == CUTDG_PARAMETER_NUMBER;
    const bool steady = parameter->kind == CUTDG_PARAMETER_IN_X,
               bounded = isfinite(parameter->above);
    char *value = table.texts[table.count].value, *help = table.texts[table.count].help;
    snprintf(value, sizeof table.texts->value, "%s%s", parameter->symbol,
             number   ? ""
             : steady ? "(x)"
                      : "(x,t)");
    for (size_t i = 0; parameter->symbol[i]; i++)
        value[i] = (char)toupper(value[i]);
    snprintf(help, sizeof table.texts->help, "%s%s%s", parameter->summary,
             law->system ? ", for " : "", law->system ? law->name : "");
    table.rows[table.count] = (cutdg_setting){
        .key = parameter->name,
        .value = value,
        .fallback = cutdg_shortest(parameter->value, table.texts[table.count].fallback),
        .help = help,
        .read = number ? cutdg_read_number : cutdg_read_coefficient,
        .least = bounded ? parameter->above : 0,
        .most = bounded ? INFINITY : 0,
        .above_least = bounded,
        .words = steady ? in_x : in_x_and_t};
    table.count++;
}

/* Its help has the quantity between these two texts. */
static void add_formula(const char *stem, const char *name, const char *value, const char *before,
                        const char *quantity, const char *after) {
    const cutdg_key key = table.texts[table.count].key = cutdg_key_of(stem, name);
    if (row_of(key.text))
        return;
    char *help = table.texts[table.count].help;
    snprintf(help, sizeof table.texts->help, "%s%s%s", before, quantity, after);
    table.rows[table.count] = (cutdg_setting){
        .key = table.texts[table.count].key.text, .value = value, .help = help, OF_LAW};
    table.count++;
}

static void add_parameters(bool of_systems) {
    for (size_t i = 0; i < cutdg_registry_count(CUTDG_LAWS); i++) {
        const cutdg_law *law = cutdg_registry_law(i);
        for (int k = 0; k < cutdg_law_parameter_count(law) && (law->system != NULL) == of_systems;
             k++)
            add_parameter(law, &law->parameters[k]);
    }
}

static void add_data(const cutdg_law *law) {
    for (int v = 0; law->system && v < law->system->count; v++) {
        const char *name = law->system->variables[v];
        add_formula("initial", name, "V(x)", "the initial ", name, " of a system");
        add_formula("exact", name, "V(x,t)", "the exact ", name, "");
        add_formula("left", name, "V(t)", "the outer ", name, " at an open left end");
        add_formula("right", name, "V(t)", "the same at the right end", "", "");
    }
}

static void add_sources(const cutdg_law *law) {
    for (int c = 0; law->system && c < law->system->count; c++) {
        const char *own = law->system->sources[c], *conserved = law->system->conserved[c];
        char remark[96] = "";
        if (own)
            snprintf(remark, sizeof remark, ", which %s conserves, not of the %s itself", law->name,
                     own);
        add_formula("source", own ? own : conserved, "S(x,t,...)", "the source of ",
                    own ? law->formulas[c].conserved : conserved, remark);
    }
}

const cutdg_setting *cutdg_setting_table(void) {
    if (table.count)
        return table.rows;
    add_rows(first_rows, sizeof first_rows);
    add_parameters(false);
    add_rows(scalar_rows, sizeof scalar_rows);
    cutdg_setting *systems = table.rows + table.count;
    add_parameters(true);
    for (size_t i = 0; i < cutdg_registry_count(CUTDG_LAWS); i++)
        add_data(cutdg_registry_law(i));
    for (size_t i = 0; i < cutdg_registry_count(CUTDG_LAWS); i++)
        add_sources(cutdg_registry_law(i));
    systems->group = "Systems";
    add_rows(last_rows, sizeof last_rows);
    return table.rows;
}

bool cutdg_setting_is_family(const cutdg_setting *setting) {
    return isupper((unsigned char)strchr(setting->key, '\0')[-1]);
}

const cutdg_setting *cutdg_setting_named(const char *key) {
    const cutdg_setting *row = cutdg_setting_table(), *own = row_of(key);
    if (own)
        return cutdg_setting_is_family(own) ? NULL : own;
    const size_t stem = strcspn(key, "-") + 1, length = strlen(key);
    if (stem >= length || length - stem >= CUTDG_MAX_NAME || !islower((unsigned char)key[stem]) ||
        key[strspn(key, "abcdefghijklmnopqrstuvwxyz0123456789-")])
        return NULL;
    while (row->key && (strncmp(row->key, key, stem) != 0 || !cutdg_setting_is_family(row)))
        row++;
    return row->key ? row : NULL;
}
