/* McCalpin's STREAM triad, a = b + s c, over arrays as long as the solution: about the least that a
 * stage costs if it streams its registers through memory. */
#include "contender.h"
#include "core/support/text.h"
#include <stdlib.h>

typedef struct {
    size_t count;
    double values[]; /* a, b and c */
} arrays;

static cutdg_status start(const cutdg_workload_run *run, void **state, cutdg_error *error) {
    (void)error;
    const size_t n = run->unknowns;
    arrays *all = *state = cutdg_must(malloc(sizeof *all + sizeof(double) * 3 * n));
    all->count = n;
    for (size_t i = 0; i < 3 * n; i++)
        all->values[i] = i < 2 * n ? 1 : 2;
    return CUTDG_OK;
}

static void triad(size_t n, double *restrict a, const double *restrict b, const double *restrict c,
                  double s) {
    for (size_t i = 0; i < n; i++)
        a[i] = b[i] + s * c[i];
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is that of a contender */
static cutdg_status run(void *state, size_t steps, double *seconds, double *modes,
                        cutdg_error *error) {
    (void)modes;
    arrays *all = state;
    const size_t n = all->count;
    const double started = cutdg_seconds();
    for (size_t pass = 0; pass < steps; pass++) {
        triad(n, all->values, all->values + n, all->values + 2 * n, (double)pass);
        if (all->values[pass % n] != 1 + 2 * (double)pass)
            return CUTDG_FAIL(error, CUTDG_FAILED, "the triad got a wrong answer");
    }
    *seconds = cutdg_seconds() - started;
    return CUTDG_OK;
}

const cutdg_contender cutdg_contender_triad = {"STREAM triad", true, start, run, free};
