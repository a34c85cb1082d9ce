#include "core/plugins/limiters.h"
#include "core/formulas/formula.h"
#include "core/plugins/plugin.h"
#include "core/plugins/slope_function.h"
#include "core/support/text.h"
#include "cutdg/registry.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* A malloc'd copy of `length` characters, without the blanks around them. */
static char *trimmed(const char *text, size_t length) {
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        length--;
    while (length > 0 && isspace((unsigned char)*text))
        text++, length--;
    return cutdg_format("%.*s", (int)length, text);
}

static bool is_plugin(const char *link) {
    return cutdg_ends_with(link, ".c") || cutdg_ends_with(link, ".so");
}

/* The length of the chain's first link. A + joins links, unless it is in the path of a plug-in
 * that exists, as in c++/mine.c. */
static size_t link_length(const char *chain) {
    for (size_t length = strcspn(chain, "+");; length += 1 + strcspn(chain + length + 1, "+")) {
        CUTDG_AUTOFREE char *link = trimmed(chain, length);
        if (is_plugin(link) && access(link, F_OK) == 0)
            return length;
        if (!chain[length])
            return strcspn(chain, "+");
    }
}

bool cutdg_limiters_name_plugin(const char *chain) {
    for (;; chain++) {
        const size_t length = strcspn(chain, "+");
        CUTDG_AUTOFREE char *link = trimmed(chain, length);
        const bool found = is_plugin(link);
        chain += length;
        if (found || !*chain)
            return found;
    }
}

typedef cutdg_status maker(const char *text, const cutdg_limiter **limiter, cutdg_error *error);

/* Makes a plug-in or a slope function once a process. Nothing is kept from one process to another.
 */
static cutdg_status once(maker *make, const char *text, const cutdg_limiter **limiter,
                         cutdg_error *error) {
    static struct made {
        maker *make;
        char *text;
        const cutdg_limiter *limiter;
        struct made *next;
    } * first;
    struct made *made = first;
    while (made && (made->make != make || strcmp(made->text, text) != 0))
        made = made->next;
    if (!made) {
        made = cutdg_must(malloc(sizeof *made));
        *made = (struct made){make, cutdg_format("%s", text), NULL, first};
        first = made;
    }
    if (!made->limiter)
        CUTDG_TRY(make(made->text, &made->limiter, error));
    *limiter = made->limiter;
    return CUTDG_OK;
}

static bool is_built_in(cutdg_registry registry, const char *name, const cutdg_limiter **found,
                        cutdg_error *unknown) {
    size_t index;
    if (cutdg_registry_find(registry, name, &index, unknown) != CUTDG_OK)
        return false;
    *found =
        (registry == CUTDG_LIMITERS ? cutdg_registry_limiter : cutdg_registry_indicator)(index);
    return true;
}

/* A name in both registries is taken from `registry`. "none" gives NULL. */
static cutdg_status find(cutdg_registry registry, char *link, const cutdg_limiter **found,
                         cutdg_error *error) {
    *found = NULL;
    if (is_plugin(link))
        return once(cutdg_plugin_load, link, found, error);
    for (char *letter = link; *letter; letter++)
        *letter = (char)(*letter == '_' ? '-' : tolower((unsigned char)*letter));
    const cutdg_registry other = registry == CUTDG_LIMITERS ? CUTDG_INDICATORS : CUTDG_LIMITERS;
    cutdg_error unknown;
    if (strcmp(link, "none") == 0 || is_built_in(registry, link, found, &unknown) ||
        is_built_in(other, link, found, NULL))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s; or none, or a plug-in FILE.c or FILE.so",
                      unknown.message);
}

static cutdg_status find_as(cutdg_registry registry, const char *text, size_t length,
                            const cutdg_limiter **found, cutdg_error *error) {
    CUTDG_AUTOFREE char *link = trimmed(text, length);
    CUTDG_TRY(find(registry, link, found, error));
    const bool wanted = registry == CUTDG_INDICATORS;
    if (*found && !!(*found)->troubled != wanted)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is %s; give it as %s", link,
                          wanted ? "a limiter, not an indicator" : "an indicator, not a limiter",
                          wanted ? "--limiter" : "--indicator");
    return CUTDG_OK;
}

cutdg_status cutdg_limiters_load(const char *chain, bool *is_indicator, cutdg_error *error) {
    const cutdg_limiter *found = NULL;
    int links = 0;
    for (const char *rest = chain; links == 0 || *rest++; links++) {
        const size_t length = link_length(rest);
        CUTDG_AUTOFREE char *link = trimmed(rest, length);
        CUTDG_TRY(find(CUTDG_LIMITERS, link, &found, error));
        rest += length;
    }
    if (is_indicator)
        *is_indicator = links == 1 && found && found->troubled;
    return CUTDG_OK;
}

