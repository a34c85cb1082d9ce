/* Initial data from a table: its rows, joined by straight lines. */
#ifndef CUTDG_PROBLEM_POLYLINE_H
#define CUTDG_PROBLEM_POLYLINE_H

#include "core/numerics/features.h"
#include "cutdg/law.h"

typedef struct cutdg_polyline cutdg_polyline;

/* The columns are x and the law's variables, by name or else in this order. Two rows at one x make
 * a jump. The rows may stop one spacing short of an end, as cell centres do; the line then goes on
 * round a periodic domain, and level on another. Free the result whatever the status. */
cutdg_status cutdg_polyline_read(const char *path, const cutdg_law *law, const double domain[2],
                                 bool periodic, cutdg_polyline **line, cutdg_error *error);
void cutdg_polyline_free(cutdg_polyline *line);

cutdg_function cutdg_polyline_function(cutdg_polyline *line, int variable);

/* The range of a variable within the domain, and that of x in the file. */
cutdg_range cutdg_polyline_range(const cutdg_polyline *line, int variable);
cutdg_range cutdg_polyline_span(const cutdg_polyline *line);

/* Adds the x of the rows inside the domain, and sorts the list. */
void cutdg_polyline_corners(const cutdg_polyline *line, cutdg_features *corners);

#endif
