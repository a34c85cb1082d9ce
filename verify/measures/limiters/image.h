/* A run of advection beside its images: mirrored, in other units, or from other origins. */
#ifndef CUTDG_LIMITERS_IMAGE_H
#define CUTDG_LIMITERS_IMAGE_H

#include "measures/limiters/property.h"
#include "problem/problem.h"

/* u becomes 2^u_power u + u_shift, and x likewise. Powers of two change no digit. */
typedef struct {
    const char *name;
    cutdg_property property; /* which the image tries */
    int u_power, x_power;
    double u_shift, x_shift;
} cutdg_image;

/* The list ends with one that has no name. */
extern const cutdg_image cutdg_images[];

/* The image of `count` modes, which are those of whole elements. */
void cutdg_image_modes(const cutdg_image *image, int degree, size_t count, const double *modes,
                       double *out);

/* The largest difference of a mode between a state and that of its image, mapped back; NaN shows.
 */
double cutdg_image_difference(const cutdg_image *image, const cutdg_problem *problem,
                              const cutdg_problem *other);

/* The malloc'd modes, mapped back, of that image of a finished problem which differs most from it.
 * NULL if the property has no images, or all diverge. */
double *cutdg_image_furthest(cutdg_property property, const cutdg_problem *problem);

#endif
