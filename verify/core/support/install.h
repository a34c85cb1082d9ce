/* Where the program's own files are, in a build tree or in an installed prefix that has moved. */
#ifndef CUTDG_SUPPORT_INSTALL_H
#define CUTDG_SUPPORT_INSTALL_H

#include "cutdg/status.h"
#include <jansson.h>

/* The malloc'd path of a file or folder, given by its place in the source tree: "verify/cases",
 * "reference", "reports/main.py", "solver/include". */
char *cutdg_resource(const char *relative);

/* Runs a Python script, named as for cutdg_resource, without a shell. `arguments` ends with NULL.
 * With `output` NULL the script shares standard output; otherwise that is returned, malloc'd (NULL
 * on failure). A script reports its own failure on standard error and exits with a cutdg_status,
 * which is returned with an empty message. The interpreter is $CUTDG_PYTHON, or else the first one
 * found that has the module the script needs. */
cutdg_status cutdg_python(const char *script, const char *const *arguments, char **output,
                          cutdg_error *error);

/* {"version", "compiler", "flags", "machine", "processor", "cores", "date"} */
json_t *cutdg_provenance(void);

/* Writes FOLDER/KIND.json, and the pages that reports/main.py makes of it. */
cutdg_status cutdg_write_pages(const char *kind, const json_t *document, const char *folder,
                               cutdg_error *error);

#endif
