/* Drops from a failing draw whatever it fails without. */
#include "checks.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

verdict judge_draw(const check *c, const draw *d, const outcome *run, char **complaint) {
    draw own = *d; /* so that a check draws the same numbers every time */
    trial t = {.draw = &own, .run = run};
    const verdict found = c->judge(&t);
    if (found == FAILED) {
        free(*complaint);
        *complaint = t.complaint;
    }
    return found;
}

/* Takes over `settings`, and makes them the draw's if they fail too. */
static bool adopt(const check *c, draw *d, json_t *settings, char **complaint) {
    draw simpler = *d;
    simpler.settings = settings;
    bool fails = false;
    if (!json_equal(settings, d->settings)) {
        outcome *run = outcome_new(settings, NULL);
        fails = !run->refused && (run->finished || c == checks) &&
                judge_draw(c, &simpler, run, complaint) == FAILED;
        outcome_free(run);
    }
    json_decref(fails ? d->settings : settings);
    if (fails)
        d->settings = settings;
    return fails;
}

static json_t *without(const json_t *settings, const char *stem) {
    json_t *copy = json_deep_copy(settings), *value;
    const char *key;
    json_object_foreach((json_t *)settings, key, value) {
        if (!strncmp(key, stem, strlen(stem)))
            json_object_del(copy, key);
    }
    return copy;
}

static void drop_cuts(const check *c, draw *d, char **complaint) {
    for (size_t kept = 0;;) {
        const char *cuts = cutdg_get_text(d->settings, "cuts");
        if (kept >= strlen(cuts) || !strchr(cuts, ','))
            return;
        const char *comma = strchr(cuts + kept, ',');
        const size_t next = comma ? (size_t)(comma + 1 - cuts) : strlen(cuts);
        json_t *fewer = json_deep_copy(d->settings);
        cutdg_put_owned(fewer, "cuts",
                        cutdg_format("%.*s%s", (int)kept - !comma, cuts, cuts + next));
        if (!adopt(c, d, fewer, complaint))
            kept = next;
    }
}

void shrink(const check *c, draw *d, char **complaint) {
    /* The defaults of these are fair for any problem. That of the limiter is not. */
    static const char *const stems[] = {"cuts",         "boundary-cut", "cut-side",  "indicator",
                                        "cut-limiting", "gamma-",       "treatment", "stepper",
                                        "tvb-m",        "source",       "left",      "right"};
    for (size_t i = 0; i < COUNT(stems); i++)
        adopt(c, d, without(d->settings, stems[i]), complaint);
    json_t *other = json_deep_copy(d->settings);
    json_object_del(other, "flux");
    adopt(c, d, other, complaint);
    if (!(d->traits & VIOLENT))
        adopt(c, d, without(d->settings, "limiter"), complaint);
    drop_cuts(c, d, complaint);
}
