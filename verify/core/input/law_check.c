#include "core/input/law_check.h"
#include "core/input/law.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

#define REFUSE(key, ...)                                                                           \
    (cutdg_error_set(error, __VA_ARGS__),                                                          \
     cutdg_settings_blame(settings, (key), CUTDG_BAD_INPUT, error))

static bool has_stem(const char *key, const char *stem) {
    return !strncmp(key, stem, strlen(stem)) && key[strlen(stem)] == '-';
}

static bool is_one_of(const char *name, const char *const *names, int count) {
    while (count > 0 && strcmp(name, names[count - 1]) != 0)
        count--;
    return count > 0;
}

static bool is_defined(const cutdg_settings *settings, const char *name) {
    return cutdg_settings_text(settings, cutdg_key_of("define", name).text);
}

static cutdg_status check_choice(const cutdg_settings *settings, cutdg_error *error) {
    const bool scalar = cutdg_settings_text(settings, "flux-function");
    const bool system = cutdg_settings_text(settings, "conserved");
    const bool custom = cutdg_settings_is(settings, "law", "custom");
    const char *key = system ? "conserved" : "flux-function";
    if (custom && !scalar && !system)
        return REFUSE("law", "custom needs a flux-function in u, such as u^3/3, or for a system "
                             "the list 'conserved'");
    if (scalar && system)
        return REFUSE("flux-function",
                      "it is for a scalar law; a system takes flux-Q for each conserved Q");
    if ((scalar || system) && !custom && cutdg_settings_given(settings, "law"))
        return REFUSE(key, "only law = custom uses it; change the law, or set %s to none", key);
    return CUTDG_OK;
}

/* Each name of the list `key` is conserved or, if that will do, defined. */
static cutdg_status check_list(const cutdg_settings *settings, const char *key, bool or_defined,
                               int *count, cutdg_error *error) {
    const char *list = cutdg_settings_text(settings, key);
    for (*count = 0; list && *list; ++*count) {
        char name[CUTDG_MAX_NAME];
        const int length = (int)strcspn(list, ",");
        snprintf(name, sizeof name, "%.*s", length, list);
        list += length + (list[length] == ',');
        if (!cutdg_settings_is(settings, "conserved", name) &&
            !(or_defined && is_defined(settings, name)))
            return REFUSE(key, "'%s' is not one of the conserved quantities, %s%s%s", name,
                          cutdg_settings_text(settings, "conserved"),
                          or_defined ? ", and there is no " : "",
                          or_defined ? cutdg_key_of("define", name).text : "");
    }
    return CUTDG_OK;
}

static cutdg_status check_lists(const cutdg_settings *settings, const cutdg_system *system,
                                cutdg_error *error) {
    int count;
    CUTDG_TRY(check_list(settings, "variables", true, &count, error));
    if (count && count != system->count)
        return REFUSE("variables", "there are %d of them for %d conserved quantities", count,
                      system->count);
    CUTDG_TRY(check_list(settings, "mirrored", false, &count, error));
    CUTDG_TRY(check_list(settings, "positive", true, &count, error));
    for (int v = 0; v < system->count; v++)
        count -= system->positive[v];
    if (system->count + count > CUTDG_MAX_VARIABLES)
        return REFUSE(
            "positive",
            "with the variables these are over the limit of %d quantities; make them variables",
            CUTDG_MAX_VARIABLES);
    return CUTDG_OK;
}

static cutdg_status check_equations(const cutdg_settings *settings, const cutdg_system *system,
                                    cutdg_error *error) {
    for (int c = 0; c < system->count; c++) {
        const char *name = system->conserved[c];
        const cutdg_key flux = cutdg_key_of("flux", name),
                        inverse = cutdg_key_of("conserved", name);
        const bool is_variable = is_one_of(name, system->variables, system->count);
        if (is_defined(settings, name))
            return REFUSE(cutdg_key_of("define", name).text,
                          "the name '%s' is taken by a conserved quantity", name);
        if (!cutdg_settings_text(settings, flux.text))
            return REFUSE("conserved", "%s has no flux; give %s", name, flux.text);
        if (!is_variable && !cutdg_settings_text(settings, inverse.text))
            return REFUSE("variables", "%s is not among them, so give %s, a formula in them", name,
                          inverse.text);
        if (is_variable && cutdg_settings_text(settings, inverse.text))
            return REFUSE(inverse.text, "%s is a variable itself, and needs no formula", name);
    }
    return CUTDG_OK;
}

