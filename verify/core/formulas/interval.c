/* Rounding is monotonic, so the ends of an interval need no rounding outwards to hold the values
 * that a formula gives. */
#include "core/formulas/interval.h"
#include "core/formulas/graph.h"

static const cutdg_enclosure nothing = {INFINITY, -INFINITY, .undefined = true};
static const cutdg_enclosure pole = {-INFINITY, INFINITY, .jumps = true};

static bool is_empty(cutdg_enclosure a) {
    return !(a.lower <= a.upper);
}

static bool is_point(cutdg_enclosure a) {
    return a.lower == a.upper;
}

static bool holds(cutdg_enclosure a, double value) {
    return a.lower <= value && value <= a.upper;
}

static bool is_unbounded(cutdg_enclosure a) {
    return isinf(a.lower) || isinf(a.upper);
}

static cutdg_enclosure between(double a, double b) {
    return (cutdg_enclosure){.lower = a < b ? a : b, .upper = a < b ? b : a};
}

static cutdg_enclosure point(double value) {
    return isnan(value) ? nothing : between(value, value);
}

static cutdg_enclosure joined(cutdg_enclosure a, cutdg_enclosure b) {
    return (cutdg_enclosure){a.lower < b.lower ? a.lower : b.lower,
                             a.upper > b.upper ? a.upper : b.upper, a.undefined || b.undefined,
                             a.jumps || b.jumps, a.kinks || b.kinks};
}

static cutdg_enclosure magnitude(cutdg_enclosure a) {
    const cutdg_enclosure ends = between(fabs(a.lower), fabs(a.upper));
    return holds(a, 0) ? between(0, ends.upper) : ends;
}

/* Of an operation that is monotonic in each argument. */
static cutdg_enclosure corners(cutdg_op op, cutdg_enclosure a, cutdg_enclosure b) {
    cutdg_enclosure all = point(cutdg_operate(op, a.lower, b.lower, 0));
    all = joined(all, point(cutdg_operate(op, a.upper, b.upper, 0)));
    if (is_point(a) || is_point(b))
        return all;
    all = joined(all, point(cutdg_operate(op, a.lower, b.upper, 0)));
    return joined(all, point(cutdg_operate(op, a.upper, b.lower, 0)));
}

static cutdg_enclosure product(cutdg_op op, cutdg_enclosure a, cutdg_enclosure b) {
    cutdg_enclosure result = corners(OP_SCALE, a, b);
    result.undefined =
        op == OP_MULTIPLY && ((holds(a, 0) && is_unbounded(b)) || (holds(b, 0) && is_unbounded(a)));
    return result;
}

/* A continuous divisor that only touches 0 is taken to come from the side on which it lies. */
static cutdg_enclosure quotient(cutdg_enclosure a, cutdg_enclosure b) {
    cutdg_enclosure result = pole;
    if (b.lower > 0 || (b.lower == 0 && b.upper > 0 && !b.jumps))
        result = corners(OP_DIVIDE, a, between(fabs(b.lower), b.upper));
    else if (b.upper < 0 || (b.upper == 0 && b.lower < 0 && !b.kinks))
        result = corners(OP_DIVIDE, a, between(b.lower, -fabs(b.upper)));
    if (is_unbounded(b))
        result = joined(result, point(0));
    result.jumps = holds(b, 0);
    result.undefined |= holds(a, 0) && holds(b, 0);
    return result;
}

static cutdg_enclosure power(cutdg_enclosure a, cutdg_enclosure b) {
    const bool whole = is_point(b) && b.lower == floor(b.lower);
    cutdg_enclosure result = nothing;
    if (a.upper >= 0) {
        result = corners(OP_POW, between(a.lower > 0 ? a.lower : 0, a.upper), b);
        result.undefined = a.lower < 0 && !whole;
    }
    if (a.lower < 0 && whole) {
        const cutdg_enclosure below =
            corners(OP_POW, between(a.lower, a.upper < 0 ? a.upper : -0.0), b);
        result = a.upper >= 0 ? joined(result, below) : below;
    } else if (a.lower < 0 && (floor(b.upper) >= b.lower || isinf(a.lower))) {
        const double most = corners(OP_POW, magnitude(a), b).upper;
        result = joined(result, between(-most, most));
    }
    result.jumps = holds(a, 0) && b.lower <= 0;
    result.kinks = holds(a, 0) && !whole;
    return result;
}

