#include "core/formulas/printer.h"

#include "core/formulas/formula.h"
#include "core/formulas/functions.h"
#include "core/formulas/syntax.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

/* How tightly a text holds together, by the rules of the grammar. */
typedef enum {
    CHOICE,
    COMPARISON,
    SUM,
    PRODUCT,
    SIGNED,
    POWER,
    OPERAND
} binding;

typedef struct {
    char text[48];
    double value;
} numeral;

/* Takes factor * pi^power / divisor, to six digits, if that is near the number and shorter. */
static void try_numeral(double number, double tolerance, double factor, int power, int divisor,
                        numeral *best) {
    static const char *const of_pi[] = {"/pi", "", "*pi", "*pi^2", "*pi^3"};
    numeral next;
    const int length = snprintf(next.text, sizeof next.text, "%.6g%s", factor, of_pi[power + 1]);
    if (divisor > 1)
        snprintf(next.text + length, sizeof next.text - (size_t)length, "/%d", divisor);
    if (strncmp(next.text, "1*", 2) == 0)
        memmove(next.text, next.text + 2, strlen(next.text) - 1);
    if (strlen(next.text) < strlen(best->text) &&
        cutdg_formula_constant(next.text, &next.value, NULL) == CUTDG_OK &&
        fabs(next.value - number) <= tolerance * number)
        *best = next;
}

/* For a number that is not negative. A short decimal is not made a fraction. */
static numeral numeral_of(double number, double tolerance) {
    numeral best = {"e", number};
    if (number != M_E)
        cutdg_shortest(number, best.text);
    try_numeral(number, tolerance, number, 0, 1, &best);
    const bool is_long = strlen(best.text) > 12;
    if (is_long && number > 1e-9)
        try_numeral(number, tolerance, 1, 0, (int)round(1 / number), &best);
    for (int power = -1; is_long && power <= 3; power++) {
        const double factor = number / pow(M_PI, power);
        try_numeral(number, tolerance, factor, power, 1, &best);
        for (int divisor = 2; divisor < 1000; divisor++)
            if (fabs(remainder(factor * divisor, 1)) < 1e-9) {
                try_numeral(number, tolerance, factor * divisor, power, divisor, &best);
                break;
            }
    }
    return best;
}

double cutdg_simplest_number(double value, double tolerance) {
    return isfinite(value) ? copysign(numeral_of(fabs(value), tolerance).value, value) : value;
}

typedef struct {
    const cutdg_node *nodes;
    const char *const *variables;
    FILE *out;
    int written; /* nodes, each of which takes a character or more */
    bool finite;
} printer;

static void print(printer *p, int n, binding least);

/* Opens a parenthesis if the text would not hold together, and returns what closes it. */
static const char *enclose(printer *p, binding own, binding least) {
    fputs(own < least ? "(" : "", p->out);
    return own < least ? ")" : "";
}

static void print_number(printer *p, double value, binding least) {
    p->finite &= isfinite(value) != 0;
    const numeral number = numeral_of(p->finite ? fabs(value) : 0, 0);
    const binding own = strpbrk(number.text, "*/") ? PRODUCT
                        : signbit(value)           ? SIGNED
                        : strchr(number.text, '^') ? POWER
                                                   : OPERAND;
    const char *end = enclose(p, own, least);
    fprintf(p->out, "%s%s%s", signbit(value) ? "-" : "", number.text, end);
}

/* Whether a node is the product that cutdg_graph_power makes. */
static bool is_power(const cutdg_node *nodes, int n, int base, int exponent) {
    if (exponent == 1)
        return n == base;
    const int *of = nodes[n].of;
    return nodes[n].op == OP_MULTIPLY && of[1] == (exponent % 2 ? base : of[0]) &&
           is_power(nodes, of[0], base, exponent % 2 ? exponent - 1 : exponent / 2);
}

/* Returns whether the node is such a product. */
static bool print_whole_power(printer *p, int n, binding least) {
    for (int exponent = CUTDG_MOST_FACTORS; exponent > 1; exponent--) {
        int base = n;
        for (int left = exponent; left > 1; left = left % 2 ? left - 1 : left / 2)
            base = p->nodes[base].of[0];
        if (is_power(p->nodes, n, base, exponent)) {
            const char *end = enclose(p, POWER, least);
            print(p, base, OPERAND);
            fprintf(p->out, "^%d%s", exponent, end);
            return true;
        }
    }
    return false;
}

