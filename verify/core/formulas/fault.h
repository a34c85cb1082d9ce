/* The kinds of fault in a formula, for callers that word their own advice. */
#ifndef CUTDG_FORMULAS_FAULT_H
#define CUTDG_FORMULAS_FAULT_H

typedef enum {
    CUTDG_FORMULA_SOUND,
    CUTDG_FORMULA_MALFORMED,
    CUTDG_FORMULA_DECIMAL_COMMA,
    CUTDG_FORMULA_UNKNOWN_NAME,
    CUTDG_FORMULA_UNKNOWN_FUNCTION,
    CUTDG_FORMULA_OVER_LIMIT,
} cutdg_formula_fault;

#endif
