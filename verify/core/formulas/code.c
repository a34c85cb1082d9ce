#include "core/formulas/code.h"
#include "core/support/text.h"
#include <stdlib.h>

enum {
    MOST_WIDE_SLOTS = 256
};

typedef struct {
    bool computed;       /* along the row: it is neither uniform nor an input */
    bool stored;         /* it is used other than from the accumulator */
    int last_use;        /* the last node that takes it */
    cutdg_operand place; /* in scratch, `at` counts slots until their size is known */
} fate;

typedef struct {
    const cutdg_graph *graph;
    fate *fates;
    cutdg_instruction *next;
    int held; /* the node in the accumulator, or -1 */
    int *free_slots, free_count, slots;
} writer;

static bool in_registers(cutdg_op op) {
    return op <= OP_UNEQUAL;
}

static bool is_square(const cutdg_node *node) {
    return node->op == OP_MULTIPLY && node->of[0] == node->of[1];
}

/* Gives each uniform node and each input its place. */
static void place_given(writer *w, unsigned uniform, cutdg_row_formula *formula) {
    const cutdg_graph *graph = w->graph;
    unsigned *on = cutdg_graph_dependence(graph), varying = 0;
    int *map = cutdg_graph_map(graph);
    for (int n = 0; n < graph->count; n++) {
        const cutdg_node *node = &graph->nodes[n];
        if (!(on[n] & ~uniform)) {
            const int of[3] = {map[node->of[0]], map[node->of[1]], map[node->of[2]]};
            map[n] = node->op == OP_CONSTANT ? cutdg_graph_constant(&formula->uniform, node->value)
                     : node->op == OP_VARIABLE
                         ? cutdg_graph_variable(&formula->uniform, (int)node->value)
                         : cutdg_graph_apply(&formula->uniform, node->op, of[0], of[1], of[2]);
            w->fates[n].place = (cutdg_operand){IN_NUMBERS, map[n], 0};
            varying |= on[n];
        } else if (node->op == OP_VARIABLE) {
            w->fates[n].place = (cutdg_operand){(int)node->value, 0, SIZE_MAX};
            formula->rows |= on[n];
        } else {
            w->fates[n].computed = true;
        }
    }
    if (!varying) {
        formula->numbers = cutdg_must(calloc((size_t)formula->uniform.count + 1, sizeof(double)));
        for (int n = 0; n < formula->uniform.count; n++)
            formula->numbers[n] = formula->uniform.nodes[n].value;
    }
    free(map);
    free(on);
}

static void find_uses(writer *w) {
    for (int n = 0, previous = -1; n < w->graph->count; n++) {
        const cutdg_node *node = &w->graph->nodes[n];
        if (!w->fates[n].computed)
            continue;
        const int arity = cutdg_operations[node->op].arity;
        const bool twice = arity == 2 && node->of[0] == node->of[1] && !is_square(node);
        for (int i = 0; i < arity; i++) {
            fate *argument = &w->fates[node->of[i]];
            argument->last_use = n;
            argument->stored |= node->of[i] != previous || !in_registers(node->op) || twice;
        }
        previous = n;
    }
}

static void put(writer *w, int operation, int form, cutdg_operand operand) {
    *w->next++ = (cutdg_instruction){.code = FORMS * operation + form +
                                             (operand.array == IN_NUMBERS ? NUMBER : 0),
                                     .operands = {operand}};
}

static void hold(writer *w, int node) {
    if (w->held != node)
        put(w, DO_LOAD, 0, w->fates[node].place);
    w->held = node;
}

