#include "commands/manufacture/simplify.h"

#include "core/formulas/functions.h"
#include "core/formulas/printer.h"
#include "core/support/text.h"
#include <float.h>
#include <stdlib.h>

/* The rounding errors in a coefficient, which is a product of a few numbers. */
static const double ROUNDING = 4 * DBL_EPSILON;

/* These bound the time and the stack. */
enum {
    MOST_NODES = 1000000,
    MOST_DEPTH = 5000,
    MOST_TERMS = 2000
};

/* A sum is a list of monomials with their coefficients, and a monomial one of bases with their
 * exponents. */
typedef struct {
    int node;
    double weight;
} item;

typedef struct {
    item *at;
    int count;
} list;

typedef struct {
    cutdg_graph *graph;
    int kept, known, one;
    int *simpler; /* for each of the first `known` nodes; -1 until it is found */
} algebra;

static void append(list *l, int node, double weight) {
    if ((l->count & (l->count - 1)) == 0)
        l->at = cutdg_must(realloc(l->at, (2 * (size_t)l->count + 1) * sizeof *l->at));
    l->at[l->count++] = (item){node, weight};
}

static int by_node(const void *first, const void *second) {
    const item *a = first, *b = second;
    return a->node != b->node ? a->node - b->node
                              : (a->weight > b->weight) - (a->weight < b->weight);
}

/* Sorts, adds up the weights of each node, and drops those that cancel. */
static void collect(list *l) {
    if (l->count)
        qsort(l->at, (size_t)l->count, sizeof *l->at, by_node);
    int count = 0;
    for (int i = 0; i < l->count;) {
        item total = {l->at[i].node, 0};
        double size = 0;
        for (; i < l->count && l->at[i].node == total.node; i++) {
            total.weight += l->at[i].weight;
            size += fabs(l->at[i].weight);
        }
        if (!isfinite(size) || fabs(total.weight) > ROUNDING * size)
            l->at[count++] = total;
    }
    l->count = count;
}

static int apply(algebra *s, cutdg_op op, int a, int b) {
    return cutdg_graph_apply(s->graph, op, a, b, 0);
}

static int number(algebra *s, double value) {
    return cutdg_graph_constant(s->graph, cutdg_simplest_number(value, ROUNDING));
}

static bool is_sum(const algebra *s, int n) {
    return s->graph->nodes[n].op == OP_ADD || s->graph->nodes[n].op == OP_SUBTRACT;
}

/* NaN if it underflows, since the other factors may be as large as it is small. */
static double times(double a, double b) {
    return a == 0 || b == 0 || isnormal(a * b) ? a * b : NAN;
}

/* Appends the factors of n^power, and returns its coefficient. Only a whole power is taken apart,
 * since sqrt(x^2) is not x. */
static double split(algebra *s, int n, double power, list *factors) {
    const cutdg_node node = s->graph->nodes[n];
    const int a = node.of[0], b = node.of[1];
    const bool whole = power == floor(power);
    if (node.op == OP_CONSTANT)
        return node.value == 0 ? pow(0, power)
                               : times(pow(node.value, power - trunc(power / 2)),
                                       pow(node.value, trunc(power / 2)));
    if (whole && node.op == OP_NEGATE)
        return pow(-1, power) * split(s, a, power, factors);
    if (whole && node.op == OP_MULTIPLY && a == b)
        return split(s, a, 2 * power, factors);
    if (whole && (node.op == OP_MULTIPLY || node.op == OP_SCALE || node.op == OP_DIVIDE)) {
        const double first = split(s, a, power, factors);
        return times(first, split(s, b, node.op == OP_DIVIDE ? -power : power, factors));
    }
    if (whole && node.op == OP_SQRT)
        return split(s, a, power / 2, factors);
    if (whole && node.op == OP_POW && s->graph->nodes[b].op == OP_CONSTANT)
        return split(s, a, power * s->graph->nodes[b].value, factors);
    append(factors, n, power);
    return 1;
}

static list factors_of(algebra *s, int monomial) {
    list factors = {0};
    split(s, monomial, 1, &factors);
    collect(&factors);
    return factors;
}

