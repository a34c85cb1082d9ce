#include "commands/judge/call.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* A stretch of a word: literal text, or the name of a placeholder. */
typedef struct {
    const char *word, *next;
    const char *start;
    int length;
    char name[64]; /* empty for literal text */
} piece;

/* The length of the name in {name} at `c`, or 0. */
static size_t name_length(const char *c) {
    if (*c != '{' || !c[1] || !strchr(LETTERS, c[1]))
        return 0;
    const size_t length = strspn(c + 1, LETTERS "0123456789-_");
    return c[length + 1] == '}' && length < sizeof((piece *)0)->name ? length : 0;
}

/* {{name}} stands for the text {name}, and ${name} is a script's own. */
static bool next_piece(piece *at) {
    const char *c = at->next ? at->next : at->word;
    if (!*c)
        return false;
    const size_t doubled = *c == '{' ? name_length(c + 1) : 0, length = name_length(c);
    *at = (piece){.word = at->word, .next = c + 1, .start = c, .length = 1};
    if (doubled && c[doubled + 3] == '}') {
        at->start = c + 1;
        at->length = (int)doubled + 2;
        at->next = c + doubled + 4;
    } else if (length && (c == at->word || c[-1] != '$')) {
        for (size_t i = 0; i < length; i++)
            at->name[i] = (char)(c[i + 1] == '_' ? '-' : c[i + 1]);
        cutdg_lower(at->name);
        at->next = c + length + 2;
    }
    return true;
}

static const char *word_at(const json_t *words, size_t index) {
    return json_string_value(json_array_get(words, index));
}

/* Reads the word at *text into `word`, and moves past it. */
static cutdg_status read_word(const char **text, char *word, cutdg_error *error) {
    const char *c = *text;
    char quote = 0;
    for (; *c && (quote || !strchr(" \t\r\n", *c)); c++) {
        if (*c == '\\' && c[1] && (!quote || (quote == '"' && strchr("\"\\$`\n", c[1])))) {
            if (*++c != '\n')
                *word++ = *c;
        } else if (quote ? *c == quote : *c == '"' || *c == '\'') {
            quote = (char)(quote ? 0 : *c);
        } else if (!quote && strchr("|&;<>`", *c)) {
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "--command runs without a shell, so '%c' has no meaning there; quote "
                              "it, or write sh -c 'SCRIPT \"$1\"' sh {end}",
                              *c);
        } else {
            *word++ = *c;
        }
    }
    *word = '\0';
    *text = c;
    return quote
               ? CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--command: the quote %c is not closed", quote)
               : CUTDG_OK;
}

static cutdg_status check_names(const char *word, bool first, const char *const *known,
                                cutdg_error *error) {
    for (piece at = {.word = word}; next_piece(&at);) {
        if (*at.name && !cutdg_among(at.name, known) &&
            strncmp(at.name, "define-", strlen("define-")) != 0) {
            const char *nearest = cutdg_nearest_name(at.name, known);
            return CUTDG_FAIL(
                error, CUTDG_BAD_INPUT,
                "--command: unknown placeholder {%s}; %s%s%s{{%s}} gives the braces themselves",
                at.name, nearest ? "the nearest is {" : "", nearest ? nearest : "",
                nearest ? "}, and " : "", at.name);
        }
        if (*at.name && first)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "--command: {%s} cannot name the program; write that out", at.name);
    }
    return CUTDG_OK;
}

static const char *skip_space(const char *c) {
    for (c += strspn(c, " \t\r\n"); c[0] == '\\' && c[1] == '\n';)
        c += 2 + strspn(c + 2, " \t\r\n");
    return c;
}

cutdg_status cutdg_call_split(const char *text, const char *const *known, json_t **words,
                              cutdg_error *error) {
    *words = json_array();
    CUTDG_AUTOFREE char *word = cutdg_must(malloc(strlen(text) + 1));
    while (*(text = skip_space(text))) {
        CUTDG_TRY(read_word(&text, word, error));
        CUTDG_TRY(check_names(word, !json_array_size(*words), known, error));
        json_array_append_new(*words, json_string_nocheck(word));
    }
    if (!json_array_size(*words))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--command is empty");
    return CUTDG_OK;
}

bool cutdg_call_uses(const json_t *words, const char *placeholder) {
    CUTDG_EACH_TEXT (word, words)
        for (piece at = {.word = word}; next_piece(&at);)
            if (!strcmp(at.name, placeholder))
                return true;
    return false;
}

static bool is_interpreter(const char *word) {
    static const char *const names[] = {"sh",   "bash", "dash",  "ash",     "zsh",    "ksh",
                                        "csh",  "tcsh", "fish",  "perl",    "python", "ruby",
                                        "node", "lua",  "julia", "Rscript", "octave", NULL};
    const char *base = strrchr(word, '/') ? strrchr(word, '/') + 1 : word;
    CUTDG_AUTOFREE char *name = cutdg_must(strndup(base, strcspn(base, "0123456789.")));
    return cutdg_among(name, names);
}

/* A word with spaces is taken for a script, and so is one after the options of an interpreter if
 * one of them is like -c or -e. */
static bool is_script(const json_t *words, size_t index) {
    if (strpbrk(word_at(words, index), " \t\n"))
        return true;
    bool inline_code = false;
    size_t k = index - 1;
    for (; k && *word_at(words, k) == '-'; k--)
        inline_code |= strpbrk(word_at(words, k), "ce") != NULL;
    if (inline_code && is_interpreter(word_at(words, k)))
        return true;
    const char *option = word_at(words, index - 1);
    for (k = 0; k + 1 < index && option[0] == '-' && cutdg_ends_with(option, "c"); k++)
        if (is_interpreter(word_at(words, k)) && cutdg_ends_with(word_at(words, k), "sh"))
            return true;
    return false;
}

static cutdg_status fill_word(const json_t *words, size_t index, const json_t *values, FILE *out,
                              cutdg_error *error) {
    for (piece at = {.word = word_at(words, index)}; next_piece(&at);) {
        const char *value = json_string_value(json_object_get(values, at.name));
        if (!*at.name) {
            fwrite(at.start, 1, (size_t)at.length, out);
            continue;
        }
        if (!value)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "--command has {%s}, but that has no value; set it", at.name);
        if (value[strspn(value, LETTERS "0123456789_./,+-")] && is_script(words, index))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "--command: {%s} is '%.60s', which would become code in a script; "
                              "make it a word of its own, as in sh -c 'SCRIPT \"$1\"' sh {%s}",
                              at.name, value, at.name);
        fputs(value, out);
    }
    return CUTDG_OK;
}

cutdg_status cutdg_call_fill(const json_t *words, const json_t *values, char ***filled,
                             cutdg_error *error) {
    *filled = cutdg_must(calloc(json_array_size(words) + 1, sizeof **filled));
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; status == CUTDG_OK && i < json_array_size(words); i++) {
        size_t size;
        FILE *out = cutdg_must(open_memstream(*filled + i, &size));
        status = fill_word(words, i, values, out, error);
        fclose(out);
        cutdg_must((*filled)[i]);
    }
    return status;
}

void cutdg_call_free(char **filled) {
    for (char **word = filled; word && *word; word++)
        free(*word);
    free(filled);
}
