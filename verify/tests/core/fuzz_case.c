/* What must hold of the case reader for any bytes. ci/fuzz drives it with libFuzzer, and
 * test_case_fuzz.c with the corpus and seeded mutations of it. */
#include "core/plugins/limiters.h"
#include "core/support/text.h"
#include "fuzzing.h"
#include "gates/plan.h"
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void require_utf8(const char *text) {
    json_t *string = json_string(text);
    require(string != NULL, "not UTF-8", text);
    json_decref(string);
}

/* The rerun command gives the stored values as flags, so they must read back as themselves. */
static void require_sound(const cutdg_settings *settings) {
    const char *limiter = cutdg_settings_text(settings, "limiter");
    require(!cutdg_limiters_name_plugin(limiter), "a case file names a plug-in", limiter);
    cutdg_settings *again = cutdg_settings_new();
    for (const char *const *key = cutdg_settings_keys(settings); *key; key++) {
        const char *text = cutdg_settings_text(settings, *key);
        if (!text || !cutdg_settings_given(settings, *key))
            continue;
        cutdg_error error;
        require(cutdg_settings_set(again, *key, text, NULL, &error) == CUTDG_OK,
                "a stored value is refused", error.message);
        require(!strcmp(text, cutdg_settings_text(again, *key)), "a stored value changes", text);
    }
    cutdg_settings_free(again);
}

static void read_case(const char *path) {
    cutdg_settings *no_flags = cutdg_settings_new();
    cutdg_plan plan;
    cutdg_error error = {""};
    const cutdg_status status = cutdg_plan_load(path, no_flags, &plan, &error);
    if (status == CUTDG_OK) {
        require_utf8(plan.source.title);
        require_utf8(plan.source.about);
        require_sound(plan.runs[plan.run_count - 1].settings);
    } else {
        require(status == CUTDG_BAD_INPUT, "a refusal is not bad input", error.message);
        require(strstr(error.message, path) != NULL, "a refusal names no file", error.message);
    }
    cutdg_plan_free(&plan);
    cutdg_settings_free(no_flags);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const int file = memfd_create("case", MFD_CLOEXEC);
    require(file >= 0 && write(file, bytes, size) == (ssize_t)size, "cannot write", "the input");
    char *path = cutdg_format("/proc/self/fd/%d", file);
    read_case(path);
    free(path);
    close(file);
    return 0;
}
