/* The built-in limiters as rivals, and the ranking of scorecards. */
#ifndef CUTDG_LIMITERS_RANKING_H
#define CUTDG_LIMITERS_RANKING_H

#include "measures/limiters/scorecard.h"

/* Appends the cards of every built-in limiter, of some chains, and of the paper's schemes, but for
 * those that `cards` already has. They share `settings`, an object of strings, apart from what it
 * says of the limiter itself. With `drawn`, a few keep their series for figures. */
cutdg_status cutdg_score_rivals(const json_t *settings, bool drawn, cutdg_scoring scoring,
                                json_t *cards, cutdg_error *error);

/* {"ranking": the cards, best first and each with its "rank" and whether it is on the "front" of
 * oscillation against error, "refuted": "none" or the claims
 * that fail, "conclusion": how near the best limiter without a TVB constant comes to having it
 * all}. */
json_t *cutdg_rank(const json_t *cards);

#endif
