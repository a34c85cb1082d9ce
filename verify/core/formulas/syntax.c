/* A recursive-descent parser. It builds the graph, and copies what it accepts in one spelling.
 *
 *     choice     = either [ "?" choice ":" choice ]
 *     either     = both { "||" both }
 *     both       = comparison { "&&" comparison }
 *     comparison = sum [ ("<" | "<=" | ">" | ">=" | "==" | "!=") sum ]
 *     sum        = term { ("+" | "-") term }
 *     term       = factor { ("*" | "/" | "%") factor }
 *     factor     = { "+" | "-" } operand [ "^" factor ]
 *     operand    = number | name | name "(" choice { "," choice } ")" | "(" choice ")" */
#include "core/formulas/syntax.h"

#include "core/formulas/functions.h"
#include "core/formulas/spelling.h"
#include "core/support/text.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text, *at;
    cutdg_reading *reading;
    cutdg_graph *graph;
    char *out;
    size_t length; /* what `out` would hold, were it long enough */
    int nesting;
    size_t relations; /* taken so far */
    int *waiting;     /* the conditions and values of unfinished choices */
    size_t waiting_count;
    cutdg_error *error;
} parser;

typedef cutdg_status rule(parser *p, int *node);

/* Bad input, quoting the formula, or the part of a long one around the fault. */
__attribute__((format(printf, 3, 4))) static cutdg_status
refuse_as(parser *p, cutdg_formula_fault fault, const char *format, ...) {
    enum {
        CONTEXT = 40
    };
    char cause[640];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    p->reading->fault = fault;
    const char *from = p->at - p->text > CONTEXT ? p->at - CONTEXT : p->text;
    const char *to = p->at + strnlen(p->at, CONTEXT);
    while (is_continuation_byte(*to))
        to++;
    return CUTDG_FAIL(p->error, CUTDG_BAD_INPUT, "in the formula '%s%.*s%s': %s",
                      from > p->text ? "..." : "", (int)(to - from), from, *to ? "..." : "", cause);
}

#define refuse(p, ...) refuse_as((p), CUTDG_FORMULA_MALFORMED, __VA_ARGS__)

static bool at_decimal_comma(const parser *p) {
    return cutdg_may_be_decimal_comma(p->text, p->at);
}

static cutdg_status unexpected(parser *p, const char *expected) {
    if (!*p->at)
        return refuse(p, "expected %s at the end", expected);
    if (at_decimal_comma(p))
        return refuse_as(p, CUTDG_FORMULA_DECIMAL_COMMA,
                         "a decimal comma; write numbers with a point, as in 0.5");
    if (*p->at == ',' && !p->nesting)
        return refuse(p, "this takes one formula, not a list");
    if (*p->at == '=')
        return refuse(p, "'=' would assign; give the right-hand side alone, or compare with ==");
    int length = 1;
    while (is_continuation_byte(p->at[length]) ||
           (length < 20 && is_name_part(p->at[0]) && is_name_part(p->at[length])))
        length++;
    return refuse(p, "expected %s, not '%.*s'", expected, length, p->at);
}

static void emit(parser *p, const char *text, size_t length) {
    if (p->length + length <= CUTDG_FORMULA_MAX_LENGTH) {
        memcpy(p->out + p->length, text, length);
        p->out[p->length + length] = '\0';
    }
    p->length += length;
}

static cutdg_status check_length(parser *p) {
    if (p->length <= CUTDG_FORMULA_MAX_LENGTH)
        return CUTDG_OK;
    return refuse_as(p, CUTDG_FORMULA_OVER_LIMIT,
                     "longer than the limit of %d characters; use fewer terms or digits",
                     CUTDG_FORMULA_MAX_LENGTH);
}

static char peek(parser *p) {
    p->at += strspn(p->at, " ");
    return *p->at;
}

/* If `token` comes next, takes it and writes `spelling`. */
static bool accept_as(parser *p, const char *token, const char *spelling) {
    const size_t length = strlen(token);
    if (peek(p) != *token || strncmp(p->at, token, length) != 0 ||
        (is_name_part(*token) && is_name_part(p->at[length])))
        return false;
    p->at += length;
    emit(p, spelling, strlen(spelling));
    return true;
}

static bool accept(parser *p, const char *token) {
    return accept_as(p, token, token);
}

static int apply(parser *p, cutdg_op op, int a, int b) {
    return cutdg_graph_apply(p->graph, op, a, b, 0);
}

static rule choice;

static cutdg_status descend(parser *p) {
    if (++p->nesting <= CUTDG_FORMULA_MAX_NESTING)
        return CUTDG_OK;
    return refuse_as(p, CUTDG_FORMULA_OVER_LIMIT,
                     "nested deeper than the limit of %d; write it with fewer parentheses",
                     CUTDG_FORMULA_MAX_NESTING);
}