static bool is_of_typed_system(const cutdg_system *system, const char *key) {
    bool own = has_stem(key, "define");
    for (int c = 0; c < system->count; c++)
        own |= !strcmp(key, cutdg_key_of("flux", system->conserved[c]).text) ||
               !strcmp(key, cutdg_key_of("conserved", system->conserved[c]).text);
    return own;
}

static cutdg_status refuse_key(const cutdg_settings *settings, const cutdg_law *law,
                               const char *key, cutdg_error *error) {
    if (law->system && cutdg_law_is_typed(law)) {
        const bool of_variable = strchr(cutdg_setting_named(key)->key, 'V');
        const char *variables = cutdg_settings_text(settings, "variables");
        return REFUSE(
            key, "unknown key; the %s are %s", of_variable ? "variables" : "conserved quantities",
            of_variable && variables ? variables : cutdg_settings_text(settings, "conserved"));
    }
    const char *nearest = cutdg_nearest_name(key, cutdg_settings_keys(NULL));
    return REFUSE(key, "unknown key, unless 'conserved' begins a typed system%s%s%s",
                  nearest ? "; the nearest known key is '" : "", nearest ? nearest : "",
                  nearest ? "'" : "");
}

/* A key of some family must belong to the law. */
static cutdg_status check_key(const cutdg_settings *settings, const cutdg_law *law, const char *key,
                              cutdg_error *error) {
    const bool typed = law->system && cutdg_law_is_typed(law);
    const bool taken_back = !typed && cutdg_settings_given(settings, "conserved");
    if (!cutdg_setting_is_family(cutdg_setting_named(key)) || taken_back)
        return CUTDG_OK;
    if (!typed || !(cutdg_law_takes(law, key) || is_of_typed_system(law->system, key)))
        return refuse_key(settings, law, key, error);
    char name[CUTDG_MAX_NAME];
    snprintf(name, sizeof name, "%s", strchr(key, '-') + 1);
    for (char *dash = name; (dash = strchr(dash, '-'));)
        *dash = '_';
    return cutdg_settings_blame(settings, key, cutdg_check_quantity_name(name, error), error);
}

static cutdg_status check_formula(const cutdg_settings *settings, const cutdg_law *law,
                                  const char *key, cutdg_error *error) {
    const cutdg_setting *row = cutdg_setting_named(key);
    const bool typed = law->system && cutdg_law_is_typed(law);
    const bool of_flux =
        has_stem(key, "flux") || has_stem(key, "define") || !strcmp(key, "max-speed");
    const bool inverse = has_stem(key, "conserved");
    if (row->read != cutdg_read_formula || row->words ||
        !(of_flux || inverse ? typed : cutdg_law_takes(law, key)))
        return CUTDG_OK;
    const cutdg_arguments_of of = of_flux                              ? CUTDG_OF_CONSERVED
                                  : inverse || has_stem(key, "source") ? CUTDG_OF_VARIABLES
                                                                       : CUTDG_OF_NO_STATE;
    cutdg_formula *formula;
    CUTDG_TRY(cutdg_law_formula_of(settings, cutdg_settings_text(settings, key), key, of, &formula,
                                   error));
    bool converts = inverse;
    for (int v = 0; typed && v < CUTDG_MAX_VARIABLES && law->system->variables[v]; v++)
        converts |= !strcmp(key, cutdg_key_of("define", law->system->variables[v]).text);
    const bool changes = converts && cutdg_formula_uses(formula, "t");
    cutdg_formula_free(formula);
    return changes ? REFUSE(key, "the variables may depend on the state and on x, but not on t")
                   : CUTDG_OK;
}

cutdg_status cutdg_check_law_settings(const cutdg_settings *settings, cutdg_error *error) {
    CUTDG_TRY(check_choice(settings, error));
    const cutdg_law *law = cutdg_settings_law(settings);
    const bool typed = law->system && cutdg_law_is_typed(law);
    if (typed)
        CUTDG_TRY(check_lists(settings, law->system, error));
    for (const char *const *key = cutdg_settings_keys(settings); *key; key++)
        if (cutdg_settings_given(settings, *key) && cutdg_settings_text(settings, *key))
            CUTDG_TRY(check_key(settings, law, *key, error));
    if (typed)
        CUTDG_TRY(check_equations(settings, law->system, error));
    for (const char *const *key = cutdg_settings_keys(settings); *key; key++)
        if (cutdg_settings_given(settings, *key) && cutdg_settings_text(settings, *key))
            CUTDG_TRY(check_formula(settings, law, *key, error));
    return CUTDG_OK;
}
