/* The loop of machine.h, which includes it once for each WIDTH of a tile, in vectors. Each
 * instruction jumps to the next by itself (Bell's threaded code): the processor foresees these
 * jumps far better than the single one of a switch. */

/* clang-format off */
/* Written out, as Clang unrolls no loop that such a jump leads into. */
#define TIMES_1(from, statement) { const size_t k = (from); statement; }
#define TIMES_2(from, statement) TIMES_1(from, statement) TIMES_1((from) + 1, statement)
#define TIMES_4(from, statement) TIMES_2(from, statement) TIMES_2((from) + 2, statement)
#define TIMES_8(from, statement) TIMES_4(from, statement) TIMES_4((from) + 4, statement)
#define TIMES_OF(count) TIMES_##count
#define TIMES(count) TIMES_OF(count)
#define EACH(statement) TIMES(WIDTH)(0, statement)
#define NEXT goto *labels[(++i)->code];
#define AT address(i->operands, arrays, first)
#define AT_NUMBER (arrays[IN_NUMBERS] + i->operands->at)
#define ROW load(at + k * LANES)
#define ONE splat(*at)
#define STEP(label, place, statement) label: at = (place); EACH(statement) NEXT
#define FORM(label, place, left, right, value) \
    STEP(label, place, const vec a = (left); const vec b = (right); held[k] = (value))
#define BINARY(op, value) \
    FORM(op##_row, AT, held[k], ROW, value) \
    FORM(op##_one, AT_NUMBER, held[k], ONE, value) \
    FORM(op##_row_first, AT, ROW, held[k], value) \
    FORM(op##_one_first, AT_NUMBER, ONE, held[k], value)
#define BINARY_LABELS(op, value) \
    [FORMS * (op)] = &&op##_row, \
    [FORMS * (op) + NUMBER] = &&op##_one, \
    [FORMS * (op) + SWAPPED] = &&op##_row_first, \
    [FORMS * (op) + SWAPPED + NUMBER] = &&op##_one_first,
#define UNARY(op, value) op##_alone: EACH(const vec a = held[k]; held[k] = (value)) NEXT
#define UNARY_LABEL(op, value) [FORMS * (op)] = &&op##_alone,

/* Runs the tiles that fit from the point `first` on, at least one, and returns where they end. */
/* NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity): a table */
static size_t RUN_TILES(const cutdg_instruction *start, double *const *arrays, size_t first,
                        size_t count) {
    static const void *const labels[] = {
        BINARIES(BINARY_LABELS) UNARIES(UNARY_LABEL)
        [FORMS * DO_LOAD] = &&load_row, [FORMS * DO_LOAD + NUMBER] = &&load_one,
        [FORMS * DO_STORE] = &&store_row, [FORMS * DO_CALL] = &&called, [FORMS * DO_END] = &&end};
    const size_t tile = (size_t)WIDTH * LANES;
    const cutdg_instruction *i = start;
    vec held[WIDTH], results[WIDTH];
    double *at;
    EACH(held[k] = splat(0))
    goto *labels[i->code];

    BINARIES(BINARY)
    UNARIES(UNARY)
    STEP(load_row, AT, held[k] = ROW)
    STEP(load_one, AT_NUMBER, held[k] = ONE)
    STEP(store_row, AT, store(at + k * LANES, held[k]))
called:
    call(i, arrays, first, WIDTH, results);
    EACH(held[k] = results[k])
    NEXT
end:
    at = AT;
    EACH(store(at + k * LANES, held[k]))
    first += tile;
    if (first + tile > count)
        return first;
    i = start;
    goto *labels[i->code];
}
/* clang-format on */

#undef WIDTH
#undef RUN_TILES
