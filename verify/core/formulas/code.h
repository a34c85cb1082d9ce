/* A formula as instructions for a machine with one accumulator, which holds a tile of points in
 * vector registers. A chain of operations thus never touches memory, and choosing the next
 * instruction costs once a tile. */
#ifndef CUTDG_FORMULAS_CODE_H
#define CUTDG_FORMULAS_CODE_H

#include "core/formulas/graph.h"
#include "cutdg/rows.h"

#define CUTDG_MAX_ROW_INPUTS 24
#define CUTDG_MAX_ROW_OUTPUTS (2 * CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES)

typedef struct cutdg_row_formula cutdg_row_formula;

enum {
    MOST_LANES = 8,
    TILE_VECTORS = 8,
    /* The arrays that an operand can lie in; the inputs come first. */
    IN_OUTPUT = CUTDG_MAX_ROW_INPUTS,
    IN_SCRATCH = IN_OUTPUT + CUTDG_MAX_ROW_OUTPUTS,
    IN_NUMBERS,
    ARRAYS
};

/* Its address is arrays[array] + at + (first point of the tile & moves). */
typedef struct {
    int array, at;
    size_t moves;
} cutdg_operand;

/* An instruction's code is FORMS times an operation, plus these for its operand. */
enum {
    NUMBER = 1,  /* it is one number, not a row */
    SWAPPED = 2, /* it comes before the accumulator */
    FORMS = 4
};

/* Beside the operations that are done in registers. */
enum {
    DO_LOAD = OP_CONSTANT,
    DO_STORE = OP_VARIABLE,
    DO_SQUARE = OP_UNEQUAL + 1,
    DO_CALL, /* any other operation, with all its arguments in memory */
    DO_END   /* a store that is the last instruction */
};

typedef struct {
    int code;
    cutdg_op called;
    cutdg_operand operands[3];
} cutdg_instruction;

/* Runs the instructions on `count` points, at least MOST_LANES of them. */
typedef void cutdg_row_machine(const cutdg_row_formula *formula, size_t count,
                               double *const *arrays);
cutdg_row_machine cutdg_rows_avx512, cutdg_rows_avx2, cutdg_rows_baseline;

struct cutdg_row_formula {
    cutdg_row_machine *machine;
    cutdg_instruction *instructions;
    int outputs;
    unsigned rows; /* a bit for each input that is read as a row */
    int scratch;   /* doubles */
    bool narrow;   /* a tile is one vector, so that scratch fits on the stack */

    /* What is the same along a row. If nothing in it varies from call to call, `numbers` has it. */
    cutdg_graph uniform;
    double *numbers;
};

/* The instructions for these nodes of a graph, as yet without a machine. */
cutdg_row_formula *cutdg_graph_code(const cutdg_graph *graph, const int *roots, int count,
                                    unsigned uniform);

#endif
