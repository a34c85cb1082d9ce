#include "core/formulas/operations.h"

static double sign(double x) {
    return x > 0 ? 1 : x < 0 ? -1 : x;
}

/* Takes the sign of the period, so that mod(x - t, 1) wraps a periodic domain. */
static double mod(double x, double period) {
    const double rest = fmod(x, period);
    return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

#define UNARY(function, slope) .arity = 1, .unary = (function), .slopes = {slope}
#define STEEP_ON(from, to) .steep = true, .least = (from), .most = (to)

const cutdg_operation cutdg_operations[OP_COUNT] = {
    [OP_ADD] = {.arity = 2},
    [OP_SUBTRACT] = {.arity = 2},
    [OP_MULTIPLY] = {.arity = 2},
    [OP_DIVIDE] = {.arity = 2},
    [OP_MIN] = {.arity = 2},
    [OP_MAX] = {.arity = 2},
    [OP_NEGATE] = {.arity = 1},
    [OP_ABS] = {UNARY(fabs, "sign(a)")},
    [OP_SQRT] = {UNARY(sqrt, "0.5/f"), STEEP_ON(0, INFINITY)},
    [OP_SCALE] = {.arity = 2, .steep = true},
    [OP_LESS] = {.arity = 2},
    [OP_AT_MOST] = {.arity = 2},
    [OP_EQUAL] = {.arity = 2},
    [OP_UNEQUAL] = {.arity = 2},
    [OP_IF] = {.arity = 3},
    [OP_SIGN] = {.arity = 1, .unary = sign},
    [OP_FLOOR] = {.arity = 1, .unary = floor},
    [OP_CEIL] = {.arity = 1, .unary = ceil},
    [OP_ROUND] = {.arity = 1, .unary = round},
    [OP_MOD] = {.arity = 2, .binary = mod, .slopes = {"1", "round((f-a)/b)"}},
    [OP_POW] = {.arity = 2,
                .binary = pow,
                .slopes = {"b*a^(b-1)", "f == 0 ? 0 : f*log(a)"},
                .steep = true},
    [OP_ATAN2] = {.arity = 2, .binary = atan2, .slopes = {"b/(a^2+b^2)", "-a/(a^2+b^2)"}},
    [OP_SIN] = {UNARY(sin, "cos(a)")},
    [OP_COS] = {UNARY(cos, "-sin(a)")},
    [OP_TAN] = {UNARY(tan, "1+f^2")},
    [OP_ASIN] = {UNARY(asin, "1/sqrt((1-a)*(1+a))"), STEEP_ON(-1, 1)},
    [OP_ACOS] = {UNARY(acos, "-1/sqrt((1-a)*(1+a))"), STEEP_ON(-1, 1)},
    [OP_ATAN] = {UNARY(atan, "1/(1+a^2)")},
    [OP_SINH] = {UNARY(sinh, "cosh(a)"), .steep = true},
    [OP_COSH] = {UNARY(cosh, "sinh(a)"), .steep = true},
    [OP_TANH] = {UNARY(tanh, "sech(a)^2")},
    [OP_ASINH] = {UNARY(asinh, "1/sqrt(1+a^2)")},
    [OP_ACOSH] = {UNARY(acosh, "1/sqrt((a-1)*(a+1))"), STEEP_ON(1, INFINITY)},
    [OP_ATANH] = {UNARY(atanh, "1/((1-a)*(1+a))"), STEEP_ON(-1, 1)},
    [OP_EXP] = {UNARY(exp, "f"), .steep = true},
    [OP_LOG] = {UNARY(log, "1/a"), STEEP_ON(0, INFINITY)},
    [OP_LOG2] = {UNARY(log2, "log2(e)/a"), STEEP_ON(0, INFINITY)},
    [OP_LOG10] = {UNARY(log10, "log10(e)/a"), STEEP_ON(0, INFINITY)},
    [OP_CBRT] = {UNARY(cbrt, "1/(3*f^2)"), .steep = true},
    [OP_ERF] = {UNARY(erf, "2/sqrt(pi)*exp(-a^2)")},
    [OP_ERFC] = {UNARY(erfc, "-2/sqrt(pi)*exp(-a^2)")},
};
