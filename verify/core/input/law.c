#include "core/input/law.h"
#include "core/formulas/syntax.h"
#include "core/input/bounds.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

cutdg_key cutdg_variable_key(const cutdg_law *law, const char *stem, int variable) {
    return cutdg_key_of(stem, law->system ? law->system->variables[variable] : NULL);
}

cutdg_key cutdg_source_key(const cutdg_law *law, int component) {
    const cutdg_system *system = law->system;
    return cutdg_key_of("source", !system              ? NULL
                                  : system->sources[0] ? system->sources[component]
                                                       : system->conserved[component]);
}

bool cutdg_law_takes(const cutdg_law *law, const char *key) {
    static const char *const stems[] = {"initial", "exact", "left", "right"};
    bool takes = false;
    for (int i = 0; i < cutdg_law_parameter_count(law); i++)
        takes |= !strcmp(key, law->parameters[i].name);
    for (int c = 0; c < cutdg_law_components(law); c++) {
        takes |= !strcmp(key, cutdg_source_key(law, c).text);
        for (size_t i = 0; i < sizeof stems / sizeof *stems; i++)
            takes |= !strcmp(key, cutdg_variable_key(law, stems[i], c).text);
    }
    return takes;
}

int cutdg_flux_keys(const cutdg_law *law, cutdg_key keys[CUTDG_MAX_VARIABLES]) {
    const bool typed = cutdg_law_is_typed(law);
    const int count = typed ? cutdg_law_components(law) : cutdg_law_parameter_count(law);
    for (int i = 0; i < count; i++)
        keys[i] = typed ? cutdg_key_of("flux", law->system ? law->system->conserved[i] : "function")
                        : cutdg_key_of(law->parameters[i].name, NULL);
    return count;
}

enum {
    MOST_NAMES = 2 + 2 * CUTDG_MAX_VARIABLES + CUTDG_MAX_LAW_PARAMETERS + CUTDG_MAX_SETTINGS
};

/* The names that a formula may use. All but the arguments stand for texts, which are read when they
 * are first met. */
typedef struct {
    const cutdg_settings *settings;
    cutdg_graph graph;
    int count;
    const char *names[MOST_NAMES + 1];
    int nodes[MOST_NAMES];
    struct {
        char name[CUTDG_MAX_NAME];
        cutdg_key key;
        const char *text;
    } meanings[MOST_NAMES];
    int chain[CUTDG_MAX_DEFINITION_DEPTH], depth; /* the names that are being read */
    bool blamed;
} vocabulary;

/* The first meaning of a name holds. */
static void add_name(vocabulary *v, const char *name, cutdg_key key, const char *text) {
    char *own = v->meanings[v->count].name;
    snprintf(own, CUTDG_MAX_NAME, "%s", name);
    for (char *dash = own; (dash = strchr(dash, '-'));)
        *dash = '_';
    if (cutdg_among(own, v->names))
        return;
    v->meanings[v->count].key = key;
    v->meanings[v->count].text = text;
    v->nodes[v->count] = -1;
    v->names[v->count++] = own;
}

static void add_arguments(vocabulary *v, const cutdg_law *law, cutdg_arguments_of of) {
    add_name(v, "x", (cutdg_key){0}, NULL);
    add_name(v, "t", (cutdg_key){0}, NULL);
    for (int c = 0; c < cutdg_law_components(law) && of != CUTDG_OF_NO_STATE; c++)
        add_name(v,
                 !law->system               ? "u"
                 : of == CUTDG_OF_VARIABLES ? law->system->variables[c]
                                            : law->system->conserved[c],
                 (cutdg_key){0}, NULL);
    for (int i = 0; i < v->count; i++)
        v->nodes[i] = cutdg_graph_variable(&v->graph, i);
}

static void add_definitions(vocabulary *v, const cutdg_law *law, cutdg_arguments_of of) {
    const bool typed = cutdg_law_is_typed(law), of_state = of != CUTDG_OF_NO_STATE;
    for (int c = 0; law->system && c < law->system->count && (typed || of_state); c++) {
        const cutdg_key key = cutdg_key_of("conserved", law->system->conserved[c]);
        const char *text =
            typed ? cutdg_settings_text(v->settings, key.text) : law->formulas[c].conserved;
        add_name(v, law->system->conserved[c], key, of_state ? text : NULL);
    }
    for (int i = 0; i < cutdg_law_parameter_count(law) && of_state; i++) {
        const char *key = law->parameters[i].name;
        add_name(v, law->parameters[i].symbol, cutdg_key_of(key, NULL),
                 cutdg_settings_text(v->settings, key));
    }
    for (const char *const *key = cutdg_settings_keys(v->settings); typed && *key; key++)
        if (!strncmp(*key, "define-", strlen("define-")) && cutdg_settings_text(v->settings, *key))
            add_name(v, *key + strlen("define-"), cutdg_key_of(*key, NULL),
                     cutdg_settings_text(v->settings, *key));
}

