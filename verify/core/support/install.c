#include "core/support/install.h"
#include "build_info.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* CMake leaves this file beside the programs of a build tree, and does not install it. No path of
 * the source tree is compiled in, so an installed program cannot fall back on one. */
static const char SOURCE_MARKER[] = "cutdg-source-tree.txt";
static const char PUBLIC_HEADERS[] = "solver/include";

/* Remembered, because the link goes stale when the program is rebuilt while it runs. */
static const char *program_folder(void) {
    static char program[PATH_MAX];
    static const char *folder;
    if (!folder)
        folder = readlink("/proc/self/exe", program, sizeof program - 1) > 0 ? dirname(program)
                                                                             : "/usr/bin";
    return folder;
}

/* NULL for an installed program. */
static char *source_tree(void) {
    CUTDG_AUTOFREE char *marker = cutdg_format("%s/%s", program_folder(), SOURCE_MARKER);
    char *tree = NULL;
    (void)cutdg_file_read(marker, PATH_MAX, &tree, NULL, NULL);
    return tree;
}

static char *installed_resource(const char *relative) {
    const size_t length = strlen(PUBLIC_HEADERS);
    char *path =
        strncmp(relative, PUBLIC_HEADERS, length) == 0
            ? cutdg_format("%s/%s%s", program_folder(), CUTDG_INCLUDE_FROM_PROGRAM,
                           relative + length)
            : cutdg_format("%s/%s/%s", program_folder(), CUTDG_DATA_FROM_PROGRAM, relative);
    char *tidy = realpath(path, NULL);
    if (!tidy)
        return path;
    free(path);
    return tidy;
}

char *cutdg_resource(const char *relative) {
    CUTDG_AUTOFREE char *tree = source_tree();
    return tree ? cutdg_format("%s/%s", tree, relative) : installed_resource(relative);
}
