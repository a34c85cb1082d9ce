/* A table in text: which lines are rows, what separates their fields, and what is ambiguous. */
#include "core/input/table_parts.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

enum {
    SHOWN = 40, /* bytes of a field in a message */
    MOST_REPEATS = 1000000
};

typedef struct {
    const char *start, *end; /* the end is before any comment */
    const char *next;
    size_t number;
} line;

typedef struct {
    const char *start, *stop;
    size_t line;
} place;

typedef struct {
    const char *path;
    char separator;
    cutdg_table *table;
    cutdg_spelling *spellings;
    size_t count, room, row_room;
    uint64_t blanks, labels; /* a bit for each field that is empty, or text, in every row */
    FILE *text;
    size_t heading;        /* bytes of that text above the first row */
    line above, below;     /* the last text before the rows, and the first after one */
    place point, comma;    /* the first number with each decimal mark */
    place padded;          /* the first whole number like 05 */
    bool mark_is_decimal;  /* some number shows that its mark does not set off thousands */
    double announced_rows; /* by a lone number above the table, or 0 */
} reader;

static bool starts_comment(const char *c, const char *start) {
    if (*c != '#' && *c != '!' && *c != '%' && !(*c == '/' && c[1] == '/'))
        return false;
    static const char *const errors[] = {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        if (!strncmp(c, errors[i], strlen(errors[i])))
            return false;
    if (c == start)
        return true;
    /* Neither 50 % nor 1.#INF. */
    const bool apart = c[-1] == ' ' || c[-1] == '\t';
    if (*c == '%')
        return apart && c[1] == ' ' && c[2] >= 'A';
    return apart || (*c == '#' && (c[1] < 'A' || c[1] > 'Z'));
}

static bool next_line(line *at) {
    if (!*at->next)
        return false;
    at->start = at->next;
    const char *first = at->start + strspn(at->start, " \t"), *stop = strchrnul(first, '\n');
    for (at->end = first; at->end < stop && !starts_comment(at->end, first);)
        at->end++;
    at->next = stop + (*stop != '\0');
    at->number++;
    return true;
}

static const char *first_word(const line *at) {
    const char *c = at->start + strspn(at->start, " \t,;|\"'");
    return c < at->end ? c : at->end;
}

static bool starts_with_number(const line *at) {
    cutdg_numeral numeral;
    const char *c = first_word(at), *after = cutdg_numeral_read(c, at->end, &numeral);
    return after && ((unsigned char)*c < 'A' || after == at->end || strchr(" \t,;|\"'", *after));
}

/* NumPy and Julia print rows in brackets, and MATLAB ends them with a semicolon. */
static void blank_brackets(char *text) {
    for (line at = {.next = text}; next_line(&at);) {
        char *start = text + (at.start - text), *end = text + (at.end - text);
        if (start[strspn(start, " ")] != '[' ||
            start + strspn(start, " \t[],;.+-0123456789eEnaNif") < end)
            continue;
        for (char *c = start; c < end; c++)
            if (*c == '[' || *c == ']')
                *c = ' ';
    }
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_wide_digit(const char *c) {
    return strncmp(c, "\uFF10", 3) >= 0 && strncmp(c, "\uFF19", 3) <= 0;
}

static char separator_of(const line *at) {
    bool tab = false, space = false, tight_comma = false, loose_comma = false, quoted = false;
    const char *end = at->end;
    while (end > at->start && strchr(" \t", end[-1]))
        end--;
    const char *first = at->start + strspn(at->start, " \t");
    for (const char *c = first; c < end; c++) {
        quoted ^= *c == '"';
        if (quoted)
            continue;
        if (*c == ';' || *c == '|')
            return *c;
        const bool tight = c > first && is_digit(c[-1]) && is_digit(c[1]);
        tight_comma |= *c == ',' && tight;
        loose_comma |= *c == ',' && !tight;
        tab |= *c == '\t';
        space |= *c == ' ';
    }
    if (loose_comma || (tight_comma && !tab && !space))
        return ',';
    return tab && !space ? '\t' : ' ';
}

/* The separator that most rows have, so that no title or stray line decides. */
static char find_separator(const char *text) {
    static const char kinds[] = ",;|\t ";
    size_t votes[sizeof kinds] = {0}, best = 0, seen = 0;
    for (line at = {.next = text}; seen < 1000 && next_line(&at);)
        if (starts_with_number(&at)) {
            votes[strchr(kinds, separator_of(&at)) - kinds]++;
            seen++;
        }
    for (size_t k = 1; kinds[k]; k++)
        best = votes[k] > votes[best] ? k : best;
    /* Tabs that line columns up come in any number. */
    if (kinds[best] == '\t' && (votes[best] < seen || strstr(text, "\t\t")))
        return ' ';
    return kinds[best];
}

static cutdg_fields fields_of(const line *at, char separator) {
    return (cutdg_fields){
        .next = at->start, .end = at->end, .separator = separator, .blanks_too = separator == ','};
}

/* Columns of remarks beside two or more of numbers. Fields with spaces need a separator. */
static uint64_t find_labels(const char *text, char separator) {
    uint64_t words = 0, numbers = 0;
    size_t seen = 0;
    for (line at = {.next = text}; seen < 1000 && next_line(&at);) {
        if (!starts_with_number(&at))
            continue;
        seen++;
        cutdg_fields fields = {.next = at.start, .end = at.end, .separator = separator};
        for (int k = 0; k < 63 && cutdg_fields_next(&fields); k++) {
            const bool word =
                (unsigned char)*fields.start >= 'A' && !cutdg_is_numeral(fields.start, fields.stop);
            *(word ? &words : &numbers) |= (uint64_t)(fields.start < fields.stop) << k;
        }
    }
    return separator != ' ' && seen > 1 && numbers & (numbers - 1) ? words & ~numbers : 0;
}

static cutdg_status refuse(const reader *in, place field, const char *why, cutdg_error *error) {
    int length = field.stop - field.start < SHOWN ? (int)(field.stop - field.start) : SHOWN;
    while (length && (field.start[length] & 0xC0) == 0x80)
        length--;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%zu: '%.*s' %s", in->path, field.line, length,
                      field.start, why);
}

static place whole(const line *at) {
    return (place){at->start + strspn(at->start, " \t"), at->end, at->number};
}

static cutdg_status not_a_number(const reader *in, place field, cutdg_error *error) {
    if (memmem(field.start, (size_t)(field.stop - field.start), "**", 2))
        return refuse(in, field,
                      "is a number that did not fit its Fortran format; write it with ES24.16",
                      error);
    if (field.stop - field.start == 3 && !strncmp(field.start, "...", 3))
        return refuse(in, field,
                      "stands for rows that were left out; write the array with numpy.savetxt",
                      error);
    return refuse(in, field,
                  "is not a number; write one like -1234.5 or 1.2e-3, with no unit or thousands "
                  "separator, or put # before a line that is not a row",
                  error);
}

static void note_marks(reader *in, const cutdg_numeral *numeral, place field) {
    place *first = numeral->mark == '.' ? &in->point : numeral->mark ? &in->comma : NULL;
    if (first && !first->start)
        *first = field;
    in->mark_is_decimal |= numeral->mark && !numeral->grouped;
    if (!first && !in->padded.start && field.start[0] == '0' && is_digit(field.start[1]))
        in->padded = field;
}

static bool append(reader *in, const cutdg_numeral *numeral, size_t copies) {
    if (in->count + copies > CUTDG_MAX_TABLE_VALUES)
        return false;
    if (in->count + copies > in->room) {
        in->room = 2 * in->room + copies + 64;
        in->table->values = cutdg_must(realloc(in->table->values, in->room * sizeof(double)));
        in->spellings = cutdg_must(realloc(in->spellings, in->room * sizeof *in->spellings));
    }
    for (; copies--; in->count++) {
        in->table->values[in->count] = numeral->value;
        in->spellings[in->count] = numeral->spelling;
    }
    return true;
}

/* Fortran writes 3*0.5 for three of them, and lets a minus sign fill the gap between two. */
static cutdg_status read_field(reader *in, place field, cutdg_error *error) {
    const char *c = field.start, *star = c + strspn(c, "0123456789");
    size_t copies = 1;
    if (star > c && star < field.stop && *star == '*') {
        copies = strtoul(c, NULL, 10);
        c = star + 1;
    }
    for (bool joined = false;; joined = true) {
        cutdg_numeral numeral;
        c = cutdg_numeral_read(c, field.stop, &numeral);
        const bool more = c && c < field.stop;
        if (!c || !copies || copies > MOST_REPEATS || (more && (*c != '-' || copies > 1)) ||
            ((more || joined) && (numeral.mark != '.' || in->separator != ' ')))
            return not_a_number(in, field, error);
        note_marks(in, &numeral, field);
        if (!append(in, &numeral, copies))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%s:%zu: the table is over the limit of %d numbers; write fewer",
                              in->path, field.line, CUTDG_MAX_TABLE_VALUES);
        if (!more)
            return CUTDG_OK;
    }
}

