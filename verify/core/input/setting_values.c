/* The kinds of value that settings take. */
#include "core/formulas/formula.h"
#include "core/formulas/functions.h"
#include "core/formulas/spelling.h"
#include "core/formulas/syntax.h"
#include "core/input/bounds.h"
#include "core/input/setting_table.h"
#include "core/input/words.h"
#include "core/plugins/limiters.h"
#include "core/support/text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BAD(error, ...) CUTDG_FAIL((error), CUTDG_BAD_INPUT, __VA_ARGS__)
#define DIGITS "0123456789"

/* The next item of a list, cut at a comma outside parentheses; NULL after the last. */
static char *next_item(char **rest) {
    char *item = *rest, *c = item;
    if (!item)
        return NULL;
    for (int depth = 0; *c && (*c != ',' || depth > 0); c++)
        depth += (*c == '(') - (*c == ')');
    *rest = *c ? c + 1 : NULL;
    *c = '\0';
    return cutdg_trim(item);
}

/* People write intervals and lists in square brackets too. */
static char *without_brackets(char *text) {
    const size_t length = strlen(text);
    if (length < 2 || text[0] != '[' || text[length - 1] != ']')
        return text;
    text[length - 1] = '\0';
    return cutdg_trim(text + 1);
}

typedef struct {
    size_t all, decimal; /* the second are those that could be decimal commas */
} commas;

/* Those outside parentheses. */
static commas commas_in(const char *text) {
    commas found = {0};
    int depth = 0;
    for (const char *c = text; *c; c++) {
        depth += (*c == '(') - (*c == ')');
        if (*c == ',' && depth <= 0) {
            found.all++;
            found.decimal += cutdg_may_be_decimal_comma(text, c);
        }
    }
    return found;
}

static cutdg_status decimal_comma(const char *text, const char *advice, cutdg_error *error) {
    return BAD(error, "'%.80s' looks like a decimal comma; write a decimal point, as in 0.5%s",
               text, advice);
}

static cutdg_status parse_number(const char *text, bool whole, double *value, cutdg_error *error) {
    if (!*text)
        return BAD(error, "a number is missing");
    const commas found = commas_in(text);
    if (found.all == 1 && found.decimal == 1 && !whole)
        return decimal_comma(text, "; this takes one number, and only 'cutdg sweep' a list", error);
    if (found.all)
        return BAD(error,
                   "'%.80s' is a list, and this takes one number; for a run with each, use 'cutdg "
                   "sweep', or a | b in a [run] section%s",
                   text, whole && found.decimal ? "; a number has no thousands separator" : "");
    char *end = NULL;
    *value = strtod(text, &end);
    if (!*end && !isfinite(*value))
        return BAD(error, "'%.80s' is not a finite number", text);
    if (end > text && *end == ' ' && isdigit((unsigned char)end[strspn(end, " ")]))
        return BAD(error, "'%.80s' is not a number; the items of a list have commas between them",
                   text);
    cutdg_error cause;
    if (*end && cutdg_formula_constant(text, value, &cause) != CUTDG_OK)
        return BAD(error, "'%.80s' is not a number (%s)", text, cause.message);
    return CUTDG_OK;
}

static cutdg_status parse_in_range(const cutdg_setting *setting, const char *text, double *value,
                                   cutdg_error *error) {
    CUTDG_TRY(parse_number(text, setting->whole, value, error));
    const double least = setting->least, most = setting->most;
    if (setting->whole && *value != floor(*value))
        return BAD(error, "%.80s is not a whole number", text);
    if (least == most)
        return CUTDG_OK;
    if (isinf(most) && (*value < least || (setting->above_least && *value == least)))
        return BAD(error, "%.80s is out of range: it must be %s %g", text,
                   setting->above_least ? "above" : "at least", least);
    if (*value < least || *value > most)
        return BAD(error, "%.80s is outside the limits: give a value from %.15g to %.15g", text,
                   least, most);
    return CUTDG_OK;
}

cutdg_status cutdg_read_number(const cutdg_setting *setting, char *text, FILE *out,
                               cutdg_error *error) {
    double value = 0;
    CUTDG_TRY(parse_in_range(setting, text, &value, error));
    fputs(cutdg_shortest(value, (char[32]){0}), out);
    return CUTDG_OK;
}

