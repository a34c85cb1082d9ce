/* The formulas of checks: in settings, and in results written as [RUN:PATH]. */
#ifndef CUTDG_GATES_EXPRESSION_H
#define CUTDG_GATES_EXPRESSION_H

#include "gates/plan.h"

/* What the checks of a case do with one of its runs. */
typedef struct {
    bool read;
    bool status_checked; /* so that it may diverge */
} cutdg_run_use;

typedef struct {
    const cutdg_plan *plan;
    cutdg_run_use *uses;  /* one for each run of the plan */
    const cutdg_run *run; /* the selected run; NULL for a check on the case as a whole */
    const char *value;    /* what the check measures */
} cutdg_scope;

/* A malloc'd copy with {each}, {run}, {value} and {SETTING} filled in; other braces stay. */
char *cutdg_expression_fill(const cutdg_scope *scope, const char *text);

/* Whether a check's value speaks of a selected run, rather than naming all its runs itself. */
bool cutdg_expression_needs_run(const char *value);

/* A formula that does not parse is bad input. A result that is missing, is not a finite number or
 * comes from a run that went wrong is CUTDG_FAILED. */
cutdg_status cutdg_expression_number(const cutdg_scope *scope, const char *formula, double *number,
                                     cutdg_error *error);

/* The scope's value, as a new reference: a number, or text or a boolean from a plain path. */
cutdg_status cutdg_expression_measure(const cutdg_scope *scope, json_t **measured,
                                      cutdg_error *error);

#endif
