/* A second-order finite-volume solver, as an example for `cutdg judge`.
 *
 *     cc -O2 -o muscl muscl.c -lm
 *     cutdg judge --law euler --order 2 --command './muscl {initial} {end} {law} {speed}
 * {boundary}'
 *
 * It has van Leer's monotonised central slopes, Rusanov's flux and Heun's steps. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CELLS = 100000,
    GHOSTS = 2
};

static const double COURANT = 0.4, GRAVITY = 9.81, GAMMA = 1.4;

typedef struct {
    double q[3]; /* the conserved quantities */
} state;

static enum {
    ADVECTION,
    BURGERS,
    SHALLOW_WATER,
    EULER,
    LAWS
} law;
static const char *const law_names[LAWS] = {"advection", "burgers", "shallow-water", "euler"};
static const char *const headers[LAWS] = {"u", "u", "depth discharge", "density momentum energy"};
static const int component_counts[LAWS] = {1, 1, 2, 3};

static int cells, components, periodic;
static double speed, h, x[MOST_CELLS];

/* Returns the largest |wave speed|. */
static double flux(state u, state *f) {
    if (law == ADVECTION || law == BURGERS) {
        *f = (state){{law == BURGERS ? u.q[0] * u.q[0] / 2 : speed * u.q[0]}};
        return fabs(law == BURGERS ? u.q[0] : speed);
    }
    const double v = u.q[1] / u.q[0];
    const double p =
        law == EULER ? (GAMMA - 1) * (u.q[2] - u.q[1] * v / 2) : GRAVITY * u.q[0] * u.q[0] / 2;
    *f = (state){{u.q[1], u.q[1] * v + p, (u.q[2] + p) * v}};
    return fabs(v) + sqrt((law == EULER ? GAMMA : 2) * p / u.q[0]);
}

static state face_flux(state left, state right) {
    state f, g;
    const double fastest = fmax(flux(left, &f), flux(right, &g));
    for (int c = 0; c < components; c++)
        f.q[c] = (f.q[c] + g.q[c] - fastest * (right.q[c] - left.q[c])) / 2;
    return f;
}

/* The state at the left (-1) or the right (1) face of the cell at `u`. */
static state face_state(const state *u, int side) {
    state value = *u;
    for (int c = 0; c < components; c++) {
        const double back = u[0].q[c] - u[-1].q[c], ahead = u[1].q[c] - u[0].q[c];
        const double size = fmin(fabs(back + ahead) / 2, 2 * fmin(fabs(back), fabs(ahead)));
        value.q[c] += back * ahead > 0 ? side * copysign(size, back) / 2 : 0;
    }
    return value;
}

static void euler_step(state *u, double dt, state *next) {
    for (int g = 1; g <= GHOSTS; g++) {
        u[-g] = u[periodic ? cells - g : 0];
        u[cells - 1 + g] = u[periodic ? g - 1 : cells - 1];
    }
    state in = face_flux(face_state(u - 1, 1), face_state(u, -1));
    for (int i = 0; i < cells; i++) {
        const state out = face_flux(face_state(u + i, 1), face_state(u + i + 1, -1));
        for (int c = 0; c < components; c++)
            next[i].q[c] = u[i].q[c] - dt / h * (out.q[c] - in.q[c]);
        in = out;
    }
}

static void solve(state *u, double end) {
    static state first[MOST_CELLS + 2 * GHOSTS], second[MOST_CELLS];
    for (double remaining = end; remaining > 0;) {
        double fastest = 0;
        for (int i = 0; i < cells; i++)
            fastest = fmax(fastest, flux(u[i], &second[i]));
        const double dt = fmin(remaining, COURANT * h / fastest);
        euler_step(u, dt, first + GHOSTS);
        euler_step(first + GHOSTS, dt, second);
        for (int i = 0; i < cells; i++)
            for (int c = 0; c < components; c++)
                u[i].q[c] = (u[i].q[c] + second[i].q[c]) / 2;
        remaining = dt > 0 ? remaining - dt : 0;
    }
}

/* Below its header, each line has left, right and the means. */
static void read_cells(FILE *file, state *u) {
    char line[256];
    for (int row = -1; row < MOST_CELLS && fgets(line, sizeof line, file); row++) {
        if (row < 0)
            continue;
        char *rest;
        const double left = strtod(line, &rest), right = strtod(rest + 1, &rest);
        for (int c = 0; c < components; c++)
            u[row].q[c] = strtod(rest + 1, &rest);
        x[row] = (left + right) / 2;
        h = right - left;
        cells = row + 1;
    }
}

int main(int count, char **words) {
    static state storage[MOST_CELLS + 2 * GHOSTS];
    state *u = storage + GHOSTS;
    while (count == 6 && law < LAWS && strcmp(words[3], law_names[law]) != 0)
        law++;
    FILE *file = count == 6 && law < LAWS ? fopen(words[1], "r") : NULL;
    if (!file) {
        fputs("usage: muscl INITIAL.csv END advection|burgers|shallow-water|euler SPEED BOUNDARY\n",
              stderr);
        return 2;
    }
    components = component_counts[law];
    speed = strtod(words[4], NULL);
    periodic = !strcmp(words[5], "periodic");
    read_cells(file, u);
    fclose(file);

    solve(u, strtod(words[2], NULL));
    printf("# x %s\n", headers[law]);
    for (int i = 0; i < cells; i++) {
        printf("%.17g", x[i]);
        for (int c = 0; c < components; c++)
            printf(" %.17g", u[i].q[c]);
        putchar('\n');
    }
    return 0;
}