static cutdg_status read_list(const cutdg_setting *setting, char *text, const char *separator,
                              FILE *out, cutdg_error *error) {
    for (char *item; (item = next_item(&text));) {
        CUTDG_TRY(cutdg_read_number(setting, item, out, error));
        if (text)
            fputs(separator, out);
    }
    return CUTDG_OK;
}

cutdg_status cutdg_read_numbers(const cutdg_setting *setting, char *text, FILE *out,
                                cutdg_error *error) {
    return read_list(setting, without_brackets(text), ",", out, error);
}

cutdg_status cutdg_read_interval(const cutdg_setting *setting, char *text, FILE *out,
                                 cutdg_error *error) {
    char shown[81];
    snprintf(shown, sizeof shown, "%s", text);
    char *rest = without_brackets(text);
    char *first = next_item(&rest);
    if (!rest && *first == '(' && strchr(first, '\0')[-1] == ')') { /* an open interval, (A,B) */
        strchr(first, '\0')[-1] = '\0';
        rest = first + 1;
        first = next_item(&rest);
    }
    const char *second = next_item(&rest);
    const commas found = commas_in(shown);
    if (rest && found.all <= 3 && found.decimal + 1 >= found.all && !strchr(shown, '.'))
        return decimal_comma(shown, "; this takes two numbers, A,B", error);
    if (!second || rest)
        return BAD(error, "'%s' is not an interval: give two numbers, A,B", shown);
    double a = 0, b = 0;
    CUTDG_TRY(parse_number(first, false, &a, error));
    CUTDG_TRY(parse_number(second, false, &b, error));
    if (a > b || (setting->above_least && a == b))
        return BAD(error, "the interval '%s' is empty: A must be below B", shown);
    if (!isfinite(b - a))
        return BAD(error, "the length of the interval '%s' is not finite", shown);
    fputs(cutdg_shortest(a, (char[32]){0}), out);
    fputc(',', out);
    fputs(cutdg_shortest(b, (char[32]){0}), out);
    return CUTDG_OK;
}

cutdg_status cutdg_read_points(const cutdg_setting *setting, char *text, FILE *out,
                               cutdg_error *error) {
    text = without_brackets(text);
    if (!strchr(text, '.') && commas_in(text).decimal)
        return decimal_comma(text, ", or a space after the comma between two points", error);
    return read_list(setting, text, ", ", out, error);
}

static cutdg_status thousands_separator(const char *text, cutdg_error *error) {
    return BAD(error,
               "'%.80s' looks like a thousands separator or a decimal comma; write whole numbers "
               "plainly, as in 1000 or 40,80,160",
               text);
}

cutdg_status cutdg_read_counts(const cutdg_setting *setting, char *text, FILE *out,
                               cutdg_error *error) {
    text = without_brackets(text);
    const char *point = strchr(text, '.');
    const bool dotted = point && strspn(point + 1, DIGITS) == 3 && !point[4];
    if (strstr(text, ",0") || dotted)
        return thousands_separator(text, error);
    char *list = NULL;
    size_t length = 0;
    FILE *stream = cutdg_must(open_memstream(&list, &length));
    cutdg_status status = read_list(setting, text, ",", stream, error);
    fclose(stream);
    fputs(cutdg_must(list), out);
    /* No study has just the two meshes of 1,280. */
    if (status == CUTDG_OK && length == 5 && list[1] == ',' && strspn(list + 2, DIGITS) == 3)
        status = thousands_separator(list, error);
    free(list);
    return status;
}

/* Spaces separate modes too, so that the elements can be set apart. */
cutdg_status cutdg_read_modes(const cutdg_setting *setting, char *text, FILE *out,
                              cutdg_error *error) {
    char *rest = NULL;
    for (char *item = strtok_r(without_brackets(text), ", \t", &rest); item;) {
        CUTDG_TRY(cutdg_read_number(setting, item, out, error));
        if ((item = strtok_r(NULL, ", \t", &rest)))
            fputc(',', out);
    }
    return ftell(out) ? CUTDG_OK : BAD(error, "the list is empty");
}

static const char *comma_hint(const char *text) {
    return commas_in(text).decimal ? " (is it a decimal comma?)" : "";
}

