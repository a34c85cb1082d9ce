/* What the benchmark compares, and the targets. */
#include "bench.h"
#include "core/support/cores.h"
#include "core/support/text.h"
#include "set_up.h"

/* A gain says how many times faster the first runner is than the second. A cost says how many times
 * dearer the second is than the first. Both are the second's time over the first's. */
typedef enum {
    GAIN,
    COST
} direction;

typedef struct {
    const char *name, *summary;
    direction direction;
    double target; /* 0 for none; they are set for AVX-512 */
    cutdg_runner runners[2];
} comparison;

#define CUTDG(...)                                                                                 \
    {                                                                                              \
        &cutdg_contender_product, {                                                                \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define BESIDE(peer, ...)                                                                          \
    {                                                                                              \
        CUTDG(__VA_ARGS__), {                                                                      \
            &cutdg_contender_##peer, {                                                             \
                __VA_ARGS__                                                                        \
            }                                                                                      \
        }                                                                                          \
    }
#define ON(its_degree, its_cells, its_cuts)                                                        \
    .degree = (its_degree), .cells = (its_cells), .cuts = CUTDG_##its_cuts
#define SQUARE(degree) ON(degree, 640, QUARTER_CUT), .square_wave = true
#define LIMITED(degree, name) CUTDG(SQUARE(degree), .limiters = {name}, .cut_limiting = "macro")
#define BURGERS .law = (&cutdg_law_burgers)
#define PLAIN(...) CUTDG(ON(2, 640, UNCUT), __VA_ARGS__)
#define OVER_BURGERS(...)                                                                          \
    { PLAIN(BURGERS), PLAIN(__VA_ARGS__) }
#define EULER .law = &cutdg_law_euler, .adaptive = true
#define POSITIVE .limiters = {"tvb", "positivity"}, .cut_limiting = "macro"
#define RATIONAL .law = &cutdg_law_buckley_leverett, .flux_function = "4*u^2/(4*u^2+(1-u)^2)"
#define TYPED_GAS(...)                                                                             \
    .typed_system = ((const char *const[]){                                                        \
        "conserved", "rho,m,en", "define-v",    "m/rho", "define-p",     "0.4*(en-m*v/2)",         \
        "flux-rho",  "m",        "flux-m",      "m*v+p", "flux-en",      "(en+p)*v",               \
        "variables", "rho,v,p",  "conserved-m", "rho*v", "conserved-en", "p/0.4+rho*v^2/2",        \
        "positive",  "rho,p",    __VA_ARGS__})
#define BOUNDED_GAS TYPED_GAS("max-speed", "abs(v)+sqrt(1.4*p/rho)", NULL)

static const comparison comparisons[] = {
    {"gsl/p1-640", "advection P1, boundary cut, N = 640, against GSL sparse", GAIN, 30,
     BESIDE(gsl_sparse, ON(1, 640, BOUNDARY_CUT))},
    {"gsl/p3-640", "advection P3, boundary cut, N = 640, against GSL sparse", GAIN, 30,
     BESIDE(gsl_sparse, ON(3, 640, BOUNDARY_CUT))},
    {"gsl/p1-1e6", "advection P1, boundary cut, N = 1e6, against GSL sparse", GAIN, 12,
     BESIDE(gsl_sparse, ON(1, 1000000, BOUNDARY_CUT))},
    {"gsl/p3-1e6", "advection P3, boundary cut, N = 1e6, against GSL sparse", GAIN, 12,
     BESIDE(gsl_sparse, ON(3, 1000000, BOUNDARY_CUT))},
    {"textbook/burgers-p2-640", "Burgers P2, uncut, N = 640, against the textbook loop", GAIN, 25,
     BESIDE(textbook, ON(2, 640, UNCUT), BURGERS)},
    {"textbook/burgers-p3-640", "Burgers P3, uncut, N = 640, against the textbook loop", GAIN, 25,
     BESIDE(textbook, ON(3, 640, UNCUT), BURGERS)},
    {"textbook/euler-p2-640", "Euler P2, uncut, N = 640, against the textbook loop", GAIN, 0,
     BESIDE(textbook, ON(2, 640, UNCUT), .law = &cutdg_law_euler)},
    {"textbook/p3-640", "advection P3, uncut, N = 640, against the textbook loop", GAIN, 0,
     BESIDE(textbook, ON(3, 640, UNCUT))},
    {"numpy/p3-640", "advection P3, uncut, N = 640, against NumPy nodal DG", GAIN, 0,
     BESIDE(numpy, ON(3, 640, UNCUT))},
    {"triad/p3-1e6", "advection P3, boundary cut, N = 1e6: a stage against a STREAM triad", GAIN, 0,
     BESIDE(triad, ON(3, 1000000, BOUNDARY_CUT))},
    {"cuts/p1-640",
     "advection P1, N = 640: a quarter cut over uncut",
     COST,
     2,
     {CUTDG(ON(1, 640, UNCUT)), CUTDG(ON(1, 640, QUARTER_CUT))}},
    {"cuts/p3-640",
     "advection P3, N = 640: a quarter cut over uncut",
     COST,
     2,
     {CUTDG(ON(3, 640, UNCUT)), CUTDG(ON(3, 640, QUARTER_CUT))}},
    {"cuts/burgers-p2-640",
     "Burgers P2, N = 640: a quarter cut over uncut",
     COST,
     2,
     {CUTDG(ON(2, 640, UNCUT), BURGERS), CUTDG(ON(2, 640, QUARTER_CUT), BURGERS)}},
    {"limiter/tvb-p1-640",
     "square wave P1, a quarter cut: tvb under macro over no limiter",
     COST,
     3,
     {CUTDG(SQUARE(1)), LIMITED(1, "tvb")}},
    {"limiter/tvb-p3-640",
     "square wave P3, a quarter cut: tvb under macro over no limiter",
     COST,
     3,
     {CUTDG(SQUARE(3)), LIMITED(3, "tvb")}},
    {"limiter/mc-p2-640",
     "square wave P2, a quarter cut: mc under macro over no limiter",
     COST,
     0,
     {CUTDG(SQUARE(2)), LIMITED(2, "mc")}},
    {"limiter/moment-p2-640",
     "square wave P2, a quarter cut: moment under macro over no limiter",
     COST,
     0,
     {CUTDG(SQUARE(2)), LIMITED(2, "moment")}},
    {"limiter/plug-in-p2-640",
     "square wave P2, uncut: the template plug-in, from its C file, over tvb",
     COST,
     8,
     {PLAIN(.square_wave = true, .limiters = {"tvb"}),
      PLAIN(.square_wave = true, .plug_in = true)}},
    {"law/polynomial-p2-640", "P2, N = 640: the flux u^2/2 as a formula over built-in Burgers",
     COST, 6, OVER_BURGERS(BURGERS, .flux_function = "u^2/2")},
    {"law/buckley-p2-640", "P2, N = 640: built-in Buckley-Leverett over built-in Burgers", COST, 8,
     OVER_BURGERS(.law = &cutdg_law_buckley_leverett)},
    {"law/rational-p2-640", "P2, N = 640: Buckley-Leverett as a formula over built-in Burgers",
     COST, 15, OVER_BURGERS(RATIONAL)},
    {"law/source-p2-640", "P2, N = 640: Burgers with the source sin(2*pi*(x-t)) over without", COST,
     18, OVER_BURGERS(BURGERS, .source = "sin(2*pi*(x-t))")},
    {"euler/rusanov-p2-640",
     "P2, N = 640: unlimited Euler, in adaptive steps, over built-in Burgers", COST, 7,
     OVER_BURGERS(EULER)},
    {"euler/limited-p2-640",
     "Euler P2, two shock tubes: tvb+positivity under macro over no limiter",
     COST,
     3,
     {PLAIN(EULER, .square_wave = true), PLAIN(EULER, .square_wave = true, POSITIVE)}},
    {"typed/max-speed-p2-640",
     "P2, N = 640: a typed ideal gas with max-speed over the built-in one",
     COST,
     2.5,
     {PLAIN(EULER), PLAIN(EULER, BOUNDED_GAS)}},
    {"typed/jacobian-p2-640",
     "P2, N = 640: a typed ideal gas without max-speed over the built-in one",
     COST,
     10,
     {PLAIN(EULER), PLAIN(EULER, TYPED_GAS(NULL))}},
    {"typed/limited-p2-640",
     "P2, two shock tubes, tvb+positivity: a typed ideal gas with max-speed over the built-in one",
     COST,
     0,
     {PLAIN(EULER, .square_wave = true, POSITIVE),
      PLAIN(EULER, .square_wave = true, POSITIVE, BOUNDED_GAS)}},
    {"threads/p3-1e6",
     "advection P3, boundary cut, N = 1e6: two threads against one",
     GAIN,
     1.6,
     {CUTDG(ON(3, 1000000, BOUNDARY_CUT), .threads = 2), CUTDG(ON(3, 1000000, BOUNDARY_CUT))}},
    {"set-up/p3-1e5",
     "set-up for each unknown, P3, a quarter cut: N = 1e5 over N = 1e4",
     COST,
     1.25,
     {{&cutdg_contender_set_up, {ON(3, 10000, QUARTER_CUT)}},
      {&cutdg_contender_set_up, {ON(3, 100000, QUARTER_CUT)}}}},
};

static const comparison memories[] = {
    {"memory/p3-1e6",
     "peak bytes for each unknown, P3, N = 1e6",
     COST,
     48,
     {CUTDG(ON(3, 1000000, BOUNDARY_CUT))}},
    {"memory/euler-p2-4e5",
     "peak bytes for each unknown, Euler P2 with tvb+positivity, N = 4e5",
     COST,
     48,
     {CUTDG(ON(2, 400000, BOUNDARY_CUT), EULER, POSITIVE)}},
};

static json_t *add_ratio(const cutdg_bench *bench, const comparison *c, cutdg_median ratio) {
    json_t *entry =
        json_pack("{ss ss sf sf ss}", "name", c->name, "summary", c->summary, "value", ratio.value,
                  "spread", ratio.spread, "better", c->direction == GAIN ? "higher" : "lower");
    if (c->target > 0) {
        const bool met = c->direction == GAIN ? ratio.value >= c->target : ratio.value <= c->target;
        json_object_set_new(entry, "target", json_real(c->target));
        json_object_set_new(entry, "met", json_boolean(met));
    }
    json_array_append_new(json_object_get(bench->document, "ratios"), cutdg_must(entry));
    return entry;
}

static cutdg_status skip(const cutdg_bench *bench, const comparison *c, const char *why) {
    json_array_append_new(json_object_get(bench->document, "skipped"),
                          json_pack("{ss so}", "name", c->name, "why", cutdg_json_text(why)));
    return CUTDG_OK;
}

static cutdg_status compare(const cutdg_bench *bench, const comparison *c, cutdg_error *error) {
    cutdg_runner runners[2] = {c->runners[0], c->runners[1]};
    runners[0].workload.kernel = runners[1].workload.kernel = bench->kernel;
    if (runners[0].workload.threads > cutdg_cores())
        return skip(bench, c, "it needs two cores");
    const cutdg_race_length full = {CUTDG_MOST_ROUNDS, 0.02}, quick = {3, 0.003};
    cutdg_race_result result;
    const cutdg_status status = cutdg_race(runners, 2, bench->quick ? quick : full, &result, error);
    const bool needs_a_tool =
        runners[1].contender == &cutdg_contender_numpy || runners[1].workload.plug_in;
    if (status == CUTDG_ENVIRONMENT && needs_a_tool) {
        skip(bench, c, *error->message ? error->message : "its script failed");
        return CUTDG_FAIL(error, CUTDG_OK, "%s", "");
    }
    CUTDG_TRY(status);
    json_t *entry = add_ratio(bench, c, result.ratio), *times = json_array();
    for (int i = 0; i < 2; i++)
        json_array_append_new(times,
                              json_pack("{ss sf sf}", "contender", runners[i].contender->name, "ns",
                                        result.times[i].value, "spread", result.times[i].spread));
    json_object_set_new(entry, "times", times);
    if (!isnan(result.apart))
        json_object_set_new(entry, "answers_apart", json_real(result.apart));
    return CUTDG_OK;
}

static cutdg_status measure_memory(const cutdg_bench *bench, const comparison *c,
                                   cutdg_error *error) {
    cutdg_workload workload = c->runners[0].workload;
    workload.kernel = bench->kernel;
    double bytes;
    CUTDG_TRY(cutdg_peak_memory(workload, &bytes, error));
    const size_t unknowns =
        workload.cells * (workload.degree + 1) * cutdg_workload_components(workload);
    add_ratio(bench, c, (cutdg_median){bytes / (double)unknowns, 0});
    return CUTDG_OK;
}

/* Memory comes first, while the process is small. */
enum {
    TIMED = sizeof memories / sizeof memories[0],
    SCALING = TIMED + sizeof comparisons / sizeof comparisons[0],
    WORK_PRECISION
};

const char *cutdg_bench_name(size_t index) {
    if (index < SCALING)
        return index < TIMED ? memories[index].name : comparisons[index - TIMED].name;
    return index == SCALING ? "scaling" : index == WORK_PRECISION ? "work-precision" : NULL;
}

cutdg_status cutdg_bench_take(const cutdg_bench *bench, size_t index, cutdg_error *error) {
    if (index < SCALING)
        return index < TIMED ? measure_memory(bench, &memories[index], error)
                             : compare(bench, &comparisons[index - TIMED], error);
    return index == SCALING ? cutdg_bench_scaling(bench, error)
                            : cutdg_bench_work_precision(bench, error);
}