/* The chain, ended by an empty link if there is room, and then the indicator. */
enum {
    INDICATOR = CUTDG_MAX_CHAIN,
    USES
};

static cutdg_status find_links(const char *chain, cutdg_limiter_use *uses, cutdg_error *error) {
    int count = uses[0].limiter != NULL;
    for (const char *rest = chain;; rest++) {
        const size_t length = link_length(rest);
        const cutdg_limiter *limiter;
        CUTDG_TRY(find_as(CUTDG_LIMITERS, rest, length, &limiter, error));
        if (limiter && count == CUTDG_MAX_CHAIN)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "the chain '%s' has more than %d limiters, with any slope-function",
                              chain, CUTDG_MAX_CHAIN);
        if (limiter)
            uses[count++] = cutdg_limiter_defaults(limiter);
        rest += length;
        if (!*rest)
            return CUTDG_OK;
    }
}

/* NULL past the last. */
static const char *parameter_name(const cutdg_limiter_use *use, int k) {
    return use->limiter && k < CUTDG_MAX_PARAMETERS ? use->limiter->parameters[k].name : NULL;
}

/* Sets the parameter wherever it is declared, and returns whether it is anywhere. */
static bool set_parameter(cutdg_limiter_use *uses, const char *name, double value) {
    bool found = false;
    for (int i = 0; i < USES; i++)
        for (int k = 0; parameter_name(&uses[i], k); k++)
            if (strcasecmp(parameter_name(&uses[i], k), name) == 0) {
                uses[i].parameters[k] = value;
                found = true;
            }
    return found;
}

static cutdg_status unknown_parameter(const cutdg_limiter_use *uses, const char *name,
                                      cutdg_error *error) {
    cutdg_error known = {""};
    for (int i = 0; i < USES; i++)
        for (int k = 0; parameter_name(&uses[i], k); k++)
            cutdg_error_set(&known, "%s%s%s", known.message, *known.message ? ", " : "",
                            parameter_name(&uses[i], k));
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "unknown limiter parameter '%s'; this limiter has %s",
                      name, *known.message ? known.message : "none");
}

static cutdg_status assign(cutdg_limiter_use *limiters, const char *assignment,
                           cutdg_error *error) {
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "limiter parameters are written name=value,name=value with a decimal "
                          "point, and '%s' is not",
                          assignment);
    double value;
    cutdg_error cause;
    if (cutdg_formula_constant(equals + 1, &value, &cause) != CUTDG_OK)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "limiter parameter '%s': %s", assignment,
                          cause.message);
    CUTDG_AUTOFREE char *name = trimmed(assignment, (size_t)(equals - assignment));
    return set_parameter(limiters, name, value) ? CUTDG_OK
                                                : unknown_parameter(limiters, name, error);
}

static cutdg_status tune(const cutdg_limiting_text *text, cutdg_limiter_use *uses,
                         cutdg_error *error) {
    if (!isnan(text->tvb_m))
        set_parameter(uses, "m", text->tvb_m);
    for (const char *rest = text->parameters; rest && *rest; rest += *rest == ',') {
        const size_t length = strcspn(rest, ",");
        CUTDG_AUTOFREE char *assignment = trimmed(rest, length);
        CUTDG_TRY(*assignment ? assign(uses, assignment, error) : CUTDG_OK);
        rest += length;
    }
    return CUTDG_OK;
}

cutdg_status cutdg_limiting_resolve(const cutdg_limiting_text *text, cutdg_solver_options *scheme,
                                    cutdg_error *error) {
    cutdg_limiter_use uses[USES] = {0};
    const cutdg_limiter *found = NULL;
    if (text->slope_function) {
        CUTDG_TRY(once(cutdg_slope_function, text->slope_function, &found, error));
        uses[0] = cutdg_limiter_defaults(found);
    }
    if (text->chain)
        CUTDG_TRY(find_links(text->chain, uses, error));
    if (text->indicator) {
        CUTDG_TRY(
            find_as(CUTDG_INDICATORS, text->indicator, strlen(text->indicator), &found, error));
        if (found)
            uses[INDICATOR] = cutdg_limiter_defaults(found);
    }
    CUTDG_TRY(tune(text, uses, error));
    memcpy(scheme->limiters, uses, sizeof scheme->limiters);
    scheme->indicator = uses[INDICATOR];
    return CUTDG_OK;
}
