#include "commands/judge/placeholders.h"
#include "commands/judge/call.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include "measures/run/means.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char **cutdg_placeholders_names(const cutdg_settings *flags) {
    static const char *const own[] = {"out", "initial-points", "case", "xmin", "xmax", "h", NULL};
    return cutdg_list_concatenate(own, cutdg_settings_keys(flags));
}

typedef struct {
    const cutdg_data *data;
    const cutdg_mesh *mesh;
    const cutdg_settings *settings;
} placeholders;

static void write_header(const cutdg_law *law, const char *start, const char *scalar, FILE *out) {
    fputs(start, out);
    for (int c = 0; c < cutdg_law_components(law); c++)
        fprintf(out, ",%s",
                !law->system                           ? scalar
                : cutdg_placeholders_is_primitive(law) ? law->system->variables[c]
                                                       : law->system->conserved[c]);
    fputc('\n', out);
}

/* The means over [left, right], or the values there if that is a point. */
static void write_state(const cutdg_data *data, double left, double right, FILE *out) {
    double conserved[CUTDG_MAX_VARIABLES], variables[CUTDG_MAX_VARIABLES];
    cutdg_cell_means(data, data->initials, left, right, 0, conserved);
    const bool primitive = cutdg_placeholders_is_primitive(data->law);
    if (primitive)
        cutdg_law_to_variables(data->law, &data->law_data, (left + right) / 2, conserved,
                               variables);
    for (int c = 0; c < cutdg_law_components(data->law); c++)
        fprintf(out, ",%.17g", primitive ? variables[c] : conserved[c]);
    fputc('\n', out);
}

static void write_means(const placeholders *from, FILE *out) {
    write_header(from->data->law, "left,right", "mean", out);
    for (size_t i = 0; i < cutdg_mesh_elements(from->mesh) && !ferror(out); i++) {
        const cutdg_element cell = cutdg_mesh_element(from->mesh, i);
        fprintf(out, "%.17g,%.17g", cell.left, cell.right);
        write_state(from->data, cell.left, cell.right, out);
    }
}

static void write_points(const placeholders *from, FILE *out) {
    write_header(from->data->law, "x", "u", out);
    for (size_t i = 0; i < cutdg_mesh_elements(from->mesh) && !ferror(out); i++) {
        const cutdg_element cell = cutdg_mesh_element(from->mesh, i);
        const double x = (cell.left + cell.right) / 2;
        fprintf(out, "%.17g", x);
        write_state(from->data, x, x, out);
    }
}

/* Malloc'd, or NULL. A file's path is made absolute. */
static char *value_of(const cutdg_settings *settings, const char *key) {
    const char *text = cutdg_settings_text(settings, key);
    if (!text || strcmp(key, "initial-file") != 0)
        return text ? cutdg_format("%s", text) : NULL;
    char *path = cutdg_settings_path(settings, key), *absolute = realpath(path, NULL);
    if (!absolute)
        return path;
    free(path);
    return absolute;
}

static void write_case(const placeholders *from, FILE *out) {
    fputs("[case]\n", out);
    for (const char *const *key = cutdg_settings_keys(from->settings); *key; key++) {
        CUTDG_AUTOFREE char *value = value_of(from->settings, *key);
        if (value && cutdg_settings_given(from->settings, *key))
            fprintf(out, "%s = %s\n", *key, value);
    }
}

static void put(json_t *values, const char *name, const char *text) {
    json_object_set_new(values, name, json_string_nocheck(text));
}

/* One command serves cases with and without outer states and sources. */
static bool may_be_none(const char *key) {
    return !strncmp(key, "left", 4) || !strncmp(key, "right", 5) || !strncmp(key, "source", 6) ||
           !strcmp(key, "interface");
}

static void put_settings(const placeholders *from, json_t *values) {
    for (const char *const *key = cutdg_settings_keys(from->settings); *key; key++) {
        CUTDG_AUTOFREE char *value = value_of(from->settings, *key);
        if (value || may_be_none(*key))
            put(values, *key, value ? value : "none");
    }
    put(values, "law", from->data->law->name);
    char text[32];
    put(values, "xmin", cutdg_shortest(from->data->domain[0], text));
    put(values, "xmax", cutdg_shortest(from->data->domain[1], text));
    put(values, "h", cutdg_shortest(cutdg_mesh_h(from->mesh), text));
}

cutdg_status cutdg_placeholders_make(const json_t *words, const cutdg_settings *settings,
                                     const cutdg_data *data, const cutdg_mesh *mesh,
                                     const cutdg_scratch *scratch, json_t **values,
                                     cutdg_error *error) {
    static const struct {
        const char *name, *file;
        void (*write)(const placeholders *from, FILE *out);
    } files[] = {{"initial", "initial.csv", write_means},
                 {"initial-points", "initial-points.csv", write_points},
                 {"case", "case.ini", write_case}};
    const placeholders from = {data, mesh, settings};
    *values = json_object();
    put_settings(&from, *values);
    put(*values, "out", scratch->out);
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        if (!cutdg_call_uses(words, files[i].name))
            continue;
        CUTDG_AUTOFREE char *path = cutdg_format("%s/%s", scratch->folder, files[i].file);
        put(*values, files[i].name, path);
        cutdg_output output;
        CUTDG_TRY(cutdg_output_open(&output, path, error));
        files[i].write(&from, output.stream);
        CUTDG_TRY(cutdg_output_commit(&output, error));
    }
    return CUTDG_OK;
}
