#include "gates/expectation.h"
#include "core/formulas/formula.h"
#include "core/support/text.h"
#include "gates/describe.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The value must lie in [low - tolerance, high + tolerance]. */
typedef struct {
    double low, high, tolerance;
} interval;

static bool has(const json_t *keys, const char *key) {
    return json_object_get(keys, key) != NULL;
}

static bool has_bound(const json_t *keys) {
    return has(keys, "at-most") || has(keys, "at-least");
}

static bool has_tolerance(const json_t *keys) {
    return has(keys, "tolerance") || has(keys, "relative-tolerance");
}

static cutdg_status allow_word(const json_t *keys, const char *key, const char *one,
                               const char *other, cutdg_error *error) {
    const char *word = cutdg_get_text(keys, key);
    if (!has(keys, key) || strcasecmp(word, one) == 0 || strcasecmp(word, other) == 0)
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is %s or %s, not '%s'", key, one, other, word);
}

static cutdg_status allow_keys(const json_t *keys, cutdg_error *error) {
    CUTDG_TRY(allow_word(keys, "kind", "property", "published", error));
    CUTDG_TRY(allow_word(keys, "rounding", "nearest", "truncated", error));
    const bool pinned = has(keys, "equals") || has_bound(keys);
    if (has(keys, "equals") && has_bound(keys))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "give equals or bounds, not both");
    if (has(keys, "differs") && !(pinned && has(keys, "printed")))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "differs needs printed, and equals or a bound to pin the right value");
    if (!pinned && !has(keys, "printed"))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "nothing is expected: give equals, at-most, at-least or printed");
    return CUTDG_OK;
}

/* Leaves `number` alone if the key is absent. */
static cutdg_status read_number(const cutdg_scope *scope, const json_t *keys, const char *key,
                                double *number, cutdg_error *error) {
    if (!has(keys, key))
        return CUTDG_OK;
    const cutdg_status status =
        cutdg_expression_number(scope, cutdg_get_text(keys, key), number, error);
    if (status != CUTDG_OK)
        cutdg_error_set(error, "%s: %s", key, error->message);
    return status;
}

/* The place value of the last digit of a number such as 6.53e+02; NaN for any other text. */
static double last_place(const char *printed) {
    static const char digits[] = "0123456789";
    const char *c = printed + strspn(printed, "-");
    const size_t whole = strspn(c, digits);
    c += whole + (c[whole] == '.');
    const size_t decimals = strspn(c, digits);
    c += decimals;
    char *end = (char *)c;
    const long exponent = *c == 'e' ? strtol(c + 1, &end, 10) : 0;
    return whole + decimals == 0 || *end ? NAN : pow(10, (double)exponent - (double)decimals);
}

static cutdg_status read_printed(const cutdg_scope *scope, const json_t *keys, interval *range,
                                 cutdg_error *error) {
    CUTDG_AUTOFREE char *plain = NULL;
    const char *const printed = cutdg_get_text(keys, "printed"), *const no_names[] = {NULL};
    const cutdg_status spelling = cutdg_formula_canonical(printed, no_names, &plain, error);
    if (spelling != CUTDG_OK &&
        cutdg_formula_fault_of(printed, no_names) == CUTDG_FORMULA_DECIMAL_COMMA)
        return CUTDG_FAIL(error, spelling, "printed: %s", error->message);
    const double place = plain ? last_place(plain) : NAN;
    if (isnan(place))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "printed is '%s', not a plain number: add equals or a bound",
                          cutdg_get_text(keys, "printed"));
    CUTDG_TRY(read_number(scope, keys, "printed", &range->low, error));
    range->high = range->low;
    if (strcasecmp(cutdg_get_text(keys, "rounding"), "truncated") == 0)
        *(signbit(range->low) ? &range->low : &range->high) += copysign(place, range->low);
    else if (!has_tolerance(keys))
        range->tolerance = place / 2;
    return CUTDG_OK;
}

static cutdg_status read_interval(const cutdg_scope *scope, const json_t *keys, interval *range,
                                  cutdg_error *error) {
    *range = (interval){-INFINITY, INFINITY, 0};
    if (has(keys, "equals")) {
        CUTDG_TRY(read_number(scope, keys, "equals", &range->low, error));
        range->high = range->low;
    } else if (has_bound(keys)) {
        CUTDG_TRY(read_number(scope, keys, "at-least", &range->low, error));
        CUTDG_TRY(read_number(scope, keys, "at-most", &range->high, error));
        if (range->low > range->high && !has_tolerance(keys))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "at-least: %g is above at-most, %g, so nothing could pass",
                              range->low, range->high);
    } else {
        CUTDG_TRY(read_printed(scope, keys, range, error));
    }
    double absolute = 0, relative = 0;
    CUTDG_TRY(read_number(scope, keys, "tolerance", &absolute, error));
    CUTDG_TRY(read_number(scope, keys, "relative-tolerance", &relative, error));
    if (absolute < 0 || relative < 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "a tolerance cannot be negative");
    range->tolerance +=
        absolute + relative * fabs(isfinite(range->high) ? range->high : range->low);
    if (!isfinite(range->tolerance))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the tolerance is infinite, so nothing could fail");
    return CUTDG_OK;
}

static void describe(interval range, json_t *check) {
    const char *relation;
    json_t *expected;
    char *words;
    if (range.low == range.high) {
        relation = "equals";
        expected = cutdg_json_number(range.low);
        words = cutdg_format("%.10g", range.low);
    } else if (isinf(range.low)) {
        relation = "at-most";
        expected = cutdg_json_number(range.high);
        words = cutdg_format("at most %.10g", range.high);
    } else if (isinf(range.high)) {
        relation = "at-least";
        expected = cutdg_json_number(range.low);
        words = cutdg_format("at least %.10g", range.low);
    } else {
        relation = "between";
        expected = json_pack("[ff]", range.low, range.high);
        words = cutdg_format("%.10g to %.10g", range.low, range.high);
    }
    cutdg_put_text(check, "relation", relation);
    json_object_set_new(check, "expected", expected);
    json_object_set_new(check, "tolerance", cutdg_json_number(range.tolerance));
    cutdg_put_owned(check, "expectation", words);
}

static cutdg_status hold_text(const json_t *keys, const json_t *measured, json_t *check, bool *held,
                              cutdg_error *error) {
    if (!has(keys, "equals"))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the value is text, so only equals applies");
    const char *expected = cutdg_get_text(keys, "equals");
    cutdg_put_text(check, "expected", expected);
    cutdg_put_text(check, "expectation", expected);
    CUTDG_AUTOFREE char *text = cutdg_show(measured, 0);
    *held = measured && strcasecmp(text, expected) == 0;
    return CUTDG_OK;
}

cutdg_status cutdg_expectation_hold(const cutdg_scope *scope, const json_t *keys,
                                    const json_t *measured, json_t *check, bool *held,
                                    cutdg_error *error) {
    *held = false;
    CUTDG_TRY(allow_keys(keys, error));
    if (measured && !json_is_number(measured))
        return hold_text(keys, measured, check, held, error);

    interval range;
    const cutdg_status status = read_interval(scope, keys, &range, error);
    /* With nothing measured, what is no formula may be the text that was expected. */
    if (status == CUTDG_BAD_INPUT && !measured && has(keys, "equals"))
        return hold_text(keys, measured, check, held, error);
    CUTDG_TRY(status);
    describe(range, check);
    /* Written so that NaN fails. */
    const double value = cutdg_json_to_number(measured);
    *held = value >= range.low - range.tolerance && value <= range.high + range.tolerance;
    return CUTDG_OK;
}
