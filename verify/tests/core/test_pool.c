#include "commands/sweep/shard.h"
#include "core/support/pool.h"
#include "core/support/text.h"
#include "suite.h"
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TASKS = 2000
};

typedef struct {
    int seen[TASKS];
    json_int_t pids[TASKS];
    char faults[8][64];
    size_t stop_at;
    int report; /* where a hanging task says that it has begun */
} ledger;

static json_t *square(size_t task, void *user) {
    (void)user;
    return json_pack("{sI sI sb}", "square", (json_int_t)task * (json_int_t)task, "pid",
                     (json_int_t)getpid(), "worker", cutdg_pool_in_worker());
}

static json_t *misbehave(size_t task, void *user) {
    if (task == 1)
        raise(SIGKILL);
    if (task == 3)
        pause();
    if (task == 4)
        _exit(0);
    return task == 5 ? NULL : square(task, user);
}

static json_t *hang(size_t task, void *user) {
    (void)task;
    const ledger *book = user;
    if (write(book->report, "!", 1) == 1)
        pause();
    return NULL;
}

static json_t *bulky(size_t task, void *user) {
    json_t *result = square(task, user);
    char *padding = cutdg_format("%3000000s", "");
    json_object_set_new(result, "padding", json_string(padding));
    free(padding);
    return result;
}

static cutdg_status note(size_t task, json_t *result, const char *fault, void *user,
                         cutdg_error *error) {
    ledger *book = user;
    book->seen[task]++;
    if (!result) {
        snprintf(book->faults[task], sizeof book->faults[task], "%s", fault);
        return CUTDG_OK;
    }
    ck_assert_int_eq(json_integer_value(json_object_get(result, "square")), task * task);
    ck_assert(json_is_true(json_object_get(result, "worker")));
    book->pids[task] = json_integer_value(json_object_get(result, "pid"));
    json_decref(result);
    return book->stop_at && task == book->stop_at ? CUTDG_FAIL(error, CUTDG_FAILED, "enough")
                                                  : CUTDG_OK;
}

static cutdg_status run(cutdg_pool pool, ledger *book) {
    pool.user = book;
    pool.done = note;
    const cutdg_status status = cutdg_pool_run(&pool, NULL);
    ck_assert_msg(waitpid(-1, NULL, WNOHANG) < 0, "a worker was left behind");
    return status;
}

START_TEST(each_task_runs_once_in_a_kept_worker) {
    ledger book = {0};
    ck_assert_int_eq(run((cutdg_pool){.tasks = TASKS, .jobs = 2, .work = square}, &book), CUTDG_OK);
    ck_assert(!cutdg_pool_in_worker());
    ck_assert_int_ne(book.pids[0], book.pids[1]);
    for (size_t task = 0; task < TASKS; task++) {
        ck_assert_int_eq(book.seen[task], 1);
        ck_assert(book.pids[task] == book.pids[0] || book.pids[task] == book.pids[1]);
    }
}

START_TEST(a_fault_costs_one_task) {
    ledger book = {0};
    const cutdg_pool pool = {.tasks = 8, .jobs = _i, .timeout = 1, .work = misbehave};
    ck_assert_int_eq(run(pool, &book), CUTDG_OK);
    const char *const expected[8] = {"",
                                     "crashed (Killed)",
                                     "",
                                     "timed out after 1 s",
                                     "crashed (exit status 0)",
                                     "gave no result",
                                     "",
                                     ""};
    for (size_t task = 0; task < 8; task++) {
        ck_assert_int_eq(book.seen[task], 1);
        ck_assert_str_eq(book.faults[task], expected[task]);
    }
}

START_TEST(a_result_may_exceed_the_socket_buffer) {
    ledger book = {0};
    ck_assert_int_eq(run((cutdg_pool){.tasks = 3, .jobs = 2, .work = bulky}, &book), CUTDG_OK);
    ck_assert(book.pids[0] && book.pids[1] && book.pids[2]);
}

START_TEST(a_failure_in_done_stops_the_pool) {
    ledger book = {.stop_at = 5};
    const cutdg_pool pool = {.tasks = TASKS, .jobs = 1, .work = square};
    ck_assert_int_eq(run(pool, &book), CUTDG_FAILED);
    ck_assert_int_eq(book.seen[6], 0);
}

/* The workers hold the writing end of a pipe, so it closes when the last of them is gone. */
START_TEST(workers_die_with_their_parent) {
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    const pid_t parent = fork();
    if (parent == 0) {
        ledger book = {.report = ends[1]};
        _exit((int)run((cutdg_pool){.tasks = 2, .jobs = 2, .work = hang}, &book));
    }
    close(ends[1]);
    char mark;
    for (int begun = 0; begun < 2; begun++)
        ck_assert_int_eq(read(ends[0], &mark, 1), 1);
    kill(parent, SIGKILL);
    waitpid(parent, NULL, 0);
    ck_assert_int_eq(poll(&(struct pollfd){.fd = ends[0], .events = POLLIN}, 1, 20000), 1);
    ck_assert_int_eq(read(ends[0], &mark, 1), 0);
}

START_TEST(ranks_share_the_cores_that_they_are_bound_to) {
    ck_assert_int_eq(cutdg_shard_share(64, 64, 1), 64);
    ck_assert_int_eq(cutdg_shard_share(64, 64, 16), 4); /* unbound */
    ck_assert_int_eq(cutdg_shard_share(1, 64, 2), 1);   /* each to a core */
    ck_assert_int_eq(cutdg_shard_share(32, 64, 16), 4); /* eight to a socket */
    ck_assert_int_eq(cutdg_shard_share(32, 64, 3), 16); /* two to one socket */
    ck_assert_int_eq(cutdg_shard_share(8, 64, 8), 8);   /* each to eight of its own */
    ck_assert_int_eq(cutdg_shard_share(4, 4, 16), 1);
}
END_TEST

START_TEST(the_core_count_follows_the_affinity) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    ck_assert_int_eq(sched_setaffinity(0, sizeof one, &one), 0);
    ck_assert_int_eq(cutdg_cores(), 1);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, each_task_runs_once_in_a_kept_worker);
    tcase_add_loop_test(tests, a_fault_costs_one_task, 1, 3);
    tcase_add_test(tests, a_result_may_exceed_the_socket_buffer);
    tcase_add_test(tests, a_failure_in_done_stops_the_pool);
    tcase_add_test(tests, workers_die_with_their_parent);
    tcase_add_test(tests, ranks_share_the_cores_that_they_are_bound_to);
    tcase_add_test(tests, the_core_count_follows_the_affinity);
}
