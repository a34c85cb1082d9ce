/* What the settings say of the equation, without reading its data. */
#ifndef CUTDG_INPUT_LAW_H
#define CUTDG_INPUT_LAW_H

#include "core/formulas/formula.h"
#include "core/input/settings.h"
#include "cutdg/law.h"

/* The built-in law that is named. A typed flux gives a scalar law that has only its name. */
const cutdg_law *cutdg_settings_law(const cutdg_settings *settings);

/* The key of a setting that a system has for each variable, and a scalar law once. */
typedef struct {
    char text[48];
} cutdg_key;

cutdg_key cutdg_variable_key(const cutdg_law *law, const char *stem, int variable);
cutdg_key cutdg_source_key(const cutdg_law *law, int component);

/* A setting as a formula in x, t, the law's variables and its conserved quantities, in this order.
 * NULL if it is absent or no formula. */
cutdg_formula *cutdg_settings_formula(const cutdg_settings *settings, const char *key);

/* Whether that formula uses a variable; with NULL, any but x and t. */
bool cutdg_setting_uses(const cutdg_settings *settings, const char *key, const char *variable);

#endif