static void compute(writer *w, int n) {
    const cutdg_node *node = &w->graph->nodes[n];
    const int arity = cutdg_operations[node->op].arity, a = node->of[0], b = node->of[1];
    if (!in_registers(node->op)) {
        *w->next = (cutdg_instruction){.code = FORMS * DO_CALL, .called = node->op};
        for (int i = 0; i < 3; i++)
            w->next->operands[i] = w->fates[i < arity ? node->of[i] : a].place;
        w->next++;
    } else if (arity == 1 || is_square(node)) {
        hold(w, a);
        put(w, arity == 1 ? (int)node->op : DO_SQUARE, 0, (cutdg_operand){0});
    } else {
        const bool swapped =
            w->held != a && (w->held == b || w->fates[a].place.array == IN_NUMBERS);
        hold(w, swapped ? b : a);
        put(w, (int)node->op, swapped ? SWAPPED : 0, w->fates[swapped ? a : b].place);
    }
    w->held = n;
}

/* Frees the slots of the arguments that are done with, and keeps the result if it is needed. */
static void keep(writer *w, int n) {
    const cutdg_node *node = &w->graph->nodes[n];
    for (int i = 0; i < cutdg_operations[node->op].arity; i++) {
        fate *argument = &w->fates[node->of[i]];
        if (argument->computed && argument->stored && argument->last_use == n) {
            w->free_slots[w->free_count++] = argument->place.at;
            argument->last_use = -1;
        }
    }
    if (!w->fates[n].stored)
        return;
    const int slot = w->free_count ? w->free_slots[--w->free_count] : w->slots++;
    w->fates[n].place = (cutdg_operand){IN_SCRATCH, slot, 0};
    put(w, DO_STORE, 0, w->fates[n].place);
}

static void size_slots(const writer *w, cutdg_row_formula *formula) {
    formula->narrow = w->slots > MOST_WIDE_SLOTS;
    const int size = formula->narrow ? MOST_LANES : MOST_LANES * TILE_VECTORS;
    formula->scratch = w->slots * size;
    for (cutdg_instruction *i = formula->instructions; i < w->next; i++)
        for (int k = 0; k < 3; k++)
            if (i->operands[k].array == IN_SCRATCH)
                i->operands[k].at *= size;
}

static void write_all(const cutdg_graph *graph, const int *roots, unsigned uniform,
                      cutdg_row_formula *formula) {
    const size_t count = (size_t)graph->count + 1;
    formula->instructions =
        cutdg_must(calloc(3 * count + 2 * (size_t)formula->outputs, sizeof *formula->instructions));
    writer w = {.graph = graph,
                .fates = cutdg_must(calloc(count, sizeof(fate))),
                .next = formula->instructions,
                .held = -1,
                .free_slots = cutdg_must(calloc(count, sizeof(int)))};
    place_given(&w, uniform, formula);
    find_uses(&w);
    for (int k = 0; k < formula->outputs; k++)
        if (!w.fates[roots[k]].computed) {
            hold(&w, roots[k]);
            put(&w, DO_STORE, 0, (cutdg_operand){IN_OUTPUT + k, 0, SIZE_MAX});
        }
    for (int n = 0; n < graph->count; n++) {
        if (!w.fates[n].computed)
            continue;
        compute(&w, n);
        keep(&w, n);
        for (int k = 0; k < formula->outputs; k++)
            if (roots[k] == n)
                put(&w, DO_STORE, 0, (cutdg_operand){IN_OUTPUT + k, 0, SIZE_MAX});
    }
    w.next[-1].code = FORMS * DO_END; /* the last node is a root, so this stored it */
    size_slots(&w, formula);
    free(w.fates);
    free(w.free_slots);
}

cutdg_row_formula *cutdg_graph_code(const cutdg_graph *graph, const int *roots, int count,
                                    unsigned uniform) {
    /* The copy has just what the roots need, in the order that suits an accumulator. */
    cutdg_graph needed = {0};
    int *map = cutdg_graph_map(graph), copies[CUTDG_MAX_ROW_OUTPUTS] = {0};
    for (int k = 0; k < count; k++)
        copies[k] = cutdg_graph_copy(&needed, graph, roots[k], map);
    cutdg_row_formula *formula = cutdg_must(calloc(1, sizeof *formula));
    formula->outputs = count;
    write_all(&needed, copies, uniform, formula);
    free(map);
    cutdg_graph_free(&needed);
    return formula;
}
