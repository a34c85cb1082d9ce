#include "input/idle.h"
#include <stdio.h>

static bool has_inner_cuts(const cutdg_settings *settings) {
    return cutdg_settings_text(settings, "cut-at") || cutdg_settings_text(settings, "cut-range");
}

static bool is_advection(const cutdg_settings *settings) {
    return cutdg_settings_is(settings, "law", "advection") &&
           !cutdg_settings_text(settings, "flux-function");
}

static bool is_open(const cutdg_settings *settings) {
    return cutdg_settings_is(settings, "boundary", "open");
}

static bool is_limited(const cutdg_settings *settings) {
    return !cutdg_settings_is(settings, "limiter", "none");
}

static bool has_no_modes(const cutdg_settings *settings) {
    return !cutdg_settings_text(settings, "initial-modes");
}

static const struct {
    const char *key;
    bool (*acts)(const cutdg_settings *settings);
    const char *when, *cause; /* a flag for `cause` overrides a file on purpose */
} rules[] = {
    {"cut-size", has_inner_cuts, "without cut-at or cut-range", "cut-at"},
    {"cut-spread", has_inner_cuts, "without cut-at or cut-range", "cut-range"},
    {"speed", is_advection, "unless the law is advection", "law"},
    {"left", is_open, "on a periodic domain", "boundary"},
    {"right", is_open, "on a periodic domain", "boundary"},
    {"tvb-m", is_limited, "without a limiter", "limiter"},
    {"initial", has_no_modes, "beside initial-modes", "initial-modes"},
};

void cutdg_note_idle_settings(const char *path, const cutdg_settings *const *runs, size_t count,
                              const cutdg_settings *flags) {
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        const char *key = rules[i].key;
        bool set = false, acts = false;
        for (size_t k = 0; k < count; k++)
            if (cutdg_settings_given(runs[k], key) && cutdg_settings_text(runs[k], key)) {
                set = true;
                acts |= rules[i].acts(runs[k]);
            }
        const bool overridden =
            !cutdg_settings_given(flags, key) && cutdg_settings_given(flags, rules[i].cause);
        if (set && !acts && !overridden)
            fprintf(stderr, "cutdg: note: %s%s%s has no effect %s\n", path ? path : "",
                    path ? ": " : "", key, rules[i].when);
    }
}
