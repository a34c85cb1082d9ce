/* What the settings say of the equation, without reading its data. */
#ifndef CUTDG_INPUT_LAW_H
#define CUTDG_INPUT_LAW_H

#include "core/formulas/formula.h"
#include "core/input/settings.h"
#include "cutdg/law.h"

/* The key of a setting that a system has for each variable, and a scalar law once. */
cutdg_key cutdg_variable_key(const cutdg_law *law, const char *stem, int variable);
cutdg_key cutdg_source_key(const cutdg_law *law, int component);

/* Whether a key is that of a parameter of the law, of the data of a variable, or of a source. */
bool cutdg_law_takes(const cutdg_law *law, const char *key);

/* The keys of the settings that make up the flux: its formulas or its parameters. Returns how many.
 */
int cutdg_flux_keys(const cutdg_law *law, cutdg_key keys[CUTDG_MAX_VARIABLES]);

/* What a formula is a function of, after x and t. For a scalar law the first two mean u. */
typedef enum {
    CUTDG_OF_VARIABLES,
    CUTDG_OF_CONSERVED,
    CUTDG_OF_NO_STATE,
} cutdg_arguments_of;

/* Compiles a text that may also use the law's other names: its conserved quantities, parameters and
 * definitions, which are all substituted. A fault is blamed on the definition that has it, or else
 * on `key` unless that is NULL. A NULL text gives a NULL formula. */
cutdg_status cutdg_law_formula_of(const cutdg_settings *settings, const char *text, const char *key,
                                  cutdg_arguments_of of, cutdg_formula **formula,
                                  cutdg_error *error);

/* The same in the variables, with no key. */
cutdg_status cutdg_law_formula(const cutdg_settings *settings, const char *text,
                               cutdg_formula **formula, cutdg_error *error);

/* A setting as a formula in x, t and the law's variables. NULL if it is absent or no formula. */
cutdg_formula *cutdg_settings_formula(const cutdg_settings *settings, const char *key);

/* Whether that formula uses a variable; with NULL, any but x and t. */
bool cutdg_setting_uses(const cutdg_settings *settings, const char *key, const char *variable);

#endif
