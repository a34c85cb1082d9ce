#include "commands/judge/columns.h"
#include "commands/judge/placeholders.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each role, with its other names in headers, the likeliest first. Case and "_" do not count. */
static const char *const synonyms[] = {
    "t time",
    "x xc x1v xcenter xcentre xcell xmid center centre position pos coordinate xcoord x1 xi xj",
    "left xl xleft xlo xlow xlower",
    "right xr xright xhi xhigh xupper",
    "u mean uh unum numerical ubar umean average avg value solution sol q",
    NULL};

static const char NEVER_STATE[] = "i j k n index idx id cell row step dx width y z x2v x3v";

static bool is_word(const char *name, const char *word, size_t length) {
    for (const char *end = word + length;; name++, word++) {
        name += strspn(name, "_-* ");
        word += strspn(word, "_");
        if (!*name || word == end || *name != *word)
            return !*name && word == end;
    }
}

/* The place of a name among words that spaces separate, or -1. */
static int rank_of(const char *name, const char *words) {
    for (int rank = 0; *words; rank++) {
        const size_t length = strcspn(words, " ");
        if (is_word(name, words, length))
            return rank;
        words += length + (words[length] == ' ');
    }
    return -1;
}

static const char *names_of(const cutdg_law *law, const char *role) {
    for (int i = 0; law->system && i < 2 * CUTDG_MAX_VARIABLES && law->system->synonyms[i]; i++)
        if (rank_of(role, law->system->synonyms[i]) == 0)
            return law->system->synonyms[i];
    for (const char *const *words = synonyms; *words; words++)
        if (rank_of(role, *words) == 0 && !(law->system && !strcmp(role, "u")))
            return *words;
    return role;
}

/* `names` has one for each column. */
typedef struct {
    const cutdg_table *table;
    const cutdg_law *law;
    char **names;
    cutdg_columns *found;
} finder;

static int column_for(const finder *in, const char *role) {
    int best = -1, best_rank = 0;
    for (size_t k = 0; k < in->table->columns; k++) {
        const int rank = rank_of(in->names[k], names_of(in->law, role));
        if (rank >= 0 && (best < 0 || rank < best_rank)) {
            best = (int)k;
            best_rank = rank;
        }
    }
    return best;
}

static const char *component_name(const cutdg_law *law, int c, bool primitive) {
    return !law->system ? "u" : primitive ? law->system->variables[c] : law->system->conserved[c];
}

static bool find_state(const finder *in, bool primitive) {
    for (int c = 0; c < cutdg_law_components(in->law); c++)
        if ((in->found->state[c][0] = column_for(in, component_name(in->law, c, primitive))) < 0)
            return false;
    in->found->primitive = primitive && in->law->system;
    return true;
}

/* u_0, u_1, ... beside both edges, as `cutdg run --modes` writes them. */
static bool find_modes(const finder *in) {
    cutdg_columns *found = in->found;
    for (int k = 0; k < CUTDG_MAX_MODES && found->degree == k - 1; k++) {
        bool all = found->left >= 0 && found->right >= 0;
        for (int c = 0; c < cutdg_law_components(in->law); c++) {
            char name[64];
            snprintf(name, sizeof name, "%s_%d", component_name(in->law, c, false), k);
            found->state[c][k] = cutdg_name_index(name, (const char *const *)in->names);
            all &= found->state[c][k] >= 0;
        }
        found->degree += all;
    }
    return found->degree >= 0;
}

static bool is_reference(const char *name) {
    return strstr(name, "exact") || strstr(name, "err") || strstr(name, "analytic") ||
           strstr(name, "init") || strstr(name, "ref") || strstr(name, "true");
}

/* A name that means something else to some law must not be taken for what stands in its place. */
static bool is_known(const finder *in, const char *name) {
    for (int c = 0; in->law->system && c < cutdg_law_components(in->law); c++)
        if (rank_of(name, names_of(in->law, component_name(in->law, c, true))) >= 0 &&
            rank_of(name, names_of(in->law, component_name(in->law, c, false))) < 0)
            return true;
    return false;
}

/* The columns that are left over, if there is one for each component. */
static bool take_the_rest(const finder *in) {
    cutdg_columns *found = in->found;
    const int components = cutdg_law_components(in->law);
    int count = 0;
    for (int k = 0; k < (int)in->table->columns; k++) {
        const char *name = in->names[k];
        if (k == found->t || k == found->x || k == found->left || k == found->right || !*name ||
            is_reference(name) || rank_of(name, NEVER_STATE) >= 0)
            continue;
        if (count == components || is_known(in, name))
            return false;
        found->state[count++][0] = k;
    }
    found->primitive = cutdg_placeholders_is_primitive(in->law);
    found->guessed = true;
    return count == components;
}