/* Uses up the list. */
static int product(algebra *s, double coefficient, list *factors) {
    collect(factors);
    int result = number(s, coefficient == -1 ? 1 : coefficient);
    for (int below = 0; below < 2; below++)
        for (int i = 0; i < factors->count; i++) {
            const item f = factors->at[i];
            if ((f.weight < 0) != below)
                continue;
            const int power = fabs(f.weight) == 0.5
                                  ? apply(s, OP_SQRT, f.node, 0)
                                  : cutdg_graph_power(s->graph, f.node, number(s, fabs(f.weight)));
            result = apply(s, below ? OP_DIVIDE : OP_MULTIPLY, result, power);
        }
    free(factors->at);
    return coefficient == -1 ? apply(s, OP_NEGATE, result, 0) : result;
}

static int simplify(algebra *s, int n);

/* The factor to multiply out, or NULL: a sum that stands alone, or else the only one that is not
 * kept. A product of several sums stays, since its expansion can lose every digit. */
static item *sum_to_expand(const algebra *s, const list *factors, bool alone_only) {
    item *found = NULL;
    for (item *f = factors->at; f && f < factors->at + factors->count; f++)
        if (is_sum(s, f->node) && f->weight > 0 &&
            (factors->count == 1 || (!alone_only && f->node >= s->kept))) {
            if (found || f->weight != 1)
                return NULL;
            found = f;
        }
    return found;
}

/* Appends the terms of coefficient * monomial * n. `again` is for what has been through here. */
static void expand(algebra *s, double coefficient, int monomial, int n, bool again, list *terms) {
    list factors = {0}, simpler = {0};
    coefficient = times(coefficient, split(s, n, 1, &factors));
    coefficient = times(coefficient, split(s, monomial, 1, &factors));
    collect(&factors);
    item *sum = sum_to_expand(s, &factors, again);
    if (sum) {
        const cutdg_node node = s->graph->nodes[sum->node];
        sum->weight = 0;
        const int rest = product(s, 1, &factors);
        expand(s, coefficient, rest, node.of[0], again, terms);
        expand(s, node.op == OP_ADD ? coefficient : -coefficient, rest, node.of[1], again, terms);
        return;
    }
    for (int i = 0; i < factors.count; i++) {
        const item f = factors.at[i];
        coefficient = times(coefficient, split(s, simplify(s, f.node), f.weight, &simpler));
    }
    free(factors.at);
    append(terms, product(s, 1, &simpler), coefficient);
}

/* The exponent of a base in a monomial. */
static double exponent_in(algebra *s, int monomial, int base) {
    const list factors = factors_of(s, monomial);
    double exponent = 0;
    for (int i = 0; i < factors.count; i++)
        exponent += factors.at[i].node == base ? factors.at[i].weight : 0;
    free(factors.at);
    return exponent;
}

/* The base that most terms have on the same side of the fraction bar, with the exponent 1 or -1;
 * or with 0 if no two share one. */
static item commonest_factor(algebra *s, const list *terms) {
    list all = {0};
    for (int i = 0; i < terms->count && terms->count <= MOST_TERMS; i++) {
        const list factors = factors_of(s, terms->at[i].node);
        for (int k = 0; k < factors.count; k++)
            append(&all, 2 * factors.at[k].node + (factors.at[k].weight > 0), 1);
        free(factors.at);
    }
    collect(&all);
    item best = {0, 0};
    for (int i = 0; i < all.count; i++)
        if (all.at[i].weight >= fmax(best.weight, 2))
            best = all.at[i];
    free(all.at);
    return (item){best.node / 2, best.weight == 0 ? 0 : best.node % 2 ? 1 : -1};
}

/* The least coefficient if the others are small whole multiples of it, and else 1. It is negative
 * if they all are. */
static double common_coefficient(const list *terms) {
    double least = INFINITY, sign = -1;
    for (int i = 0; i < terms->count; i++) {
        least = fmin(least, fabs(terms->at[i].weight));
        sign = terms->at[i].weight > 0 ? 1 : sign;
    }
    for (int i = 0; i < terms->count; i++) {
        const double ratio = fabs(terms->at[i].weight) / least;
        if (!(ratio < 100 && fabs(remainder(ratio, 1)) <= ROUNDING * ratio))
            return sign;
    }
    return sign * least;
}

static int sum_of(algebra *s, list *terms);

