/* The machine of code.h, as a template for each instruction set. The including file defines LANES,
 * and, if SLEEF has vectors of this length, SLEEF_3(name, accuracy) and SLEEF_4(name, accuracy).
 * They name its deterministic functions, which have a prefix only before version 4. */
#ifndef CUTDG_FORMULAS_MACHINE_H
#define CUTDG_FORMULAS_MACHINE_H

#include "core/formulas/code.h"
#include "solver/simd/vector.h"
#include <fenv.h>
#ifdef SLEEF_3
#include <sleef.h>
#if SLEEF_VERSION_MAJOR < 4
#define SLEEF SLEEF_3
#else
#define SLEEF SLEEF_4
#endif
#endif

SPECIALISED vec as_number(mask condition) {
    return (vec)(condition & (mask)splat(1));
}

SPECIALISED mask is_nan(vec a) {
    return a != a; /* NOLINT(misc-redundant-expression) */
}

SPECIALISED vec root_of(vec a) {
#ifdef __x86_64__
    return NATIVE(sqrt)(a);
#else
    return (vec){sqrt(a[0]), sqrt(a[1])};
#endif
}

SPECIALISED vec scaled(vec a, vec b) {
    const vec product = a * b;
    return pick(is_nan(product) & ~is_nan(a) & ~is_nan(b), splat(0), product);
}

SPECIALISED vec lane_by_lane(cutdg_op op, vec a, vec b) {
    for (int i = 0; i < LANES; i++)
        a[i] = cutdg_operate(op, a[i], b[i], 0);
    return a;
}

SPECIALISED double *address(const cutdg_operand *operand, double *const *arrays, size_t first) {
    return arrays[operand->array] + operand->at + (first & operand->moves);
}

SPECIALISED vec fetch(const cutdg_operand *operand, const double *at, size_t k) {
    return operand->array == IN_NUMBERS ? splat(*at) : load(at + k * LANES);
}

#define ARGUMENT(i) fetch(&operands[i], at[i], k)
#define CALLED(op, value)                                                                          \
    case op:                                                                                       \
        for (size_t k = 0; k < width; k++)                                                         \
            results[k] = (value);                                                                  \
        return;
#define FROM_SLEEF(op, name) CALLED(op, SLEEF(name, u10)(ARGUMENT(0)))

/* SLEEF's functions are within 1 unit in the last place, and its quicker sine and cosine within
 * 3.5. A lane's result does not depend on its neighbours. */
__attribute__((noinline)) static void call(const cutdg_instruction *instruction,
                                           double *const *arrays, size_t first, size_t width,
                                           vec *results) {
    const cutdg_operand *operands = instruction->operands;
    const double *const at[] = {address(&operands[0], arrays, first),
                                address(&operands[1], arrays, first),
                                address(&operands[2], arrays, first)};
    /* SLEEF's functions are right only under rounding to nearest, which the probes of a baseline
     * change. */
    const bool by_lanes = instruction->called >= OP_POW && fegetround() != FE_TONEAREST;
    switch (by_lanes ? OP_COUNT : instruction->called) {
        CALLED(OP_IF, pick(is_nan(ARGUMENT(0)), ARGUMENT(0),
                           pick(ARGUMENT(0) != 0, ARGUMENT(1), ARGUMENT(2))))
        CALLED(OP_SIGN,
               pick(ARGUMENT(0) > 0, splat(1), pick(ARGUMENT(0) < 0, splat(-1), ARGUMENT(0))))
#ifdef SLEEF
        CALLED(OP_SIN, SLEEF(sin, u35)(ARGUMENT(0)))
        CALLED(OP_COS, SLEEF(cos, u35)(ARGUMENT(0)))
        CALLED(OP_POW, SLEEF(pow, u10)(ARGUMENT(0), ARGUMENT(1)))
        FROM_SLEEF(OP_TAN, tan)
        FROM_SLEEF(OP_ASIN, asin)
        FROM_SLEEF(OP_ACOS, acos)
        FROM_SLEEF(OP_ATAN, atan)
        FROM_SLEEF(OP_SINH, sinh)
        FROM_SLEEF(OP_COSH, cosh)
        FROM_SLEEF(OP_TANH, tanh)
        FROM_SLEEF(OP_EXP, exp)
        FROM_SLEEF(OP_LOG, log)
        FROM_SLEEF(OP_LOG2, log2)
        FROM_SLEEF(OP_LOG10, log10)
        FROM_SLEEF(OP_CBRT, cbrt)
#endif
    default:
        for (size_t k = 0; k < width; k++)
            results[k] = lane_by_lane(instruction->called, ARGUMENT(0), ARGUMENT(1));
    }
}

/* The operations that are done in registers, on the accumulator a or on it and an operand b. */
#define UNARIES(X)                                                                                 \
    X(OP_NEGATE, -a) X(OP_ABS, magnitude(a)) X(OP_SQRT, root_of(a)) X(DO_SQUARE, a *a)
/* clang-format off */
#define BINARIES(X) \
    X(OP_ADD, a + b) \
    X(OP_SUBTRACT, a - b) \
    X(OP_MULTIPLY, a * b) \
    X(OP_DIVIDE, a / b) \
    X(OP_MIN, pick(is_nan(b), b, lesser(b, a))) \
    X(OP_MAX, pick(is_nan(b), b, greater(b, a))) \
    X(OP_SCALE, scaled(a, b)) \
    X(OP_LESS, as_number(a < b)) \
    X(OP_AT_MOST, as_number(a <= b)) \
    X(OP_EQUAL, as_number(a == b)) \
    X(OP_UNEQUAL, as_number(a != b))
/* clang-format on */

/* A function that jumps to labels' addresses cannot be inlined, so each width gets its own text. */
_Static_assert(TILE_VECTORS == 8, "the widths are written out");
#define WIDTH 8
#define RUN_TILES run_whole_tiles
#include "core/formulas/tiles.h"
#define WIDTH 4
#define RUN_TILES run_half_tiles
#include "core/formulas/tiles.h"
#define WIDTH 1
#define RUN_TILES run_vectors
#include "core/formulas/tiles.h"

/* The last vector overlaps the one before, so that nothing is read or written past a row. */
SPECIALISED void run_rows(const cutdg_row_formula *formula, size_t count, double *const *arrays) {
    const cutdg_instruction *start = formula->instructions;
    const size_t tile = (size_t)TILE_VECTORS * LANES;
    size_t first = 0;
    if (!formula->narrow && tile <= count)
        first = run_whole_tiles(start, arrays, first, count);
    if (!formula->narrow && first + tile / 2 <= count)
        first = run_half_tiles(start, arrays, first, count);
    if (first + LANES <= count)
        first = run_vectors(start, arrays, first, count);
    if (first < count)
        run_vectors(start, arrays, count - LANES, count);
}

#endif
