/* The cases on which another solver is judged: a law's battery, named ones, or the flags alone. */
#ifndef CUTDG_JUDGE_CASES_H
#define CUTDG_JUDGE_CASES_H

#include "commands/judge/study.h"
#include "gates/plan.h"

/* Stands among the cases for the problem that the flags pose. */
#define CUTDG_CASE_OF_FLAGS ""

/* An array for cutdg_judge_load, to be released in any event. Cases of the battery that the command
 * could not be told of are left out, with a line to `log`. */
cutdg_status cutdg_judge_select(const cutdg_candidate *entry, const char *const *operands,
                                size_t count, const cutdg_settings *flags, FILE *log,
                                json_t **cases, cutdg_error *error);

/* As cutdg_plan_load, with every run a study on the meshes that it lists. `only` is the id of the
 * one run to keep, or NULL. */
cutdg_status cutdg_judge_load(const cutdg_candidate *entry, const char *name_or_path,
                              const char *only, const cutdg_settings *flags, cutdg_plan *plan,
                              cutdg_error *error);

#endif
