#include "core/input/law.h"
#include "core/input/words.h"
#include "cutdg/registry.h"
#include <stdio.h>

const cutdg_law *cutdg_settings_law(const cutdg_settings *settings) {
    static const cutdg_law typed = {.name = "custom"};
    size_t index;
    if (cutdg_settings_text(settings, "flux-function") ||
        cutdg_registry_find(CUTDG_LAWS, cutdg_settings_text(settings, "law"), &index, NULL) !=
            CUTDG_OK)
        return &typed;
    return cutdg_registry_law(index);
}

static cutdg_key key_of(const char *stem, const char *name) {
    cutdg_key key;
    snprintf(key.text, sizeof key.text, "%s%s%s", stem, name ? "-" : "", name ? name : "");
    return key;
}

cutdg_key cutdg_variable_key(const cutdg_law *law, const char *stem, int variable) {
    return key_of(stem, law->system ? law->system->variables[variable] : NULL);
}

cutdg_key cutdg_source_key(const cutdg_law *law, int component) {
    const cutdg_system *system = law->system;
    return key_of("source", !system              ? NULL
                            : system->sources[0] ? system->sources[component]
                                                 : system->conserved[component]);
}

cutdg_formula *cutdg_settings_formula(const cutdg_settings *settings, const char *key) {
    const cutdg_system *system = cutdg_settings_law(settings)->system;
    const char *names[2 * CUTDG_MAX_VARIABLES + 3] = {"x", "t", "u"}, **next = names + 2;
    for (int v = 0; system && v < system->count; v++)
        *next++ = system->variables[v];
    for (int c = 0; system && c < system->count; c++)
        if (!cutdg_among(system->conserved[c], names))
            *next++ = system->conserved[c];
    const char *text = cutdg_settings_text(settings, key);
    cutdg_formula *formula;
    return text && cutdg_formula_new(text, names, &formula, NULL) == CUTDG_OK ? formula : NULL;
}

bool cutdg_setting_uses(const cutdg_settings *settings, const char *key, const char *variable) {
    cutdg_formula *formula = cutdg_settings_formula(settings, key);
    bool uses = formula && variable && cutdg_formula_uses(formula, variable);
    for (int i = 2; formula && !variable && cutdg_formula_variable(formula, i); i++)
        uses |= cutdg_formula_uses(formula, cutdg_formula_variable(formula, i));
    cutdg_formula_free(formula);
    return uses;
}
