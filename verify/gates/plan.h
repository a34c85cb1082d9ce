/* The measurements that a case asks for. */
#ifndef CUTDG_GATES_PLAN_H
#define CUTDG_GATES_PLAN_H

#include "core/input/case.h"
#include "measures/run/measure.h"

typedef struct {
    char *id;
    json_t *labels; /* those of `each` */
    const cutdg_measure *measure;
    cutdg_settings *settings; /* of [case], then of the run section, then the flags */
    char *command;            /* repeats this measurement */
    json_t *result;           /* NULL until it is taken */
    json_t *probes;           /* the results under other rounding, when recording a baseline */
} cutdg_run;

typedef struct {
    cutdg_case source;
    char *command; /* verifies this case again */
    cutdg_run *runs;
    size_t run_count;
} cutdg_plan;

/* Loads a case, validates its sections and lays `flags` over its runs. Free the plan in any event.
 */
cutdg_status cutdg_plan_load(const char *name_or_path, const cutdg_settings *flags,
                             cutdg_plan *plan, cutdg_error *error);
/* The same for a case that is loaded already, which the plan takes over. */
cutdg_status cutdg_plan_from(cutdg_case source, const char *name_or_path,
                             const cutdg_settings *flags, cutdg_plan *plan, cutdg_error *error);
void cutdg_plan_free(cutdg_plan *plan);
/* Of a run that is taken out of its plan. */
void cutdg_run_free(cutdg_run *run);

/* The settings of one run of a case, for --run. The error for an unknown id lists the known ones.
 */
cutdg_status cutdg_plan_settings(const char *name_or_path, const char *id,
                                 cutdg_settings **settings, cutdg_error *error);

/* "ok"; what the measure says went wrong, such as "diverged"; or "error" for a run that crashed,
 * hung or was refused. */
const char *cutdg_result_outcome(const json_t *result);

#endif
