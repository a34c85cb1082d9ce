#include "gates/defaults.h"
#include "core/formulas/interval.h"
#include "core/input/law.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool has_source(const cutdg_run *run, int component) {
    const cutdg_key key = cutdg_source_key(cutdg_settings_law(run->settings), component);
    return cutdg_settings_text(run->settings, key.text) != NULL;
}

static bool varies_in_x(const cutdg_run *run) {
    bool varies = false;
    cutdg_key keys[CUTDG_MAX_VARIABLES];
    for (int i = cutdg_flux_keys(cutdg_settings_law(run->settings), keys) - 1; i >= 0; i--)
        varies |= cutdg_setting_uses(run->settings, keys[i].text, "x");
    return varies;
}

static bool is_scalar(const cutdg_run *run) {
    return !cutdg_settings_law(run->settings)->system;
}

static bool keeps_total(const cutdg_run *run, int component) {
    const cutdg_system *system = cutdg_settings_law(run->settings)->system;
    const bool walled = system && !system->mirrored[component] &&
                        cutdg_settings_is(run->settings, "boundary", "wall");
    return !has_source(run, component) &&
           (walled || cutdg_settings_is(run->settings, "boundary", "periodic"));
}

static bool keeps_mass(const cutdg_run *run) {
    return is_scalar(run) && keeps_total(run, 0);
}

bool cutdg_has_maximum_principle(const cutdg_run *run) {
    return is_scalar(run) && !has_source(run, 0) && !varies_in_x(run);
}

static bool is_smooth(const cutdg_settings *settings, const char *key);

/* Whether a name is defined, as a constant or as something smooth. */
static bool names_smooth_formula(const cutdg_settings *settings, const char *name) {
    const cutdg_key key = cutdg_key_of("define", name);
    return cutdg_settings_text(settings, key.text) &&
           (!(cutdg_setting_uses(settings, key.text, "x") ||
              cutdg_setting_uses(settings, key.text, "t")) ||
            is_smooth(settings, key.text));
}

/* Whether a formula's only functions are smooth everywhere. */
static bool calls_smooth_functions(const cutdg_settings *settings, const char *formula) {
    static const char *const smooth[] = {"x",   "t",    "e",    "pi",   "sin",  "cos",
                                         "exp", "sinh", "cosh", "tanh", "sech", "atan",
                                         "erf", "erfc", "if",   NULL};
    bool found = true;
    for (const char *c = formula; found && *c;) {
        size_t length = 0;
        while (isalpha((unsigned char)c[length]) ||
               (length && *c != 'e' && (isdigit((unsigned char)c[length]) || c[length] == '_')))
            length++;
        CUTDG_AUTOFREE char *word = cutdg_format("%.*s", (int)length, c);
        found = length == 0 || cutdg_among(word, smooth) || names_smooth_formula(settings, word);
        c += length ? length : 1;
    }
    return found;
}

/* Whether none of its comparisons switches between two interfaces, at any time. */
static bool switches_at_interfaces(const cutdg_settings *settings, const cutdg_formula *formula) {
    size_t count, two;
    CUTDG_AUTOFREE double *cuts = cutdg_settings_numbers(settings, "interface", &count);
    CUTDG_AUTOFREE double *domain = cutdg_settings_numbers(settings, "domain", &two);
    const double margin = 1e-9 * (domain[1] - domain[0]);
    bool smooth = count > 0;
    for (size_t i = 0; smooth && i <= count; i++) {
        const double from = i < count ? cuts[i] : domain[0];
        double to = domain[1];
        for (size_t j = 0; j < count; j++)
            to = cuts[j] > from && cuts[j] < to ? cuts[j] : to;
        const cutdg_interval box[CUTDG_MAX_BOX] = {{from + margin, to - margin},
                                                   {0, cutdg_settings_number(settings, "end")}};
        smooth = from + margin >= to - margin || !cutdg_formula_enclose(formula, box).kinks;
    }
    return smooth;
}

static bool is_smooth(const cutdg_settings *settings, const char *key) {
    CUTDG_AUTOPTR(cutdg_formula) formula = cutdg_settings_formula(settings, key);
    const char *text = formula ? cutdg_formula_text(formula) : "";
    return formula && calls_smooth_functions(settings, text) &&
           ((!strpbrk(text, "<>=?") && !strstr(text, "if(")) ||
            switches_at_interfaces(settings, formula));
}

static bool has_smooth_solution(const cutdg_run *run) {
    const cutdg_law *law = cutdg_settings_law(run->settings);
    int given = 0, smooth = 0;
    for (int v = 0; v < cutdg_law_components(law); v++) {
        const cutdg_key key = cutdg_variable_key(law, "exact", v);
        given += cutdg_settings_text(run->settings, key.text) != NULL;
        smooth += is_smooth(run->settings, key.text);
    }
    return given > 0 && smooth == given;
}

static bool deserves_full_order(const cutdg_run *run) {
    return cutdg_stepper_order(cutdg_get_text(run->result, "levels.-1.stepper")) >
               cutdg_settings_number(run->settings, "degree") &&
           cutdg_settings_is(run->settings, "limiter", "none") &&
           !cutdg_settings_text(run->settings, "slope-function") && has_smooth_solution(run);
}

/* An order that would rest on round-off is null. */
static bool has_number(const cutdg_run *run, const char *path) {
    return json_is_number(cutdg_json_path(run->result, path));
}

static bool has_full_order(const cutdg_run *run) {
    return is_scalar(run) && has_number(run, "pairwise.l2.-1") && deserves_full_order(run);
}

