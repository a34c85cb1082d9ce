/* Another solver's output, read into a solution that the measures take. */
#ifndef CUTDG_JUDGE_ANSWER_H
#define CUTDG_JUDGE_ANSWER_H

#include "commands/judge/clock.h"
#include "commands/judge/grid.h"
#include "core/input/table.h"
#include "measures/run/solution.h"

/* How the user says that it is to be read. */
typedef struct {
    const char *columns; /* checked already; NULL to work them out */
    bool means, points;  /* neither: work that out */
    size_t ghosts;       /* rows to drop at each end */
} cutdg_reading;

typedef struct {
    cutdg_solution solution;
    cutdg_grid grid;
    double *numbers;
    double rounding[CUTDG_MAX_VARIABLES]; /* the most by which writing changed each component */
    bool single;                          /* it may have been computed in single precision */
    bool guessed;                         /* whether a system's columns are its variables */
} cutdg_answer;

/* `stated` is a time known from elsewhere, and `asked` the mesh that was handed out, or NULL. Free
 * the answer in any event. */
bool cutdg_answer_from(cutdg_table *table, cutdg_stated_time stated, const cutdg_reading *reading,
                       const cutdg_data *data, const cutdg_mesh *asked, cutdg_answer *answer,
                       cutdg_failure *fault);

/* The same from a file. */
bool cutdg_answer_read(const char *path, const cutdg_reading *reading, const cutdg_data *data,
                       const cutdg_mesh *asked, cutdg_answer *answer, cutdg_failure *fault);
void cutdg_answer_free(cutdg_answer *answer);

#endif
