/* What a result records about the build and the machine that produced it. */
#include "build_info.h"
#include "core/support/cores.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include "cutdg/cutdg.h"
#include <string.h>
#include <sys/utsname.h>
#include <time.h>

static json_t *processor_name(const char *fallback) {
    json_t *name = NULL;
    FILE *info = fopen("/proc/cpuinfo", "re");
    if (info) {
        char line[256], model[256];
        while (!name && fgets(line, sizeof line, info))
            if (sscanf(line, "model name : %255[^\n]", model) == 1)
                name = cutdg_json_text(model);
        fclose(info);
    }
    return name ? name : cutdg_json_text(fallback);
}

json_t *cutdg_provenance(void) {
    struct utsname system = {0};
    uname(&system);
    char date[32];
    const time_t now = time(NULL);
    struct tm utc;
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &utc));
    CUTDG_AUTOFREE char *machine =
        cutdg_format("%s %s %s", system.sysname, system.release, system.machine);
    json_t *provenance = json_pack(
        "{ss ss so so so si ss}", "version", cutdg_version(), "compiler", CUTDG_BUILD_COMPILER,
        "flags", cutdg_json_text(CUTDG_BUILD_FLAGS), "machine", cutdg_json_text(machine),
        "processor", processor_name(system.machine), "cores", cutdg_cores(), "date", date);
    return cutdg_must(provenance);
}
