#include "checks.h"
#include "core/support/text.h"
#include <math.h>
#include <stdarg.h>
#include <string.h>

verdict complain(trial *t, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&t->complaint, format, arguments) < 0)
        cutdg_must(NULL);
    va_end(arguments);
    return FAILED;
}

double size_of(const outcome *o) {
    return fmax(distance(&o->start, NULL), distance(&o->end, NULL));
}

static verdict check_finishes(trial *t) {
    return t->run->finished ? HELD_UP : complain(t, "%s", t->run->why.message);
}

/* An instability need not overflow in so short a run. Where the range of the data is a bound, an
 * oscillation may pass it by a part of a jump, but not by more than the largest jump there can be.
 */
static verdict check_bounded(trial *t) {
    const json_t *result = t->run->result;
    if (json_object_get(result, "unbounded_by"))
        return UNDECIDED;
    const double low = cutdg_number_at(result, "data.min"),
                 high = cutdg_number_at(result, "data.max");
    const double excess = cutdg_number_at(result, "overshoot.final.means");
    if (excess <= 2 * fmax(-low, high))
        return HELD_UP;
    return complain(t, "the means end %g beyond the data, which lie from %g to %g", excess, low,
                    high);
}

/* Round-off is what the run itself does not warn of. */
static verdict check_balance(trial *t) {
    const double balance = cutdg_number_at(t->run->result, "audit.balance");
    if (!isfinite(balance))
        return complain(t, "the result has no audit.balance");
    const json_t *warnings = json_object_get(t->run->result, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        if (strstr(json_string_value(json_array_get(warnings, i)), "is not conserved"))
            return complain(t, "%s", json_string_value(json_array_get(warnings, i)));
    /* Every step may add a rounding, and no run takes more than MOST_STEPS. */
    return balance <= MOST_STEPS * 1e-15 ? HELD_UP : complain(t, "audit.balance is %g", balance);
}

static verdict check_constant(trial *t) {
    /* Across an interface a scalar law keeps its flux, and not u. */
    if ((t->draw->traits & SCALAR) && (t->draw->traits & INTERFACE))
        return UNDECIDED;
    const double moved = distance(&t->run->start, &t->run->end);
    return moved <= 1e-11 * size_of(t->run) ? HELD_UP : complain(t, "the state moves by %g", moved);
}

const check checks[] = {
    {"finishes", check_finishes, true, 0, 0},
    {"bounded", check_bounded, true, 0, 0},
    {"balance", check_balance, true, 0, 0},
    {"constant", check_constant, false, UNEVEN | SOURCE | DRIVEN | LAW_IN_X, 0},
    {"mirrored", check_mirrored, false, ONE_WAY, 0},
    {"shifted", check_shifted, false, 0, 0},
    {"rescaled", check_rescaled, false, ONE_WAY, 0},
    {"exact", check_exact, false, UNLIMITED, 0},
    {"built-in", check_built_in, false, UNLIKE, TYPED},
    {"ode", check_ode, false, UNEVEN | SOURCE_IN_X | HELD | LAW_IN_X | INTERFACE, SOURCE},
    /* Above degree 0 few schemes find the entropy solution of a flux that is not convex. A stiff
     * source moves a front at a speed that depends on the mesh (LeVeque and Yee). And after a long
     * run P0 is too smeared to be a reference. */
    {"finer", check_finer, false, NONCONVEX | STIFF | LONG, 0},
};
const size_t check_count = COUNT(checks);
