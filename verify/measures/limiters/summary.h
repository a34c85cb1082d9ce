/* The few figures by which scorecards are compared. */
#ifndef CUTDG_LIMITERS_SUMMARY_H
#define CUTDG_LIMITERS_SUMMARY_H

#include <jansson.h>

/* Adds a "summary" to each degree of a card, and one over all degrees to the card. */
void cutdg_card_summarise(json_t *card);

#endif
