/* The fields of a line of a table: numbers, and the names of columns. */
#include "core/input/table_parts.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_NUMBER = 400,
    FAR_PLACE = 9999
};

static bool is_digit(const char *c, const char *end) {
    return c < end && *c >= '0' && *c <= '9';
}

static bool skip(const char **c, const char *end, const char *word) {
    const size_t length = strlen(word);
    const bool found = (size_t)(end - *c) >= length && !strncasecmp(*c, word, length);
    *c += found ? length : 0;
    return found;
}

static int read_sign(const char **c, const char *end) {
    if (is_digit(*c, end))
        return 0;
    if (skip(c, end, "-") || skip(c, end, "\u2212") || skip(c, end, "\u2013"))
        return -1;
    return skip(c, end, "+");
}

static const char *read_not_finite(const char *c, const char *end, int sign, double *value) {
    *value = sign < 0 ? -INFINITY : INFINITY;
    if (skip(&c, end, "infinity") || skip(&c, end, "inf") || skip(&c, end, "1.#inf"))
        return c;
    *value = NAN;
    return skip(&c, end, "nan(ind)") || skip(&c, end, "nan") || skip(&c, end, "1.#qnan") ||
                   skip(&c, end, "1.#ind")
               ? c
               : NULL;
}

/* Fortran drops the letter before an exponent of three digits: 1.0-100. */
static const char *read_exponent(const char *start, const char *end, bool has_mark, int *exponent) {
    const char *c = start;
    const bool lettered = c < end && strchr("eEdDqQ", *c);
    c += lettered;
    const int sign = read_sign(&c, end);
    const char *first = c;
    int size = 0;
    for (; is_digit(c, end); c++)
        size = size < FAR_PLACE ? 10 * size + (*c - '0') : size;
    const bool bare = sign && has_mark && c - first == 3 && size >= 100 && (c == end || *c != '.');
    if (c == first || !(lettered || bare))
        return start;
    *exponent = (sign < 0 ? -1 : 1) * (size < FAR_PLACE ? size : FAR_PLACE);
    return c;
}

static const char *read_plain(const char *c, const char *end, cutdg_numeral *numeral) {
    const int sign = read_sign(&c, end);
    if (!is_digit(c, end) || (end - c > 2 && c[2] == '#')) {
        const char *after = read_not_finite(c, end, sign, &numeral->value);
        if (after)
            return after;
    }
    char digits[LONGEST_NUMBER + 16];
    int count = 0, whole = 0, significant = 0, exponent = 0;
    for (; c < end && count < LONGEST_NUMBER; c++) {
        if (is_digit(c, end)) {
            digits[count++] = *c;
            significant += significant || *c != '0';
            whole += !numeral->mark;
        } else if (!numeral->mark && (*c == '.' || *c == ',')) {
            numeral->mark = *c;
        } else {
            break;
        }
    }
    if (!count)
        return NULL;
    const char *after = read_exponent(c, end, numeral->mark, &exponent);
    const int decimals = count - whole;
    numeral->grouped = after == c && decimals == 3 && whole && whole <= 3 && digits[0] != '0';
    numeral->spelling = (cutdg_spelling){(int16_t)(exponent - decimals),
                                         (uint8_t)(significant < 17 ? significant : 17),
                                         decimals > 1 && digits[count - 1] == '0'};
    snprintf(digits + count, 16, "e%d", exponent - decimals);
    numeral->value = (sign < 0 ? -1 : 1) * strtod(digits, NULL);
    return after;
}

const char *cutdg_numeral_read(const char *text, const char *end, cutdg_numeral *numeral) {
    *numeral = (cutdg_numeral){0};
    const bool wrapped = !is_digit(text, end) &&
                         (skip(&text, end, "np.float64(") || skip(&text, end, "np.float32("));
    const char *after = read_plain(text, end, numeral);
    return after && wrapped && !skip(&after, end, ")") ? NULL : after;
}

bool cutdg_is_numeral(const char *text, const char *end) {
    cutdg_numeral numeral;
    const char *after = cutdg_numeral_read(text, end, &numeral);
    return after && after == end;
}

static bool is_blank(char c, char separator) {
    return c == ' ' || (c == '\t' && separator != '\t');
}

static const char *skip_blanks(const char *c, const cutdg_fields *fields) {
    while (c < fields->end && is_blank(*c, fields->separator))
        c++;
    return c;
}

