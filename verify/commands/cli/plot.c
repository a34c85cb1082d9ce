#include "commands/cli/plot.h"
#include "core/input/words.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include <errno.h>
#include <string.h>

static cutdg_status read_form(const char *path, json_t *request, cutdg_error *error) {
    static const char *const forms[] = {"png", "svg", "pdf", NULL};
    const char *dot = strrchr(path, '.');
    char ending[8];
    snprintf(ending, sizeof ending, "%s", dot ? dot + 1 : "");
    if (!cutdg_among(cutdg_lower(ending), forms))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--plot: the name '%.200s' must end in .png, .svg or .pdf", path);
    cutdg_put_text(request, "form", ending);
    return CUTDG_OK;
}

/* Neither file has a name, so the script inherits both. */
static cutdg_status draw(const cutdg_plot *plot, cutdg_error *error) {
    FILE *request = tmpfile();
    cutdg_status status = CUTDG_OK;
    if (!request || json_dumpf(plot->request, request, JSON_COMPACT) || fflush(request)) {
        status = CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot write a temporary file: %s",
                            strerror(errno));
    } else {
        char input[32], output[32];
        snprintf(input, sizeof input, "/dev/fd/%d", fileno(request));
        snprintf(output, sizeof output, "/dev/fd/%d", fileno(plot->file.stream));
        const char *const arguments[] = {"plot", input, output, NULL};
        status = cutdg_python("reports/main.py", arguments, NULL, error);
    }
    if (request)
        fclose(request);
    return status;
}

cutdg_status cutdg_plot_open(cutdg_plot *plot, const cutdg_arguments *arguments,
                             cutdg_error *error) {
    *plot = (cutdg_plot){0};
    const char *path = cutdg_option_value(arguments, "plot");
    if (!path)
        return CUTDG_OK;
    plot->request = json_pack("{ss si s[]}", "format", "cutdg-plot", "version", 1, "runs");
    cutdg_put_text(plot->request, "name", arguments->operand_count ? arguments->operands[0] : "");
    CUTDG_TRY(read_form(path, plot->request, error));
    CUTDG_TRY(cutdg_atomic_output_open(&plot->file, path, error));
    return draw(plot, error); /* an empty frame, to try the tools */
}

void cutdg_plot_add(cutdg_plot *plot, const char *measure, const cutdg_settings *settings,
                    json_t *result) {
    if (!plot->request)
        return;
    json_t *given = cutdg_settings_json(settings);
    cutdg_put_text(given, "degree", cutdg_settings_text(settings, "degree"));
    json_array_append_new(json_object_get(plot->request, "runs"),
                          json_pack("{ss ss ss so sO}", "id", measure, "measure", measure,
                                    "command", "", "settings", given, "result", result));
}

cutdg_status cutdg_plot_publish(cutdg_plot *plot, cutdg_error *error) {
    if (!plot->request)
        return CUTDG_OK;
    CUTDG_TRY(draw(plot, error));
    return cutdg_atomic_output_publish(&plot->file, error);
}

void cutdg_plot_close(cutdg_plot *plot) {
    cutdg_atomic_output_close(&plot->file);
    json_decref(plot->request);
}
