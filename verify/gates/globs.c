#include "gates/globs.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <fnmatch.h>
#include <string.h>

static void file_run(json_t *by_word, const char *id, json_t *index) {
    CUTDG_AUTOFREE char *words = cutdg_lower(cutdg_format("%s", id));
    for (char *rest = words; rest;) {
        const char *word = strsep(&rest, ".");
        if (!json_object_get(by_word, word))
            json_object_set_new_nocheck(by_word, word, json_array());
        json_t *runs = json_object_get(by_word, word);
        if (json_array_get(runs, json_array_size(runs) - 1) != index)
            json_array_append(runs, index);
    }
}

cutdg_run_finder cutdg_run_finder_new(const cutdg_plan *plan) {
    const cutdg_run_finder finder = {plan, cutdg_must(json_array()), cutdg_must(json_object())};
    for (size_t i = 0; i < plan->run_count; i++) {
        json_array_append_new(finder.all, json_integer((json_int_t)i));
        file_run(finder.by_word, plan->runs[i].id, json_array_get(finder.all, i));
    }
    return finder;
}

void cutdg_run_finder_free(cutdg_run_finder *finder) {
    json_decref(finder->all);
    json_decref(finder->by_word);
}

/* A word of the glob that has no wildcard is a word of every id that matches. NULL means no run. */
static const json_t *candidates_for(const cutdg_run_finder *finder, const char *glob) {
    const json_t *fewest = finder->all;
    CUTDG_AUTOFREE char *words = cutdg_lower(cutdg_format("%s", glob));
    for (char *rest = strpbrk(glob, "[\\") ? NULL : words; rest;) {
        const char *word = strsep(&rest, ".");
        const json_t *runs = json_object_get(finder->by_word, word);
        if (!strpbrk(word, "*?") && json_array_size(runs) < json_array_size(fewest))
            fewest = runs;
    }
    return fewest;
}

json_t *cutdg_runs_matching(const cutdg_run_finder *finder, const char *glob) {
    const json_t *candidates = candidates_for(finder, glob);
    json_t *matches = cutdg_must(json_array());
    CUTDG_EACH_ITEM (index, candidates)
        if (fnmatch(glob, finder->plan->runs[json_integer_value(index)].id, FNM_CASEFOLD) == 0)
            json_array_append(matches, index);
    return matches;
}