static bool has_lower_order(const cutdg_run *run) {
    return is_scalar(run) && has_number(run, "order.l1") && !has_full_order(run);
}

static bool lacks_full_order(const cutdg_run *run) {
    return !deserves_full_order(run);
}

static bool has_exact(const cutdg_run *run) {
    return json_object_get(run->result, "error") != NULL;
}

static bool always(const cutdg_run *run) {
    (void)run;
    return true;
}

static bool is_fed(const cutdg_run *run) {
    const cutdg_law *law = cutdg_settings_law(run->settings);
    bool fed = false;
    for (int c = 0; c < cutdg_law_components(law); c++)
        fed |= cutdg_setting_uses(run->settings, cutdg_source_key(law, c).text, NULL);
    return fed;
}

/* Mass that gathers where waves slow down, or that a source feeds, may grow in truth. */
static bool cannot_grow(const cutdg_run *run) {
    return !is_fed(run) && !varies_in_x(run);
}

static const json_t *finest_of(const cutdg_run *run) {
    const json_t *finest = cutdg_json_path(run->result, "levels.-1");
    return finest ? finest : run->result;
}

/* Where a gas or a stream thins out to nothing, its velocity is a ratio of two errors. */
static bool thins_out(const cutdg_run *run) {
    const cutdg_law *law = cutdg_settings_law(run->settings);
    const json_t *finest = finest_of(run);
    return cutdg_law_has_amount(law) &&
           cutdg_number_at(finest, "means.min") < 0.01 * cutdg_number_at(finest, "data.max");
}

const cutdg_default_gate cutdg_default_gates[] = {
    {"conserves-mass", "mass.drift", "default.mass.run", "run", keeps_mass},
    {"conserves-totals", "[totals.{conserved}.drift] / [totals.{conserved}.scale]",
     "default.totals.run", "run", always},
    {"stays-bounded", "overshoot.means", "default.bounds.run", "run", cutdg_has_maximum_principle},
    {"resembles-exact", "error.l1", "default.error", "run", has_exact},
    {"conserves-mass", "levels.-1.mass.drift", "default.mass.converge", "converge", keeps_mass},
    {"conserves-totals",
     "[levels.-1.totals.{conserved}.drift] / [levels.-1.totals.{conserved}.scale]",
     "default.totals.converge", "converge", always},
    {"stays-bounded", "levels.-1.overshoot.means", "default.bounds.converge", "converge",
     cutdg_has_maximum_principle},
    {"has-full-order", "pairwise.l2.-1", "default.order", "converge", has_full_order},
    {"has-full-order", "fields.{variable}.pairwise.l2.-1", "default.order", "converge",
     deserves_full_order},
    {"converges", "order.l1", "default.convergence", "converge", has_lower_order},
    {"converges", "fields.{variable}.order.l1", "default.convergence", "converge",
     lacks_full_order},
    {"is-stable", "max_real", "default.growth", "spectrum", cannot_grow},
    {0},
};

/* Malloc'd. */
static char *filled(const char *value, const char *placeholder, const char *name) {
    char *text = cutdg_format("%s", value);
    for (const char *at; (at = strstr(text, placeholder));) {
        char *next =
            cutdg_format("%.*s%s%s", (int)(at - text), text, name, at + strlen(placeholder));
        free(text);
        text = next;
    }
    return text;
}

/* Whether a system's total has a size, and so a drift in proportion to it. */
static bool has_total(const cutdg_run *run, const char *name) {
    const json_t *totals = json_object_get(finest_of(run), "totals");
    return cutdg_number_at(json_object_get(totals, name), "scale") != 0;
}

json_t *cutdg_default_gate_values(const cutdg_default_gate *gate, const cutdg_run *run) {
    json_t *values = cutdg_must(json_array());
    if (strcmp(run->measure->name, gate->measure) != 0 ||
        strcmp(cutdg_result_outcome(run->result), "ok") != 0 ||
        !(gate->applies ? gate->applies(run) : has_number(run, gate->value)))
        return values;
    const bool of_totals = strstr(gate->value, "{conserved}");
    if (!of_totals && !strstr(gate->value, "{variable}")) {
        json_array_append_new(values, json_string(gate->value));
        return values;
    }
    const cutdg_system *system = cutdg_settings_law(run->settings)->system;
    for (int c = 0; system && c < system->count; c++) {
        CUTDG_AUTOFREE char *value = of_totals
                                         ? filled(gate->value, "{conserved}", system->conserved[c])
                                         : filled(gate->value, "{variable}", system->variables[c]);
        if (of_totals ? keeps_total(run, c) && has_total(run, system->conserved[c])
                      : has_number(run, value) && (system->positive[c] || !thins_out(run)))
            json_array_append_new(values, json_string(value));
    }
    return values;
}

const char *cutdg_default_gates_left_out(const cutdg_run *run) {
    const bool studies = strcmp(run->measure->name, "converge") == 0;
    if (strcmp(cutdg_result_outcome(run->result), "ok") != 0)
        return NULL;
    if (strcmp(run->measure->name, "spectrum") == 0 && !cannot_grow(run))
        return "is-stable has no meaning here: under a law in x, or a source in the solution, the "
               "true solution may grow";
    if (!studies && strcmp(run->measure->name, "run") != 0)
        return NULL;
    if (is_scalar(run) && has_source(run, 0))
        return "conserves-mass and stays-bounded have no meaning with a source";
    if (is_scalar(run) && varies_in_x(run))
        return "stays-bounded has no meaning for a law in x, which may gather or thin out u";
    return studies && thins_out(run)
               ? "the velocity is held to no order: it has no meaning in a vacuum or on a dry bed"
               : NULL;
}
