/* Memory that cannot be done without, and variables that release what they own. */
#ifndef CUTDG_SUPPORT_MEMORY_H
#define CUTDG_SUPPORT_MEMORY_H

#include <stdlib.h>
#include <string.h>

/* The harness ends with status 3 and a message when memory runs out: returns `pointer` unless it
 * is NULL. */
void *cutdg_must(void *pointer) __attribute__((returns_nonnull));

/* Adds an item to a malloc'd array of `count` items, which has room for `room`. */
#define CUTDG_APPEND(items, count, room, item)                                                     \
    do {                                                                                           \
        if ((count) == (room))                                                                     \
            (items) =                                                                              \
                cutdg_must(reallocarray((items), (room) = 2 * (room) + 32, sizeof *(items)));      \
        (items)[(count)++] = (item);                                                               \
    } while (0)

/* A variable declared with one of these, or as Jansson's json_auto_t, is released however its block
 * is left, so it needs an initial value. AUTOFREE is for a pointer to malloc'd memory, AUTO for a
 * struct with a function TYPE_free, and AUTOPTR for a pointer that TYPE_free takes even as NULL. */
// NOLINTBEGIN(bugprone-macro-parentheses)
#define CUTDG_AUTOFREE __attribute__((cleanup(cutdg_free_variable)))
#define CUTDG_AUTO(type) __attribute__((cleanup(type##_free))) type
#define CUTDG_AUTOPTR(type) __attribute__((cleanup(type##_free_variable))) type *
#define CUTDG_DEFINE_AUTOPTR(type)                                                                 \
    static inline void type##_free_variable(type **variable) {                                     \
        type##_free(*variable);                                                                    \
    }

// NOLINTEND(bugprone-macro-parentheses)

static inline void cutdg_free_variable(const void *variable) {
    void *memory;
    memcpy(&memory, variable, sizeof memory);
    free(memory);
}

#endif
