/* Finds and reads what the operands of `cutdg compare` name. */
#include "core/support/text.h"
#include "gates/compare.h"
#include "gates/document.h"
#include "gates/results.h"
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *file, *format;
    int version;
    cutdg_validator *validate;
    void (*compare)(cutdg_comparison *comparison, const json_t *old, const json_t *new);
} document_kind;

static const document_kind kinds[] = {
    {"results.json", CUTDG_RESULTS_FORMAT, CUTDG_RESULTS_VERSION, cutdg_results_validate,
     cutdg_compare_results},
    {"bench.json", CUTDG_BENCH_FORMAT, CUTDG_BENCH_VERSION, cutdg_bench_validate,
     cutdg_compare_bench},
};

enum {
    KINDS = sizeof kinds / sizeof *kinds
};

typedef struct {
    bool folder;
    json_t *documents[KINDS];
} operand;

static cutdg_status read_file(const char *path, operand *side, cutdg_error *error) {
    json_t *document;
    CUTDG_TRY(cutdg_json_read(path, &document, error));
    size_t k = KINDS - 1;
    while (k > 0 && !cutdg_text_is(document, "format", kinds[k].format))
        k--;
    json_decref(side->documents[k]);
    side->documents[k] = document;
    CUTDG_TRY(cutdg_document_allow(path, document, kinds[k].format, kinds[k].version, error));
    return kinds[k].validate(path, document, error);
}

static cutdg_status read_operand(const char *path, operand *side, cutdg_error *error) {
    struct stat info;
    side->folder = stat(path, &info) == 0 && S_ISDIR(info.st_mode);
    if (!side->folder)
        return read_file(path, side, error);
    bool found = false;
    for (size_t k = 0; k < KINDS; k++) {
        CUTDG_AUTOFREE char *file = cutdg_format("%s/%s", path, kinds[k].file);
        const bool there = access(file, F_OK) == 0;
        CUTDG_TRY(there ? read_file(file, side, error) : CUTDG_OK);
        found |= there;
    }
    if (!found)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s holds neither results.json nor bench.json",
                          path);
    return CUTDG_OK;
}

static cutdg_status compare_operands(cutdg_comparison *comparison, const operand *old,
                                     const operand *new, cutdg_error *error) {
    bool shared = false;
    for (size_t k = 0; k < KINDS; k++) {
        const json_t *before = old->documents[k], *after = new->documents[k];
        if (before && after) {
            shared = true;
            kinds[k].compare(comparison, before, after);
        } else if ((before || after) && old->folder && new->folder) {
            cutdg_comparison_add(comparison, kinds[k].file, "the file",
                                 json_object_get(before, "format"),
                                 json_object_get(after, "format"), !after);
        }
    }
    if (!shared)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "one side holds results and the other a benchmark; give two of a kind");
    return CUTDG_OK;
}

cutdg_status cutdg_compare_paths(cutdg_comparison *comparison, const char *old, const char *new,
                                 cutdg_error *error) {
    operand before = {0}, after = {0};
    cutdg_status status = read_operand(old, &before, error);
    if (status == CUTDG_OK)
        status = read_operand(new, &after, error);
    if (status == CUTDG_OK)
        status = compare_operands(comparison, &before, &after, error);
    for (size_t k = 0; k < KINDS; k++) {
        json_decref(before.documents[k]);
        json_decref(after.documents[k]);
    }
    return status;
}
