/* The characteristics that the data send out, as one unbroken family: from the left end, latest
 * first, then from the initial line, then from the right end. A fan bridges each jump. */
#ifndef CUTDG_EXACT_CHARACTERISTICS_H
#define CUTDG_EXACT_CHARACTERISTICS_H

#include "problem/exact/method.h"

typedef enum {
    CUTDG_LEFT_END,
    CUTDG_RIGHT_END,
    CUTDG_INITIAL_LINE,
} cutdg_origin;

typedef struct {
    double x, t; /* where it starts */
    double u, speed;
    cutdg_origin origin;
    const cutdg_piece *piece; /* the data from the previous one to this; NULL in a fan */
} cutdg_characteristic;

typedef struct {
    const cutdg_entropy_data *data;
    cutdg_characteristic *lines;
    size_t count, capacity;
    /* At each open end, the state that can enter and its flux; empty if no wave can. */
    cutdg_piecewise entering[2], entering_flux[2];
    double mass;  /* of the initial data */
    double sonic; /* with open ends, the state whose waves are slowest in either direction */
} cutdg_characteristics;

/* Open ends need a convex or concave flux. Free the result even on failure. */
cutdg_status cutdg_characteristics_init(cutdg_characteristics *family,
                                        const cutdg_entropy_data *data, cutdg_error *error);
void cutdg_characteristics_free(cutdg_characteristics *family);

/* The characteristic a fraction s of the way from line i - 1 to line i. */
cutdg_characteristic cutdg_characteristic_between(const cutdg_characteristics *family, size_t i,
                                                  double s);

/* The potential U at the start of a characteristic, where U_x = u and U_t = -f(u). */
double cutdg_characteristic_potential(const cutdg_characteristics *family,
                                      const cutdg_characteristic *line);

#endif
