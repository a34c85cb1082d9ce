#include "core/support/cores.h"
#include <sched.h>
#include <stdbool.h>
#include <unistd.h>

/* Under OMP_PROC_BIND or OMP_PLACES, GNU OpenMP binds the process to one place as it is loaded,
 * and every worker and script would inherit that. So the cores are noted before any library starts,
 * and given back once all have. OpenMP still binds the threads that it makes. */
static cpu_set_t given;
static bool noted;

static void note_cores(void) {
    noted = sched_getaffinity(0, sizeof given, &given) == 0;
}

__attribute__((section(".preinit_array"),
               used)) static void (*const before_libraries)(void) = note_cores;

__attribute__((constructor)) static void take_cores_back(void) {
    if (noted)
        (void)sched_setaffinity(0, sizeof given, &given);
}

int cutdg_cores_of(pid_t process) {
    cpu_set_t allowed;
    const long cores = sched_getaffinity(process, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 0 ? (int)cores : 1;
}

int cutdg_cores(void) {
    return cutdg_cores_of(0);
}