/* Appends the numbers of a line, and sets a bit for each empty field that comes before one. */
static cutdg_status read_fields(reader *in, const line *at, uint64_t *blanks, cutdg_error *error) {
    cutdg_fields fields = fields_of(at, in->separator);
    fields.blanks_too &= !in->labels;
    uint64_t pending = 0;
    for (size_t k = 0; cutdg_fields_next(&fields); k++) {
        if (k < 63 && in->labels >> k & 1)
            continue;
        if (fields.start == fields.stop) {
            pending |= UINT64_C(1) << (k < 63 ? k : 63);
            continue;
        }
        *blanks |= pending;
        CUTDG_TRY(read_field(in, (place){fields.start, fields.stop, at->number}, error));
    }
    return CUTDG_OK;
}

static cutdg_status add_row(reader *in, const line *at, size_t width, uint64_t blanks,
                            cutdg_error *error) {
    cutdg_table *table = in->table;
    if (table->rows == 1 && table->columns == 1 && width > 1 && in->announced_rows == 0 &&
        table->values[0] >= 1) {
        in->announced_rows = table->values[0];
        in->count--;
        memmove(table->values, table->values + 1, width * sizeof *table->values);
        memmove(in->spellings, in->spellings + 1, width * sizeof *in->spellings);
        table->rows = 0;
        in->below.start = NULL;
    }
    if (!table->rows) {
        table->columns = width;
        in->blanks = blanks;
        in->heading = (size_t)ftell(in->text);
    }
    if (in->below.start)
        return refuse(in, whole(&in->below),
                      "stands between rows of numbers; mend it, or put # before it", error);
    if (width != table->columns)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%zu: this row has %zu number%s, but line %zu has %zu; give each row "
                          "one line, with a number in every column",
                          in->path, at->number, width, width == 1 ? "" : "s", table->lines[0],
                          table->columns);
    if (blanks != in->blanks || blanks >> 63)
        return refuse(in, whole(at), "has an empty cell; fill it in, or remove the row", error);
    CUTDG_APPEND(table->lines, table->rows, in->row_room, at->number);
    return CUTDG_OK;
}