static cutdg_enclosure comparison(cutdg_op op, cutdg_enclosure a, cutdg_enclosure b) {
    const bool overlap = a.lower <= b.upper && b.lower <= a.upper;
    if (op == OP_LESS || op == OP_AT_MOST)
        return between(cutdg_operate(op, a.upper, b.lower, 0),
                       cutdg_operate(op, a.lower, b.upper, 0));
    return overlap ? between(0, 1) : point(op == OP_UNEQUAL);
}

static cutdg_enclosure remainder_of(cutdg_enclosure a, cutdg_enclosure b) {
    cutdg_enclosure result = joined(point(0), between(b.lower, b.upper));
    result.undefined = is_unbounded(a) || holds(b, 0);
    result.jumps = true;
    if (result.undefined)
        return result;
    const cutdg_enclosure turns = corners(OP_DIVIDE, a, b);
    const double first = cutdg_operate(OP_MOD, a.lower, b.lower, 0);
    const double last = cutdg_operate(OP_MOD, a.upper, b.lower, 0);
    if (is_point(b) ? turns.upper - turns.lower < 0.5 && first <= last
                    : floor(nextafter(turns.lower, -INFINITY)) == floor(turns.upper))
        return corners(OP_MOD, a, b);
    return result;
}

static cutdg_enclosure angle(cutdg_enclosure y, cutdg_enclosure x) {
    if (holds(y, 0) && x.lower <= 0)
        return (cutdg_enclosure){-M_PI, M_PI, .jumps = true};
    return corners(OP_ATAN2, y, x);
}

/* Whether the interval may hold phase + k * period. */
static bool meets(cutdg_enclosure a, double phase, double period) {
    const double slack = 4e-16 * (fabs(a.lower) + fabs(a.upper));
    return floor((a.upper + slack - phase) / period) >= (a.lower - slack - phase) / period;
}

static cutdg_enclosure periodic(cutdg_op op, cutdg_enclosure a) {
    cutdg_enclosure result = corners(op, a, point(0));
    const double crest = op == OP_COS ? 0 : M_PI / 2;
    if (op == OP_TAN)
        result = is_unbounded(a) || meets(a, crest, M_PI) ? pole : result;
    else if (is_unbounded(a) || meets(a, crest, 2 * M_PI))
        result = joined(result, point(1));
    if (op != OP_TAN && (is_unbounded(a) || meets(a, crest + M_PI, 2 * M_PI)))
        result = joined(result, point(-1));
    result.undefined = is_unbounded(a);
    return result;
}

static cutdg_enclosure monotonic(cutdg_op op, cutdg_enclosure a) {
    const double least = cutdg_operations[op].least, most = cutdg_operations[op].most;
    if (least == most)
        return corners(op, a, point(0));
    if (a.upper < least || a.lower > most)
        return nothing;
    cutdg_enclosure result =
        corners(op, between(fmax(a.lower, least), fmin(a.upper, most)), point(0));
    result.undefined = a.lower < least || a.upper > most;
    result.kinks = holds(a, least) || (isfinite(most) && holds(a, most));
    result.jumps = result.kinks && is_unbounded(result) && !is_unbounded(a);
    return result;
}

/* Of arguments that are not empty, with the flags of this operation alone. A kink at the edge of
 * the box counts, since a neighbouring box would not see it either. */
