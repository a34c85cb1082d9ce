/* Counterexamples as commands and case files that run them again. */
#ifndef CUTDG_LIMITERS_COUNTEREXAMPLE_H
#define CUTDG_LIMITERS_COUNTEREXAMPLE_H

#include "cutdg/status.h"
#include <jansson.h>

/* Gives each counterexample of a card the "command" that shows it. With a folder, also writes it
 * there as a case file, and adds that "file" and the command "rerun", which fails while the fault
 * lasts. */
cutdg_status cutdg_counterexamples_publish(json_t *card, const char *folder, cutdg_error *error);

#endif
