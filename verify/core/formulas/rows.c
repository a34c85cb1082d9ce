#include "core/formulas/rows.h"
#include "core/formulas/code.h"
#include "cutdg/registry.h"
#include <stdlib.h>
#include <string.h>

cutdg_row_formula *cutdg_graph_rows(const cutdg_graph *graph, const int *roots, int count,
                                    unsigned uniform) {
    cutdg_row_formula *formula = cutdg_graph_code(graph, roots, count, uniform);
    if (!cutdg_row_formula_use(formula, "avx512") && !cutdg_row_formula_use(formula, "avx2"))
        formula->machine = cutdg_rows_baseline;
    return formula;
}

cutdg_row_formula *cutdg_row_formula_new(const cutdg_formula *formula, unsigned uniform) {
    return cutdg_graph_rows(&formula->graph, (const int[]){formula->graph.count - 1}, 1, uniform);
}

void cutdg_row_formula_free(cutdg_row_formula *formula) {
    if (!formula)
        return;
    cutdg_graph_free(&formula->uniform);
    free(formula->instructions);
    free(formula->numbers);
    free(formula);
}

bool cutdg_row_formula_use(cutdg_row_formula *formula, const char *instructions) {
    static const struct {
        const char *name;
        cutdg_row_machine *machine;
    } machines[] = {
#ifdef __x86_64__
        {"avx512", cutdg_rows_avx512},
        {"avx2", cutdg_rows_avx2},
#endif
        {"baseline", cutdg_rows_baseline}};
    size_t kernel;
    if (cutdg_registry_find(CUTDG_KERNELS, instructions, &kernel, NULL) != CUTDG_OK ||
        !cutdg_registry_kernel_runs(kernel))
        return false;
    for (size_t i = 0; i < sizeof machines / sizeof *machines; i++)
        if (strcmp(machines[i].name, instructions) == 0) {
            formula->machine = machines[i].machine;
            return true;
        }
    return false;
}

/* Fewer points than a vector holds are padded with the last. */
static void run_short(const cutdg_row_formula *formula, size_t count, double **arrays,
                      double *const *out) {
    double padded[IN_SCRATCH][MOST_LANES];
    for (unsigned rest = formula->rows; rest; rest &= rest - 1) {
        const int input = __builtin_ctz(rest);
        for (size_t i = 0; i < MOST_LANES; i++)
            padded[input][i] = arrays[input][i < count ? i : count - 1];
        arrays[input] = padded[input];
    }
    for (int k = 0; k < formula->outputs; k++)
        arrays[IN_OUTPUT + k] = padded[IN_OUTPUT + k];
    formula->machine(formula, MOST_LANES, arrays);
    for (int k = 0; k < formula->outputs; k++)
        memcpy(out[k], padded[IN_OUTPUT + k], count * sizeof(double));
}

static void find_numbers(const cutdg_graph *graph, const double *const *in, double *numbers) {
    for (int n = 0; n < graph->count; n++) {
        const cutdg_node *node = &graph->nodes[n];
        numbers[n] = node->op == OP_CONSTANT ? node->value
                     : node->op == OP_VARIABLE
                         ? *in[(int)node->value]
                         : cutdg_operate(node->op, numbers[node->of[0]], numbers[node->of[1]],
                                         numbers[node->of[2]]);
    }
}

void cutdg_row_formula_run(const cutdg_row_formula *formula, size_t count, const double *const *in,
                           double *const *out) {
    const int uniform = formula->numbers ? 0 : formula->uniform.count;
    _Alignas(64) double work[formula->scratch + uniform + 1];
    double *arrays[ARRAYS];
    for (unsigned rest = formula->rows; rest; rest &= rest - 1)
        arrays[__builtin_ctz(rest)] = (double *)in[__builtin_ctz(rest)];
    arrays[IN_SCRATCH] = work;
    arrays[IN_NUMBERS] = uniform ? work + formula->scratch : formula->numbers;
    if (uniform)
        find_numbers(&formula->uniform, in, arrays[IN_NUMBERS]);
    if (count >= MOST_LANES) {
        for (int k = 0; k < formula->outputs; k++)
            arrays[IN_OUTPUT + k] = out[k];
        formula->machine(formula, count, arrays);
    } else if (count > 0) {
        run_short(formula, count, arrays, out);
    }
}
