/* A root finder for brackets whose end values are known. GSL's would evaluate them again, and
 * abort where round-off then disagrees about a sign. */
#ifndef CUTDG_NUMERICS_ROOT_H
#define CUTDG_NUMERICS_ROOT_H

#include <float.h>
#include <math.h>

/* Where in [0, 1] a function rises through zero, given at_0 <= 0 <= at_1; it may do so by a jump.
 * Secant steps, with bisection where they leave the bracket or are slow. */
static inline double cutdg_rising_root(double (*function)(double, const void *), const void *user,
                                       double at_0, double at_1, double tolerance) {
    if (at_0 >= 0)
        return 0;
    double low = 0, high = 1, previous = 0, at_previous = at_0, s = 1, value = at_1;
    for (int i = 0; i < 120 && fabs(value) > tolerance && high - low > DBL_EPSILON; i++) {
        double next = s - value * (s - previous) / (value - at_previous);
        if (fabs(next - s) <= DBL_EPSILON)
            break;
        if (!(next > low && next < high) || (i > 8 && i % 2))
            next = (low + high) / 2;
        previous = s;
        at_previous = value;
        s = next;
        value = function(s, user);
        *(value < 0 ? &low : &high) = s;
    }
    return s;
}

#endif
