/* The range of a formula by the branch and bound of Moore and Skelboe: split the box whose bound
 * is furthest out. Where the formula is continuous, its gradient tightens the bound (the mean
 * value form) and shrinks a box in which it is monotonic to a face. */
#include "core/formulas/graph.h"
#include "core/formulas/interval.h"
#include "core/support/text.h"
#include <float.h>
#include <stdlib.h>
#include <string.h>

#define MOST_WORK 4e5         /* nodes enclosed, in all */
#define USUAL_SPLITS 400      /* for which ten times that work is allowed */
#define LEAST_SPLITS 48       /* however long the formula: enough to descend into one peak */
#define SPLIT_AT 0.4990234567 /* off the middle, where jumps and zeros like to lie */

typedef struct {
    cutdg_interval sides[CUTDG_MAX_BOX];
    double bound; /* on sign * value */
    int depth;
    int split; /* the side to cut next */
} part;

/* A heap with the greatest bound, and among equals the deepest part, on top. */
typedef struct {
    double sign;
    part *parts;
    size_t count, room;
    double left_over; /* the greatest bound of the parts that are too small to split */
} queue;

typedef struct {
    const cutdg_formula *formula;
    const cutdg_interval *whole;
    int count;
    cutdg_formula *slopes[CUTDG_MAX_BOX]; /* NULL for a variable that is fixed or unused */
    double finest[CUTDG_MAX_BOX], work;
    cutdg_extremes result;
} search;

static bool before(const part *a, const part *b) {
    return a->bound > b->bound || (a->bound == b->bound && a->depth > b->depth);
}

static void push(queue *q, const part *next) {
    if (q->count == q->room)
        q->parts = cutdg_must(realloc(q->parts, (q->room = 2 * q->room + 16) * sizeof *q->parts));
    size_t at = q->count++;
    for (; at > 0 && before(next, &q->parts[(at - 1) / 2]); at = (at - 1) / 2)
        q->parts[at] = q->parts[(at - 1) / 2];
    q->parts[at] = *next;
}

static part pop(queue *q) {
    const part top = q->parts[0], last = q->parts[--q->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < q->count; at = child) {
        child += child + 1 < q->count && before(&q->parts[child + 1], &q->parts[child]);
        if (!before(&q->parts[child], &last))
            break;
        q->parts[at] = q->parts[child];
    }
    q->parts[at] = last;
    return top;
}

static cutdg_enclosure enclose(search *s, const cutdg_formula *formula, const cutdg_interval *box) {
    s->work += formula->graph.count + 4;
    return cutdg_formula_enclose(formula, box);
}

static double width_of(cutdg_interval side) {
    return side.upper - side.lower;
}

static bool is_on_a_jump(search *s, const double *at) {
    cutdg_interval near[CUTDG_MAX_BOX];
    for (int i = 0; i < s->count; i++)
        near[i] = (cutdg_interval){fmax(at[i] - s->finest[i], s->whole[i].lower),
                                   fmin(at[i] + s->finest[i], s->whole[i].upper)};
    return enclose(s, s->formula, near).jumps;
}

/* Takes the value at a point within the part, and returns it. */
static double sample(search *s, const part *p) {
    double at[CUTDG_MAX_BOX] = {0};
    for (int i = 0; i < s->count; i++)
        at[i] = p->sides[i].lower + (s->slopes[i] ? SPLIT_AT * width_of(p->sides[i]) : 0);
    const double value = cutdg_formula_value(s->formula, at);
    cutdg_interval *found = &s->result.found;
    const bool lowest = !(value >= found->lower), highest = !(value <= found->upper);
    if (isnan(found->lower) || !(lowest || highest) || (!isnan(value) && is_on_a_jump(s, at)))
        return value;
    if (lowest)
        found->lower = value, memcpy(s->result.lowest_at, at, sizeof at);
    if (highest)
        found->upper = value, memcpy(s->result.highest_at, at, sizeof at);
    return value;
}

/* The side that is longest beside the whole box's, or -1 if all are down to round-off. */
static int longest_side(const search *s, const part *p) {
    int longest = -1;
    double most = 0;
    for (int i = 0; i < s->count; i++) {
        const double width = s->slopes[i] ? width_of(p->sides[i]) : 0;
        if (width > s->finest[i] && width / width_of(s->whole[i]) > most)
            most = width / width_of(s->whole[longest = i]);
    }
    return longest;
}

/* Returns how far the values in a continuous part can exceed that of its sample. */
static double follow_gradient(search *s, double sign, part *p) {
    double reach = 0, most = 0;
    for (int i = 0; i < s->count; i++) {
        cutdg_interval *side = &p->sides[i];
        if (!s->slopes[i] || width_of(*side) == 0)
            continue;
        const cutdg_enclosure slope = enclose(s, s->slopes[i], p->sides);
        if (!slope.undefined && (slope.lower >= 0 || slope.upper <= 0)) {
            side->lower = side->upper =
                (slope.lower >= 0) == (sign > 0) ? side->upper : side->lower;
            continue;
        }
        const double change =
            slope.undefined ? INFINITY : fmax(-slope.lower, slope.upper) * width_of(*side);
        reach += (1 - SPLIT_AT) * change;
        if (change > most && width_of(*side) > s->finest[i])
            most = change, p->split = i;
    }
    if (!isfinite(reach) || most == 0)
        p->split = longest_side(s, p);
    return reach;
}

