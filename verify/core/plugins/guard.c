#include "core/plugins/guard.h"
#include "core/support/text.h"
#include "cutdg/solver.h"
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* A call takes nanoseconds. One that outlasts this many ticks in a row has hung; counting ticks
 * rather than time lets a process be suspended or starved without being accused. */
enum {
    TICK_NANOSECONDS = 250000000,
    TICKS_OF_A_HANG = 8,
    HANDLER_STACK = 1 << 16,
};

typedef struct {
    const char *path;
    cutdg_limiter own, guarded;
    cutdg_law_data data; /* for its `slope_rows` */
    bool is_old;
} plugin;

static _Thread_local struct {
    const char *volatile inside; /* the plug-in that is running, if any */
    volatile unsigned long calls, calls_at_tick;
    volatile int still_ticks;
    volatile bool ticking;
    bool prepared;
    timer_t timer;
    const cutdg_stencil *stencil; /* the solver's, while the plug-in is shown a copy */
} watch;

static const struct {
    int number;
    const char *what;
} crashes[] = {
    {SIGSEGV, " crashed: it touched memory that is not its own (SIGSEGV)"},
    {SIGBUS, " crashed: it touched memory that is not its own (SIGBUS)"},
    {SIGFPE, " crashed: it divided an integer by zero (SIGFPE)"},
    {SIGILL, " crashed: it ran an illegal instruction (SIGILL)"},
    {SIGTRAP, " crashed: it ran into a trap (SIGTRAP)"},
    {SIGABRT, " crashed: it aborted, or failed an assertion (SIGABRT)"},
};
enum {
    CRASHES = sizeof crashes / sizeof *crashes
};
static struct sigaction earlier_handlers[CRASHES];

static const char PLUGIN[] = "the plug-in ";
static cutdg_fault *record;

static void append(char *text, size_t size, const char *more) {
    size_t length = strlen(text);
    while (*more && length + 1 < size)
        text[length++] = *more++;
    text[length] = '\0';
}

/* Safe in a signal handler. */
static void report(cutdg_fault_kind kind, const char *noun, const char *name, const char *what) {
    cutdg_fault fault = {kind, ""};
    append(fault.message, sizeof fault.message, noun);
    append(fault.message, sizeof fault.message, name);
    append(fault.message, sizeof fault.message, what);
    if (record) {
        *record = fault;
        return;
    }
    char line[sizeof fault.message + 16] = "cutdg: ";
    append(line, sizeof line, fault.message);
    append(line, sizeof line, "\n");
    if (write(STDERR_FILENO, line, strlen(line)) < 0)
        return; /* nowhere left to say so */
}

static _Noreturn void give_up(cutdg_fault_kind kind, const char *what) {
    report(kind, PLUGIN, watch.inside, what);
    _exit(CUTDG_FAILED);
}

static void on_crash(int number) {
    int i = 0;
    while (crashes[i].number != number)
        i++;
    if (watch.inside)
        give_up(CUTDG_FAULT_CRASH, crashes[i].what);
    sigaction(number, &earlier_handlers[i], NULL);
    raise(number);
}

static void on_exit_call(void) {
    if (watch.inside)
        give_up(CUTDG_FAULT_CRASH, " crashed: it called exit");
}

static void request_tick(void) {
    const struct itimerspec once = {.it_value.tv_nsec = TICK_NANOSECONDS};
    watch.ticking = true;
    timer_settime(watch.timer, 0, &once, NULL);
}

/* Ticks stop between calls, so that they do not keep interrupting the rest of the program. */
static void on_tick(int number) {
    (void)number;
    const bool still = watch.inside && watch.calls == watch.calls_at_tick;
    watch.still_ticks = still ? watch.still_ticks + 1 : 0;
    watch.calls_at_tick = watch.calls;
    if (watch.still_ticks >= TICKS_OF_A_HANG)
        give_up(CUTDG_FAULT_HANG, " hung: one call did not return within 2 s");
    if (watch.inside)
        request_tick();
    else
        watch.ticking = false;
}

static void forget_timer(void) {
    watch.prepared = watch.ticking = false;
}