static void keep_text(reader *in, const char *start, const line *at) {
    fwrite(start, 1, (size_t)(strchrnul(at->end, '\n') - start), in->text);
    fputc('\n', in->text);
}

/* Whether a line that cannot be read has the shape of a row, and so is no title or footer: a field
 * for each column, and either a number first or, before numbers, something that is no word. */
static bool is_damaged_row(const reader *in, const line *at) {
    cutdg_fields fields = {.next = at->start, .end = at->end, .separator = in->separator};
    size_t count = 0, numbers = 0;
    bool labelled = false;
    for (size_t k = 0; cutdg_fields_next(&fields); k++) {
        const char *start = fields.start;
        const size_t length = (size_t)(fields.stop - start);
        if (!length || (k < 63 && in->labels >> k & 1))
            continue;
        const bool is_number = cutdg_is_numeral(start, fields.stop);
        if (!count++)
            labelled = !is_number && (unsigned char)*start >= 'A' && !is_wide_digit(start) &&
                       (strcspn(start, "0123456789/") >= length || memchr(start, '=', length)) &&
                       (length != 2 || strncmp(start, "NA", 2) != 0);
        numbers += is_number || is_wide_digit(start) || *start == '#' || !strncmp(start, "**", 2);
    }
    return numbers && !labelled && count == in->table->columns;
}

static bool repeats_heading(const reader *in, const line *at) {
    const size_t length = (size_t)(at->end - at->start);
    return in->above.start && (size_t)(in->above.end - in->above.start) == length &&
           !memcmp(in->above.start, at->start, length);
}

