/* Scorecards and the ranking as text. */
#ifndef CUTDG_LIMITERS_PRINT_H
#define CUTDG_LIMITERS_PRINT_H

#include <jansson.h>

/* The tables of a card, and the evidence against each claim that fails. */
void cutdg_print_card(const json_t *card);

/* `ranked` comes from cutdg_rank. */
void cutdg_print_ranking(const json_t *ranked);

/* One line. */
void cutdg_print_verdict(const json_t *card);

#endif