static void print_arguments(printer *p, const cutdg_node *node) {
    const cutdg_node *first = &p->nodes[node->of[0]];
    if ((node->op == OP_MIN || node->op == OP_MAX) && first->op == node->op &&
        ++p->written <= CUTDG_FORMULA_MAX_LENGTH)
        print_arguments(p, first);
    else
        print(p, node->of[0], CHOICE);
    if (cutdg_operations[node->op].arity > 1) {
        fputs(", ", p->out);
        print(p, node->of[1], CHOICE);
    }
}

static void print_call(printer *p, const cutdg_node *node) {
    const cutdg_formula_builtin *function = cutdg_formula_builtins;
    while (function->op != node->op || function->reciprocal)
        function++;
    fprintf(p->out, "%s(", function->name);
    print_arguments(p, node);
    fputc(')', p->out);
}

/* What stands before each argument of an operator, and how tightly that must hold together. A
 * sign before a product changes no digit by going to its first factor. */
static const struct {
    binding own;
    struct {
        const char *before;
        binding least;
    } of[3];
} operators[OP_COUNT] = {
    [OP_IF] = {CHOICE, {{"", COMPARISON}, {" ? ", COMPARISON}, {" : ", CHOICE}}},
    [OP_LESS] = {COMPARISON, {{"", SUM}, {" < ", SUM}}},
    [OP_AT_MOST] = {COMPARISON, {{"", SUM}, {" <= ", SUM}}},
    [OP_EQUAL] = {COMPARISON, {{"", SUM}, {" == ", SUM}}},
    [OP_UNEQUAL] = {COMPARISON, {{"", SUM}, {" != ", SUM}}},
    [OP_ADD] = {SUM, {{"", SUM}, {" + ", PRODUCT}}},
    [OP_SUBTRACT] = {SUM, {{"", SUM}, {" - ", PRODUCT}}},
    [OP_MULTIPLY] = {PRODUCT, {{"", PRODUCT}, {"*", POWER}}},
    [OP_SCALE] = {PRODUCT, {{"", PRODUCT}, {"*", POWER}}},
    [OP_DIVIDE] = {PRODUCT, {{"", PRODUCT}, {"/", POWER}}},
    [OP_NEGATE] = {PRODUCT, {{"-", PRODUCT}}},
    [OP_POW] = {POWER, {{"", OPERAND}, {"^", OPERAND}}},
};

static void print_operator(printer *p, const cutdg_node *node, binding least) {
    const char *end = enclose(p, operators[node->op].own, least);
    for (int i = 0; i < cutdg_operations[node->op].arity; i++) {
        fputs(operators[node->op].of[i].before, p->out);
        print(p, node->of[i], operators[node->op].of[i].least);
    }
    fputs(end, p->out);
}

/* The graph holds a/4 as a*0.25. Returns whether the node is such a product. */
static bool print_halving(printer *p, const cutdg_node *node, binding least) {
    const cutdg_node *by = &p->nodes[node->of[1]];
    int exponent;
    if (node->op != OP_MULTIPLY || by->op != OP_CONSTANT || frexp(by->value, &exponent) != 0.5 ||
        exponent > 0 || exponent < -20)
        return false;
    const char *end = enclose(p, PRODUCT, least);
    print(p, node->of[0], PRODUCT);
    fprintf(p->out, "/%d%s", 2 << -exponent, end);
    return true;
}

static void print(printer *p, int n, binding least) {
    const cutdg_node *node = &p->nodes[n];
    if (++p->written > CUTDG_FORMULA_MAX_LENGTH)
        return;
    if (node->op == OP_CONSTANT)
        print_number(p, node->value, least);
    else if (node->op == OP_VARIABLE)
        fputs(p->variables[(int)node->value], p->out);
    else if (!operators[node->op].of->before)
        print_call(p, node);
    else if (!print_whole_power(p, n, least) && !print_halving(p, node, least))
        print_operator(p, node, least);
}

cutdg_status cutdg_graph_print(const cutdg_graph *graph, int root, const char *const *variables,
                               char **text, cutdg_error *error) {
    size_t size = 0;
    printer p = {graph->nodes, variables, cutdg_must(open_memstream(text, &size)), 0, true};
    print(&p, root, CHOICE);
    *text = cutdg_must(fclose(p.out) == 0 ? *text : NULL);
    if (p.finite && p.written <= CUTDG_FORMULA_MAX_LENGTH &&
        cutdg_formula_fault_of(*text, variables) != CUTDG_FORMULA_OVER_LIMIT)
        return CUTDG_OK;
    free(*text);
    *text = NULL;
    if (!p.finite)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "it holds a number that is not real, or is beyond double precision");
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "it would pass the limits of a formula, %d characters and %d levels of "
                      "nesting",
                      CUTDG_FORMULA_MAX_LENGTH, CUTDG_FORMULA_MAX_NESTING);
}
