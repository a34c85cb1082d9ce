#include "commands/cli/result.h"
#include "core/support/text.h"
#include "gates/catalogue.h"

enum {
    LONGEST_LISTED = 12
};

/* A line a value, under the dotted path by which a check names it. */
static void print_tree(const char *path, json_t *value) {
    const char *dot = *path ? "." : "";
    if (json_is_object(value)) {
        CUTDG_EACH_MEMBER (key, member, value) {
            CUTDG_AUTOFREE char *inner = cutdg_format("%s%s%s", path, dot, key);
            print_tree(inner, member);
        }
    } else if (json_array_size(value) > LONGEST_LISTED) {
        printf("%-32s %zu values (see --json)\n", path, json_array_size(value));
    } else if (json_is_array(value)) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            CUTDG_AUTOFREE char *inner = cutdg_format("%s%s%zu", path, dot, i);
            print_tree(inner, json_array_get(value, i));
        }
    } else if (json_is_string(value)) {
        printf("%-32s %s\n", path, json_string_value(value));
    } else if (json_is_number(value)) {
        printf("%-32s %.10g\n", path, json_number_value(value));
    } else {
        printf("%-32s %s\n", path,
               json_is_null(value) ? "-" : (json_is_true(value) ? "true" : "false"));
    }
}

static void print_values(const cutdg_settings *settings, const json_t *result) {
    (void)settings;
    print_tree("", (json_t *)result);
}

static cutdg_status run(const cutdg_arguments *arguments, cutdg_error *error) {
    if (!arguments->operand_count)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "name a measure; 'cutdg list measures' shows them all");
    const cutdg_measure *measure = NULL;
    CUTDG_TRY(cutdg_measure_find(arguments->operands[0], &measure, error));
    return cutdg_take_and_show(arguments, 1, measure, print_values, error);
}

const cutdg_command cutdg_command_measure = {
    .name = "measure",
    .summary = "Take any measure, and print each value under the name that checks use",
    .operands = "NAME [CASE|FILE]",
    .help = "'cutdg list measures' shows the names.",
    .options = (const cutdg_option[]){CUTDG_OPTION_RUN, {0}},
    .takes_settings = true,
    .run = run,
};
