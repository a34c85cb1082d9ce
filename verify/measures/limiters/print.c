#include "measures/limiters/print.h"
#include "core/support/text.h"
#include "measures/limiters/card.h"
#include <ctype.h>
#include <string.h>

/* A column of ten characters. */
static void print_number(double value, char style, int digits) {
    if (isnan(value))
        printf("%10s", "-");
    else if (style == '%')
        printf("%9.*f%%", digits, 100 * value);
    else if (style == 'f')
        printf("%10.*f", digits, value);
    else if (value < 1e-14)
        printf("%10s", value == 0 ? "0" : "< 1e-14");
    else
        printf("%10.*e", digits, value);
}

static void print_heading(const json_t *card, const char *heading, const char *last) {
    printf("\n%-34s", heading);
    CUTDG_EACH_MEMBER (key, degree, json_object_get(card, "degrees"))
        printf("%9c%s", toupper(*key), key + 1);
    puts(last);
}

static void print_property(const json_t *card, cutdg_property p) {
    const json_t *property = cutdg_card_property(card, p);
    const bool claimed = json_is_true(json_object_get(property, "claimed"));
    printf("%-17s %-7s %-8s", cutdg_properties[p].name, claimed ? "yes" : "no",
           cutdg_card_refutes(card, p) ? "FAILS" : cutdg_get_text(property, "status"));
    CUTDG_EACH_MEMBER (key, degree, json_object_get(card, "degrees")) {
        const json_t *own = json_object_get(json_object_get(property, "degrees"), key);
        if (json_is_null(json_object_get(own, "value")))
            printf("%10s", p == CUTDG_POSITIVE ? "negative" : "diverged");
        else if (cutdg_properties[p].is_order)
            print_number(cutdg_number_at(own, "value"), 'f', 2);
        else
            print_number(cutdg_number_at(own, "value"), 'e', 1);
    }
    printf("  %s\n", cutdg_properties[p].quantity);
}

/* The column "all" is what the ranking shows. */
static void print_figures(const json_t *card) {
    static const struct {
        const char *label, *path, *overall;
        char style;
        int digits;
    } rows[] = {
        {"Courant number of these tests", "cfl", NULL, 'f', 3},
        {"largest at which the claims hold", "courant", "summary.courant", 'f', 2},
        {"L2 order on a sine, uncut", "summary.order_uncut", NULL, 'f', 2},
        {"  through cuts, at worst", "summary.order_cut", NULL, 'f', 2},
        {"oscillation at jumps, on average", "summary.oscillation", "summary.oscillation", 'e', 1},
        {"  worst overshoot of means", "summary.overshoot", "summary.overshoot", 'e', 1},
        {"  worst rise of total variation", "summary.tv_rise", "summary.tv_rise", 'e', 1},
        {"L1 error at jumps", "summary.l1", "summary.l1", 'e', 2},
        {"width of a jump, in cells", "summary.width", "summary.width", 'f', 2},
        {"cells touched on a sine", "touched.smooth", "summary.touched_smooth", '%', 1},
        {"cells touched on a square wave", "touched.jumps", "summary.touched_jumps", '%', 1},
        {"smooth cells flagged", "indicator.flagged", "summary.flagged", '%', 1},
        {"jumps missed", "indicator.missed", "summary.missed", '%', 1},
        {"ns a cell and stage", "timing.ns_per_cell", NULL, 'f', 1},
        {"  over that with no limiter", "timing.slowdown", "summary.timing.slowdown", 'f', 1},
    };
    print_heading(card, "", "       all");
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        if (rows[i].overall && !cutdg_json_path(card, rows[i].overall))
            continue;
        printf("%-34s", rows[i].label);
        CUTDG_EACH_MEMBER (key, degree, json_object_get(card, "degrees"))
            print_number(cutdg_number_at(degree, rows[i].path), rows[i].style, rows[i].digits);
        if (rows[i].overall)
            print_number(cutdg_number_at(card, rows[i].overall), rows[i].style, rows[i].digits);
        putchar('\n');
    }
}

static void print_gas(const json_t *card) {
    bool any = false;
    CUTDG_EACH_MEMBER (key, degree, json_object_get(card, "degrees")) {
        const json_t *rows = json_object_get(degree, "euler");
        for (size_t i = 0; i < json_array_size(rows); i++, any = true) {
            const json_t *row = json_array_get(rows, i);
            if (!any)
                printf("\n%-34s%10s%10s\n", "the density of a gas", "L1 error", "overshoot");
            printf("P%s %-31s", key + 1, cutdg_get_text(row, "problem"));
            print_number(cutdg_number_at(row, "error"), 'e', 2);
            print_number(cutdg_number_at(row, "overshoot"), '%', 1);
            puts(json_is_true(json_object_get(row, "assisted"))   ? "  only with positivity added"
                 : json_is_true(json_object_get(row, "positive")) ? ""
                                                                  : "  it fails");
        }
    }
    if (!any)
        return;
    printf("%-34s", "all, at the degree with the most");
    print_number(cutdg_number_at(card, "summary.euler_error"), 'e', 2);
    print_number(cutdg_number_at(card, "summary.euler_overshoot"), '%', 1);
    putchar('\n');
}

