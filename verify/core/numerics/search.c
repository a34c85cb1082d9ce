#include "core/numerics/search.h"
#include <math.h>

bool cutdg_bracket_jump(cutdg_line_function *function, void *user, cutdg_bracket *bracket,
                        double width, double least) {
    double *x = bracket->x, *y = bracket->value;
    while (fabs(y[1] - y[0]) >= least) {
        const double middle = (x[0] + x[1]) / 2;
        if (x[1] - x[0] <= width || middle == x[0] || middle == x[1])
            return true;
        const double value = function(middle, user);
        const int moved = fabs(value - y[0]) > fabs(y[1] - value);
        x[moved] = middle;
        y[moved] = value;
    }
    return false;
}

void cutdg_refine_peak(cutdg_line_function *function, void *user, cutdg_peak *peak, double width,
                       double noise) {
    while (peak->after - peak->before > width) {
        const bool later = peak->after - peak->x > peak->x - peak->before;
        const double x = peak->x + 0.382 * ((later ? peak->after : peak->before) - peak->x);
        if (x == peak->x)
            return;
        const double value = function(x, user);
        if (value > peak->value + noise) {
            *(later ? &peak->before : &peak->after) = peak->x;
            peak->x = x;
            peak->value = value;
        } else {
            *(later ? &peak->after : &peak->before) = x;
        }
    }
}

int cutdg_ascending(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}
