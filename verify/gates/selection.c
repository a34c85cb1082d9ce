#include "gates/selection.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* Paths are passed on byte for byte, whether or not they are UTF-8. */
static void append_path(json_t *paths, const char *path) {
    json_array_append_new(paths, cutdg_must(json_string_nocheck(path)));
}

bool cutdg_same_file(const char *one, const char *other) {
    struct stat a, b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

/* The file of a built-in case is that case, with its shipped baseline. */
static void append_file(json_t *selected, const char *path) {
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    CUTDG_AUTOFREE char *name = cutdg_format("%.*s", (int)(strlen(base) - strlen(".ini")), base);
    CUTDG_AUTOFREE char *own =
        cutdg_ends_with(base, ".ini") ? cutdg_built_in_case_path(name) : NULL;
    append_path(selected, own && cutdg_same_file(own, path) ? name : path);
}

static bool has_ini_ending(const char *name) {
    const char *ending = strrchr(name, '.');
    return ending && strcasecmp(ending, ".ini") == 0;
}

static int is_ini(const struct dirent *entry) {
    return entry->d_name[0] != '.' && has_ini_ending(entry->d_name);
}

json_t *cutdg_ini_files(const char *folder) {
    json_t *paths = cutdg_must(json_array());
    CUTDG_AUTOFREE struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_ini, alphasort);
    for (int i = 0; i < count; i++) {
        CUTDG_AUTOFREE char *path = cutdg_format(
            "%s%s%s", folder, cutdg_ends_with(folder, "/") ? "" : "/", entries[i]->d_name);
        append_path(paths, path);
        free(entries[i]);
    }
    return paths;
}

json_t *cutdg_case_labels(const cutdg_case *source) {
    static const char separators[] = ", \t\n";
    json_t *labels = cutdg_must(json_array());
    for (const char *c = source->labels; *(c += strspn(c, separators));) {
        const size_t length = strcspn(c, separators);
        json_array_append_new(labels, json_stringn(c, length));
        c += length;
    }
    return labels;
}

/* An object from each built-in case's name to the words that select it. */
static cutdg_status index_cases(json_t *index, cutdg_error *error) {
    json_auto_t *names = NULL;
    CUTDG_TRY(cutdg_case_names(&names, error));
    CUTDG_EACH_ITEM (name, names) {
        CUTDG_AUTO(cutdg_case) source = {0};
        CUTDG_TRY(cutdg_case_load(json_string_value(name), &source, error));
        json_t *words = cutdg_case_labels(&source);
        json_array_append(words, name);
        json_object_set_new(index, json_string_value(name), words);
    }
    return CUTDG_OK;
}

static void append_matches(json_t *index, const char *pattern, json_t *selected) {
    CUTDG_EACH_MEMBER (name, words, index) {
        bool matches = false;
        CUTDG_EACH_TEXT (word, words)
            matches |= !fnmatch(pattern, word, FNM_CASEFOLD);
        if (matches)
            append_path(selected, name);
    }
}

static cutdg_status selects_nothing(const char *operand, bool is_folder, cutdg_error *error) {
    CUTDG_AUTOFREE char *file = cutdg_format("%s.ini", operand);
    if (access(file, F_OK) == 0)
        cutdg_error_set(error, "for the file, write %s", file);
    else if (is_folder)
        cutdg_error_set(error, "the folder holds no .ini file");
    else
        cutdg_error_set(error, "'cutdg list cases' shows their names and labels");
    return CUTDG_FAIL(error, CUTDG_FAILED, "'%s' selects no case; %s", operand, error->message);
}

static bool is_built_in_folder(const char *path) {
    CUTDG_AUTOFREE char *folder = cutdg_resource("verify/cases");
    return cutdg_same_file(folder, path);
}

static cutdg_status select_operand(const char *operand, json_t *index, json_t *selected,
                                   cutdg_error *error) {
    const size_t before = json_array_size(selected);
    const bool is_path = strchr(operand, '/') || has_ini_ending(operand);
    const bool is_all = is_built_in_folder(operand);
    if (!is_path || is_all) {
        if (json_object_size(index) == 0)
            CUTDG_TRY(index_cases(index, error));
        append_matches(index, is_all ? "*" : operand, selected);
        if (json_array_size(selected) > before)
            return CUTDG_OK;
    }
    struct stat file;
    const bool exists = stat(operand, &file) == 0;
    if (exists && S_ISDIR(file.st_mode)) {
        json_auto_t *files = cutdg_ini_files(operand);
        CUTDG_EACH_TEXT (path, files)
            append_file(selected, path);
    } else if (exists || is_path) {
        append_file(selected, operand);
    }
    return json_array_size(selected) > before ? CUTDG_OK : selects_nothing(operand, exists, error);
}

cutdg_status cutdg_select_cases(const char *const *operands, size_t count, json_t **selected,
                                cutdg_error *error) {
    *selected = cutdg_must(json_array());
    json_auto_t *index = cutdg_must(json_object());
    if (count == 0) {
        CUTDG_TRY(index_cases(index, error));
        append_matches(index, "*", *selected);
        if (json_array_size(*selected) == 0)
            return CUTDG_FAIL(error, CUTDG_FAILED, "there are no built-in cases");
    }
    for (size_t i = 0; i < count; i++)
        CUTDG_TRY(select_operand(operands[i], index, *selected, error));
    return CUTDG_OK;
}
