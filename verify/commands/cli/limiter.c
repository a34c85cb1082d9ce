/* cutdg limiter: writes a template, or scores limiters and ranks them among the built-in ones. */
#include "commands/cli/command.h"
#include "core/plugins/limiters.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include "measures/limiters/card.h"
#include "measures/limiters/counterexample.h"
#include "measures/limiters/print.h"
#include "measures/limiters/ranking.h"
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    FORMAT_VERSION = 1,
    MOST_RIVAL_TRIALS = 10000,
    TEMPLATE_LIMIT = 1 << 16,
};

/* `name` is NULL for the first. */
static const char *template_named(const char *name) {
    static const char *const templates[][2] = {
        {"limiter", "verify/measures/limiters/template.c.in"},
        {"five-cells", "solver/src/limiters/five_cells.c.in"},
        {"indicator", "verify/measures/limiters/indicator.c.in"}};
    for (size_t i = 0; i < sizeof templates / sizeof *templates; i++)
        if (!name || strcmp(name, templates[i][0]) == 0)
            return templates[i][1];
    return NULL;
}

static cutdg_status copy_template(const char *name, const char *path, cutdg_error *error) {
    if (!template_named(name))
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "unknown template '%s'; the known ones are limiter, five-cells, indicator", name);
    CUTDG_AUTOFREE char *source = cutdg_resource(template_named(name)), *text = NULL;
    size_t size;
    if (cutdg_file_read(source, TEMPLATE_LIMIT, &text, &size, error) != CUTDG_OK)
        return CUTDG_ENVIRONMENT;
    cutdg_output output;
    CUTDG_TRY(cutdg_output_open(&output, path, error));
    fwrite(text, 1, size, output.stream);
    return cutdg_output_commit(&output, error);
}

static cutdg_status write_template(const cutdg_arguments *arguments, const char *path,
                                   cutdg_error *error) {
    CUTDG_TRY(cutdg_operands_at_most(arguments, 0, error));
    const char *ending = strrchr(path, '.');
    if (!ending || strcmp(ending, ".c") != 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--new takes a name that ends in .c, not '%s'",
                          path);
    struct stat existing;
    if (lstat(path, &existing) == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s exists already; remove it, or choose another name", path);
    CUTDG_TRY(copy_template(cutdg_option_value(arguments, "template"), path, error));
    CUTDG_AUTOFREE char *word = cutdg_shell_quote(path);
    json_auto_t *answer = json_pack("{s:o}", "file", cutdg_json_text(path));
    if (arguments->json)
        cutdg_print_json(answer);
    else
        printf("wrote %s; score it with: cutdg limiter %s\n", path, word);
    return CUTDG_OK;
}

typedef struct {
    const cutdg_arguments *arguments;
    const char *folder;
    cutdg_scoring scoring;
    json_t *given;    /* the settings */
    json_t *cards;    /* of the limiters named, if they could be scored */
    json_t *unusable; /* and of the plug-ins that could not */
    cutdg_status worst;
} contest;

static void note_status(contest *lab, cutdg_status status) {
    lab->worst = status > lab->worst ? status : lab->worst;
}

/* A plug-in that does not load gets a verdict, so that the others are still scored. An indicator is
 * scored before `tvb`. */
static cutdg_status enter(contest *lab, const char *chain, cutdg_entrant *entrants, size_t *count,
                          cutdg_error *error) {
    bool is_indicator;
    const cutdg_status loaded = cutdg_limiters_load(chain, &is_indicator, error);
    if (loaded != CUTDG_OK && cutdg_limiters_name_plugin(chain)) {
        fprintf(stderr, "cutdg: %s\n", error->message);
        json_array_append_new(lab->unusable, cutdg_card_unusable(chain, error->message));
        *error->message = '\0';
        note_status(lab, loaded);
        return CUTDG_OK;
    }
    CUTDG_TRY(loaded);
    json_auto_t *settings = json_copy(lab->given);
    cutdg_put(settings, "limiter", "%s", is_indicator ? "tvb" : chain);
    if (is_indicator)
        cutdg_put(settings, "indicator", "%s", chain);
    cutdg_entrant *entrant = &entrants[*count];
    CUTDG_TRY(cutdg_entrant_new(settings, entrant, error));
    entrant->candidate = true;
    entrant->drawn = lab->folder != NULL;
    ++*count;
    return CUTDG_OK;
}

/* The chain that the settings put on trial, if any. */
static const char *named_by_flags(const cutdg_arguments *arguments) {
    const cutdg_settings *settings = arguments->settings;
    if (cutdg_settings_given(settings, "limiter"))
        return cutdg_settings_text(settings, "limiter");
    return arguments->operand_count > 0                      ? NULL
           : cutdg_settings_text(settings, "slope-function") ? "none"
           : cutdg_settings_text(settings, "indicator")      ? "tvb"
                                                             : NULL;
}

static cutdg_status score_named(contest *lab, cutdg_error *error) {
    const cutdg_arguments *arguments = lab->arguments;
    CUTDG_AUTOFREE cutdg_entrant *entrants =
        cutdg_must(calloc(arguments->operand_count + 1, sizeof *entrants));
    size_t count = 0;
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; i < arguments->operand_count && status == CUTDG_OK; i++)
        status = enter(lab, arguments->operands[i], entrants, &count, error);
    if (status == CUTDG_OK && named_by_flags(arguments))
        status = enter(lab, named_by_flags(arguments), entrants, &count, error);
    if (status == CUTDG_OK && count > 0)
        status = cutdg_score(entrants, count, lab->scoring, lab->cards, error);
    while (count > 0)
        cutdg_entrant_free(&entrants[--count]);
    return status;
}

