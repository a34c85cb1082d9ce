/* Holds the results of a case's runs against its check sections. */
#ifndef CUTDG_GATES_CHECK_H
#define CUTDG_GATES_CHECK_H

#include "gates/plan.h"

/* What can be said of a check section before anything has run. */
cutdg_status cutdg_check_validate(const cutdg_ini *ini, const cutdg_ini_section *section,
                                  cutdg_error *error);

/* Bad input if the case would make more checks than the limit. */
cutdg_status cutdg_checks_allow(const cutdg_plan *plan, cutdg_error *error);

/* Appends the record of a check that has measured nothing and has failed, to be filled in. `run`
 * is NULL for a check on the case as a whole. */
json_t *cutdg_check_append(json_t *checks, const cutdg_plan *plan, const cutdg_run *run,
                           const char *name, const char *value);

/* Appends a record for every check, whatever happens. A check that makes no sense fails, and the
 * first such is also returned as bad input. */
cutdg_status cutdg_checks_hold(const cutdg_plan *plan, const json_t *references, json_t *checks,
                               cutdg_error *error);

#endif