static cutdg_status refuse_circle(const vocabulary *v, int from, cutdg_error *error) {
    cutdg_error_set(error, "the definitions go in a circle:");
    for (int i = from; error && i < v->depth; i++)
        cutdg_error_set(error, "%s %s needs %s%s", error->message, v->names[v->chain[i]],
                        v->names[v->chain[i + 1 < v->depth ? i + 1 : from]],
                        i + 1 < v->depth ? "," : "");
    return CUTDG_BAD_INPUT;
}

static cutdg_status resolve(void *user, int name, int *node, cutdg_error *error);

static cutdg_status read_text(vocabulary *v, const char *text, const char *key,
                              cutdg_reading *reading, cutdg_error *error) {
    *reading =
        (cutdg_reading){.variables = v->names, .bound = v->nodes, .resolve = resolve, .user = v};
    const cutdg_status status = cutdg_formula_read(text, &v->graph, reading, error);
    if (status != CUTDG_OK && key && !v->blamed)
        (void)cutdg_settings_blame(v->settings, key, status, error);
    v->blamed |= status != CUTDG_OK && key;
    return status;
}

static cutdg_status resolve(void *user, int name, int *node, cutdg_error *error) {
    vocabulary *v = user;
    if (!v->meanings[name].text)
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT, "it cannot depend on the solution, as it does%s%s on %s",
            v->depth ? " through " : "", v->depth ? v->names[v->chain[0]] : "", v->names[name]);
    for (int i = 0; i < v->depth; i++)
        if (v->chain[i] == name)
            return refuse_circle(v, i, error);
    if (v->depth == CUTDG_MAX_DEFINITION_DEPTH)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the chain of definitions is over the limit of %d", v->depth);
    v->chain[v->depth++] = name;
    /* Data that depend on the solution are at fault themselves, not the definition that they use.
     */
    const bool of_data = v->nodes[2] < 0;
    cutdg_reading reading;
    const cutdg_status status = read_text(
        v, v->meanings[name].text, of_data ? NULL : v->meanings[name].key.text, &reading, error);
    v->depth--;
    free(reading.canonical);
    *node = v->nodes[name] = reading.root;
    return status;
}

cutdg_status cutdg_law_formula_of(const cutdg_settings *settings, const char *text, const char *key,
                                  cutdg_arguments_of of, cutdg_formula **formula,
                                  cutdg_error *error) {
    *formula = NULL;
    if (!text)
        return CUTDG_OK;
    vocabulary *v = cutdg_must(calloc(1, sizeof *v));
    v->settings = settings;
    add_arguments(v, cutdg_settings_law(settings), of);
    const int arguments = v->count;
    add_definitions(v, cutdg_settings_law(settings), of);
    cutdg_reading reading;
    const cutdg_status status = read_text(v, text, key, &reading, error);
    v->names[arguments] = NULL;
    if (status == CUTDG_OK)
        *formula = cutdg_formula_of(&v->graph, reading.root, reading.canonical, v->names);
    cutdg_graph_free(&v->graph);
    free(v);
    return status;
}

cutdg_status cutdg_law_formula(const cutdg_settings *settings, const char *text,
                               cutdg_formula **formula, cutdg_error *error) {
    return cutdg_law_formula_of(settings, text, NULL, CUTDG_OF_VARIABLES, formula, error);
}

cutdg_formula *cutdg_settings_formula(const cutdg_settings *settings, const char *key) {
    cutdg_formula *formula;
    (void)cutdg_law_formula(settings, cutdg_settings_text(settings, key), &formula, NULL);
    return formula;
}

bool cutdg_setting_uses(const cutdg_settings *settings, const char *key, const char *variable) {
    cutdg_formula *formula = cutdg_settings_formula(settings, key);
    bool uses = formula && variable && cutdg_formula_uses(formula, variable);
    for (int i = 2; formula && !variable && cutdg_formula_variable(formula, i); i++)
        uses |= cutdg_formula_uses(formula, cutdg_formula_variable(formula, i));
    cutdg_formula_free(formula);
    return uses;
}