static cutdg_status publish_counterexamples(const contest *lab, cutdg_error *error) {
    const size_t count = json_array_size(lab->cards);
    for (size_t i = 0; i < count; i++) {
        CUTDG_AUTOFREE char *folder =
            !lab->folder ? NULL
            : count == 1 ? cutdg_format("%s/counterexamples", lab->folder)
                         : cutdg_format("%s/counterexamples/%zu", lab->folder, i + 1);
        CUTDG_TRY(cutdg_counterexamples_publish(json_array_get(lab->cards, i), folder, error));
    }
    return CUTDG_OK;
}

/* Adds the ranking to the results. With no limiter named, the built-in ones are on trial. */
static cutdg_status rank(contest *lab, json_t *results, cutdg_error *error) {
    const bool named = json_array_size(lab->cards) > 0;
    if (named && cutdg_settings_number(lab->arguments->settings, "trials") > MOST_RIVAL_TRIALS)
        cutdg_put(lab->given, "trials", "%d", MOST_RIVAL_TRIALS);
    json_auto_t *all = json_copy(lab->cards);
    lab->scoring.label = "ranking";
    CUTDG_TRY(cutdg_score_rivals(lab->given, lab->folder != NULL, lab->scoring, all, error));
    json_object_update_new(results, cutdg_rank(all));
    if (!named && !cutdg_text_is(results, "refuted", "none"))
        note_status(lab, CUTDG_FAILED);
    return CUTDG_OK;
}

static void print_results(const contest *lab, const json_t *results) {
    const json_t *cards = json_object_get(results, "scorecards");
    CUTDG_EACH_ITEM (card, lab->cards)
        cutdg_print_card(card);
    if (json_object_get(results, "ranking"))
        cutdg_print_ranking(results);
    CUTDG_EACH_ITEM (card, cards)
        cutdg_print_verdict(card);
    if (json_array_size(cards) == 0)
        printf("%s the built-in limiters; refuted claims: %s\n", lab->worst ? "FAIL" : "PASS",
               cutdg_get_text(results, "refuted"));
    fflush(stdout);
}

static cutdg_status hold(contest *lab, json_t *results, cutdg_error *error) {
    const double started = cutdg_seconds();
    CUTDG_TRY(cutdg_option_count(lab->arguments, "jobs", &lab->scoring.jobs, error));
    if (lab->folder)
        CUTDG_TRY(cutdg_folder_claim(lab->folder, error));
    CUTDG_TRY(score_named(lab, error));
    CUTDG_TRY(publish_counterexamples(lab, error));
    json_t *cards = json_object_get(results, "scorecards");
    json_array_extend(cards, lab->cards);
    json_array_extend(cards, lab->unusable);
    CUTDG_EACH_ITEM (card, cards)
        if (!cutdg_text_is(card, "verdict", "pass"))
            note_status(lab, CUTDG_FAILED);
    if (json_array_size(cards) == 0 ||
        (json_array_size(lab->cards) > 0 && !cutdg_option_value(lab->arguments, "alone")))
        CUTDG_TRY(rank(lab, results, error));
    cutdg_put_text(results, "status", lab->worst ? "fail" : "pass");
    json_object_set_new(results, "seconds", json_real(cutdg_seconds() - started));
    if (lab->arguments->json)
        cutdg_print_json(results);
    else
        print_results(lab, results);
    if (!lab->folder)
        return CUTDG_OK;
    CUTDG_TRY(cutdg_write_pages("limiter", results, lab->folder, error));
    printf("wrote %s/index.html\n", lab->folder);
    return CUTDG_OK;
}

static cutdg_status run(const cutdg_arguments *arguments, cutdg_error *error) {
    const char *path = cutdg_option_value(arguments, "new");
    if (path)
        return write_template(arguments, path, error);
    if (cutdg_option_value(arguments, "template"))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--template goes with --new FILE.c");
    contest lab = {.arguments = arguments,
                   .folder = cutdg_option_value(arguments, "out"),
                   .scoring.label = "scoring",
                   .given = cutdg_settings_json(arguments->settings),
                   .cards = json_array(),
                   .unusable = json_array()};
    json_auto_t *results =
        json_pack("{s:s, s:i, s:o, s:[]}", "format", "cutdg-limiter", "version", FORMAT_VERSION,
                  "provenance", cutdg_provenance(), "scorecards");
    note_status(&lab, hold(&lab, results, error));
    json_decref(lab.given);
    json_decref(lab.cards);
    json_decref(lab.unusable);
    return lab.worst;
}

const cutdg_command cutdg_command_limiter = {
    .name = "limiter",
    .summary = "Score a limiter, search for where it breaks, and rank it among the built-in ones",
    .operands = "[NAME|FILE.c|FILE.so ...]",
    .help =
        "Tries to refute what the limiter claims, at P1 to P3 on uncut and cut meshes, and\n"
        "exits with 1 if it can. With no limiter, it ranks the built-in ones. The lab sets its\n"
        "own problems, so only the settings of the scheme and of limiting apply, with seed,\n"
        "cfl and stepper; cut-limiting is macro unless given. A slope-function needs no operand,\n"
        "and an indicator goes before tvb unless a limiter is named. Loading a plug-in runs its "
        "code.",
    .options =
        (const cutdg_option[]){
            {"new", "FILE.c", "write a working limiter to start from", 0},
            {"template", "NAME", "for --new: limiter (the default), five-cells or indicator", 0},
            {"out", "DIR", "write index.html, limiter.json and each failure as a case file", 0},
            {"alone", NULL, "leave out the ranking, which takes most of the time", 0},
            {"jobs", "N", "worker processes; one a core by default", 'j'},
            {0},
        },
    .takes_settings = true,
    .run = run,
};