cutdg_status cutdg_read_cuts(const cutdg_setting *setting, char *text, FILE *out,
                             cutdg_error *error) {
    (void)setting;
    static const cutdg_setting cell = {.most = CUTDG_MAX_CELLS, .whole = true};
    static const cutdg_setting size = {.least = -1, .most = 1};
    const char *hint = strchr(text, ':') ? comma_hint(text) : "";
    for (char *item; (item = next_item(&text));) {
        char *colon = strchr(item, ':');
        if (!colon)
            return BAD(error, "'%.80s' is not CELL:SIZE, as in 3:0.25%s", item, hint);
        *colon = '\0';
        CUTDG_TRY(cutdg_read_number(&cell, cutdg_trim(item), out, error));
        fputc(':', out);
        CUTDG_TRY(cutdg_read_number(&size, cutdg_trim(colon + 1), out, error));
        if (text)
            fputc(',', out);
    }
    return CUTDG_OK;
}

cutdg_status cutdg_read_parameters(const cutdg_setting *setting, char *text, FILE *out,
                                   cutdg_error *error) {
    const char *hint = comma_hint(text);
    for (char *item; (item = next_item(&text));) {
        char *equals = strchr(item, '=');
        if (!equals)
            return BAD(error, "'%.80s' is not NAME=VALUE, as in theta=1.5%s", item, hint);
        *equals = '\0';
        fprintf(out, "%s=", cutdg_trim(item));
        CUTDG_TRY(cutdg_read_number(setting, cutdg_trim(equals + 1), out, error));
        if (text)
            fputc(',', out);
    }
    return CUTDG_OK;
}

const char **cutdg_setting_names(const cutdg_setting *setting) {
    const size_t registered = setting->registered ? cutdg_registry_count(setting->registry) : 0;
    size_t own = 0;
    if (setting->read == cutdg_read_name || setting->read == cutdg_read_names ||
        setting->read == cutdg_read_indicator)
        while (setting->words && setting->words[own])
            own++;
    const char **names = cutdg_must(calloc(registered + own + 1, sizeof *names));
    for (size_t i = 0; i < registered; i++)
        names[i] = cutdg_registry_entry(setting->registry, i).name;
    for (size_t i = 0; i < own; i++)
        names[registered + i] = setting->words[i];
    return names;
}

cutdg_status cutdg_read_name(const cutdg_setting *setting, char *text, FILE *out,
                             cutdg_error *error) {
    const char **names = cutdg_setting_names(setting);
    char *name = cutdg_plain_name(text);
    const cutdg_status status = cutdg_name_index(name, names) < 0
                                    ? cutdg_unknown_name("name", text, names, error)
                                    : CUTDG_OK;
    fputs(name, out);
    free(name);
    free(names);
    return status;
}

cutdg_status cutdg_read_names(const cutdg_setting *setting, char *text, FILE *out,
                              cutdg_error *error) {
    for (char *item; (item = next_item(&text));) {
        CUTDG_TRY(cutdg_read_name(setting, item, out, error));
        if (text)
            fputc(',', out);
    }
    return CUTDG_OK;
}

cutdg_status cutdg_read_formula(const cutdg_setting *setting, char *text, FILE *out,
                                cutdg_error *error) {
    cutdg_graph graph = {0};
    cutdg_reading reading = {.variables =
                                 setting->words ? setting->words : (const char *const[]){NULL},
                             .any_name = !setting->words};
    const cutdg_status status = cutdg_formula_read(text, &graph, &reading, error);
    cutdg_graph_free(&graph);
    free(reading.canonical);
    fputs(text, out);
    return status;
}

cutdg_status cutdg_check_quantity_name(const char *name, cutdg_error *error) {
    static const char *const taken[] = {"x",        "t",    "pi",    "m_pi", "e",
                                        "function", "file", "modes", "left", "right",
                                        "exact",    "none", NULL};
    if (!islower((unsigned char)*name) ||
        name[strspn(name, "abcdefghijklmnopqrstuvwxyz_" DIGITS)] || strlen(name) >= CUTDG_MAX_NAME)
        return BAD(error,
                   "'%.80s' is no name: give a letter, then up to %d letters, digits or "
                   "underscores, with commas between names",
                   name, CUTDG_MAX_NAME - 2);
    if (cutdg_among(name, taken) || cutdg_formula_builtin_named(name) ||
        cutdg_formula_paraphrase(name))
        return BAD(error, "the name '%s' is taken%s; choose another", name,
                   strcmp(name, "e") ? "" : " by Euler's number, in either case");
    return CUTDG_OK;
}

