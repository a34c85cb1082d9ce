/* What must hold of a run though its solution is not known. */
#ifndef CUTDG_TESTS_COMBINATIONS_CHECKS_H
#define CUTDG_TESTS_COMBINATIONS_CHECKS_H

#include "draw.h"
#include "outcome.h"

typedef enum {
    HELD_UP,
    FAILED,
    UNDECIDED /* the scheme makes no such claim, or round-off alone moves the solution as far */
} verdict;

typedef struct {
    draw *draw;
    const outcome *run; /* of the draw; it finished, unless the check is the first */
    char *complaint;    /* malloc'd, on failure */
} trial;

typedef verdict judgement(trial *t);

typedef struct {
    const char *name;
    judgement *judge;
    bool always; /* every draw gets it. The others take turns, each with draws of its own. */
    uint64_t banned, wanted; /* traits that those draws must not have, and should have */
} check;

extern const check checks[];
extern const size_t check_count;

verdict complain(trial *t, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* On failure these replace the malloc'd `complaint`, and `shrink` the draw's settings. */
verdict judge_draw(const check *c, const draw *d, const outcome *run, char **complaint);
void shrink(const check *c, draw *d, char **complaint);

/* The size against which distances are measured. */
double size_of(const outcome *o);

judgement check_mirrored, check_shifted, check_rescaled, check_exact, check_built_in; /* twins.c */
judgement check_ode, check_finer; /* references.c */

#endif
