/* A scorecard, as the JSON object that docs/limiter-lab.md describes. */
#ifndef CUTDG_LIMITERS_CARD_H
#define CUTDG_LIMITERS_CARD_H

#include "core/plugins/guard.h"
#include "measures/limiters/entrant.h"
#include "measures/limiters/property.h"

json_t *cutdg_card_new(const cutdg_entrant *entrant);

/* The card of a plug-in that did not load. */
json_t *cutdg_card_unusable(const char *name, const char *why);

/* Enters the result of a study. A property's first failing run is its counterexample, and the first
 * run that blows up is the card's "divergence". */
void cutdg_card_add(json_t *card, int degree, json_t *study);

/* Enters a lost study, which leaves the properties in `judges` unknown unless they fail. */
void cutdg_card_add_fault(json_t *card, int degree, const char *study, unsigned judges,
                          const cutdg_fault *fault);

/* Works out the verdict and the summary. */
void cutdg_card_close(json_t *card);

json_t *cutdg_card_property(const json_t *card, cutdg_property property);

/* Whether the property is claimed and fails. */
bool cutdg_card_refutes(const json_t *card, cutdg_property property);

#endif
