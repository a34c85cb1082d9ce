/* The classical method, with its last stage written as (-u0 + u1 + 2 u2 + u3) / 3 + dt L(u3) / 6.
 */
#include "steppers/stepper.h"

static const cutdg_blend earlier_stages = {.into = 1, .weights = {0.5, 1}};

const cutdg_stepper cutdg_stepper_rk4 = {
    .name = "rk4",
    .summary = "classical Runge-Kutta: four stages, fourth order",
    .order = 4,
    .stage_count = 4,
    .stages =
        {
            {.from = 0, .to = 1, .weight = 0.5},
            {.from = 1, .to = 2, .pull = 1, .weight = 0.5, .time = 0.5, .blend = &earlier_stages},
            {.from = 2, .to = 2, .pull = 1, .weight = 1, .time = 0.5},
            {.from = 2, .base = 1, .to = 0, .pull = 2.0 / 3, .weight = 1.0 / 6, .time = 1},
        },
};
