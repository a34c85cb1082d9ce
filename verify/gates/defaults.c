#include "gates/defaults.h"
#include "cutdg/registry.h"
#include "input/words.h"
#include "support/text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool has_no_source(const cutdg_run *run) {
    return !cutdg_settings_text(run->settings, "source");
}

static bool is_closed(const cutdg_run *run) {
    return has_no_source(run) && cutdg_settings_is(run->settings, "boundary", "periodic");
}

/* Whether a formula has no comparison, and no function with a jump or a kink. */
static bool is_smooth(const char *formula) {
    static const char *const smooth[] = {"x",    "t",    "e",    "pi",   "sin",
                                         "cos",  "exp",  "sinh", "cosh", "tanh",
                                         "sech", "atan", "erf",  "erfc", NULL};
    bool found = formula && !strpbrk(formula, "<>=?");
    for (const char *c = formula; found && *c;) {
        size_t length = 0;
        while (isalpha((unsigned char)c[length]))
            length++;
        char *word = cutdg_format("%.*s", (int)length, c);
        found = length == 0 || cutdg_among(word, smooth);
        free(word);
        c += length ? length : 1;
    }
    return found;
}

/* An order that would rest on round-off is null. */
static bool has_order(const cutdg_run *run, const char *path) {
    return json_is_number(cutdg_json_path(run->result, path));
}

static bool steps_keep_the_order(const cutdg_run *run) {
    const char *stepper = cutdg_get_text(cutdg_json_path(run->result, "levels.-1"), "stepper");
    size_t index;
    return cutdg_registry_find(CUTDG_STEPPERS, stepper, &index, NULL) == CUTDG_OK &&
           cutdg_registry_stepper_order(index) > cutdg_settings_number(run->settings, "degree");
}

static bool has_full_order(const cutdg_run *run) {
    return has_order(run, "pairwise.l2.-1") && steps_keep_the_order(run) &&
           cutdg_settings_is(run->settings, "limiter", "none") &&
           is_smooth(cutdg_settings_text(run->settings, "exact"));
}

static bool has_lower_order(const cutdg_run *run) {
    return has_order(run, "order.l1") && !has_full_order(run);
}

static bool always(const cutdg_run *run) {
    (void)run;
    return true;
}

static bool has_exact(const cutdg_run *run) {
    return json_object_get(run->result, "error") != NULL;
}

const cutdg_default_gate cutdg_default_gates[] = {
    {"conserves-mass", "mass.drift", "default.mass.run", "run", is_closed},
    {"stays-bounded", "overshoot.means", "default.bounds.run", "run", has_no_source},
    {"resembles-exact", "error.l1", "default.error", "run", has_exact},
    {"conserves-mass", "levels.-1.mass.drift", "default.mass.converge", "converge", is_closed},
    {"stays-bounded", "levels.-1.overshoot.means", "default.bounds.converge", "converge",
     has_no_source},
    {"has-full-order", "pairwise.l2.-1", "default.order", "converge", has_full_order},
    {"converges", "order.l1", "default.convergence", "converge", has_lower_order},
    {"is-stable", "max_real", "default.growth", "spectrum", always},
    {0},
};

bool cutdg_default_gate_applies(const cutdg_default_gate *gate, const cutdg_run *run) {
    return strcmp(run->measure->name, gate->measure) == 0 &&
           strcmp(cutdg_result_outcome(run->result), "ok") == 0 && gate->applies(run);
}