static bool is_rule(const line *at) {
    return at->start + strspn(at->start, " \t,;|\"-=_+:") >= at->end;
}

static cutdg_status read_line(reader *in, const line *at, cutdg_error *error) {
    if (is_rule(at)) {
        if (*at->end && *at->end != '\n')
            keep_text(in, at->end, at);
        return CUTDG_OK;
    }
    const reader before = *in;
    uint64_t blanks = 0;
    const cutdg_status status = read_fields(in, at, &blanks, error);
    if (status == CUTDG_OK)
        return add_row(in, at, in->count - before.count, blanks, error);
    if (in->count + MOST_REPEATS > CUTDG_MAX_TABLE_VALUES ||
        (in->table->rows && (starts_with_number(at) || is_damaged_row(in, at))))
        return status;
    in->count = before.count;
    in->point = before.point;
    in->comma = before.comma;
    in->padded = before.padded;
    in->mark_is_decimal = before.mark_is_decimal;
    keep_text(in, at->start, at);
    if (!in->table->rows)
        in->above = *at;
    else if (!in->below.start && !repeats_heading(in, at))
        in->below = *at;
    return CUTDG_OK;
}

static cutdg_status check_marks(const reader *in, cutdg_error *error) {
    if (in->point.start && in->comma.start)
        return refuse(in, in->comma,
                      "has a comma where other numbers have a point; use one decimal mark, and no "
                      "thousands separator",
                      error);
    const place marked = in->comma.start ? in->comma : in->point;
    if (marked.start && !in->mark_is_decimal && !!in->comma.start != (in->separator == ';'))
        return refuse(in, marked,
                      "may have decimals or thousands; write it with another number of decimals, "
                      "or with no separator",
                      error);
    if (marked.start || in->separator != ',')
        return CUTDG_OK;
    const bool narrower_heading = in->above.start && !in->table->names && in->table->columns > 1;
    if (in->padded.start || narrower_heading)
        return refuse(in, in->padded.start ? in->padded : whole(&in->above),
                      "suggests that commas here are both decimal marks and separators; use "
                      "decimal points, or semicolons between the columns",
                      error);
    return CUTDG_OK;
}

static cutdg_status finish(reader *in, cutdg_error *error) {
    cutdg_table *table = in->table;
    uint64_t unused = 0;
    if (in->above.start &&
        (table->rows ? is_damaged_row(in, &in->above) : starts_with_number(&in->above)))
        CUTDG_TRY(read_fields(in, &in->above, &unused, error));
    if (!table->rows && in->above.start)
        return refuse(in, whole(&in->above), "is the last line, and there is no row of numbers",
                      error);
    if (!table->rows)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s: there is no row of numbers", in->path);
    if (in->announced_rows != 0 && in->announced_rows != (double)table->rows)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s: the lone number %g above the table is not the count of its %zu "
                          "rows; if it means something else, put # before it",
                          in->path, in->announced_rows, table->rows);
    CUTDG_AUTOFREE char *heading = cutdg_must(strndup(table->text, in->heading));
    table->names =
        cutdg_table_find_names(heading, in->separator, table->columns, in->blanks | in->labels);
    if (!table->names && in->separator != ' ' &&
        cutdg_table_heads(heading, in->separator, table->columns + 1, in->blanks | in->labels))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%zu: the header names %zu columns, but one of them has no values",
                          in->path, table->lines[0], table->columns + 1);
    return check_marks(in, error);
}

cutdg_status cutdg_table_from_text(const char *path, char *text, cutdg_table *table,
                                   cutdg_spelling **spellings, cutdg_error *error) {
    blank_brackets(text);
    size_t size;
    reader in = {.path = path,
                 .separator = find_separator(text),
                 .table = table,
                 .text = cutdg_must(open_memstream(&table->text, &size))};
    in.labels = find_labels(text, in.separator);
    cutdg_status status = CUTDG_OK;
    for (line at = {.next = text}; status == CUTDG_OK && next_line(&at);)
        status = read_line(&in, &at, error);
    fclose(in.text);
    cutdg_must(table->text);
    if (status == CUTDG_OK)
        status = finish(&in, error);
    *spellings = in.spellings;
    return status;
}
