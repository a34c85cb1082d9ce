/* A function along a line as a polygon, with corners so close that nothing lies hidden between. */
#ifndef CUTDG_NUMERICS_ADAPTIVE_POLYLINE_H
#define CUTDG_NUMERICS_ADAPTIVE_POLYLINE_H

#include "core/numerics/range.h"

typedef struct {
    double at, value;
    bool broken; /* a jump or a kink, which has a corner for either side */
} cutdg_corner;

typedef struct {
    cutdg_corner *corners; /* in rising order */
    size_t count, capacity;
    bool whole; /* if not, the function has too much detail, and they cover only its start */
} cutdg_polygon;

/* The line runs from line.x[0] to line.x[1] at the time line.t[0], or the other way about. Detail
 * is judged against `size`, such as the length of the function's range. Free the corners. */
cutdg_polygon cutdg_adaptive_polyline(cutdg_function function, cutdg_box line, cutdg_axis axis,
                                      double size);

#endif