static bool by_names(const finder *in) {
    cutdg_columns *found = in->found;
    *found = (cutdg_columns){.t = column_for(in, "t"),
                             .x = column_for(in, "x"),
                             .left = column_for(in, "left"),
                             .right = column_for(in, "right"),
                             .degree = -1};
    if (!find_modes(in) && !find_state(in, true) && !find_state(in, false) && !take_the_rest(in))
        return false;
    found->means = !strcmp(in->names[found->state[0][0]], "mean");
    found->points = found->t == 0 && found->x == 1 &&
                    !strncmp(in->names[in->table->columns - 1], "exact", strlen("exact"));
    return true;
}

static bool counts_rows(const cutdg_table *table, size_t k) {
    for (size_t i = 0; i < table->rows; i++)
        if (cutdg_table_at(table, i, k) != floor(cutdg_table_at(table, 0, k)) + (double)i)
            return false;
    return true;
}

static bool are_edges(const cutdg_table *table, size_t k) {
    for (size_t i = 0; i + 1 < table->rows; i++) {
        const double left = cutdg_table_at(table, i, k), right = cutdg_table_at(table, i, k + 1);
        const double slack =
            1e-3 * (right - left) + 2 * cutdg_digits_rounding(table->digits[k], right);
        if (!(right >= left && fabs(cutdg_table_at(table, i + 1, k) - right) <= slack))
            return false;
    }
    return true;
}

/* The state comes last. Before it may stand a count of the rows, and then x or both edges. */
static bool by_numbers(const finder *in) {
    const cutdg_table *table = in->table;
    cutdg_columns *found = in->found;
    const int components = cutdg_law_components(in->law);
    const int before = (int)table->columns - components;
    *found = (cutdg_columns){-1,
                             -1,
                             -1,
                             -1,
                             .degree = -1,
                             .guessed = true,
                             .primitive = cutdg_placeholders_is_primitive(in->law)};
    for (int c = 0; c < components; c++)
        found->state[c][0] = before + c;
    if (before < 0 || before > 3)
        return false;
    const int counted = before > 0 && counts_rows(table, 0);
    if (before >= 2 && (before == 2 || counted) && are_edges(table, (size_t)before - 2)) {
        found->left = before - 2;
        found->right = before - 1;
        return true;
    }
    found->x = before - counted == 1 ? before - 1 : -1;
    return before - counted <= 1;
}

static bool is_role(const char *name, const cutdg_law *law) {
    bool known = false;
    for (int i = 0; i < 4; i++)
        known |= rank_of(name, synonyms[i]) >= 0;
    for (int c = 0; c < 2 * cutdg_law_components(law); c++)
        known |= rank_of(name, names_of(law, component_name(law, c / 2, c % 2))) >= 0;
    return known;
}

static bool is_skipped(const char *role) {
    return !role[strspn(role, "-_")];
}

/* Takes the next item, ROLE or ROLE=COLUMN, off a list that it cuts up. */
static bool next_item(char **rest, char **role, char **source) {
    if (!*rest)
        return false;
    *source = strsep(rest, ",");
    *role = cutdg_lower(cutdg_trim(strsep(source, "=")));
    *source = *source ? cutdg_lower(cutdg_trim(*source)) : NULL;
    return true;
}

static char *state_names(const cutdg_law *law, bool primitive) {
    const char *names[CUTDG_MAX_VARIABLES + 1] = {0};
    for (int c = 0; c < cutdg_law_components(law); c++)
        names[c] = component_name(law, c, primitive);
    return cutdg_join_names(names, ",");
}

static void advise(const cutdg_law *law, cutdg_error *error) {
    CUTDG_AUTOFREE char *conserved = state_names(law, false), *variables = state_names(law, true);
    cutdg_error_set(
        error, "%s; name the columns in turn, with - for one to skip: --columns x,%s%s%s",
        error->message, variables, law->system ? " or x," : "", law->system ? conserved : "");
}

cutdg_status cutdg_columns_check(const char *given, const cutdg_law *law, cutdg_error *error) {
    CUTDG_AUTOFREE char *copy = cutdg_format("%s", given);
    char *rest = copy, *role, *source;
    CUTDG_AUTOFREE char **names = cutdg_must(calloc(strlen(given) + 2, sizeof *names));
    cutdg_table header = {0};
    bool sound = true;
    while (sound && next_item(&rest, &role, &source)) {
        const bool twice = cutdg_among(role, (const char *const *)names);
        sound = is_skipped(role) || (is_role(role, law) && !twice);
        if (!sound)
            cutdg_error_set(error, "--columns: '%.40s' %s", role,
                            twice ? "stands twice" : "is neither t, x, left, right nor a variable");
        names[header.columns++] = role;
    }
    const finder in = {&header, law, names, &(cutdg_columns){0}};
    if (sound && !(sound = find_state(&in, true) || find_state(&in, false)))
        cutdg_error_set(error, "--columns must name the whole state");
    if (!sound)
        advise(law, error);
    return sound ? CUTDG_OK : CUTDG_BAD_INPUT;
}