/* Moves the terms that hold a factor into one, as in Horner's scheme. */
static item take_out(algebra *s, list *terms, item factor) {
    list with = {0}, inner = {0}, factors = {0};
    double least = INFINITY;
    int others = 0;
    for (int i = 0; i < terms->count; i++) {
        const item term = terms->at[i];
        const double exponent = factor.weight * exponent_in(s, term.node, factor.node);
        if (exponent > 0) {
            least = fmin(least, exponent);
            append(&with, term.node, term.weight);
        } else {
            terms->at[others++] = term;
        }
    }
    terms->count = others;
    double coefficient = common_coefficient(&with);
    for (int i = 0; i < with.count; i++) {
        list rest = factors_of(s, with.at[i].node);
        append(&rest, factor.node, -factor.weight * least);
        expand(s, with.at[i].weight / coefficient, s->one, product(s, 1, &rest), true, &inner);
    }
    free(with.at);
    append(&factors, factor.node, factor.weight * least);
    coefficient = times(coefficient, split(s, sum_of(s, &inner), 1, &factors));
    return (item){product(s, 1, &factors), coefficient};
}

/* Uses up the list. Positive terms come first. */
static int sum_of(algebra *s, list *terms) {
    list groups = {0};
    collect(terms);
    for (item factor; (factor = commonest_factor(s, terms)).weight != 0;) {
        const item group = take_out(s, terms, factor);
        append(&groups, group.node, group.weight);
    }
    for (int i = 0; i < terms->count; i++)
        append(&groups, terms->at[i].node, terms->at[i].weight);
    free(terms->at);
    collect(&groups);
    int result = -1;
    for (int negative = 0; negative < 2; negative++)
        for (int i = 0; i < groups.count; i++) {
            const item term = groups.at[i];
            if ((term.weight < 0) != negative)
                continue;
            list factors = factors_of(s, term.node);
            const int next = product(s, result < 0 ? term.weight : fabs(term.weight), &factors);
            result = result < 0 ? next : apply(s, negative ? OP_SUBTRACT : OP_ADD, result, next);
        }
    free(groups.at);
    return result < 0 ? number(s, 0) : result;
}

static int collected(algebra *s, int n) {
    list terms = {0};
    expand(s, 1, s->one, n, false, &terms);
    return sum_of(s, &terms);
}

/* An argument that decides where a jump lies stays as it is. */
static int with_simpler_arguments(algebra *s, cutdg_node node) {
    const bool jumps = node.op >= OP_LESS && node.op <= OP_MOD;
    for (int i = 0; i < cutdg_operations[node.op].arity; i++)
        if (node.of[i] >= s->kept && (!jumps || (node.op == OP_IF && i > 0)))
            node.of[i] = collected(s, node.of[i]);
    if (node.op == OP_IF && node.of[1] == node.of[2])
        return node.of[1];
    return cutdg_graph_apply(s->graph, node.op, node.of[0], node.of[1], node.of[2]);
}

/* A base of a monomial. */
static int simplify(algebra *s, int n) {
    if (n < s->kept || n >= s->known || !cutdg_operations[s->graph->nodes[n].op].arity)
        return n;
    if (s->simpler[n] < 0)
        s->simpler[n] =
            is_sum(s, n) ? collected(s, n) : with_simpler_arguments(s, s->graph->nodes[n]);
    return s->simpler[n];
}

/* As a tree, which is how it is walked. */
static bool is_too_large(const cutdg_graph *graph, int root) {
    struct {
        double nodes, depth;
    } *size = cutdg_must(calloc((size_t)root + 1, sizeof *size));
    for (int n = 0; n <= root; n++)
        for (int i = 0; i < cutdg_operations[graph->nodes[n].op].arity; i++) {
            size[n].nodes += size[graph->nodes[n].of[i]].nodes + 1;
            size[n].depth = fmax(size[n].depth, size[graph->nodes[n].of[i]].depth + 1);
        }
    const bool large = size[root].nodes > MOST_NODES || size[root].depth > MOST_DEPTH;
    free(size);
    return large;
}

int cutdg_graph_simplify(cutdg_graph *graph, int root, int kept) {
    if (is_too_large(graph, root))
        return root;
    const int one = cutdg_graph_constant(graph, 1);
    algebra s = {graph, kept, graph->count, one, cutdg_graph_map(graph)};
    const int result = collected(&s, root);
    free(s.simpler);
    return result;
}
