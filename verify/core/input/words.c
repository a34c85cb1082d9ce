#include "core/input/words.h"
#include "core/support/text.h"
#include <ctype.h>
#include <stdint.h>
#include <string.h>

/* Only this much of a name is compared, so that a long line costs no more than a short one. */
enum {
    COMPARED = 48
};

char *cutdg_trim(char *text) {
    while (isspace((unsigned char)*text))
        text++;
    size_t length = strlen(text);
    while (length && isspace((unsigned char)text[length - 1]))
        length--;
    text[length] = '\0';
    return text;
}

char *cutdg_lower(char *text) {
    for (char *c = text; *c; c++)
        if (*c >= 'A' && *c <= 'Z')
            *c = (char)(*c - 'A' + 'a');
    return text;
}

/* The length in bytes of the separator that starts here, or 0. */
static size_t separator_length(const char *text) {
    static const char *const separators[] = {"_",      " ",      "\t",     "\u2010",
                                             "\u2011", "\u2013", "\u2014", "\u2212"};
    for (size_t i = 0; i < sizeof separators / sizeof *separators; i++)
        if (!strncmp(text, separators[i], strlen(separators[i])))
            return strlen(separators[i]);
    return 0;
}

char *cutdg_plain_name(const char *text) {
    char *name = cutdg_format("%s", text), *out = name;
    for (const char *in = cutdg_trim(name); *in;) {
        const size_t length = separator_length(in);
        if (length)
            *out++ = '-';
        else
            *out++ = *in;
        in += length ? length : 1;
    }
    *out = '\0';
    return cutdg_lower(name);
}

int cutdg_name_index(const char *name, const char *const *known) {
    for (int i = 0; known[i]; i++)
        if (!strcmp(name, known[i]))
            return i;
    return -1;
}

bool cutdg_among(const char *word, const char *const *words) {
    return cutdg_name_index(word, words) >= 0;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, substitutions and swaps of neighbours. */
static size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, COMPARED), columns = strnlen(b, COMPARED);
    size_t d[COMPARED + 1][COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (!i || !j) {
                d[i][j] = i + j;
                continue;
            }
            d[i][j] = smaller(smaller(d[i - 1][j], d[i][j - 1]) + 1,
                              d[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = smaller(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[rows][columns];
}

/* What other codes and the literature call a thing, and its name here. */
static const char *synonym(const char *name) {
    static const char *const pairs[][2] = {
        {"alpha", "cut-size"},
        {"n", "cells"},
        {"nx", "cells"},
        {"elements", "cells"},
        {"order", "degree"},
        {"p", "degree"},
        {"r", "degree"},
        {"k", "degree"},
        {"time-step", "dt"},
        {"timestep", "dt"},
        {"gamma", "gas-gamma"},
        {"g", "gravity"},
        {"nodes", "cells"},
        {"points", "cells"},
        {"resolution", "cells"},
        {"courant", "cfl"},
        {"t", "end"},
        {"time", "end"},
        {"final-time", "end"},
        {"t-final", "end"},
        {"tmax", "end"},
        {"ic", "initial"},
        {"u0", "initial"},
        {"bc", "boundary"},
        {"m", "tvb-m"},
        {"a", "speed"},
        {"velocity", "speed"},
        {"equation", "law"},
        {"rhs", "source"},
        {"forcing", "source"},
        {"integrator", "stepper"},
        {"solution", "exact"},
        {"name", "title"},
        {"description", "about"},
        {"tags", "labels"},
    };
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        if (!strcmp(name, pairs[i][0]))
            return pairs[i][1];
    return name;
}

/* Whether one name was cut short or run on, as end-time for end and ncells for cells. */
static bool is_part_of(const char *part, const char *whole) {
    const size_t length = strlen(part);
    return length >= 3 && (!strncmp(whole, part, length) || (length >= 4 && strstr(whole, part)));
}

const char *cutdg_nearest_name(const char *name, const char *const *known) {
    const int meant = cutdg_name_index(synonym(name), known);
    if (meant >= 0)
        return known[meant];
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (; *known; known++) {
        /* A slip in every third letter is near, and a part counts as two and a half slips. */
        const size_t slips = edit_distance(name, *known);
        const size_t letters = smaller(strnlen(name, COMPARED), strlen(*known));
        size_t distance = 3 * slips <= letters + 1 ? 2 * slips : SIZE_MAX;
        if (is_part_of(name, *known) || is_part_of(*known, name))
            distance = smaller(distance, 5);
        if (distance < least) {
            least = distance;
            nearest = *known;
        }
    }
    return nearest;
}

char *cutdg_join_names(const char *const *known, const char *separator) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = cutdg_must(open_memstream(&text, &size));
    for (size_t i = 0; known[i]; i++)
        fprintf(stream, "%s%s", i ? separator : "", known[i]);
    fclose(stream);
    return cutdg_must(text);
}

cutdg_status cutdg_unknown_name(const char *noun, const char *name, const char *const *known,
                                cutdg_error *error) {
    CUTDG_AUTOFREE char *list = cutdg_join_names(known, ", ");
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "unknown %s '%.80s'; the known ones are %s", noun,
                      name, list);
}
