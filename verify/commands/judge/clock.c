#include "commands/judge/clock.h"
#include "core/input/table_parts.h"
#include "core/input/words.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_HEADER = 4096
};

/* Steps summed in single precision miss the end by about this share. */
static const double SUMMING = 1e-5;

static const cutdg_stated_time UNKNOWN = {NAN, NAN};

static bool in_word(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

static bool is_one_of(const char *start, const char *stop, const char *const *words) {
    for (; *words; words++)
        if (strlen(*words) == (size_t)(stop - start) && !strncasecmp(start, *words, strlen(*words)))
            return true;
    return false;
}

/* "at time", "final time" and "step 12 t", but not "CPU time" or "delta t". */
static bool follows_a_fitting_word(const char *text, const char *key) {
    static const char *const fitting[] = {"at",       "final",   "simulation", "physical", "for",
                                          "solution", "current", "reached",    NULL};
    const char *stop = key;
    while (stop > text && strchr(" -", stop[-1]))
        stop--;
    const char *start = stop;
    while (start > text && in_word(start[-1]))
        start--;
    if (start == stop)
        return stop == text ||
               (unsigned char)stop[-1] < 0x80; /* as it is not after a Greek delta */
    return isdigit((unsigned char)stop[-1]) || is_one_of(start, stop, fitting);
}

static cutdg_stated_time read_time(const char *c) {
    static const char *const units[] = {"s", "ms", "us", "sec", "secs", "seconds", "min", NULL};
    c += strspn(c, " \t");
    const char *end = c + strcspn(c, " \t\n,;)");
    cutdg_numeral numeral;
    const char *after = cutdg_numeral_read(c, end, &numeral);
    if (!after || !isfinite(numeral.value) || after + (*after == '.' || *after == ':') < end ||
        (*end == ',' && isdigit((unsigned char)end[1])))
        return UNKNOWN;
    const char *unit = after + strspn(after, " "), *stop = unit;
    while (in_word(*stop))
        stop++;
    if (is_one_of(unit, stop, units))
        return UNKNOWN;
    return (cutdg_stated_time){numeral.value, pow(10, numeral.spelling.place) / 2};
}

cutdg_stated_time cutdg_time_in_text(const char *text) {
    cutdg_stated_time found = UNKNOWN;
    for (const char *c = text; *c; c++) {
        const size_t length = !strncasecmp(c, "time", 4) ? 4 : *c == 't';
        if (!length || (c > text && in_word(c[-1])) || !follows_a_fitting_word(text, c))
            continue;
        const char *sign = c + length + strspn(c + length, " ");
        const bool announced = *sign == '=' || *sign == ':';
        const cutdg_stated_time stated = announced || (length > 1 && *(c + length) == ' ')
                                             ? read_time(sign + announced)
                                             : UNKNOWN;
        if (fabs(stated.time - found.time) > 0)
            return UNKNOWN;
        found = isnan(stated.time) ? found : stated;
    }
    return found;
}

cutdg_stated_time cutdg_time_beside(const char *path) {
    CUTDG_AUTOFREE char *other = cutdg_format("%s", path), *bytes = NULL;
    char *name = strrchr(other, '/') ? strrchr(other, '/') + 1 : other;
    size_t size;
    if (strncmp(name, "fort.q", strlen("fort.q")) != 0)
        return UNKNOWN;
    name[strlen("fort.")] = 't';
    if (cutdg_file_read(other, LONGEST_HEADER, &bytes, &size, NULL) != CUTDG_OK)
        return UNKNOWN;
    return read_time(cutdg_trim(bytes));
}

bool cutdg_time_is_end(cutdg_stated_time stated, double end, cutdg_failure *fault) {
    /* A round time such as 0 or 0.5 is more likely meant than rounded from far away. */
    if (!(fabs(stated.time - end) > fmin(stated.rounding, end / 20) + SUMMING * end))
        return true;
    return CUTDG_FAILURE(
        fault, "wrong-time",
        "the solver stopped at the wrong time: its output is for t = %.9g, but the "
        "end is %.9g%s",
        stated.time, end,
        fabs(stated.time - end) < end / 5 ? "; shorten the last step to land there" : "");
}