/* What is the same at each degree, from the first that has it. */
static void print_notes(const json_t *card) {
    json_t *sweby = NULL, *skipped = NULL;
    size_t count = 0;
    CUTDG_EACH_MEMBER (key, degree, json_object_get(card, "degrees")) {
        sweby = sweby ? sweby : json_object_get(degree, "sweby");
        skipped = skipped ? skipped : json_object_get(degree, "skipped");
        count += json_array_size(json_object_get(degree, "skipped"));
    }
    if (json_is_true(json_object_get(sweby, "inside")))
        printf("\nThe slope function stays in Sweby's TVD region.\n");
    else if (sweby)
        printf("\nThe slope function leaves Sweby's TVD region: phi(%.4g) = %.4g.\n",
               cutdg_number_at(sweby, "r"), cutdg_number_at(sweby, "phi"));
    if (skipped)
        printf("\nRuns that this scheme refuses: %zu. The first is %s (%s): %s.\n", count,
               cutdg_get_text(skipped, "0.problem"), cutdg_get_text(skipped, "0.mesh"),
               cutdg_get_text(skipped, "0.why"));
}

static void print_counterexample(const json_t *card, cutdg_property p) {
    const json_t *example = json_object_get(cutdg_card_property(card, p), "counterexample");
    const cutdg_property_rule *rule = cutdg_finding_rule(p, example);
    const int degree = (int)cutdg_number_at(example, "degree");
    const double value = cutdg_number_at(example, "value");
    printf("\n%s fails at P%d (%s): ", rule->name, degree, cutdg_get_text(example, "where"));
    if (isnan(value))
        puts(p == CUTDG_POSITIVE ? "the run stops" : "the run diverges");
    else
        printf("the %s is %.3g, %s %g\n", rule->quantity, value,
               rule->from_below ? "below" : "above", cutdg_property_bound(p, degree));
    printf("  %s\n",
           cutdg_get_text(example, json_object_get(example, "rerun") ? "rerun" : "command"));
}

/* Each cause once, with the first place where it struck. */
static void print_faults(const json_t *faults) {
    for (size_t i = 0; i < json_array_size(faults); i++) {
        const json_t *fault = json_array_get(faults, i);
        bool seen = false;
        for (size_t k = 0; k < i; k++)
            seen |= cutdg_text_is(json_array_get(faults, k), "kind", cutdg_get_text(fault, "kind"));
        if (!seen)
            printf("\nAt P%.0f, in the study of %s, %s.\n", cutdg_number_at(fault, "degree"),
                   cutdg_get_text(fault, "study"), cutdg_get_text(fault, "message"));
    }
    if (json_array_size(faults))
        printf("Studies lost: %zu. The figures above come from the others.\n",
               json_array_size(faults));
}

void cutdg_print_card(const json_t *card) {
    printf("%s: cut-limiting %s, %.0f random trials a degree, seed %.0f\n",
           cutdg_get_text(card, "name"), cutdg_get_text(card, "scheme.cut-limiting"),
           cutdg_number_at(card, "trials"), cutdg_number_at(card, "seed"));
    print_heading(card, "property          claimed result",
                  "  the worst, over trials and problems, of the");
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++)
        print_property(card, p);
    print_figures(card);
    print_gas(card);
    print_notes(card);
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++)
        if (cutdg_card_refutes(card, p))
            print_counterexample(card, p);
    if (cutdg_text_is(card, "verdict", "diverged"))
        printf("\nWhatever it claims, %s:\n  %s\n", cutdg_get_text(card, "message"),
               cutdg_get_text(card, "divergence.command"));
    print_faults(json_object_get(card, "faults"));
    putchar('\n');
}

static void print_place(const json_t *card, int width) {
    printf("%c%3.0f  %-*s", json_is_true(json_object_get(card, "candidate")) ? '>' : ' ',
           cutdg_number_at(card, "rank"), width, cutdg_get_text(card, "name"));
    printf("  ");
    print_number(cutdg_number_at(card, "summary.oscillation"), 'e', 1);
    print_number(cutdg_number_at(card, "summary.l1"), 'e', 2);
    putchar(json_is_true(json_object_get(card, "front")) ? '*' : ' ');
    print_number(cutdg_number_at(card, "summary.euler_error"), 'e', 2);
    const char *before = "  ";
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++)
        if (!cutdg_text_is(cutdg_card_property(card, p), "status", "holds")) {
            printf("%s%s", before, cutdg_properties[p].name);
            before = ", ";
        }
    putchar('\n');
}

static void print_wrapped(const char *text) {
    const size_t width = 100;
    while (strlen(text) > width && memchr(text, ' ', width)) {
        const char *space = memrchr(text, ' ', width);
        printf("%.*s\n", (int)(space - text), text);
        text = space + 1;
    }
    puts(text);
}

void cutdg_print_ranking(const json_t *ranked) {
    const json_t *cards = json_object_get(ranked, "ranking");
    size_t width = strlen("limiter");
    CUTDG_EACH_ITEM (card, cards) {
        const size_t length = strlen(cutdg_get_text(card, "name"));
        width = length > width && length <= 40 ? length : width;
    }
    printf("rank  %-*s oscillation  L1 error   in a gas  lacks\n", (int)width, "limiter");
    CUTDG_EACH_ITEM (card, cards)
        print_place(card, (int)width);
    putchar('\n');
    print_wrapped("The figures are a card's \"all\". A * marks the front: nothing else has both "
                  "less oscillation and less error.");
    print_wrapped(cutdg_get_text(ranked, "conclusion"));
    putchar('\n');
}

void cutdg_print_verdict(const json_t *card) {
    printf("%s %s: %s\n", cutdg_text_is(card, "verdict", "pass") ? "PASS" : "FAIL",
           cutdg_get_text(card, "name"), cutdg_get_text(card, "message"));
}
