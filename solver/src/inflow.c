#include "inflow.h"
#include <math.h>

enum {
    LAST = CUTDG_INFLOW_SAMPLES - 1
};

void cutdg_inflow_init(cutdg_inflow *inflow, const cutdg_stepper *stepper, bool at_stage_times) {
    *inflow = (cutdg_inflow){.stepper = stepper, .at_stage_times = at_stage_times};
    for (int s = 0; s < stepper->stage_count && !at_stage_times; s++) {
        const cutdg_polynomial stage = cutdg_stepper_polynomial(stepper, s);
        /* Newton's basis polynomial binomial(LAST * tau, i), in powers of tau = (time - t) / dt. */
        double newton[CUTDG_INFLOW_SAMPLES + 1] = {1};
        for (int i = 0; i <= LAST; i++) {
            double factorial = 1;
            for (int j = 0; j <= i; j++) {
                inflow->weights[s][i] += stage.coefficients[j] * factorial * newton[j];
                factorial *= j + 1;
            }
            for (int j = i + 1; j >= 0; j--)
                newton[j] = ((j ? LAST * newton[j - 1] : 0) - i * newton[j]) / (i + 1);
        }
    }
}

/* Turns samples into forward differences, and says whether those fall off as for smooth data. */
static bool take_differences(double *g) {
    for (int i = 1; i <= LAST; i++)
        for (int j = LAST; j >= i; j--)
            g[j] -= g[j - 1];
    return fabs(g[LAST]) <= 0.05 * (fabs(g[1]) + fabs(g[2]));
}

void cutdg_inflow_states(const cutdg_inflow *inflow, cutdg_function g, double x, double t,
                         double dt, double *states) {
    const cutdg_stepper *stepper = inflow->stepper;
    double differences[CUTDG_INFLOW_SAMPLES];
    differences[LAST] = states[stepper->stage_count] = g.call(x, t + dt, g.user);
    for (int i = 0; i < LAST && !inflow->at_stage_times; i++)
        differences[i] = g.call(x, t + dt * i / LAST, g.user);
    const bool smooth = !inflow->at_stage_times && take_differences(differences);
    for (int s = 0; s < stepper->stage_count; s++) {
        states[s] = smooth ? 0 : g.call(x, t + stepper->stages[s].time * dt, g.user);
        for (int i = LAST; i >= 0 && smooth; i--)
            states[s] += inflow->weights[s][i] * differences[i];
    }
}
