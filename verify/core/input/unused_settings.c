#include "core/input/unused_settings.h"
#include "core/formulas/spelling.h"
#include "core/input/law.h"
#include "cutdg/mesh.h"
#include <fnmatch.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bool has_inner_cuts(const cutdg_settings *settings) {
    return cutdg_settings_text(settings, "cut-at") || cutdg_settings_text(settings, "cut-range");
}

static bool is_scalar(const cutdg_settings *settings) {
    return !cutdg_settings_law(settings)->system;
}

static bool is_typed_system(const cutdg_settings *settings) {
    return cutdg_settings_text(settings, "conserved");
}

static bool is_open(const cutdg_settings *settings) {
    return cutdg_settings_is(settings, "boundary", "open");
}

static bool is_limited(const cutdg_settings *settings) {
    return !cutdg_settings_is(settings, "limiter", "none") ||
           cutdg_settings_text(settings, "slope-function");
}

static bool has_no_modes(const cutdg_settings *settings) {
    return !cutdg_settings_text(settings, "initial-modes");
}

static bool has_no_table(const cutdg_settings *settings) {
    return !cutdg_settings_text(settings, "initial-file");
}

static bool takes_cfl(const cutdg_settings *settings) {
    return !cutdg_settings_text(settings, "dt") ||
           cutdg_settings_is(settings, "step-size", "adaptive");
}

static bool has_finer_run(const cutdg_settings *settings) {
    return cutdg_settings_is(settings, "exact", "finer");
}

static bool has_no_computed_exact(const cutdg_settings *settings) {
    return !has_finer_run(settings) && !cutdg_settings_is(settings, "exact", "entropy");
}

static bool has_penalty(const cutdg_settings *settings) {
    return cutdg_settings_is(settings, "treatment", "ghost-penalty");
}

static bool has_dod(const cutdg_settings *settings) {
    return cutdg_settings_is(settings, "treatment", "dod");
}

/* A size of 0 asks for no cut. */
static bool makes_its_cuts(const cutdg_settings *settings, const char *key) {
    size_t count = 0;
    double *sizes = cutdg_settings_numbers(settings, key, &count);
    bool all = true;
    for (size_t i = 0; i < count; i++)
        all &= sizes[i] == 0 || fabs(sizes[i]) >= CUTDG_SMALLEST_PIECE;
    free(sizes);
    return all;
}

static bool cuts_inside(const cutdg_settings *settings) {
    return makes_its_cuts(settings, "cut-size");
}

static bool cuts_the_end(const cutdg_settings *settings) {
    return makes_its_cuts(settings, "boundary-cut");
}

static bool cuts_all_listed(const cutdg_settings *settings) {
    return makes_its_cuts(settings, "cuts");
}

#define TEXT_OF(number) #number
#define BELOW(size) "with a size below " TEXT_OF(size) ", which is no cut"

typedef struct {
    const char *keys;                             /* a pattern, as in the shell */
    bool (*acts)(const cutdg_settings *settings); /* NULL for a definition, and with no `when` for a
                                                     key of some built-in laws */
    const char *when, *cause; /* a flag for `cause` overrides a file on purpose */
} rule;