cutdg_status cutdg_read_quantities(const cutdg_setting *setting, char *text, FILE *out,
                                   cutdg_error *error) {
    (void)setting;
    const char *names[CUTDG_MAX_VARIABLES + 1] = {0};
    text = without_brackets(cutdg_lower(text));
    for (int count = 0; text; count++) {
        const char *name = next_item(&text);
        CUTDG_TRY(cutdg_check_quantity_name(name, error));
        if (cutdg_among(name, names))
            return BAD(error, "'%s' comes twice; upper and lower case are the same", name);
        if (count == CUTDG_MAX_VARIABLES)
            return BAD(error, "the list is over the limit of %d names", CUTDG_MAX_VARIABLES);
        fprintf(out, "%s%s", count ? "," : "", names[count] = name);
    }
    return CUTDG_OK;
}

cutdg_status cutdg_read_exact(const cutdg_setting *setting, char *text, FILE *out,
                              cutdg_error *error) {
    if (strcasecmp(text, "entropy") != 0 && strcasecmp(text, "finer") != 0)
        return cutdg_read_formula(setting, text, out, error);
    fputs(cutdg_lower(text), out);
    return CUTDG_OK;
}

/* A formula without variables is stored as its number. */
cutdg_status cutdg_read_coefficient(const cutdg_setting *setting, char *text, FILE *out,
                                    cutdg_error *error) {
    char *end = NULL;
    (void)strtod(text, &end);
    if (!*end || !text[strspn(text, DIGITS "+-., ")])
        return cutdg_read_number(setting, text, out, error);
    cutdg_formula *formula = NULL;
    CUTDG_TRY(cutdg_formula_new(text, setting->words, &formula, error));
    bool varies = false;
    for (const char *const *variable = setting->words; *variable; variable++)
        varies |= cutdg_formula_uses(formula, *variable);
    cutdg_formula_free(formula);
    if (!varies)
        return cutdg_read_number(setting, text, out, error);
    fputs(text, out);
    return CUTDG_OK;
}

/* The file is looked at only when it is read. */
cutdg_status cutdg_read_path(const cutdg_setting *setting, char *text, FILE *out,
                             cutdg_error *error) {
    (void)setting, (void)error;
    fputs(text, out);
    return CUTDG_OK;
}

cutdg_status cutdg_read_indicator(const cutdg_setting *setting, char *text, FILE *out,
                                  cutdg_error *error) {
    return (cutdg_limiters_name_plugin(text) ? cutdg_read_path : cutdg_read_name)(setting, text,
                                                                                  out, error);
}

static cutdg_status read_built_in_limiter(const char *text, FILE *out, cutdg_error *error) {
    char *name = cutdg_plain_name(text);
    size_t index = 0;
    cutdg_error cause;
    const bool known = !strcmp(name, "none") ||
                       cutdg_registry_find(CUTDG_LIMITERS, name, &index, &cause) == CUTDG_OK;
    fputs(name, out);
    free(name);
    return known ? CUTDG_OK
                 : BAD(error, "%s; or none, or with --limiter a plug-in FILE.c or FILE.so",
                       cause.message);
}

/* A plug-in's path is kept as it is, and is looked at only when it is loaded. Anything else must
 * be in the registry, so that no respelling (MINE.C) can turn it into a path. */
cutdg_status cutdg_read_limiter(const cutdg_setting *setting, char *text, FILE *out,
                                cutdg_error *error) {
    (void)setting;
    if (cutdg_limiters_name_plugin(text)) {
        fputs(text, out);
        return CUTDG_OK;
    }
    int links = 0;
    for (const char *item; (item = strsep(&text, "+"));) {
        if (++links > CUTDG_MAX_CHAIN)
            return BAD(error, "the chain is over the limit of %d limiters; drop one",
                       CUTDG_MAX_CHAIN);
        CUTDG_TRY(read_built_in_limiter(item, out, error));
        if (text)
            fputc('+', out);
    }
    return CUTDG_OK;
}
