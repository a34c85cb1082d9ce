/* The loops over a block's cells. The plain kernel defines what they compute; the vector kernels
 * are one template compiled for each instruction set, and are tested against it. */
#ifndef CUTDG_KERNEL_H
#define CUTDG_KERNEL_H

#include "limiting.h"

/* to = from + pull (base - from) + weight h L(from, time). `to` may be either of the others. */
typedef struct {
    double *from; /* the kernel sets its ghosts */
    const double *base;
    double *to;
    double *pending; /* scratch rows */
    double pull, weight, time;
    const double *outer[2]; /* the given state at each end, or NULL */
    const double *changes;  /* if given, patches with a change here go at degree 0 */
} cutdg_update;

typedef struct {
    double tv, min, max; /* a NaN among the means shows in `tv` */
} cutdg_tally;

static inline cutdg_tally cutdg_tally_join(cutdg_tally a, cutdg_tally b) {
    return (cutdg_tally){a.tv + b.tv, b.min < a.min ? b.min : a.min, b.max > a.max ? b.max : a.max};
}

typedef void cutdg_stage_routine(const cutdg_scheme *scheme, const cutdg_block *block,
                                 const cutdg_update *update);
/* Limits what it can itself, and lists in rising order the cells that are left to the limiter's own
 * function. Returns their number. */
typedef int cutdg_limit_routine(const cutdg_scheme *scheme, const cutdg_block *block,
                                const cutdg_pass *pass, double *u, int *suspects);

typedef struct {
    int lanes; /* of `stage` */
    cutdg_stage_routine *stage;
    /* into = a + weights[0] (b - a) + weights[1] (c - a), over `count` numbers from cell 0 on */
    void (*blend)(double *into, const double *a, const double *b, const double *c,
                  const double *weights, ptrdiff_t count);
    /* Over `count` means, and the face right of each. */
    cutdg_tally (*tally)(const double *means, int count);
    cutdg_limit_routine *limit;
} cutdg_routines;

typedef struct {
    const char *name, *summary;
    bool (*runs)(void); /* on this processor; NULL if on all */
    /* Replaces those of the plain routines that it has for this scheme. */
    void (*tune)(const cutdg_scheme *scheme, cutdg_routines *routines);
} cutdg_kernel;

extern const cutdg_kernel cutdg_kernel_auto, cutdg_kernel_avx512, cutdg_kernel_avx2,
    cutdg_kernel_baseline, cutdg_kernel_plain;
extern const cutdg_routines cutdg_plain_routines;

void cutdg_tune_avx512(const cutdg_scheme *scheme, cutdg_routines *routines);
void cutdg_tune_avx2(const cutdg_scheme *scheme, cutdg_routines *routines);
void cutdg_tune_baseline(const cutdg_scheme *scheme, cutdg_routines *routines);

/* Sets the scheme's routines and program, and the name in its options to that of the kernel that
 * steps. */
cutdg_status cutdg_kernel_choose(cutdg_scheme *scheme, cutdg_error *error);

/* Parts of the plain kernel that the others use too. The first sets the ghosts of update->from, and
 * the second writes one patch's new modes to update->pending. */
void cutdg_plain_ghosts(const cutdg_scheme *scheme, const cutdg_block *block,
                        const cutdg_update *update);
void cutdg_plain_patch(const cutdg_scheme *scheme, const cutdg_block *block,
                       const cutdg_update *update, const cutdg_tied *patch);

#endif
