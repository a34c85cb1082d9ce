/* The one table of settings, and the kinds of value that its rows take. */
#ifndef CUTDG_INPUT_SETTING_TABLE_H
#define CUTDG_INPUT_SETTING_TABLE_H

#include "cutdg/registry.h"
#include <stdio.h>

typedef struct cutdg_setting cutdg_setting;

/* Checks a value, which it may overwrite, and writes its one canonical spelling to `out`. */
typedef cutdg_status cutdg_setting_reader(const cutdg_setting *setting, char *text, FILE *out,
                                          cutdg_error *error);

struct cutdg_setting {
    const char *group; /* a heading in the help, on the first row under it */
    /* One that ends in a capital word, such as "define-NAME", stands for a family of keys. */
    const char *key;
    const char *value;    /* its name in the help, such as "A,B" */
    const char *fallback; /* the default; a setting without one can be set to "none" */
    const char *help;
    cutdg_setting_reader *read;

    double least, most; /* for numbers; both 0 for any */
    bool whole, above_least;
    bool registered; /* it also takes the names in `registry` */
    cutdg_registry registry;
    const char *const
        *words; /* the names it takes, or a formula's variables; ends with NULL.
                 * A formula without them is in the names of the law, which is known only later. */
};

enum {
    CUTDG_MAX_NAME = 32 /* bytes in the name of a typed quantity, with its end */
};

/* The key of a setting that a system has for each of its quantities: the stem, a dash, and the name
 * with dashes for its underscores. Without a name it is the stem. */
typedef struct {
    char text[CUTDG_MAX_NAME + 16];
} cutdg_key;

cutdg_key cutdg_key_of(const char *stem, const char *name);

/* Ends with a row without a key. The rows of the built-in laws are derived from those laws. */
const cutdg_setting *cutdg_setting_table(void);

/* The row of a key, or that of its family; NULL if there is none. */
const cutdg_setting *cutdg_setting_named(const char *key);
bool cutdg_setting_is_family(const cutdg_setting *setting);

/* The names that a setting takes, as a malloc'd array that ends with NULL. */
const char **cutdg_setting_names(const cutdg_setting *setting);

/* Refuses what cannot name a quantity of a typed system. */
cutdg_status cutdg_check_quantity_name(const char *name, cutdg_error *error);

cutdg_setting_reader cutdg_read_number, cutdg_read_numbers, cutdg_read_interval, cutdg_read_points,
    cutdg_read_counts, cutdg_read_modes, cutdg_read_cuts, cutdg_read_name, cutdg_read_names,
    cutdg_read_formula, cutdg_read_quantities, cutdg_read_coefficient, cutdg_read_exact,
    cutdg_read_path, cutdg_read_limiter, cutdg_read_indicator, cutdg_read_parameters;

#endif
