/* The law and its source, and what they must satisfy over the data. */
#ifndef CUTDG_PROBLEM_EQUATION_H
#define CUTDG_PROBLEM_EQUATION_H

#include "problem/data.h"

cutdg_status cutdg_data_read_equation(cutdg_data *data, cutdg_error *error);

/* Needs the ranges of the data. */
cutdg_status cutdg_data_check_equation(cutdg_data *data, cutdg_error *error);

#endif