/* Of the rules that a key breaks, the first is told. */
static const rule rules[] = {
    {"cut-size", has_inner_cuts, "without cut-at or cut-range", "cut-at"},
    {"cut-spread", has_inner_cuts, "without cut-at or cut-range", "cut-range"},
    {"@(variables|max-speed|positive|mirrored|define-*|conserved-*|flux-!(function))",
     is_typed_system, "without conserved", "conserved"},
    {"define-*", NULL, "unless another setting uses its name", "conserved"},
    {"!(initial|exact|left|right|source)", NULL, NULL, "law"},
    {"@(initial|left|right|source)", is_scalar, "on a system, whose variables each have their own",
     "law"},
    {"@(left|right)?(-*)", is_open, "on a periodic domain or at a wall", "boundary"},
    {"@(tvb-m|indicator)", is_limited, "without a limiter", "limiter"},
    {"initial?(-!(modes))", has_no_modes, "beside initial-modes", "initial-modes"},
    {"initial?(-!(modes|file))", has_no_table, "beside initial-file", "initial-file"},
    {"exact-*", has_no_computed_exact, "on the errors beside exact = entropy or finer", "exact"},
    {"cfl", takes_cfl, "beside dt", "dt"},
    {"finer-by", has_finer_run, "without exact = finer", "exact"},
    {"@(gamma-m|gamma-a|weights|penalty-from)", has_penalty,
     "unless the treatment is ghost-penalty", "treatment"},
    {"dod-lambda", has_dod, "unless the treatment is dod", "treatment"},
    {"cut-size", cuts_inside, BELOW(CUTDG_SMALLEST_PIECE), "cut-size"},
    {"boundary-cut", cuts_the_end, BELOW(CUTDG_SMALLEST_PIECE), "boundary-cut"},
    {"cuts", cuts_all_listed, BELOW(CUTDG_SMALLEST_PIECE), "cuts"},
};

static bool has_word(const char *text, const char *word) {
    for (const char *at = text; (at = strstr(at, word)); at++)
        if ((at == text || !is_name_part(at[-1])) && !is_name_part(at[strlen(word)]))
            return true;
    return false;
}

/* Whether another setting has the name that this key defines. */
static bool is_named(const cutdg_settings *settings, const char *key) {
    cutdg_key name = cutdg_key_of(strchr(key, '-') + 1, NULL);
    for (char *dash = name.text; (dash = strchr(dash, '-'));)
        *dash = '_';
    bool named = false;
    for (const char *const *other = cutdg_settings_keys(settings); *other && !named; other++) {
        const char *text = cutdg_settings_text(settings, *other);
        char *plain = text && strcmp(*other, key) != 0 ? cutdg_formula_respell(text) : NULL;
        named = plain && has_word(plain, name.text);
        free(plain);
    }
    return named;
}

static bool acts(const rule *under, const cutdg_settings *settings, const char *key) {
    return under->acts   ? under->acts(settings)
           : under->when ? is_named(settings, key)
                         : cutdg_law_takes(cutdg_settings_law(settings), key);
}

static bool is_unused(const char *key, const rule *under, const cutdg_settings *const *runs,
                      size_t count) {
    bool set = false;
    for (size_t k = 0; k < count; k++)
        if (cutdg_settings_given(runs[k], key) && cutdg_settings_text(runs[k], key)) {
            if (acts(under, runs[k], key))
                return false;
            set = true;
        }
    return set;
}

/* "unless the law is ...", or "" for a key of no built-in law. */
static cutdg_error laws_of(const char *key) {
    cutdg_error text = {""};
    for (size_t i = 0; i < cutdg_registry_count(CUTDG_LAWS); i++)
        if (cutdg_law_takes(cutdg_registry_law(i), key))
            cutdg_error_set(&text, "%s%s %s", text.message,
                            *text.message ? " or" : "unless the law is",
                            cutdg_registry_law(i)->name);
    return text;
}

void cutdg_note_unused_settings(const char *path, const cutdg_settings *const *runs, size_t count,
                                const cutdg_settings *flags) {
    cutdg_settings *all = cutdg_settings_new();
    for (size_t k = 0; k < count; k++)
        cutdg_settings_overlay(all, runs[k]);
    for (const char *const *key = cutdg_settings_keys(all); *key; key++)
        for (const rule *r = rules;
             r < rules + sizeof rules / sizeof *rules && cutdg_settings_given(all, *key); r++) {
            if (fnmatch(r->keys, *key, FNM_EXTMATCH) != 0 || !is_unused(*key, r, runs, count) ||
                (!r->when && !*laws_of(*key).message))
                continue;
            if (cutdg_settings_given(flags, *key) || !cutdg_settings_given(flags, r->cause))
                fprintf(stderr, "cutdg: note: %s%s%s has no effect %s\n", path ? path : "",
                        path ? ": " : "", *key, r->when ? r->when : laws_of(*key).message);
            break;
        }
    cutdg_settings_free(all);
}
