#include "cutdg/cutdg.h"
#include <stdarg.h>
#include <stdio.h>

void cutdg_error_set(cutdg_error *error, const char *format, ...) {
    if (!error)
        return;
    cutdg_error fresh;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

const char *cutdg_version(void) {
    return CUTDG_VERSION;
}
