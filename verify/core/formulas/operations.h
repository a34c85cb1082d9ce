/* The operations that formulas are made of. */
#ifndef CUTDG_FORMULAS_OPERATIONS_H
#define CUTDG_FORMULAS_OPERATIONS_H

#include <math.h>
#include <stdbool.h>

typedef enum {
    OP_CONSTANT,
    OP_VARIABLE,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_MIN,
    OP_MAX,
    OP_NEGATE,
    OP_ABS,
    OP_SQRT,
    OP_SCALE, /* a product in which 0 times infinity is 0, for the chain rule */
    OP_LESS,
    OP_AT_MOST,
    OP_EQUAL,
    OP_UNEQUAL, /* rows take the operations up to here in registers */
    OP_IF,
    OP_SIGN,
    OP_FLOOR,
    OP_CEIL,
    OP_ROUND,
    OP_MOD,
    OP_POW,
    OP_ATAN2,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_EXP,
    OP_LOG,
    OP_LOG2,
    OP_LOG10,
    OP_CBRT,
    OP_ERF,
    OP_ERFC,
    OP_COUNT
} cutdg_op;

typedef struct {
    int arity;
    bool steep; /* its value or slope can be infinite at an argument of moderate size */
    double (*unary)(double);
    double (*binary)(double, double);
    /* The derivative in each argument, as a formula in the arguments a and b and the value f. */
    const char *slopes[2];
    double least, most; /* the domain of a unary function; both 0 for every number */
} cutdg_operation;

extern const cutdg_operation cutdg_operations[OP_COUNT];

/* This defines every value: rows and intervals are held against it. */
static inline double cutdg_operate(cutdg_op op, double a, double b, double c) {
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_MIN:
        return b < a || isnan(b) ? b : a;
    case OP_MAX:
        return b > a || isnan(b) ? b : a;
    case OP_NEGATE:
        return -a;
    case OP_SCALE:
        return (a == 0 && isinf(b)) || (b == 0 && isinf(a)) ? 0 : a * b;
    case OP_LESS:
        return a < b;
    case OP_AT_MOST:
        return a <= b;
    case OP_EQUAL:
        return a == b;
    case OP_UNEQUAL:
        return a != b;
    case OP_IF:
        return isnan(a) ? a : a != 0 ? b : c;
    default:
        return cutdg_operations[op].unary ? cutdg_operations[op].unary(a)
                                          : cutdg_operations[op].binary(a, b);
    }
}

#endif
