/* From settings to the equation and its data. */
#ifndef CUTDG_PROBLEM_READ_DATA_H
#define CUTDG_PROBLEM_READ_DATA_H

#include "problem/data.h"

/* Free the data whatever the status. They may point into themselves, so do not copy them. */
cutdg_status cutdg_data_read(const cutdg_settings *settings, cutdg_data *data, cutdg_error *error);

#endif
