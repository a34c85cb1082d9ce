/* The series over time that `keep` asks for: history and troubled. */
#ifndef CUTDG_RUN_RECORDER_H
#define CUTDG_RUN_RECORDER_H

#include "problem/problem.h"

typedef struct cutdg_recorder cutdg_recorder;

/* Notes the initial state. NULL if neither series is asked for. */
cutdg_recorder *cutdg_recorder_new(const cutdg_settings *settings, const cutdg_problem *problem);

/* Call after every step. */
void cutdg_recorder_note(cutdg_recorder *recorder);

/* Adds the series to a result, and frees the recorder. */
void cutdg_recorder_finish(cutdg_recorder *recorder, json_t *result);

#endif
