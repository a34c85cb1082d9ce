/* Searches along a line: for a jump, for a peak, and in a sorted list. */
#ifndef CUTDG_NUMERICS_SEARCH_H
#define CUTDG_NUMERICS_SEARCH_H

#include <stdbool.h>
#include <stddef.h>

typedef double cutdg_line_function(double x, void *user);

typedef struct {
    double x[2], value[2];
} cutdg_bracket;

/* Bisects, keeping the half over which the function changes more, until the bracket is no wider
 * than `width`. Only a jump keeps its change so: false as soon as that falls below `least`. */
bool cutdg_bracket_jump(cutdg_line_function *function, void *user, cutdg_bracket *bracket,
                        double width, double least);

/* The highest point met, and the places on either side between which the peak lies. */
typedef struct {
    double before, x, after, value;
} cutdg_peak;

/* Golden-section search, down to that width. The peak moves only for a gain of more than `noise`,
 * and so stays on a jump. */
void cutdg_refine_peak(cutdg_line_function *function, void *user, cutdg_peak *peak, double width,
                       double noise);

/* How many of some rising numbers, which lie `stride` bytes apart, are at most x. */
static inline size_t cutdg_count_up_to(const double *first, size_t count, size_t stride, double x) {
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (*(const double *)((const char *)first + middle * stride) <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Orders doubles for qsort. */
int cutdg_ascending(const void *a, const void *b);

#endif