static cutdg_status nested(parser *p, rule *inner, int *node) {
    CUTDG_TRY(descend(p));
    CUTDG_TRY(inner(p, node));
    p->nesting--;
    return CUTDG_OK;
}

static cutdg_status closing_parenthesis(parser *p) {
    return accept(p, ")") ? CUTDG_OK : unexpected(p, *p->at ? "an operator or ')'" : "')'");
}

static cutdg_status number(parser *p, size_t length, int *node) {
    const size_t start = p->length;
    emit(p, p->at, length - (p->at[length - 1] == '.'));
    CUTDG_TRY(check_length(p));
    char *copy = p->out + start, *fortran_exponent = strchr(copy, 'd');
    if (fortran_exponent)
        *fortran_exponent = 'e';
    double value;
    if (!cutdg_formula_plain_number(copy, &value))
        return refuse(p, "%.40s is too large for double precision", copy);
    p->at += length;
    *node = cutdg_graph_constant(p->graph, value);
    return CUTDG_OK;
}

/* In heaviside(x-1,0) the comma parts two arguments, as in NumPy. In heaviside(x-1,5) and
 * heaviside(x-0,1) it is more likely a decimal one. */
static bool parts_step_from_its_value(const char *comma) {
    const bool after_zero = comma[-1] == '0' && !is_name_part(comma[-2]) && comma[-2] != '.';
    return comma[1] <= '1' && !is_digit(comma[2]) && !after_zero;
}

static cutdg_status call(parser *p, const cutdg_formula_builtin *function, int *node) {
    const char *name = function->name;
    const bool variadic = function->op == OP_MIN || function->op == OP_MAX;
    const bool step = cutdg_formula_is_step(function);
    const int wanted = cutdg_operations[function->op].arity;
    emit(p, name, strlen(name));
    if (!accept(p, "("))
        return refuse(p, "%s needs parentheses, as in %s(...)", name, name);
    int count = 0, arguments[3] = {0};
    bool comma_in_digits = false;
    do {
        CUTDG_TRY(nested(p, choice, node));
        comma_in_digits |=
            at_decimal_comma(p) && !(step && !count && parts_step_from_its_value(p->at));
        if (variadic && count > 0)
            arguments[0] = apply(p, function->op, arguments[0], *node);
        else if (count < 3)
            arguments[count] = *node;
        count++;
    } while (accept(p, ","));
    CUTDG_TRY(closing_parenthesis(p));

    if (count > wanted && comma_in_digits)
        return refuse_as(p, CUTDG_FORMULA_DECIMAL_COMMA,
                         "a decimal comma in %s(...); write numbers with a point, as in 0.5%s",
                         name,
                         variadic || step ? ", and a blank after a comma between arguments" : "");
    if (count < wanted || (count > wanted + step && !variadic))
        return refuse(p, "%s takes %d%s argument%s, not %d", name, wanted, step ? " or 2" : "",
                      wanted + step > 1 ? "s" : "", count);
    *node = variadic ? arguments[0] : cutdg_graph_call(p->graph, function, arguments, count);
    return CUTDG_OK;
}

static cutdg_status paraphrase(parser *p, const char *name, const char *meaning, int *node) {
    int count = 0, arguments[3] = {0};
    const char *rest = meaning;
    for (size_t length; rest[length = strcspn(rest, "ABC")]; rest += length + 1) {
        if (!accept_as(p, count ? "," : "(", ""))
            return unexpected(p, count ? "a comma and another argument" : "'('");
        emit(p, rest, length);
        CUTDG_TRY(nested(p, choice, &arguments[count++]));
    }
    if (peek(p) == ',')
        return refuse(p, "%s takes only %d argument%s", name, count, count > 1 ? "s" : "");
    if (!accept_as(p, ")", rest))
        return closing_parenthesis(p);
    *node = cutdg_graph_formula(p->graph, meaning, (const char *const[]){"a", "b", "c", NULL},
                                arguments);
    return CUTDG_OK;
}

static void append_name(char *list, size_t size, const char *name) {
    const size_t used = strlen(list);
    snprintf(list + used, size - used, "%s%s", used ? ", " : "", name);
}

static cutdg_status unknown_name(parser *p, const char *name) {
    char known[512] = "";
    const bool called = peek(p) == '(';
    if (called) {
        for (const cutdg_formula_builtin *f = cutdg_formula_builtins; f->name; f++)
            append_name(known, sizeof known, f->name);
    } else {
        for (const char *const *variable = p->reading->variables; *variable; variable++)
            append_name(known, sizeof known, *variable);
        append_name(known, sizeof known, "pi, e");
    }
    return refuse_as(p, called ? CUTDG_FORMULA_UNKNOWN_FUNCTION : CUTDG_FORMULA_UNKNOWN_NAME,
                     "unknown %s '%.40s'; known here: %s", called ? "function" : "name", name,
                     known);
}

