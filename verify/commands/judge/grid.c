#include "commands/judge/grid.h"
#include "core/support/text.h"
#include <math.h>
#include <stdlib.h>

enum {
    MOST_GHOSTS = 8, /* at each end */
    MOST_POINTS_A_CELL = 16
};

/* Where the positions stand on a uniform mesh, or that they are those of the mesh asked for. */
typedef enum {
    CENTRES,
    ASKED,
    LEFT_FACES,
    RIGHT_FACES,
    ALL_FACES,
    LAYOUTS
} layout;

typedef struct {
    cutdg_grid *grid;
    const cutdg_grid_request *request;
    double a, b, tolerance;
    size_t asked; /* its elements, or 0 */
    cutdg_failure *fault;
} builder;

static double *row_of(size_t count) {
    return cutdg_must(calloc(count, sizeof(double)));
}

/* The position of a row, and `shift` cells to the right of it. */
static double place(const builder *in, layout kind, size_t row, double shift) {
    if (kind == ASKED) {
        const cutdg_element cell = cutdg_mesh_element(in->request->asked, row);
        return shift < 0 ? cell.left : shift > 0 ? cell.right : (cell.left + cell.right) / 2;
    }
    const double cells = (double)(in->grid->rows - (kind == ALL_FACES));
    const double steps = (double)row + shift + (kind == CENTRES ? 0.5 : kind == RIGHT_FACES);
    return steps == cells ? in->b : in->a + steps * ((in->b - in->a) / cells);
}

static double distance(const builder *in, layout kind) {
    const cutdg_grid *grid = in->grid;
    if ((kind == ASKED && grid->rows != in->asked) || (kind == ALL_FACES && grid->rows < 2))
        return INFINITY;
    double most = 0;
    for (size_t i = 0; i < grid->rows; i++)
        most = grid->left ? fmax(most, fmax(fabs(grid->left[i] - place(in, kind, i, -0.5)),
                                            fabs(grid->right[i] - place(in, kind, i, 0.5))))
                          : fmax(most, fabs(grid->x[i] - place(in, kind, i, 0)));
    return most;
}

/* LAYOUTS if none fits. */
static layout recognise(const builder *in) {
    layout best = LAYOUTS;
    double least = in->tolerance;
    for (layout kind = CENTRES; kind < (in->grid->left ? LEFT_FACES : LAYOUTS); kind++) {
        const double miss = distance(in, kind);
        if (miss < least) {
            best = kind;
            least = miss;
        }
    }
    return best;
}

static void make_room(cutdg_grid *grid) {
    grid->left = grid->left ? grid->left : row_of(grid->rows);
    grid->right = grid->right ? grid->right : row_of(grid->rows);
    grid->x = grid->x ? grid->x : row_of(grid->rows);
}

static void lay_out(const builder *in, layout kind) {
    cutdg_grid *grid = in->grid;
    const bool has_own_points = grid->left && grid->x;
    make_room(grid);
    for (size_t i = 0; i < grid->rows; i++) {
        grid->left[i] = place(in, kind, i, -0.5);
        grid->right[i] = place(in, kind, i, 0.5);
        if (!has_own_points || fabs(grid->x[i] - place(in, kind, i, 0)) < in->tolerance)
            grid->x[i] = place(in, kind, i, 0);
    }
    if (!in->request->periodic || kind == ALL_FACES) {
        grid->left[0] = in->a;
        grid->right[grid->rows - 1] = in->b;
    }
    grid->centred = kind == CENTRES || kind == ASKED;
    grid->cells = grid->rows - (kind == ALL_FACES);
}

static bool wrong_count(const builder *in) {
    const size_t rows = in->grid->rows, extra = rows - in->asked;
    if (rows < in->asked)
        return CUTDG_FAILURE(in->fault, "too-few-rows",
                             "the output has too few rows: %zu for %zu cells", rows, in->asked);
    if (extra % 2 == 0 && extra / 2 <= MOST_GHOSTS)
        return CUTDG_FAILURE(
            in->fault, "ghost-cells",
            "the output has %zu rows for %zu cells, so it seems to hold ghost cells; "
            "leave them out, or give --ghosts %zu",
            rows, in->asked, extra / 2);
    return CUTDG_FAILURE(in->fault, "too-many-rows",
                         "the output has too many rows: %zu for %zu cells%s", rows, in->asked,
                         extra == 1 ? "; for values at the faces give --values points" : "");
}

