/* Status codes and error messages. */
#ifndef CUTDG_STATUS_H
#define CUTDG_STATUS_H

/* The values are also the exit statuses of the cutdg command. */
typedef enum {
    CUTDG_OK = 0,
    CUTDG_FAILED = 1,      /* a run diverged or a check failed */
    CUTDG_BAD_INPUT = 2,   /* the caller asked for something that makes no sense */
    CUTDG_ENVIRONMENT = 3, /* memory, files or tools failed */
} cutdg_status;

/* Receives the cause of a failure. Every function accepts NULL in its place. */
typedef struct {
    char message[1024];
} cutdg_error;

/* Writes the message, printf style. The arguments may include error->message itself. */
void cutdg_error_set(cutdg_error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Sets the message and yields the status: return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "...", ...); */
#define CUTDG_FAIL(error, status, ...) (cutdg_error_set((error), __VA_ARGS__), (status))
#define CUTDG_NO_MEMORY(error) CUTDG_FAIL((error), CUTDG_ENVIRONMENT, "out of memory")

/* Passes a failure up to the caller. */
#define CUTDG_TRY(call)                                                                            \
    do {                                                                                           \
        const cutdg_status cutdg_try_status = (call);                                              \
        if (cutdg_try_status != CUTDG_OK)                                                          \
            return cutdg_try_status;                                                               \
    } while (0)

#endif