/* A variable hides a constant or a function of the same name. */
static cutdg_status name(parser *p, int *node) {
    const size_t module = cutdg_formula_module_length(p->at);
    const char *start = p->at += module;
    while (is_name_part(*p->at))
        p->at++;
    char word[128] = "";
    const size_t length = (size_t)(p->at - start);
    memcpy(word, start, length < sizeof word ? length : sizeof word - 1);
    const int variable = module ? -1 : cutdg_variable_index(p->reading->variables, word);
    const char *spelling = variable < 0 && strcmp(word, "m_pi") == 0 ? "pi" : word;
    if (variable >= 0) {
        *node = p->reading->bound ? p->reading->bound[variable]
                                  : cutdg_graph_variable(p->graph, variable);
        if (*node < 0)
            CUTDG_TRY(p->reading->resolve(p->reading->user, variable, node, p->error));
    } else if (strcmp(spelling, "pi") == 0 || strcmp(spelling, "e") == 0) {
        *node = cutdg_graph_constant(p->graph, *spelling == 'p' ? M_PI : M_E);
    } else {
        const cutdg_formula_builtin *function = cutdg_formula_builtin_named(word);
        const char *meaning = function ? NULL : cutdg_formula_paraphrase(word);
        if (function || meaning)
            return function ? call(p, function, node) : paraphrase(p, word, meaning, node);
        if (!p->reading->any_name || peek(p) == '(')
            return unknown_name(p, word);
        *node = cutdg_graph_variable(p->graph, 0);
    }
    emit(p, spelling, strlen(spelling));
    return CUTDG_OK;
}

static cutdg_status operand(parser *p, int *node) {
    CUTDG_TRY(check_length(p));
    if (accept(p, "(")) {
        CUTDG_TRY(nested(p, choice, node));
        return closing_parenthesis(p);
    }
    const size_t length = cutdg_formula_number_length(p->at);
    if (length > 0)
        return number(p, length, node);
    return is_name_part(*p->at) ? name(p, node) : unexpected(p, "a number, a name or '('");
}

static cutdg_status factor(parser *p, int *node) {
    bool negative = false;
    for (; peek(p) == '-' || peek(p) == '+'; p->at++)
        negative ^= *p->at == '-';
    if (negative)
        emit(p, "-", 1);
    CUTDG_TRY(operand(p, node));
    if (accept(p, "^")) {
        int exponent = 0;
        CUTDG_TRY(nested(p, factor, &exponent));
        *node = cutdg_graph_power(p->graph, *node, exponent);
    }
    if (negative)
        *node = apply(p, OP_NEGATE, *node, 0);
    return CUTDG_OK;
}

/* Spells a % b as mod(a, b), where a began at `start`. */
static cutdg_status remainder_of(parser *p, size_t start, int *node) {
    const size_t length = p->length - start, prefix = strlen("mod(");
    emit(p, "mod(", prefix);
    CUTDG_TRY(check_length(p));
    memmove(p->out + start + prefix, p->out + start, length);
    memcpy(p->out + start, "mod(", prefix);
    emit(p, ",", 1);
    int period = 0;
    CUTDG_TRY(descend(p));
    CUTDG_TRY(factor(p, &period));
    emit(p, ")", 1);
    *node = apply(p, OP_MOD, *node, period);
    return CUTDG_OK;
}

static cutdg_status term(parser *p, int *node) {
    const size_t start = p->length;
    const int nesting = p->nesting;
    CUTDG_TRY(factor(p, node));
    for (int next = 0;;) {
        const bool times = accept(p, "*") || accept_as(p, ".*", "*");
        if (times || accept(p, "/") || accept_as(p, "./", "/")) {
            CUTDG_TRY(factor(p, &next));
            *node = apply(p, times ? OP_MULTIPLY : OP_DIVIDE, *node, next);
        } else if (accept_as(p, "%", "")) {
            CUTDG_TRY(remainder_of(p, start, node));
        } else {
            p->nesting = nesting;
            return CUTDG_OK;
        }
    }
}

static cutdg_status sum(parser *p, int *node) {
    CUTDG_TRY(term(p, node));
    for (bool plus; (plus = accept(p, "+")) || accept(p, "-");) {
        int next = 0;
        CUTDG_TRY(term(p, &next));
        *node = apply(p, plus ? OP_ADD : OP_SUBTRACT, *node, next);
    }
    if (is_name_part(peek(p)) || *p->at == '(') {
        if (strncmp(p->at, "and", 3) != 0 && strncmp(p->at, "or", 2) != 0)
            return unexpected(p, "an operator (a product needs its *)");
    }
    return CUTDG_OK;
}