static void install_handlers(void) {
    const struct sigaction crash = {.sa_handler = on_crash, .sa_flags = SA_ONSTACK};
    for (int i = 0; i < CRASHES; i++)
        sigaction(crashes[i].number, &crash, &earlier_handlers[i]);
    const struct sigaction tick = {.sa_handler = on_tick, .sa_flags = SA_RESTART};
    sigaction(SIGRTMIN, &tick, NULL);
    atexit(on_exit_call);
    pthread_atfork(NULL, NULL, forget_timer); /* a child inherits no timers */
}

/* Gives this thread a timer, and a stack on which to report the overflow of its own. */
static void prepare_thread(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install_handlers);

    static _Thread_local char spare[HANDLER_STACK];
    stack_t stack;
    if (sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, NULL);

    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGRTMIN};
    event._sigev_un._tid = gettid();
    watch.prepared = timer_create(CLOCK_MONOTONIC, &event, &watch.timer) == 0;
}

void cutdg_guard_enter(const char *path) {
    watch.calls++;
    watch.inside = path;
    if (watch.ticking)
        return;
    if (!watch.prepared)
        prepare_thread();
    if (watch.prepared)
        request_tick();
    else
        watch.ticking = true; /* go on without a timer rather than ask at every call */
}

void cutdg_guard_leave(void) {
    watch.inside = NULL;
}

/* True once for each record, and once for standard error. */
static bool first_nan(void) {
    static atomic_flag said = ATOMIC_FLAG_INIT;
    return record ? record->kind == CUTDG_FAULT_NONE : !atomic_flag_test_and_set(&said);
}

static bool all_below(double bound, const cutdg_stencil *stencil, const double *modes) {
    const int count = (stencil->components > 1 ? stencil->components : 1) * (stencil->degree + 1);
    bool below = true;
    for (int k = 0; k < count; k++)
        below &= fabs(modes[k]) < bound;
    return below;
}

/* A run that is already blowing up is not the plug-in's fault. */
static bool is_sane(const cutdg_stencil *stencil, unsigned needs) {
    const double huge = 1e30;
    if ((needs & CUTDG_NEEDS_ANY_SPEED) &&
        !isfinite(stencil->speeds[0] + stencil->speeds[2] + stencil->max_speed))
        return false;
    if ((needs & CUTDG_NEEDS_WIDE) && !(all_below(huge, stencil, stencil->far_left.modes) &&
                                        all_below(huge, stencil, stencil->far_right.modes)))
        return false;
    return all_below(huge, stencil, stencil->left.modes) &&
           all_below(huge, stencil, stencil->cell.modes) &&
           all_below(huge, stencil, stencil->right.modes);
}

enum {
    OLD_VARIABLES = 3
};

static void describe_as_of_old(const cutdg_stencil *stencil, const double *conserved,
                               cutdg_state *state) {
    if (watch.stencil->quantities > OLD_VARIABLES) {
        report(CUTDG_FAULT_CRASH, PLUGIN, watch.inside,
               " was compiled for at most 3 conserved quantities, and calls `describe` for a law "
               "that has more: compile it again with this cutdg's headers");
        _exit(CUTDG_BAD_INPUT);
    }
    struct {
        double variables[OLD_VARIABLES], speeds[OLD_VARIABLES];
        bool positive[OLD_VARIABLES];
    } *old = (void *)state;
    cutdg_state whole;
    watch.stencil->describe(stencil, conserved, &whole);
    memcpy(old->variables, whole.variables, sizeof old->variables);
    memcpy(old->speeds, whole.speeds, sizeof old->speeds);
    memcpy(old->positive, whole.positive, sizeof old->positive);
}

/* Starts to watch a call, and returns the stencil as the plug-in expects it, which may be `copy`.
 */
static const cutdg_stencil *enter(const plugin *p, const cutdg_stencil *stencil,
                                  cutdg_stencil *copy) {
    cutdg_guard_enter(p->path);
    if (!p->is_old && !p->own.user)
        return stencil;
    watch.stencil = stencil;
    *copy = *stencil;
    copy->user = p->own.user;
    copy->describe = p->is_old ? describe_as_of_old : stencil->describe;
    return copy;
}

