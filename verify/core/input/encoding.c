#include "core/input/encoding.h"
#include "core/support/text.h"
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Returns the number of bytes written, or SIZE_MAX if the input is not in that encoding. */
static size_t convert(const char *encoding, const char *bytes, size_t size, char *out,
                      size_t room) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return SIZE_MAX;
    char *in = (char *)bytes, *end = out;
    const size_t result = iconv(converter, &in, &size, &end, &room);
    iconv_close(converter);
    return result == SIZE_MAX ? SIZE_MAX : (size_t)(end - out);
}

/* The length of the UTF-8 sequence that starts here, or 0 if it is not a valid one. */
static size_t sequence_length(const unsigned char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (*text < 0x80)
        return 1;
    if (*text < 0xC0 || *text >= 0xF8)
        return 0;
    const size_t length = *text < 0xE0 ? 2 : *text < 0xF0 ? 3 : 4;
    uint32_t code = *text & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    return code < least[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

char *cutdg_to_utf8(const char *text) {
    char legacy[128][4] = {{0}}; /* the upper half of the code page, as far as it is met */
    char *copy = cutdg_must(malloc(3 * strlen(text) + 1)), *out = copy;
    while (*text) {
        const size_t length = sequence_length((const unsigned char *)text);
        if (length) {
            out = mempcpy(out, text, length);
            text += length;
            continue;
        }
        char *letter = legacy[(unsigned char)*text - 128];
        if (!*letter && convert("WINDOWS-1252", text, 1, letter, 3) == SIZE_MAX)
            memcpy(letter, "\uFFFD", 4);
        out = stpcpy(out, letter);
        text++;
    }
    *out = '\0';
    return copy;
}

/* The wide encoding that a byte-order mark, or the zeros around a first ASCII letter, reveal. */
static const char *wide_encoding(const char *bytes, size_t size) {
    if (size < 4)
        return NULL;
    if (!bytes[0] && !bytes[1])
        return "UTF-32BE";
    if (!bytes[2] && !bytes[3])
        return "UTF-32LE";
    if (!bytes[0] || !memcmp(bytes, "\xFE\xFF", 2))
        return "UTF-16BE";
    if (!bytes[1] || !memcmp(bytes, "\xFF\xFE", 2))
        return "UTF-16LE";
    return NULL;
}

int cutdg_foreign_line(const char *bytes, size_t size) {
    if (wide_encoding(bytes, size))
        return 0;
    int line = 1, in_a_row = 0;
    bool valid = true;
    for (const unsigned char *c = (const unsigned char *)bytes; *c;) {
        const size_t length = sequence_length(c);
        line += *c == '\n';
        in_a_row = *c < 0x80 ? 0 : in_a_row + 1;
        valid = *c < 0x80 || (valid && length);
        if (in_a_row >= 3 && !valid)
            return line;
        c += length ? length : 1;
    }
    return 0;
}

/* No replacement is longer than what it replaces. */
static void tidy(char *text) {
    static const struct {
        const char *from, *to;
    } replacements[] = {
        {"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},    {"\u2028", "\n"}, {"\u00A0", " "},
        {"\u2009", " "},  {"\u202F", " "}, {"\u3000", " "}, {"\uFEFF", ""},   {"\u200B", ""},
        {"\u200E", ""},   {"\u200F", ""},  {"\u2060", ""},  {"\u00AD", ""},   {"\x1A", ""},
    };
    const size_t count = sizeof replacements / sizeof *replacements;
    char *out = text;
    while (*text) {
        size_t i = *text >= ' ' && *text <= '~' ? count : 0;
        while (i < count && strncmp(text, replacements[i].from, strlen(replacements[i].from)) != 0)
            i++;
        if (i == count) {
            *out++ = *text++;
            continue;
        }
        text += strlen(replacements[i].from);
        out = mempcpy(out, replacements[i].to, strlen(replacements[i].to));
    }
    *out = '\0';
}

cutdg_status cutdg_decode(const char *bytes, size_t size, char **text, cutdg_error *error) {
    const char *encoding = wide_encoding(bytes, size);
    CUTDG_AUTOFREE char *narrow = cutdg_must(calloc(2 * size + 1, 1));
    if (encoding)
        size = convert(encoding, bytes, size, narrow, 2 * size);
    else if (size)
        memcpy(narrow, bytes, size);
    while (size && size != SIZE_MAX && !narrow[size - 1])
        size--;
    if (size != strlen(narrow))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this is not a text file, or it is damaged; save it as plain UTF-8 text");
    *text = cutdg_to_utf8(narrow);
    tidy(*text);
    return CUTDG_OK;
}