typedef struct {
    const char *token;
    cutdg_op op;
} relation;

static const relation *accept_relation(parser *p) {
    static const relation all[] = {{"<=", OP_AT_MOST}, {">=", OP_AT_MOST}, {"==", OP_EQUAL},
                                   {"!=", OP_UNEQUAL}, {"<", OP_LESS},     {">", OP_LESS}};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        if (accept(p, all[i].token))
            return &all[i];
    return NULL;
}

static cutdg_status comparison(parser *p, int *node) {
    CUTDG_TRY(sum(p, node));
    const relation *found = accept_relation(p);
    if (!found)
        return CUTDG_OK;
    p->relations++;
    int right = 0;
    CUTDG_TRY(sum(p, &right));
    if (accept_relation(p))
        return refuse(p, "comparisons do not chain; write a<x<b as (a<x)*(x<b)");
    *node = *found->token == '>' ? apply(p, found->op, right, *node)
                                 : apply(p, found->op, *node, right);
    return CUTDG_OK;
}

static int truth(parser *p, int node) {
    const cutdg_op op = p->graph->nodes[node].op;
    return op >= OP_LESS && op <= OP_UNEQUAL
               ? node
               : apply(p, OP_UNEQUAL, node, cutdg_graph_constant(p->graph, 0));
}

/* Each side must hold a comparison, or else the list 1|2 would be read as the number 1. */
static cutdg_status either(parser *p, int *node) {
    int any = -1, all = -1;
    for (bool joined = false;; joined = true) {
        const size_t before = p->relations;
        CUTDG_TRY(comparison(p, node));
        const bool both = accept(p, "&&") || accept_as(p, "&", "&&") || accept_as(p, "and", "&&");
        const bool more =
            both || accept(p, "||") || accept_as(p, "|", "||") || accept_as(p, "or", "||");
        if (!joined && !more)
            return CUTDG_OK;
        if (p->relations == before)
            return refuse(p, "| and & join comparisons, as in x<0 | x>1; a list needs a space on "
                             "either side of each |, and belongs in a [run] or [check] section");
        all = all < 0 ? truth(p, *node) : apply(p, OP_MULTIPLY, all, truth(p, *node));
        if (both)
            continue;
        *node = any = any < 0 ? all : apply(p, OP_MAX, any, all);
        all = -1;
        if (!more)
            return CUTDG_OK;
    }
}

/* A run of alternatives, a ? b : c ? d : e, is a list and does not count as nesting. */
static cutdg_status choice(parser *p, int *node) {
    const size_t first = p->waiting_count;
    CUTDG_TRY(either(p, node));
    while (accept(p, "?")) {
        p->waiting[p->waiting_count++] = *node;
        CUTDG_TRY(nested(p, choice, node));
        if (!accept(p, ":"))
            return unexpected(p, "the ':' of a ? b : c");
        p->waiting[p->waiting_count++] = *node;
        CUTDG_TRY(either(p, node));
    }
    for (; p->waiting_count > first; p->waiting_count -= 2) {
        const int *pair = p->waiting + p->waiting_count - 2;
        *node = cutdg_graph_apply(p->graph, OP_IF, pair[0], pair[1], *node);
    }
    return CUTDG_OK;
}

static cutdg_status whole_formula(parser *p) {
    if (!peek(p)) {
        p->reading->fault = CUTDG_FORMULA_MALFORMED;
        return CUTDG_FAIL(p->error, CUTDG_BAD_INPUT, "the formula is empty");
    }
    CUTDG_TRY(choice(p, &p->reading->root));
    if (peek(p) == ')')
        return refuse(p, "a ')' without its '('");
    return *p->at ? unexpected(p, "an operator") : check_length(p);
}

cutdg_status cutdg_formula_read(const char *text, cutdg_graph *graph, cutdg_reading *reading,
                                cutdg_error *error) {
    char *plain = cutdg_formula_respell(text);
    const size_t size = strnlen(plain, CUTDG_FORMULA_MAX_LENGTH) + 1;
    parser p = {.text = plain,
                .at = plain,
                .reading = reading,
                .graph = graph,
                .out = cutdg_must(malloc(6 * size)), /* % grows to mod(,) */
                .waiting = cutdg_must(malloc(size * sizeof(int))),
                .error = error};
    const cutdg_status status = whole_formula(&p);
    reading->canonical = status == CUTDG_OK ? cutdg_format("%s", p.out) : NULL;
    free(p.waiting);
    free(p.out);
    free(plain);
    return status;
}

int cutdg_graph_formula(cutdg_graph *graph, const char *text, const char *const *names,
                        const int *nodes) {
    cutdg_reading reading = {.variables = names, .bound = nodes};
    (void)cutdg_formula_read(text, graph, &reading, NULL);
    free(reading.canonical);
    return reading.root;
}
