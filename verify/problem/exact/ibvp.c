#include "problem/exact/ibvp.h"

#include "cutdg/mesh.h"
#include <float.h>
#include <math.h>
#include <stdio.h>

double cutdg_ibvp_grain(const cutdg_ibvp *ibvp) {
    return DBL_EPSILON * fmax(-ibvp->domain[0], ibvp->domain[1]);
}

double cutdg_ibvp_margin(const cutdg_ibvp *ibvp) {
    return CUTDG_LAYER_MARGIN * fmax(-ibvp->domain[0], ibvp->domain[1]);
}

double cutdg_ibvp_initial(const cutdg_ibvp *ibvp, int variable, double x) {
    const cutdg_function initial = ibvp->initial[variable];
    const double inset = cutdg_ibvp_margin(ibvp);
    if (x <= ibvp->domain[0])
        x = ibvp->domain[0] + inset;
    else if (x >= ibvp->domain[1])
        x = ibvp->domain[1] - inset;
    return initial.call(x, 0, initial.user);
}

double cutdg_ibvp_outer(const cutdg_ibvp *ibvp, int end, int variable, double t) {
    const cutdg_function given = ibvp->outer[end][variable];
    return given.call ? given.call(ibvp->domain[end], t, given.user)
                      : cutdg_ibvp_initial(ibvp, variable, ibvp->domain[end]);
}

int cutdg_ibvp_given(const cutdg_ibvp *ibvp, int end) {
    int given = 0;
    for (int v = 0; v < cutdg_law_components(ibvp->law); v++)
        given += ibvp->outer[end][v].call != NULL;
    return given;
}

const char *cutdg_ibvp_setting(const cutdg_ibvp *ibvp, const char *stem, int variable,
                               char text[48]) {
    const cutdg_system *system = ibvp->law->system;
    snprintf(text, 48, "%s%s%s", stem, system ? "-" : "",
             system ? system->variables[variable] : "");
    return text;
}
