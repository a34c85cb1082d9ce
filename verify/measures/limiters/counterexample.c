#include "measures/limiters/counterexample.h"
#include "core/input/case.h"
#include "core/plugins/limiters.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include "measures/limiters/card.h"
#include "measures/limiters/property.h"
#include "measures/run/measure.h"
#include <stdlib.h>
#include <string.h>

/* The settings that name or tune a plug-in, which a case file may not hold. */
static bool is_for_command_line(const json_t *settings, const char *key) {
    if (strcmp(key, "limiter-parameters") == 0)
        return is_for_command_line(settings, "limiter") ||
               is_for_command_line(settings, "indicator");
    return (strcmp(key, "limiter") == 0 || strcmp(key, "indicator") == 0) &&
           cutdg_limiters_name_plugin(cutdg_get_text(settings, key));
}

/* Appends flags to a malloc'd command. */
static json_t *with_flags(char *command, const json_t *settings, bool all) {
    CUTDG_EACH_MEMBER (key, value, settings) {
        if (!all && !is_for_command_line(settings, key))
            continue;
        CUTDG_AUTOFREE char *word = cutdg_shell_quote(json_string_value(value));
        char *longer = cutdg_format("%s --%s %s", command, key, word);
        free(command);
        command = longer;
    }
    json_t *text = cutdg_json_text(command);
    free(command);
    return text;
}

static void write_case(FILE *out, cutdg_property property, const json_t *example) {
    const cutdg_property_rule *rule = cutdg_finding_rule(property, example);
    const json_t *settings = json_object_get(example, "settings");
    const double value = cutdg_number_at(example, "value");
    fprintf(out, "[case]\nformat = %d\ntitle = A counterexample to the claim %s\n",
            CUTDG_CASE_FORMAT, rule->name);
    fprintf(out, "about = Found by cutdg limiter: %s. ", cutdg_get_text(example, "where"));
    if (isnan(value))
        fputs("The run diverged.\n", out);
    else
        fprintf(out, "The %s was %.6g.\n", rule->quantity, value);
    if (is_for_command_line(settings, "limiter-parameters"))
        fputs("; A case file cannot name a plug-in: give yours with --limiter or --indicator.\n",
              out);
    CUTDG_EACH_MEMBER (key, text, settings)
        if (!is_for_command_line(settings, key))
            fprintf(out, "%s = %s\n", key, json_string_value(text));
    fprintf(out, "\n[run counterexample]\nmeasure = %s\n", rule->measure);
    fprintf(out, "\n[check %s]\nvalue = %s\n%s = %g\nreason = %s\n", rule->name, rule->value,
            rule->from_below ? "at-least" : "at-most",
            cutdg_property_bound(property, (int)cutdg_number_at(example, "degree")), rule->reason);
}

static cutdg_status save(const char *folder, cutdg_property property, json_t *example,
                         cutdg_error *error) {
    CUTDG_TRY(cutdg_folder_make(folder, error));
    CUTDG_AUTOFREE char *path = cutdg_format("%s%s/%s.ini", *folder == '-' ? "./" : "", folder,
                                             cutdg_properties[property].name);
    cutdg_output output;
    CUTDG_TRY(cutdg_output_open(&output, path, error));
    write_case(output.stream, property, example);
    CUTDG_TRY(cutdg_output_commit(&output, error));
    CUTDG_AUTOFREE char *word = cutdg_shell_quote(path);
    cutdg_put_text(example, "file", path);
    json_object_set_new(example, "rerun",
                        with_flags(cutdg_format("cutdg verify %s", word),
                                   json_object_get(example, "settings"), false));
    return CUTDG_OK;
}

cutdg_status cutdg_counterexamples_publish(json_t *card, const char *folder, cutdg_error *error) {
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++) {
        json_t *example = json_object_get(cutdg_card_property(card, p), "counterexample");
        if (!example)
            continue;
        char *command = cutdg_measure_command(cutdg_finding_rule(p, example)->measure);
        json_object_set_new(example, "command",
                            with_flags(command, json_object_get(example, "settings"), true));
        if (folder)
            CUTDG_TRY(save(folder, p, example, error));
    }
    json_t *divergence = json_object_get(card, "divergence");
    if (divergence) {
        const json_t *settings = json_object_get(divergence, "settings");
        char *command = cutdg_measure_command(
            strchr(cutdg_get_text(settings, "cells"), ',') ? "converge" : "run");
        json_object_set_new(divergence, "command", with_flags(command, settings, true));
    }
    return CUTDG_OK;
}
