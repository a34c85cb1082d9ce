#include "frame.h"
#include "core/formulas/formula.h"
#include "core/support/text.h"
#include "draw.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The powers of the units in each quantity, and in each setting that is not named after one. What
 * is odd in length changes sign in a mirror. A name that is not here is a pure number. */
static const struct {
    const char *name;
    int amount, length, time;
    bool is_modulus;
} dimensions[] = {
    {"t", 0, 0, 1, false},
    {"end", 0, 0, 1, false},
    {"dt", 0, 0, 1, false},
    {"u", 1, 0, 0, false},
    {"density", 1, 0, 0, false},
    {"depth", 1, 0, 0, false},
    {"velocity", 0, 1, -1, false},
    {"momentum", 1, 1, -1, false},
    {"discharge", 1, 1, -1, false},
    {"pressure", 1, 2, -2, false},
    {"energy", 1, 2, -2, false},
    {"speed", 0, 1, -1, false},
    {"flux-function", 1, 1, -1, false},
    {"gravity", -1, 2, -2, false},
    {"medium-density", 1, 0, 0, false},
    {"medium-speed", 0, 1, -1, true},
    {"sound-speed", 0, 1, -1, true},
    {"dye", 1, 0, 0, false},
    {"define-gravity", -1, 2, -2, false},
    {"define-medium", 1, 0, 0, false},
    {"define-sound", 0, 1, -1, true},
    {"tvb-m", 1, -2, 0, true},
};

double frame_place(const frame *f, double x) {
    return f->origin + ldexp(f->mirrored ? -x : x, f->length);
}

double frame_factor(const frame *f, const char *quantity) {
    for (size_t i = 0; i < COUNT(dimensions); i++) {
        if (strcmp(quantity, dimensions[i].name) != 0)
            continue;
        const int amount = dimensions[i].amount, speeds = f->u_is_speed ? amount : 0;
        const int length = dimensions[i].length + speeds, time = dimensions[i].time - speeds;
        return ldexp(f->mirrored && length % 2 && !dimensions[i].is_modulus ? -1 : 1,
                     (amount - speeds) * f->amount + length * f->length + time * f->time);
    }
    return 1;
}

/* The sources of acoustics feed p / (rho c^2) and rho u, but are named after its variables. */
static double conserved_factor(const frame *f, const char *quantity) {
    return !strcmp(quantity, "pressure")
               ? 1
               : frame_factor(f, strcmp(quantity, "velocity") ? quantity : "momentum");
}

/* What follows `stem` in a key such as "left-density", "u" for the stem alone, or else NULL. */
static const char *quantity_after(const char *key, const char *stem) {
    const size_t length = strlen(stem);
    if (strncmp(key, stem, length) != 0)
        return NULL;
    return key[length] ? key + length + 1 : "u";
}

static double setting_factor(const frame *f, const char *key) {
    const char *const stems[] = {"initial", "left", "right"};
    for (size_t i = 0; i < COUNT(stems); i++)
        if (quantity_after(key, stems[i]))
            return frame_factor(f, quantity_after(key, stems[i]));
    const char *fed = quantity_after(key, "source");
    return fed ? conserved_factor(f, fed) / frame_factor(f, "t") : frame_factor(f, key);
}

static void write_formula(const frame *f, const char *text, double factor, FILE *out) {
    char digits[2][32];
    if (factor != 1)
        fprintf(out, "%s*(", cutdg_shortest(factor, digits[0]));
    while (*text) {
        int length = 1;
        while (isalpha(*text) && isalpha(text[length]))
            length++;
        char *word = cutdg_format("%.*s", length, text);
        const bool place = !strcmp(word, "x");
        const double scale = place ? ldexp(f->mirrored ? -1 : 1, f->length) : frame_factor(f, word);
        if (place && f->origin != 0)
            fprintf(out, "((x-(%s))/(%s))", cutdg_shortest(f->origin, digits[0]),
                    cutdg_shortest(scale, digits[1]));
        else if (scale != 1)
            fprintf(out, "(%s/(%s))", word, cutdg_shortest(scale, digits[0]));
        else
            fputs(word, out);
        free(word);
        text += length;
    }
    if (factor != 1)
        fputc(')', out);
}

static void write_places(const frame *f, const char *text, FILE *out) {
    for (const char *comma = ""; *text; comma = ", ") {
        const size_t length = strcspn(text, ",");
        char *word = cutdg_format("%.*s", (int)length, text), digits[32];
        double x = NAN;
        cutdg_formula_constant(word, &x, NULL);
        fprintf(out, "%s%s", comma, cutdg_shortest(frame_place(f, x), digits));
        free(word);
        text += length + (text[length] == ',');
    }
}

static void write_mirrored_cuts(const char *text, long cells, FILE *out) {
    for (const char *comma = ""; *text; comma = ",") {
        char *end, digits[32];
        const long cell = strtol(text, &end, 10);
        const double size = strtod(end + 1, &end);
        fprintf(out, "%s%ld:%s", comma, cells - 1 - cell, cutdg_shortest(-size, digits));
        text = end + (*end == ',');
    }
}

/* The equations of a typed system hold in any units. Only their coefficients change. */
static bool is_of_equations(const char *key) {
    const char *const keys[] = {"variables",    "positive",        "mirrored",
                                "max-speed",    "define-velocity", "define-pressure",
                                "define-share", "define-slip"};
    bool found = quantity_after(key, "conserved") ||
                 (quantity_after(key, "flux") && strcmp(key, "flux-function") != 0);
    for (size_t i = 0; i < COUNT(keys); i++)
        found |= !strcmp(key, keys[i]);
    return found;
}

static void write_value(const frame *f, const json_t *settings, const char *key, FILE *out) {
    const char *text = cutdg_get_text(settings, key);
    if (is_of_equations(key))
        fputs(text, out);
    else if (!strcmp(key, "domain"))
        write_places(f, f->mirrored ? "1,0" : "0,1", out);
    else if (!strcmp(key, "interface"))
        write_places(f, text, out);
    else if (f->mirrored && !strcmp(key, "cuts"))
        write_mirrored_cuts(text, strtol(cutdg_get_text(settings, "cells"), NULL, 10), out);
    else if (f->mirrored && !strcmp(key, "cut-side"))
        fputs(strcmp(text, "left") ? "left" : "right", out);
    else if (!strcmp(key, "tvb-m") && (json_object_get(settings, "medium-speed") ||
                                       json_object_get(settings, "define-sound")))
        write_formula(f, text, ldexp(1, -2 * f->length), out); /* its fields are pure numbers */
    else
        write_formula(f, text, setting_factor(f, key), out);
}

json_t *frame_settings(const frame *f, const json_t *settings) {
    json_t *seen = json_object(), *value;
    const char *key;
    json_object_foreach((json_t *)settings, key, value) {
        char *text = NULL;
        size_t size = 0;
        FILE *out = cutdg_must(open_memstream(&text, &size));
        write_value(f, settings, key, out);
        fclose(out);
        const bool left = quantity_after(key, "left"), right = quantity_after(key, "right");
        char *name = f->mirrored && (left || right)
                         ? cutdg_format("%s%s", left ? "right" : "left", key + strcspn(key, "-"))
                         : cutdg_format("%s", key);
        cutdg_put_owned(seen, name, cutdg_must(text));
        free(name);
    }
    return seen;
}
