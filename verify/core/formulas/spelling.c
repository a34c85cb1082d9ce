#include "core/formulas/spelling.h"
#include "core/support/text.h"
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const respellings[][2] = {
    {"**", "^"},      {".^", "^"},      {".(", "("},      {".+", "+"},      {".-", "-"},
    {".<", "<"},      {".>", ">"},      {"~=", "!="},     {"\t", " "},      {"\r", " "},
    {"\n", " "},      {"\u00a0", " "},  {"\u2009", " "},  {"\u202f", " "},  {"\u200b", " "},
    {"\u2212", "-"},  {"\u2010", "-"},  {"\u2011", "-"},  {"\u2013", "-"},  {"\u00d7", "*"},
    {"\u00b7", "*"},  {"\u22c5", "*"},  {"\u2217", "*"},  {"\u00f7", "/"},  {"\u2264", "<="},
    {"\u2265", ">="}, {"\u2260", "!="}, {"\u03c0", "pi"}, {"\u03a0", "pi"}, {"\U0001d70b", "pi"},
};

/* No respelling is longer than what it replaces. */
char *cutdg_formula_respell(const char *text) {
    char *const plain = cutdg_must(malloc(strlen(text) + 1)), *out = plain;
    const size_t count = sizeof respellings / sizeof *respellings;
    while (*text) {
        size_t i = 0;
        while (i < count && (*text != *respellings[i][0] ||
                             strncmp(text, respellings[i][0], strlen(respellings[i][0])) != 0))
            i++;
        if (i < count) {
            out = stpcpy(out, respellings[i][1]);
            text += strlen(respellings[i][0]);
        } else {
            *out++ = (char)(*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text);
            text++;
        }
    }
    *out = '\0';
    return plain;
}

size_t cutdg_formula_number_length(const char *text) {
    static const char digits[] = "0123456789";
    if (!is_digit(text[0]) && !(text[0] == '.' && is_digit(text[1])))
        return 0;
    const char *end = text + strspn(text, digits);
    if (*end == '.')
        end += 1 + strspn(end + 1, digits);
    if (*end && strchr("eEd", *end)) {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        if (is_digit(*exponent))
            end = exponent + strspn(exponent, digits);
    }
    return (size_t)(end - text);
}

bool cutdg_formula_plain_number(const char *text, double *value) {
    const char *digits = text + (*text == '-' || *text == '+');
    const size_t length = cutdg_formula_number_length(digits);
    if (length == 0 || digits[length])
        return false;
    const locale_t c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!c_locale)
        return false;
    char *end;
    const double number = strtod_l(text, &end, c_locale);
    freelocale(c_locale);
    if (*end || !isfinite(number))
        return false;
    *value = number;
    return true;
}

bool cutdg_may_be_decimal_comma(const char *text, const char *comma) {
    if (*comma != ',' || !is_digit(comma[1]) || comma[1 + strspn(comma + 1, "0123456789")] == '.')
        return false;
    const char *start = comma;
    while (start > text && is_digit(start[-1]))
        start--;
    if (start == comma)
        return false;
    if (start > text && (start[-1] == '.' || is_name_part(start[-1]) || start[-1] == 'E'))
        return false;
    const bool signed_exponent = start - text >= 3 && strchr("+-", start[-1]) &&
                                 strchr("eEdD", start[-2]) &&
                                 (is_digit(start[-3]) || start[-3] == '.');
    return !signed_exponent;
}

size_t cutdg_formula_module_length(const char *text) {
    static const char *const modules[] = {"np.",    "numpy.",         "math.",    "jnp.",  "sp.",
                                          "sympy.", "scipy.special.", "special.", "base.", "std::"};
    for (size_t i = 0; i < sizeof modules / sizeof *modules; i++) {
        const size_t length = strlen(modules[i]);
        if (strncmp(text, modules[i], length) == 0 && text[length] >= 'a' && text[length] <= 'z')
            return length;
    }
    return 0;
}
