/* Draws problems, checks them, and prints each that fails as a command. */
#include "checks.h"
#include "core/support/pool.h"
#include "core/support/text.h"
#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t seed, first, count, jobs, timeout;
    size_t (*verdicts)[UNDECIDED + 1]; /* for each check */
    size_t refused, crashed;
} search;

static const check *check_in_turn(size_t index) {
    size_t always = 0;
    while (checks[always].always)
        always++;
    return &checks[always + index % (check_count - always)];
}

static draw draw_of(const search *s, size_t task) {
    const check *c = check_in_turn(s->first + task);
    return draw_new(s->seed, s->first + task, c->banned, c->wanted);
}

static json_t *entry(const char *complaint, const draw *d) {
    char *command = command_of(d->settings), *text = cutdg_format("%s\n  %s", complaint, command);
    json_t *both = cutdg_json_text(text);
    free(command);
    free(text);
    return both;
}

/* Gives under each check's name its verdict, or its complaint and the command. */
static json_t *work(size_t task, void *user) {
    const search *s = user;
    draw d = draw_of(s, task);
    outcome *run = outcome_new(d.settings, NULL);
    json_t *found = json_object();
    if (run->refused)
        json_object_set_new(found, "refused", entry(run->why.message, &d));
    for (const check *c = checks; c < checks + check_count && !run->refused; c++) {
        if (c != checks && !(run->finished && (c->always || c == check_in_turn(s->first + task))))
            continue;
        char *complaint = NULL;
        const verdict v = judge_draw(c, &d, run, &complaint);
        draw small = d;
        json_incref(small.settings);
        if (v == FAILED)
            shrink(c, &small, &complaint);
        json_object_set_new(found, c->name,
                            v == FAILED ? entry(complaint, &small) : json_integer(v));
        json_decref(small.settings);
        free(complaint);
    }
    outcome_free(run);
    draw_free(&d);
    return found;
}

static void print_draw(const search *s, size_t task, const char *what, const json_t *text) {
    printf("draw %zu, %s: %s\n\n", s->first + task, what, json_string_value(text));
    fflush(stdout);
}

static cutdg_status done(size_t task, json_t *found, const char *fault, void *user,
                         cutdg_error *error) {
    (void)error;
    search *s = user;
    if (!found) {
        s->crashed++;
        draw d = draw_of(s, task);
        json_t *text = entry(fault, &d);
        print_draw(s, task, "crashed", text);
        json_decref(text);
        draw_free(&d);
    } else if (json_object_get(found, "refused")) {
        s->refused++;
        print_draw(s, task, "refused", json_object_get(found, "refused"));
    }
    for (size_t i = 0; i < check_count; i++) {
        const json_t *one = json_object_get(found, checks[i].name);
        if (json_is_string(one))
            print_draw(s, task, checks[i].name, one);
        if (one)
            s->verdicts[i][json_is_string(one) ? FAILED : json_integer_value(one)]++;
    }
    json_decref(found);
    return CUTDG_OK;
}

/* A refusal is no fault. But a search that is mostly refused, or a check that decides nothing in a
 * hundred draws, must not pass for a test. */
static bool summarise(const search *s) {
    bool passed = !s->crashed && s->refused <= 1 + s->count / 20;
    printf("%-10s %8s %8s %10s\n", "check", "held", "failed", "undecided");
    for (size_t i = 0; i < check_count; i++) {
        const size_t *counts = s->verdicts[i];
        printf("%-10s %8zu %8zu %10zu\n", checks[i].name, counts[HELD_UP], counts[FAILED],
               counts[UNDECIDED]);
        passed = passed && !counts[FAILED] && (counts[HELD_UP] || s->count < 100);
    }
    printf("seed %zu: %zu draws, %zu refused, %zu crashed: %s\n", s->seed, s->count, s->refused,
           s->crashed, passed ? "PASS" : "FAIL");
    return passed;
}

static bool read_option(search *s, const char *name, const char *value) {
    const struct {
        const char *name;
        size_t *value;
    } options[] = {{"--seed", &s->seed},
                   {"--first", &s->first},
                   {"--count", &s->count},
                   {"--jobs", &s->jobs},
                   {"--timeout", &s->timeout}};
    if (!value || !*value || value[strspn(value, "0123456789")] || strlen(value) > 18)
        return false;
    for (size_t i = 0; i < COUNT(options); i++)
        if (!strcmp(name, options[i].name)) {
            *options[i].value = strtoull(value, NULL, 10);
            return true;
        }
    return false;
}

int main(int count, char **words) {
    search s = {.seed = 1, .count = 1000};
    for (int i = 1; i < count; i += 2)
        if (!read_option(&s, words[i], words[i + 1])) {
            fprintf(stderr,
                    "combinations: cannot read '%s'; the options are --seed, --count, --first, "
                    "--jobs and --timeout, each with a whole number\n",
                    words[i]);
            return 2;
        }
    gsl_set_error_handler_off();
    s.verdicts = cutdg_must(calloc(check_count, sizeof *s.verdicts));
    const cutdg_pool pool = {.tasks = s.count,
                             .jobs = (int)s.jobs,
                             .timeout = (double)s.timeout,
                             .label = "draws",
                             .user = &s,
                             .work = work,
                             .done = done};
    cutdg_error error;
    const bool ran = cutdg_pool_run(&pool, &error) == CUTDG_OK;
    if (!ran)
        fprintf(stderr, "combinations: %s\n", error.message);
    const int status = !ran ? 3 : summarise(&s) ? 0 : 1;
    free(s.verdicts);
    return status;
}
