/* Settings turned into a mesh, a solver that holds the initial data, and an exact solution. */
#ifndef CUTDG_PROBLEM_PROBLEM_H
#define CUTDG_PROBLEM_PROBLEM_H

#include "cutdg/cutdg.h"
#include "problem/reference.h"
#include "problem/timing.h"

CUTDG_DEFINE_AUTOPTR(cutdg_mesh)
CUTDG_DEFINE_AUTOPTR(cutdg_solver)

typedef struct {
    cutdg_spec *spec; /* what was asked for; NULL in a problem that was filled in by hand */
    cutdg_mesh *mesh;
    cutdg_solver *solver;
    cutdg_finer *finer;   /* the run behind `exact`, if that is a finer one */
    cutdg_function exact; /* of the first variable; it may be absent */
    double speed;         /* the largest |f'| over the data */
    double cfl, dt, end;  /* under adaptive steps, `dt` is that of the data */
    size_t steps;         /* that the run is to take; an estimate if they are adaptive */
    double reached; /* by those steps: `end`, unless the setting `steps` stops the run before */
    bool trusted;   /* set it to skip the test that `exact` solves the problem */
    cutdg_schedule plan; /* all that is known of the steps, if there is a spec */
} cutdg_problem;

/* On failure there is nothing to free. */
cutdg_status cutdg_problem_new(const cutdg_settings *settings, cutdg_problem *problem,
                               cutdg_error *error);
void cutdg_problem_free(cutdg_problem *problem);

/* Takes the problem's steps until the time is `until`, where they land exactly, or until `most`
 * are taken (0: no limit). Fails if the run diverges. */
cutdg_status cutdg_problem_advance(const cutdg_problem *problem, double until, size_t most,
                                   cutdg_error *error);

#endif
