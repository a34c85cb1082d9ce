#include "commands/manufacture/forcing.h"

#include "core/input/law.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

/* The laws as SymPy is to differentiate them, in their variables and their parameters. */
typedef struct {
    const char *law;
    struct {
        const char *name, *key;
    } parameters[2];
    struct {
        const char *conserved, *flux;
    } rows[CUTDG_MAX_VARIABLES];
} equations;

static const equations written_out[] = {
    {"advection", {{"a", "speed"}}, {{"u", "a*u"}}},
    {"burgers", {{0}}, {{"u", "u^2/2"}}},
    {"buckley-leverett", {{0}}, {{"u", "4*u^2/(4*u^2+(1-u)^2)"}}},
    {"euler",
     {{"gamma", "gas-gamma"}},
     {{"density", "density*velocity"},
      {"density*velocity", "density*velocity^2+pressure"},
      {"pressure/(gamma-1)+density*velocity^2/2",
       "velocity*(gamma*pressure/(gamma-1)+density*velocity^2/2)"}}},
    {"shallow-water",
     {{"g", "gravity"}},
     {{"depth", "depth*velocity"}, {"depth*velocity", "depth*velocity^2+g*depth^2/2"}}},
    {"acoustics",
     {{"rho", "medium-density"}, {"c", "medium-speed"}},
     {{"pressure/(rho*c^2)", "velocity"}, {"rho*velocity", "pressure"}}},
};

/* In the one spelling that the script reads, malloc'd; "0" if the setting is absent. */
static char *spelt(const cutdg_settings *settings, const char *key) {
    cutdg_formula *formula = cutdg_settings_formula(settings, key);
    char *text = cutdg_format("%s", formula ? cutdg_formula_text(formula) : "0");
    cutdg_formula_free(formula);
    return text;
}

static char *definition(const cutdg_settings *settings, const char *name, const char *key) {
    char *formula = spelt(settings, key), *text = cutdg_format("%s=%s", name, formula);
    free(formula);
    return text;
}

/* Writes the script's arguments, each malloc'd. */
static void pose(const cutdg_settings *settings, const equations *written, char **next) {
    const cutdg_law *law = cutdg_settings_law(settings);
    for (int i = 0; i < 2 && written->parameters[i].name; i++)
        *next++ = definition(settings, written->parameters[i].name, written->parameters[i].key);
    for (int c = 0; c < cutdg_law_components(law); c++) {
        *next++ = definition(settings, law->system ? law->system->variables[c] : "u",
                             cutdg_variable_key(law, "exact", c).text);
        char *source = spelt(settings, cutdg_source_key(law, c).text);
        *next++ = cutdg_format("%s:%s;%s;%s", law->system ? law->system->conserved[c] : "u",
                               written->rows[c].conserved, written->rows[c].flux, source);
        free(source);
    }
}

static cutdg_status add_to_source(cutdg_settings *settings, const char *key, const char *forcing,
                                  cutdg_error *error) {
    if (!forcing || !*forcing)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "SymPy gave no formula for %s", key);
    if (strcmp(forcing, "0") == 0)
        return CUTDG_OK;
    const char *given = cutdg_settings_text(settings, key);
    char *sum = given ? cutdg_format("(%s) + (%s)", given, forcing) : cutdg_format("%s", forcing);
    const cutdg_status status = cutdg_settings_set(settings, key, sum, NULL, error);
    free(sum);
    return status;
}

static cutdg_status derive(cutdg_settings *settings, const equations *written, cutdg_error *error) {
    const cutdg_law *law = cutdg_settings_law(settings);
    char *arguments[2 * CUTDG_MAX_VARIABLES + 3] = {0}, *answer = NULL;
    pose(settings, written, arguments);
    cutdg_status status = cutdg_python("verify/commands/manufacture/source.py",
                                       (const char *const *)arguments, &answer, error);
    char *lines = answer;
    for (int c = 0; c < cutdg_law_components(law) && status == CUTDG_OK; c++)
        status =
            add_to_source(settings, cutdg_source_key(law, c).text, strsep(&lines, "\n"), error);
    free(answer);
    for (char **argument = arguments; *argument; argument++)
        free(*argument);
    return status;
}

cutdg_status cutdg_forcing_add(cutdg_settings *settings, cutdg_error *error) {
    const char *name = cutdg_settings_law(settings)->name;
    for (size_t i = 0; i < sizeof written_out / sizeof *written_out; i++)
        if (strcmp(name, written_out[i].law) == 0)
            return derive(settings, &written_out[i], error);
    if (!cutdg_settings_text(settings, "flux-function"))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "manufacture has no formula for the law %s; give --flux-function", name);
    char *flux = spelt(settings, "flux-function");
    const cutdg_status status = derive(settings, &(equations){.rows = {{"u", flux}}}, error);
    free(flux);
    return status;
}