static void offer(search *s, queue *q, part p) {
    cutdg_enclosure values = enclose(s, s->formula, p.sides);
    double reach = INFINITY;
    p.split = longest_side(s, &p);
    if (!values.jumps && !values.undefined) {
        reach = follow_gradient(s, q->sign, &p);
        values = enclose(s, s->formula, p.sides);
    }
    const double value = q->sign * sample(s, &p);
    p.bound = fmin(q->sign > 0 ? values.upper : -values.lower, value + reach);
    if (p.split >= 0)
        push(q, &p);
    else if (!values.jumps || isinf(p.bound))
        q->left_over = fmax(q->left_over, p.bound);
}

static void halves(const part *p, part two[2]) {
    two[0] = two[1] = *p;
    two[0].depth = two[1].depth = p->depth + 1;
    const cutdg_interval side = p->sides[p->split];
    two[0].sides[p->split].upper = two[1].sides[p->split].lower =
        side.lower + (1 - SPLIT_AT) * width_of(side);
}

/* Samples, widest first, the parts that may hold a NaN. */
static void look_for_nan(search *s, part whole) {
    queue q = {0};
    push(&q, &whole);
    for (int taken = 0; q.count && taken < USUAL_SPLITS && !isnan(s->result.found.lower); taken++) {
        part p = pop(&q), two[2];
        if (!enclose(s, s->formula, p.sides).undefined)
            continue;
        sample(s, &p);
        if ((p.split = longest_side(s, &p)) < 0)
            continue;
        p.bound = -p.depth;
        halves(&p, two);
        push(&q, &two[0]);
        push(&q, &two[1]);
    }
    free(q.parts);
}

static double bound_of(const queue *q) {
    return fmax(q->left_over, q->count ? q->parts[0].bound : -INFINITY);
}

static bool is_within(const search *s, double sign, double bound, double tolerance) {
    const cutdg_interval found = s->result.found;
    const double best = sign > 0 ? found.upper : -found.lower;
    const double slack = tolerance * width_of(found) + 8 * DBL_EPSILON * fabs(best);
    return bound <= best || (isfinite(slack) && bound <= best + slack);
}

static bool may_go_on(const search *s, int turn) {
    return turn < LEAST_SPLITS || s->work < (turn < USUAL_SPLITS ? 10 : 1) * MOST_WORK;
}

static void narrow_down(search *s, queue queues[2], double tolerance) {
    bool busy = true;
    for (int turn = 0; busy && !isnan(s->result.found.lower) && may_go_on(s, turn); turn++) {
        busy = false;
        for (queue *q = queues; q < queues + 2; q++) {
            if (!q->count || is_within(s, q->sign, q->parts[0].bound, tolerance))
                continue;
            const part top = pop(q);
            part two[2];
            halves(&top, two);
            offer(s, q, two[0]);
            offer(s, q, two[1]);
            busy = true;
        }
    }
}

cutdg_extremes cutdg_formula_extremes(const cutdg_formula *formula, const cutdg_interval *box,
                                      double tolerance) {
    search s = {.formula = formula, .whole = box, .result.found = {INFINITY, -INFINITY}};
    part whole = {0};
    for (const char *name; (name = formula->variables[s.count]); s.count++) {
        const int i = s.count;
        whole.sides[i] = box[i];
        if (box[i].lower < box[i].upper && cutdg_formula_uses(formula, name)) {
            s.slopes[i] = cutdg_formula_derivative(formula, name);
            s.finest[i] = 4 * DBL_EPSILON * fmax(fabs(box[i].lower), fabs(box[i].upper)) + DBL_MIN;
        }
    }
    queue queues[] = {{.sign = -1, .left_over = -INFINITY}, {.sign = 1, .left_over = -INFINITY}};
    look_for_nan(&s, whole);
    offer(&s, &queues[0], whole);
    offer(&s, &queues[1], whole);
    narrow_down(&s, queues, tolerance);

    const double lower = bound_of(&queues[0]), upper = bound_of(&queues[1]);
    s.result.bound =
        (cutdg_interval){fmin(-lower, s.result.found.lower), fmax(upper, s.result.found.upper)};
    s.result.settled = is_within(&s, -1, lower, tolerance) && is_within(&s, 1, upper, tolerance);
    for (int i = 0; i < s.count; i++)
        cutdg_formula_free(s.slopes[i]);
    free(queues[0].parts);
    free(queues[1].parts);
    return s.result;
}
