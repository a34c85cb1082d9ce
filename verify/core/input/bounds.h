/* The most that the harness accepts. docs/limits.md states each, and a test keeps the two alike. */
#ifndef CUTDG_INPUT_BOUNDS_H
#define CUTDG_INPUT_BOUNDS_H

#define CUTDG_MAX_FILE_BYTES 4194304
#define CUTDG_MAX_VARIANTS 10000 /* runs in a case, or values in a section of a reference */
#define CUTDG_MAX_CHECKS 200000
#define CUTDG_MAX_CELLS 100000000
#define CUTDG_MAX_STEPS 1000000000
#define CUTDG_MAX_WORK 1e15    /* unknowns times steps */
#define CUTDG_MAX_SETTINGS 400 /* of one run */
#define CUTDG_MAX_DEFINITION_DEPTH 40
#define CUTDG_MAX_LEVELS 32
#define CUTDG_MAX_SPECTRUM_UNKNOWNS 4000
#define CUTDG_MAX_SERIES_CELLS 100000

#endif