bool cutdg_fields_next(cutdg_fields *fields) {
    const char separator = fields->separator, *end = fields->end;
    const char *c = skip_blanks(fields->next, fields);
    if (c == end)
        return false;
    const bool blanks_separate = separator == ' ' || fields->blanks_too;
    const char *quote = *c == '"' || *c == '\'' ? memchr(c + 1, *c, (size_t)(end - c - 1)) : NULL;
    fields->start = c;
    for (c = quote ? quote : c; c < end && *c != separator; c++)
        if (blanks_separate && is_blank(*c, separator))
            break;
    fields->stop = c;
    c = skip_blanks(c, fields);
    fields->next = c + (c < end && *c == separator);
    while (fields->stop > fields->start && is_blank(fields->stop[-1], ' '))
        fields->stop--;
    if (quote && fields->stop == quote + 1) {
        fields->start = skip_blanks(fields->start + 1, fields);
        for (fields->stop--; fields->stop > fields->start && fields->stop[-1] == ' ';)
            fields->stop--;
    }
    return true;
}

static void free_names(char **names) {
    for (char **name = names; name && *name; name++)
        free(*name);
    free(names);
}

/* "X [m]", "u(x)" and "2:rho" are x, u and rho. */
static char *plain_name(const char *start, const char *stop) {
    const char *c = start + (*start == '[');
    while (is_digit(c, stop))
        c++;
    if (c > start && (skip(&c, stop, "]=") || skip(&c, stop, ":")))
        start = c;
    CUTDG_AUTOFREE char *copy = cutdg_must(strndup(start, (size_t)(stop - start)));
    copy[strcspn(copy, "([")] = '\0';
    return cutdg_format("%s", cutdg_lower(cutdg_trim(copy)));
}

/* A name may hold spaces unless they are all that separates names. */
static char **split_names(const char *line, const char *end, char separator, size_t columns,
                          uint64_t blanks) {
    cutdg_fields fields = {.next = line, .end = end, .separator = separator};
    char **names = cutdg_must(calloc((size_t)(end - line) + 3, sizeof *names));
    size_t count = 0;
    bool misfit = false;
    for (size_t k = 0; cutdg_fields_next(&fields); k++) {
        const bool is_unit = fields.stop > fields.start && strchr("([", *fields.start) &&
                             strchr(")]", fields.stop[-1]);
        if ((k < 64 && blanks >> k & 1) || (separator == ' ' && is_unit))
            continue;
        misfit |= cutdg_is_numeral(fields.start, fields.stop);
        names[count] = plain_name(fields.start, fields.stop);
        misfit |= columns == 1 && strpbrk(names[count], ",;\t");
        count++;
    }
    for (; count > columns && !*names[count - 1]; names[count] = NULL)
        free(names[--count]);
    if (count && count + 1 == columns && *line == '"' && *names[0] && separator == ' ') {
        memmove(names + 1, names, count++ * sizeof *names); /* R does not name its row numbers */
        names[0] = cutdg_format("%s", "");
    }
    if (count == columns && !misfit)
        return names;
    free_names(names);
    return NULL;
}

static char **names_in_line(const char *line, const char *end, char separator, size_t columns,
                            uint64_t blanks) {
    line += strspn(line, " ");
    line += strspn(line, "#%!/");
    const char *lead = line + strspn(line, " ");
    if (skip(&lead, end, "columns") || skip(&lead, end, "variables")) {
        lead += strspn(lead, " ");
        line = lead < end && strchr(":=", *lead) ? lead + 1 : line;
    }
    char **names = split_names(line, end, separator, columns, blanks);
    for (const char *other = ",;\t "; !names && *other; other++)
        names = split_names(line, end, *other, columns, 0);
    return names;
}

/* The last line that fits, but a line of units or a remark does not displace one that names x. */
char **cutdg_table_find_names(const char *text, char separator, size_t columns, uint64_t blanks) {
    char **best = NULL;
    bool best_has_x = false;
    for (const char *line = text, *end; (end = strchr(line, '\n')); line = end + 1) {
        char **names = names_in_line(line, end, separator, columns, blanks);
        const bool has_x = names && cutdg_among("x", (const char *const *)names);
        if (names && (has_x || !best_has_x)) {
            free_names(best);
            best = names;
            best_has_x = has_x;
        } else {
            free_names(names);
        }
    }
    return best;
}

bool cutdg_table_heads(const char *text, char separator, size_t columns, uint64_t blanks) {
    char **names = cutdg_table_find_names(text, separator, columns, blanks);
    const bool found = names && *names[columns - 1] &&
                       (cutdg_among("x", (const char *const *)names) ||
                        cutdg_among("left", (const char *const *)names));
    free_names(names);
    return found;
}
