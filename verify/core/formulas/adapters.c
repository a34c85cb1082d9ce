#include "core/formulas/adapters.h"
#include "core/formulas/derivative.h"
#include "core/support/text.h"
#include <stdlib.h>

static const char *const scalar_state[] = {"u"};

CUTDG_ROW_SET_FUNCTION(first_rows, 0)
CUTDG_ROW_SET_FUNCTION(second_rows, 1)

static double flux_at(double u, const cutdg_law_data *data) {
    return cutdg_formula_value(&cutdg_typed_law_of(data)->at_point[0],
                               (const double[]){[CUTDG_INPUT_STATE] = u});
}

static double slope_at(double u, const cutdg_law_data *data) {
    return cutdg_formula_value(&cutdg_typed_law_of(data)->at_point[1],
                               (const double[]){[CUTDG_INPUT_STATE] = u});
}

cutdg_typed_law *cutdg_law_from_flux(const cutdg_formula *flux) {
    cutdg_typed_law *typed = cutdg_must(calloc(1, sizeof *typed));
    cutdg_graph graph = {0};
    int roots[2] = {cutdg_graph_adopt(&graph, flux, scalar_state, 1)};
    roots[1] = cutdg_graph_derivative(&graph, roots[0], CUTDG_INPUT_STATE);
    cutdg_row_set_compile(&graph, (const cutdg_outputs[]){{&roots[0], 1}, {&roots[1], 1}}, 2,
                          &typed->rows);
    const cutdg_dependence depends = typed->rows.depends;
    const int degree = cutdg_formula_degree(flux, "u");
    typed->data.user = &typed->rows;
    typed->law = (cutdg_law){.name = "custom",
                             .summary = "a law given by a formula",
                             .flux = depends.on_x || depends.on_t ? NULL : flux_at,
                             .wave_speed = depends.on_x || depends.on_t ? NULL : slope_at,
                             .flux_rows = first_rows,
                             .speed_rows = second_rows,
                             .depends = depends,
                             .linear = degree == 0 || degree == 1};
    for (int i = 0; i < 2; i++) {
        int *map = cutdg_graph_map(&graph);
        cutdg_graph_copy(&typed->at_point[i].graph, &graph, roots[i], map);
        free(map);
    }
    cutdg_graph_free(&graph);
    return typed;
}

void cutdg_typed_law_free(cutdg_typed_law *law) {
    if (!law)
        return;
    cutdg_row_set_release(&law->rows);
    for (int i = 0; i < 2; i++)
        cutdg_graph_free(&law->at_point[i].graph);
    free(law);
}

cutdg_source cutdg_source_from_formulas(const cutdg_formula *const *formulas,
                                        const cutdg_law *law) {
    const int count = cutdg_law_components(law);
    bool any = false;
    for (int k = 0; k < count; k++)
        any |= formulas[k] != NULL;
    if (!any)
        return (cutdg_source){0};
    cutdg_graph graph = {0};
    int roots[CUTDG_MAX_VARIABLES] = {0};
    for (int k = 0; k < count; k++)
        roots[k] =
            formulas[k]
                ? cutdg_graph_adopt(&graph, formulas[k],
                                    law->system ? law->system->variables : scalar_state, count)
                : cutdg_graph_constant(&graph, 0);
    cutdg_row_set *set = cutdg_must(malloc(sizeof *set));
    cutdg_row_set_compile(&graph, &(const cutdg_outputs){roots, count}, 1, set);
    cutdg_graph_free(&graph);
    return (cutdg_source){
        .rows = first_rows, .data = {.user = set}, .on_u = set->on_state, .depends = set->depends};
}

void cutdg_source_release(cutdg_source *source) {
    if (source->data.user)
        cutdg_row_set_release(source->data.user);
    free(source->data.user);
    *source = (cutdg_source){0};
}