static bool rename_columns(const finder *in, char *list, cutdg_failure *fault) {
    const cutdg_table *table = in->table;
    char *role, *source, *end;
    for (size_t item = 0; next_item(&list, &role, &source); item++) {
        long column = source ? strtol(source, &end, 10) - 1 : (long)item;
        if (source && *end)
            column = cutdg_table_column(table, source);
        if (column < 0 || column >= (long)table->columns)
            return CUTDG_FAILURE(fault, "columns",
                                 "the output has %zu column%s, and none is that of '%s%s%.40s' in "
                                 "--columns",
                                 table->columns, table->columns == 1 ? "" : "s", role,
                                 source ? "=" : "", source ? source : "");
        in->names[column] = is_skipped(role) ? "" : role;
    }
    return true;
}

/* ROLE=COLUMN renames some columns of a header, and a plain list replaces it. */
static bool by_request(const finder *in, const char *given, cutdg_failure *fault) {
    const cutdg_table *table = in->table;
    for (size_t k = 0; k < table->columns; k++) {
        const char *name = table->names && strchr(given, '=') ? table->names[k] : "";
        bool position = false;
        for (int i = 0; i < 4; i++)
            position |= rank_of(name, synonyms[i]) >= 0;
        in->names[k] = position ? table->names[k] : "";
    }
    CUTDG_AUTOFREE char *list = cutdg_format("%s", given);
    return rename_columns(in, list, fault) &&
           (by_names(in) ||
            CUTDG_FAILURE(fault, "columns", "--columns gives one column two meanings"));
}

/* PETSc and Fortran write a system's components cell by cell in one column. */
static void fold(cutdg_table *table, size_t components) {
    table->rows /= components;
    table->columns = components;
    table->digits = cutdg_must(realloc(table->digits, components * sizeof *table->digits));
    for (size_t c = 1; c < components; c++)
        table->digits[c] = table->digits[0];
    for (size_t i = 0; i < table->rows; i++)
        table->lines[i] = table->lines[i * components];
    if (table->names)
        free(table->names[0]);
    free(table->names);
    table->names = NULL;
}

/* A title that happens to have a word for each column is no header. */
static bool has_header(const finder *in) {
    bool any = false;
    for (size_t k = 0; in->table->names && k < in->table->columns; k++)
        any |= is_role(in->table->names[k], in->law) || is_reference(in->table->names[k]);
    return any;
}

static bool by_itself(const finder *in, cutdg_failure *fault) {
    const cutdg_table *table = in->table;
    if (has_header(in)) {
        memcpy(in->names, table->names, table->columns * sizeof *in->names);
        const bool named = by_names(in);
        const cutdg_columns *found = in->found;
        /* Positions under a name that is not known must not be taken for granted. */
        if (named && (found->x >= 0 || found->left >= 0 || found->right >= 0 ||
                      (int)table->columns == cutdg_law_components(in->law) + (found->t >= 0)))
            return true;
        cutdg_columns plain;
        if (named && by_numbers(&(finder){table, in->law, NULL, &plain}) &&
            plain.state[0][0] == found->state[0][0]) {
            in->found->x = plain.x;
            in->found->left = plain.left;
            in->found->right = plain.right;
            return true;
        }
    } else if (by_numbers(in)) {
        return true;
    }
    CUTDG_AUTOFREE char *names =
        has_header(in) ? cutdg_join_names((const char *const *)in->names, ",") : NULL;
    fault->cause = "columns";
    cutdg_error_set(&fault->why,
                    "it is not clear what the %zu column%s of the output hold%s%.200s%s",
                    table->columns, table->columns == 1 ? "" : "s", names ? " (" : "",
                    names ? names : "", names ? ")" : "");
    advise(in->law, &fault->why);
    return false;
}

bool cutdg_columns_find(cutdg_table *table, const char *given, const cutdg_law *law,
                        cutdg_columns *columns, cutdg_failure *fault) {
    const size_t components = (size_t)cutdg_law_components(law);
    if (table->columns == 1 && components > 1 && table->rows % components == 0)
        fold(table, components);
    const finder in = {table, law, cutdg_must(calloc(table->columns + 1, sizeof(char *))), columns};
    const bool found = given ? by_request(&in, given, fault) : by_itself(&in, fault);
    free(in.names);
    return found;
}