static cutdg_enclosure own_enclosure(cutdg_op op, cutdg_enclosure a, cutdg_enclosure b) {
    cutdg_enclosure result;
    switch (op) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MIN:
    case OP_MAX:
        result = corners(op, a, b);
        result.kinks = (op == OP_MIN || op == OP_MAX) && a.lower <= b.upper && b.lower <= a.upper &&
                       !(is_point(a) && is_point(b));
        return result;
    case OP_MULTIPLY:
    case OP_SCALE:
        return product(op, a, b);
    case OP_DIVIDE:
        return quotient(a, b);
    case OP_POW:
        return power(a, b);
    case OP_MOD:
        return remainder_of(a, b);
    case OP_ATAN2:
        return angle(a, b);
    case OP_SIN:
    case OP_COS:
    case OP_TAN:
        return periodic(op, a);
    case OP_COSH:
        return monotonic(op, magnitude(a));
    case OP_ABS:
    case OP_CBRT:
        result = op == OP_ABS ? magnitude(a) : monotonic(op, a);
        result.kinks = holds(a, 0);
        return result;
    default:
        result = op >= OP_LESS && op <= OP_UNEQUAL ? comparison(op, a, b) : monotonic(op, a);
        result.jumps |= op >= OP_LESS && op <= OP_ROUND && !is_point(result);
        return result;
    }
}

static cutdg_enclosure chosen(cutdg_enclosure condition, cutdg_enclosure then,
                              cutdg_enclosure otherwise) {
    if (is_empty(condition))
        return nothing;
    const bool never = condition.lower == 0 && condition.upper == 0;
    const bool open = holds(condition, 0) && !never;
    cutdg_enclosure result = open ? joined(then, otherwise) : never ? otherwise : then;
    result.undefined |= condition.undefined;
    result.jumps |= open;
    result.kinks |= open;
    return result;
}

/* Comparisons and powers can make a number of NaN. */
static cutdg_enclosure from_nan(cutdg_op op, cutdg_enclosure a, cutdg_enclosure b) {
    if (op >= OP_LESS && op <= OP_UNEQUAL)
        return point(op == OP_UNEQUAL);
    const bool one = op == OP_POW && ((a.undefined && holds(b, 0)) || (b.undefined && holds(a, 1)));
    return one ? joined(nothing, point(1)) : nothing;
}

static cutdg_enclosure operated(cutdg_op op, cutdg_enclosure a, cutdg_enclosure b, bool square) {
    const bool empty = is_empty(a) || is_empty(b);
    cutdg_enclosure result = empty ? from_nan(op, a, b)
                             : is_point(a) && is_point(b) && (op != OP_ATAN2 || a.lower != 0)
                                 ? point(cutdg_operate(op, a.lower, b.lower, 0))
                             : square ? product(OP_SCALE, magnitude(a), magnitude(a))
                                      : own_enclosure(op, a, b);
    if (!empty && (a.undefined || b.undefined)) {
        result = joined(result, from_nan(op, a, b));
        result.jumps |= op >= OP_LESS && op <= OP_UNEQUAL && !is_point(result);
    }
    /* What has one value is smooth, whatever went into it. */
    const bool flat = is_point(result) && !result.undefined;
    result.jumps = !flat && (result.jumps || a.jumps || b.jumps);
    result.kinks = result.jumps || result.kinks || (!flat && (a.kinks || b.kinks));
    return result;
}

cutdg_enclosure cutdg_formula_enclose(const cutdg_formula *formula, const cutdg_interval *box) {
    const int count = formula->graph.count;
    cutdg_enclosure of[count], result = nothing;
    for (int n = 0; n < count; n++) {
        const cutdg_node *node = &formula->graph.nodes[n];
        const int a = node->of[0], b = node->of[1];
        if (node->op == OP_CONSTANT) {
            result = point(node->value);
        } else if (node->op == OP_VARIABLE) {
            const cutdg_interval span = box[(int)node->value];
            result = joined(point(span.lower), point(span.upper));
        } else if (node->op == OP_IF) {
            result = chosen(of[a], of[b], of[node->of[2]]);
        } else {
            const bool binary = cutdg_operations[node->op].arity == 2;
            result = operated(node->op, of[a], binary ? of[b] : point(0),
                              node->op == OP_MULTIPLY && a == b);
        }
        of[n] = result;
    }
    return result;
}
