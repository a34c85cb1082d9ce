/* What the commands that hold cases against gates share. */
#ifndef CUTDG_CLI_VERIFY_H
#define CUTDG_CLI_VERIFY_H

#include "commands/cli/command.h"
#include "gates/verify.h"

/* clang-format off */
#define CUTDG_VERIFY_OPTIONS \
    {"out", "DIR", "write DIR/results.json and DIR/junit.xml", 'o'}, \
    {"record", NULL, "record the baselines of the cases that pass", 0}, \
    {"baselines", "DIR", "keep baselines here, and fail a case that has none", 0}, \
    {"no-baselines", NULL, "hold no baselines", 0}, \
    {"jobs", "N", "worker processes (default: one a core)", 'j'}, \
    {"verbose", NULL, "show every check", 'v'}
/* clang-format on */

/* Verifies a subject on `cases` under those options, with no time limit, prints the verdict and
 * writes the files. `results` is NULL unless the work got to its end; they are the caller's to
 * print under --json, and to release. */
cutdg_status cutdg_verify_command(const cutdg_arguments *arguments, const cutdg_subject *subject,
                                  const json_t *cases, json_t **results, cutdg_error *error);

#endif
