#include "draw.h"
#include "core/support/text.h"
#include "cutdg/registry.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Knuth's linear congruential generator of 64 bits, of which only the upper ones are good. */
double draw_uniform(draw *d) {
    d->state = d->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return ldexp((double)(d->state >> 11), -53);
}

/* The first of the `marks` that is in no further braces, or else `end`. */
static const char *outermost(const char *text, const char *end, const char *marks) {
    for (int depth = 0; text < end; text++) {
        if (!depth && strchr(marks, *text))
            break;
        depth += (*text == '{') - (*text == '}');
    }
    return text;
}

static void expand(draw *d, const char *text, const char *end, const char *variable, FILE *out);

static char *expanded(draw *d, const char *text, const char *end, const char *variable) {
    char *result = NULL;
    size_t size = 0;
    FILE *out = cutdg_must(open_memstream(&result, &size));
    expand(d, text, end, variable, out);
    fclose(out);
    return cutdg_must(result);
}

static void expand_word(draw *d, const char *word, const char *variable, FILE *out) {
    const char *dots = strstr(word, ".."), *tilde = strchr(word, '~');
    if (dots || tilde) {
        const double from = strtod(word, NULL), to = strtod(dots ? dots + 2 : tilde + 1, NULL);
        const double share = draw_uniform(d);
        const double value = dots ? from + share * (to - from) : from * pow(to / from, share);
        fprintf(out, value < 0 ? "(%.3g)" : "%.3g", value);
        return;
    }
    const char *known =
        json_string_value(json_object_get(isupper(*word) ? d->names : d->settings, word));
    if (!known) {
        fprintf(stderr, "combinations: a row uses {%s}, which no earlier one gave\n", word);
        abort();
    }
    expand(d, known, known + strlen(known), variable, out);
}

static void expand_braces(draw *d, const char *text, const char *end, const char *variable,
                          FILE *out) {
    int choices = 1;
    for (const char *bar = text; (bar = outermost(bar, end, "|")) < end; bar++)
        choices++;
    if (choices == 1) {
        char *word = expanded(d, text, end, variable);
        expand_word(d, word, variable, out);
        free(word);
        return;
    }
    for (int skip = (int)(draw_uniform(d) * choices); skip > 0; skip--)
        text = outermost(text, end, "|") + 1;
    expand(d, text, outermost(text, end, "|"), variable, out);
}

static void expand(draw *d, const char *text, const char *end, const char *variable, FILE *out) {
    for (; text < end; text++)
        if (*text == '{') {
            const char *close = outermost(text + 1, end, "}");
            expand_braces(d, text + 1, close, variable, out);
            text = close;
        } else if (*text == '%') {
            fprintf(out, "%s%s", *variable ? "-" : "", variable);
        } else if (*text != ' ') {
            fputc(*text, out);
        }
}

static void assign(draw *d, json_t *settings, const char *text, const char *end,
                   const char *variable) {
    const char *equals = outermost(text, end, "=");
    const bool once = equals[-1] == ':';
    char *key = expanded(d, text, equals - once, variable);
    const bool name = isupper(*key);
    cutdg_put_owned(name ? d->names : settings, key,
                    name && !once ? cutdg_format("%.*s", (int)(end - equals - 1), equals + 1)
                                  : expanded(d, equals + 1, end, variable));
    free(key);
}

/* The malloc'd list of the law's variables. A scalar law's one is "". */
static char *variables_of(const draw *d) {
    char *list = cutdg_format("%s", cutdg_get_text(d->settings, "variables"));
    size_t index = 0;
    cutdg_registry_find(CUTDG_LAWS, cutdg_get_text(d->settings, "law"), &index, NULL);
    const cutdg_system *system =
        (d->traits & (SCALAR | TYPED)) ? NULL : cutdg_registry_law(index)->system;
    for (int v = 0; system && v < system->count; v++) {
        char *longer = cutdg_format("%s%s%s", list, v ? "," : "", system->variables[v]);
        free(list);
        list = longer;
    }
    return list;
}

void draw_text(draw *d, json_t *settings, const char *text) {
    for (const char *last = text + strlen(text); text < last;) {
        const char *end = outermost(text, last, ";"), *equals = outermost(text, end, "=");
        char *list =
            outermost(text, equals, "%") < equals ? variables_of(d) : cutdg_format("%s", "");
        for (char *rest = list; rest;)
            assign(d, settings, text, end, strsep(&rest, ","));
        free(list);
        text = end < last ? end + 1 : last;
    }
}

static int weight_of(const row *r, uint64_t traits, uint64_t banned, uint64_t wanted) {
    const bool fits = !(r->needs & ~traits) && !(r->shuns & traits) && !(r->gives & banned);
    return fits && (!wanted || (r->gives & wanted)) ? r->weight : 0;
}

/* A table in which no row fits adds nothing. */
static void draw_row(draw *d, const row *rows, uint64_t banned, uint64_t wanted) {
    int total = 0;
    for (const row *r = rows; r->weight; r++)
        total += weight_of(r, d->traits, banned, wanted);
    if (!total && wanted) {
        draw_row(d, rows, banned, 0);
        return;
    }
    int left = (int)(draw_uniform(d) * total);
    for (const row *r = rows; r->weight; r++) {
        left -= weight_of(r, d->traits, banned, wanted);
        if (left < 0) {
            d->traits |= r->gives;
            draw_text(d, d->settings, r->text);
            return;
        }
    }
}

draw draw_new(uint64_t seed, uint64_t index, uint64_t banned, uint64_t wanted) {
    char *both = cutdg_format("%ju %ju and more to stir", (uintmax_t)seed, (uintmax_t)index);
    draw d = {.state = cutdg_hash(CUTDG_HASH_START, both, strlen(both)),
              .settings = json_object(),
              .names = json_object()};
    free(both);
    for (const table *t = tables; t->rows || t->add; t++)
        if (t->rows)
            draw_row(&d, t->rows, banned, wanted);
        else
            t->add(&d);
    return d;
}

void draw_free(draw *d) {
    json_decref(d->settings);
    json_decref(d->names);
}
