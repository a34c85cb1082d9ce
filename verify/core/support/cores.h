/* The cores that this process may run on. */
#ifndef CUTDG_SUPPORT_CORES_H
#define CUTDG_SUPPORT_CORES_H

#include <sys/types.h>

int cutdg_cores(void);

/* The same of another process, or of the whole machine if that cannot be told. */
int cutdg_cores_of(pid_t process);

#endif