static double position(const cutdg_grid *grid, size_t row) {
    return grid->left ? (grid->left[row] + grid->right[row]) / 2 : grid->x[row];
}

static bool wrong_extent(const builder *in, const char *cause, const char *start) {
    const cutdg_grid *grid = in->grid;
    return CUTDG_FAILURE(in->fault, cause,
                         "%s: its %zu rows run from %.9g to %.9g, and the domain "
                         "from %.9g to %.9g",
                         start, grid->rows, (grid->left ? grid->left : grid->x)[0],
                         (grid->left ? grid->right : grid->x)[grid->rows - 1], in->a, in->b);
}

static bool lies_inside(const builder *in) {
    const cutdg_grid *grid = in->grid;
    const double slack = fmin(in->tolerance, (in->b - in->a) / (double)grid->rows / 4);
    size_t before = 0, after = 0;
    for (size_t i = 0; i < grid->rows; i++) {
        before += position(grid, i) < in->a - slack;
        after += position(grid, i) > in->b + slack;
    }
    if (!before && !after)
        return true;
    const size_t inside = grid->rows - before - after;
    if (before > MOST_GHOSTS || after > MOST_GHOSTS || inside < in->asked ||
        inside < before + after)
        return wrong_extent(in, "wrong-mesh", "the output is for another domain");
    cutdg_error_set(&in->fault->why,
                    "the output holds ghost cells: %zu rows lie before the domain and %zu beyond "
                    "it; leave them out",
                    before, after);
    if (before == after)
        cutdg_error_set(&in->fault->why, "%s, or give --ghosts %zu", in->fault->why.message,
                        before);
    in->fault->cause = "ghost-cells";
    return false;
}

static bool join_edges(const builder *in) {
    cutdg_grid *grid = in->grid;
    const size_t last = grid->rows - 1;
    if (fabs(grid->left[0] - in->a) > in->tolerance ||
        fabs(grid->right[last] - in->b) > in->tolerance)
        return wrong_extent(in, "too-few-rows", "the output has too few rows to fill the domain");
    grid->left[0] = in->a;
    grid->right[last] = in->b;
    const bool has_own_points = grid->x;
    make_room(grid);
    for (size_t i = 0; i <= last; i++) {
        const double gap = i < last ? grid->left[i + 1] - grid->right[i] : 0;
        if (fabs(gap) > 2 * in->tolerance || grid->right[i] < grid->left[i])
            return CUTDG_FAILURE(
                in->fault, gap > 0 ? "too-few-rows" : "wrong-mesh", "the output has %s at x = %.9g",
                gap > 0 ? "too few rows: its cells leave a gap" : "cells that overlap",
                grid->right[i]);
        if (i < last)
            grid->left[i + 1] = grid->right[i];
        grid->x[i] = has_own_points ? grid->x[i] : (grid->left[i] + grid->right[i]) / 2;
    }
    return grid->centred = true;
}

/* Rows that are evenly spaced but for a few gaps of whole cells have lost some. */
static bool covers_domain(const builder *in) {
    const double *x = in->grid->x;
    const size_t last = in->grid->rows - 1;
    if (!last || x[0] - in->a > 1.25 * (x[1] - x[0]) + in->tolerance ||
        in->b - x[last] > 1.25 * (x[last] - x[last - 1]) + in->tolerance)
        return wrong_extent(in, "too-few-rows", "the output has too few rows to fill the domain");
    const double step = x[1] - x[0], slack = 4 * in->tolerance;
    size_t gaps = 0, first = 0;
    for (size_t i = last; i--;) {
        const double spacing = x[i + 1] - x[i];
        if (fabs(spacing - step) <= slack)
            continue;
        if (spacing < step || fabs(remainder(spacing, step)) > slack * spacing / step)
            return true;
        gaps++;
        first = i;
    }
    return !gaps || gaps > last / 10 ||
           CUTDG_FAILURE(in->fault, "too-few-rows",
                         "the output has too few rows: some are missing after x = %.9g", x[first]);
}

