/* A manufactured problem as a case file. */
#include "commands/manufacture/manufacture.h"

#include "core/input/case.h"
#include "core/input/words.h"
#include "core/plugins/limiters.h"
#include "core/support/text.h"
#include <string.h>

/* A formula may have been typed over several lines. */
static void write_entry(FILE *out, const char *key, const char *value) {
    fprintf(out, "%s = ", key);
    for (; *value; value++)
        fputc(*value == '\n' || *value == '\r' ? ' ' : *value, out);
    fputc('\n', out);
}

static void write_settings(FILE *out, const cutdg_settings *settings) {
    static const char *const pluggable[] = {"limiter", "indicator", NULL};
    write_entry(out, "law", cutdg_settings_law(settings)->name);
    for (const char *const *key = cutdg_settings_keys(settings); *key; key++) {
        const char *value = cutdg_settings_text(settings, *key);
        const bool always = strcmp(*key, "domain") == 0 || strcmp(*key, "degree") == 0;
        if (!value || strcmp(*key, "law") == 0 || !(always || cutdg_settings_given(settings, *key)))
            continue;
        if (cutdg_among(*key, pluggable) && cutdg_limiters_name_plugin(value))
            fprintf(out, "; A file may not name a plug-in: give --%s to cutdg verify again.\n",
                    *key);
        else
            write_entry(out, *key, value);
    }
}

static void write_round_off_check(FILE *out, const char *variable) {
    const char *dot = variable ? "." : "", *fields = variable ? "fields." : "";
    const char *name = variable ? variable : "";
    fprintf(out,
            "\n[check round-off%s%s]\n"
            "value = levels.-1.%s%s%serror.l2\n"
            "at-most = %d * [levels.-1.%s%s%sfloor.l2]\n"
            "reason = The scheme reproduces this solution to round-off, so it has no order.\n",
            variable ? "-" : "", name, fields, name, dot, CUTDG_FLOOR_ALLOWANCE, fields, name, dot);
}

static void write_checks(FILE *out, const cutdg_study *study) {
    const cutdg_system *system = study->law->system;
    int ordered = 0;
    for (int v = 0; v < cutdg_law_components(study->law); v++)
        if (study->reproduced[v])
            write_round_off_check(out, system ? system->variables[v] : NULL);
    for (int v = 0; v < cutdg_law_components(study->law); v++) {
        if (study->reproduced[v])
            continue;
        fputs(ordered++ ? " | " : "\n[check order]\nvalue = ", out);
        if (system)
            fprintf(out, "fields.%s.", system->variables[v]);
        fputs("order.l2", out);
    }
    if (!ordered)
        return;
    fputc('\n', out);
    if (study->stepper_order)
        fprintf(out, "; The stepper has order %d.\nat-least = min(degree + 1, %d)\n",
                study->stepper_order, study->stepper_order);
    else
        fputs("at-least = degree + 1\n", out);
    fprintf(out,
            "tolerance = %g\n"
            "reason = A fit over these meshes holds some of the next order; a fault costs half an "
            "order or more.\n",
            CUTDG_ORDER_TOLERANCE);
}

char *cutdg_manufacture_text(const cutdg_settings *settings, const cutdg_study *study) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = cutdg_must(open_memstream(&text, &size));
    fprintf(out,
            "; Written by cutdg manufacture. Run it again to change exact or the law.\n"
            "[case]\nformat = %d\ntitle = A manufactured solution\n",
            CUTDG_CASE_FORMAT);
    write_settings(out, settings);
    fputs("\n[run errors]\nmeasure = converge\n", out);
    write_checks(out, study);
    return cutdg_must(fclose(out) == 0 ? text : NULL);
}
