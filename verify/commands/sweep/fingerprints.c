#include "commands/sweep/fingerprints.h"
#include "commands/sweep/grid.h"
#include "core/input/words.h"
#include "core/plugins/limiters.h"
#include "core/support/text.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Nothing is added for a file that cannot be opened. Names that are not UTF-8 may come to share a
 * key, whose fingerprint then goes on over the second file. */
static void add_file(json_t *prints, const char *name, const char *path) {
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return;
    json_auto_t *text = cutdg_json_text(name);
    const char *key = json_string_value(text);
    const char *earlier = json_string_value(json_object_get(prints, key));
    uint64_t hash =
        earlier && strcmp(key, name) != 0 ? strtoull(earlier, NULL, 16) : CUTDG_HASH_START;
    char block[4096];
    size_t size;
    do {
        size = fread(block, 1, sizeof block, stream);
        hash = cutdg_hash(hash, block, size);
    } while (size == sizeof block);
    fclose(stream);
    json_object_set_new(prints, key, json_sprintf("%016" PRIx64, hash));
}

/* A + joins links but may also be part of a path, so each run of links is tried as a file. */
static void add_chain(json_t *prints, const char *chain) {
    const size_t length = strlen(chain);
    for (size_t start = 0; start < length; start += strcspn(chain + start, "+") + 1)
        for (size_t end = start; end < length; end++) {
            end += strcspn(chain + end, "+");
            CUTDG_AUTOFREE char *link = cutdg_must(strndup(chain + start, end - start));
            char *path = cutdg_trim(link);
            if (cutdg_limiters_name_plugin(path))
                add_file(prints, path, path);
        }
}

/* The values that a setting takes in the sweep, byte for byte, up to the first NULL. */
static const char *value_of(const cutdg_settings *settings, const json_t *axes, const char *key,
                            size_t index) {
    const json_t *varied = cutdg_grid_find(axes, key);
    if (varied)
        return json_string_value(json_array_get(varied, index));
    return index == 0 ? cutdg_settings_text(settings, key) : NULL;
}

json_t *cutdg_sweep_plugins(const cutdg_settings *settings, const json_t *axes) {
    json_t *prints = cutdg_must(json_object());
    const char *value;
    for (int k = 0; k < 2; k++)
        for (size_t i = 0; (value = value_of(settings, axes, k ? "indicator" : "limiter", i));
             i++) {
            add_chain(prints, value);
            (void)cutdg_limiters_load(value, NULL, NULL);
        }
    return prints;
}

json_t *cutdg_sweep_tables(const cutdg_settings *settings, const json_t *axes) {
    static const char key[] = "initial-file";
    if (!value_of(settings, axes, key, 0))
        return NULL;
    json_t *prints = cutdg_must(json_object());
    CUTDG_AUTOFREE char *fixed =
        cutdg_grid_find(axes, key) ? NULL : cutdg_settings_path(settings, key);
    const char *value;
    for (size_t i = 0; (value = value_of(settings, axes, key, i)); i++)
        add_file(prints, value, fixed ? fixed : value);
    return prints;
}