/* If the positions are the middles of cells, each edge follows from the one before. */
static void infer_edges(const builder *in) {
    cutdg_grid *grid = in->grid;
    const size_t last = grid->rows - 1;
    make_room(grid);
    bool rising = true;
    for (size_t i = 0; i <= last; i++) {
        grid->left[i] = i ? grid->right[i - 1] : in->a;
        grid->right[i] = 2 * grid->x[i] - grid->left[i];
        rising &= grid->right[i] > grid->left[i] && grid->left[i] < in->b;
    }
    grid->centred =
        rising && fabs(grid->right[last] - in->b) <= 4 * in->tolerance * sqrt((double)grid->rows);
    grid->estimated = !grid->centred;
    /* A position may lie outside the domain by its rounding. */
    for (size_t i = 0; i < last && grid->estimated; i++)
        grid->left[i + 1] = grid->right[i] =
            fmin(fmax((grid->x[i] + grid->x[i + 1]) / 2, in->a), in->b);
    grid->right[last] = in->b;
}

/* Where one edge is given, the other is the next row's. */
static void pair_edges(const builder *in) {
    cutdg_grid *grid = in->grid;
    const size_t last = grid->rows - 1;
    if (grid->left && !grid->right) {
        grid->right = row_of(grid->rows);
        for (size_t i = 0; i <= last; i++)
            grid->right[i] = i < last ? grid->left[i + 1] : in->b;
    } else if (grid->right && !grid->left) {
        grid->left = row_of(grid->rows);
        for (size_t i = 0; i <= last; i++)
            grid->left[i] = i ? grid->right[i - 1] : in->a;
    }
}

static bool without_positions(const builder *in) {
    const size_t rows = in->grid->rows;
    const bool faces = in->asked && rows == in->asked + 1 && in->request->points;
    if (in->asked && rows != in->asked && !faces)
        return wrong_count(in);
    lay_out(in, faces ? ALL_FACES : in->asked ? ASKED : CENTRES);
    return true;
}

/* A solver may cut or refine some cells if it gives their edges, and give several points a cell. */
static bool count_fits(const builder *in, layout kind) {
    const size_t rows = in->grid->rows, asked = in->asked;
    if (!asked || rows == asked || (kind == ALL_FACES && rows == asked + 1))
        return true;
    if (rows < asked)
        return false;
    if (in->grid->left)
        return kind == LAYOUTS;
    const size_t points = rows - (rows % asked == 1);
    return !in->request->means && points <= MOST_POINTS_A_CELL * asked &&
           (kind == LAYOUTS || points % asked == 0);
}

bool cutdg_grid_complete(cutdg_grid *grid, const cutdg_grid_request *request,
                         cutdg_failure *fault) {
    const builder in = {grid,
                        request,
                        request->domain[0],
                        request->domain[1],
                        request->rounding,
                        request->asked ? cutdg_mesh_elements(request->asked) : 0,
                        fault};
    pair_edges(&in);
    if (!grid->left && !grid->x)
        return without_positions(&in);
    if (!lies_inside(&in))
        return false;
    const layout kind = recognise(&in);
    if (!count_fits(&in, kind))
        return wrong_count(&in);
    if (kind != LAYOUTS) {
        lay_out(&in, kind);
        return true;
    }
    grid->cells = grid->rows;
    grid->blur = request->rounding;
    if (grid->left)
        return join_edges(&in);
    if (!covers_domain(&in))
        return false;
    infer_edges(&in);
    return true;
}

void cutdg_grid_free(cutdg_grid *grid) {
    free(grid->left);
    free(grid->right);
    free(grid->x);
    *grid = (cutdg_grid){0};
}
