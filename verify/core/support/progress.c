#include "core/support/progress.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const double QUIET_SECONDS = 1, BAR_SECONDS = 0.1, LINE_SECONDS = 10;
static const char FULL_BAR[] = "########################";

static bool on_terminal(void) {
    const char *kind = getenv("TERM");
    return isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
}

/* A bar that wraps could not be drawn over. */
static int terminal_width(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
}

static char *time_left(const cutdg_progress *progress, size_t done, double elapsed) {
    if (done == 0 || done >= progress->total)
        return cutdg_format("%s", "");
    const double seconds = elapsed * (double)(progress->total - done) / (double)done;
    if (seconds < 100)
        return cutdg_format(", about %.0f s left", seconds + 0.5);
    return seconds < 6000 ? cutdg_format(", about %.0f min left", seconds / 60)
                          : cutdg_format(", about %.1f h left", seconds / 3600);
}

static void draw_bar(const cutdg_progress *progress, size_t done, const char *left) {
    const int width = (int)strlen(FULL_BAR);
    const double share = done < progress->total ? (double)done / (double)progress->total : 1;
    CUTDG_AUTOFREE char *line =
        cutdg_format("%s [%-*.*s] %zu/%zu%s", progress->label, width, (int)(share * width),
                     FULL_BAR, done, progress->total, left);
    fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, line);
}

static bool silent;

void cutdg_progress_silence(void) {
    silent = true;
}

cutdg_progress cutdg_progress_start(const char *label, size_t total) {
    return (cutdg_progress){.label = label, .total = total, .started = cutdg_seconds()};
}

void cutdg_progress_update(cutdg_progress *progress, size_t done) {
    if (!progress->label || silent)
        return;
    const double now = cutdg_seconds(), elapsed = now - progress->started;
    if (elapsed < QUIET_SECONDS || now - progress->shown < BAR_SECONDS)
        return;
    const bool terminal = on_terminal();
    const bool too_soon = progress->shown > 0 && now - progress->shown < LINE_SECONDS;
    if (!terminal && (too_soon || done >= progress->total))
        return;
    progress->shown = now;
    CUTDG_AUTOFREE char *left = time_left(progress, done, elapsed);
    if (terminal)
        draw_bar(progress, done, left);
    else
        fprintf(stderr, "%s: %zu of %zu%s\n", progress->label, done, progress->total, left);
}

void cutdg_progress_clear(cutdg_progress *progress) {
    if (progress->shown > 0 && on_terminal())
        fputs("\r\033[K", stderr);
}
