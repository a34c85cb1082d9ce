/* A random problem, as ordinary settings: one row from each of the tables in tables.c. */
#ifndef CUTDG_TESTS_COMBINATIONS_DRAW_H
#define CUTDG_TESTS_COMBINATIONS_DRAW_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* What the rows drawn so far make of a problem. Later rows, and the checks, go by these. */
enum {
    SCALAR = 1ULL << 0,
    GAS = 1ULL << 1,
    WATER = 1ULL << 2,
    SOUND = 1ULL << 3,
    FLUID = 1ULL << 4, /* gas or water */
    NONLINEAR = 1ULL << 5,
    NONCONVEX = 1ULL << 6,
    CONFINED = 1ULL << 7, /* the law has a meaning only for u in [0, 1] */
    ONE_WAY = 1ULL << 8,  /* no setting gives the law's mirror image, or other units */
    LAW_IN_X = 1ULL << 9, /* other than by jumps */
    LAW_IN_T = 1ULL << 10,
    INTERFACE = 1ULL << 11,
    UNEVEN = 1ULL << 12,  /* the initial state is not uniform */
    STREAM = 1ULL << 13,  /* a fluid moves as a whole, below or above the speed of its waves */
    VIOLENT = 1ULL << 14, /* an oscillation could make a density, pressure or depth negative */
    EMPTY = 1ULL << 15,   /* one of those is 0 somewhere, or nearly so */
    SOURCE = 1ULL << 16,
    SOURCE_IN_X = 1ULL << 17,
    STIFF = 1ULL << 18, /* the source makes layers that no mesh here resolves */
    OPEN = 1ULL << 19,
    HELD = 1ULL << 20,   /* an end is a wall or has data */
    DRIVEN = 1ULL << 21, /* and these differ from the initial state */
    LONG = 1ULL << 22,
    P0 = 1ULL << 23,
    HIGH = 1ULL << 24, /* above degree 3 */
    LOW = 1ULL << 25,  /* below degree 2 */
    UNLIMITED = 1ULL << 26,
    POSITIVE = 1ULL << 27,  /* the limiter positivity is in the chain */
    CROWDED = 1ULL << 28,   /* a small piece may lie beside another, or at an end */
    PIECEWISE = 1ULL << 29, /* the treatment needs the pieces, which `macro` would merge */
    COLD = 1ULL << 30       /* a gas has mass but next to no pressure somewhere */
};
#define TYPED (1ULL << 31)  /* the system is given by formulas */
#define UNLIKE (1ULL << 32) /* and is none of the built-in ones */
#define ISOTHERMAL (1ULL << 33)

/* The text is "key = value; key = value; ...". In keys and values,
 *
 *     {a..b}   is a number between a and b, to three digits; {a~b} likewise, by its logarithm
 *     {p|q|r}  is one of these
 *     {key}    is what an earlier key was given
 *     %        repeats the setting for each variable, as "-density" and so on, or "" for u
 *
 * A key with a capital is no setting, only a name. Its value is drawn anew wherever it is used,
 * unless it was given by ":=". */
typedef struct {
    int weight;
    uint64_t gives, needs, shuns; /* traits: it adds these, needs all of these, and none of these */
    const char *text;
} row;

typedef struct draw draw;

/* Rows up to one without a weight, or for what they cannot say, a function. */
typedef struct {
    const row *rows;
    void (*add)(draw *d);
} table;
extern const table tables[]; /* ends with an empty one */

struct draw {
    uint64_t state;
    uint64_t traits;
    json_t *settings, *names; /* objects of strings */
};

/* The same numbers give the same problem. No row that gives a `banned` trait is drawn, and one that
 * gives a `wanted` trait is wherever it can be. */
draw draw_new(uint64_t seed, uint64_t index, uint64_t banned, uint64_t wanted);
void draw_free(draw *d);

double draw_uniform(draw *d);
/* Draws the text of a row into `settings`. */
void draw_text(draw *d, json_t *settings, const char *text);

#endif