static void guarded_limit(const cutdg_stencil *stencil, double *modes) {
    const plugin *p = stencil->user;
    cutdg_stencil copy;
    p->own.limit(enter(p, stencil, &copy), modes);
    cutdg_guard_leave();
    if (all_below(INFINITY, stencil, modes) || !is_sane(stencil, p->own.needs) || !first_nan())
        return;
    char what[160];
    snprintf(what, sizeof what,
             " returned NaN or infinity for a P%d cell among the means %g, %g, %g", stencil->degree,
             stencil->left.modes[0], stencil->cell.modes[0], stencil->right.modes[0]);
    report(CUTDG_FAULT_NAN, PLUGIN, p->path, what);
}

void cutdg_guard_slopes(const char *noun, const char *name, size_t count, const double *r,
                        const double *phi) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(phi[i]) && isfinite(r[i]) && first_nan()) {
            char what[80];
            snprintf(what, sizeof what, " returned NaN or infinity for r = %g", r[i]);
            report(CUTDG_FAULT_NAN, noun, name, what);
        }
}

/* The parameters are those of a cutdg_limiter_use, which leads to the plug-in. */
static double guarded_slope(double r, const double *parameters) {
    const cutdg_limiter_use *use =
        (const void *)((const char *)parameters - offsetof(cutdg_limiter_use, parameters));
    const plugin *p = use->limiter->user;
    cutdg_guard_enter(p->path);
    const double phi = p->own.slope(r, parameters);
    cutdg_guard_leave();
    cutdg_guard_slopes(PLUGIN, p->path, 1, &r, &phi);
    return phi;
}

static void guarded_rows(const cutdg_points *points, const cutdg_law_data *data,
                         double *const *out) {
    const plugin *p = data->user;
    cutdg_guard_enter(p->path);
    p->own.slope_rows(points, &p->data, out);
    cutdg_guard_leave();
    cutdg_guard_slopes(PLUGIN, p->path, points->count, points->u[0], out[0]);
}

static bool guarded_troubled(const cutdg_stencil *stencil) {
    const plugin *p = stencil->user;
    cutdg_stencil copy;
    const bool troubled = p->own.troubled(enter(p, stencil, &copy));
    cutdg_guard_leave();
    return troubled;
}

/* A sweep stops before a NaN, which `limit` then meets again and reports. */
static int guarded_sweep(const cutdg_cell_run *run) {
    const plugin *p = run->shared->user;
    cutdg_stencil copy;
    cutdg_cell_run shown = *run;
    shown.shared = enter(p, run->shared, &copy);
    const int done = p->own.sweep(&shown);
    cutdg_guard_leave();
    return done;
}

const cutdg_limiter *cutdg_guard_limiter(const cutdg_limiter *limiter, const char *path,
                                         bool is_old) {
    plugin *p = cutdg_must(malloc(sizeof *p));
    *p = (plugin){cutdg_format("%s", path), *limiter, *limiter, {.user = limiter->user}, is_old};
    p->guarded.limit = limiter->limit ? guarded_limit : NULL;
    p->guarded.slope = limiter->slope ? guarded_slope : NULL;
    p->guarded.slope_rows = limiter->slope_rows ? guarded_rows : NULL;
    p->guarded.troubled = limiter->troubled ? guarded_troubled : NULL;
    p->guarded.sweep = limiter->limit && limiter->sweep ? guarded_sweep : NULL;
    p->guarded.user = p;
    p->guarded.most_components = is_old ? OLD_VARIABLES : limiter->most_components;
    return &p->guarded;
}

cutdg_fault *cutdg_faults_new(size_t count) {
    void *shared = mmap(NULL, count * sizeof(cutdg_fault), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return cutdg_must(shared == MAP_FAILED ? NULL : shared);
}

void cutdg_faults_free(cutdg_fault *faults, size_t count) {
    munmap(faults, count * sizeof(cutdg_fault));
}

void cutdg_guard_record_in(cutdg_fault *fault) {
    record = fault;
}
