/* Files and text. */
#include "core/support/file.h"
#include "core/support/text.h"
#include "suite.h"
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[] = "/tmp/cutdg-test-XXXXXX";

static void enter_folder(void) {
    ck_assert_ptr_nonnull(mkdtemp(folder));
    ck_assert_int_eq(chdir(folder), 0);
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *walk) {
    (void)info, (void)kind, (void)walk;
    return remove(path);
}

static void remove_folder(void) {
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static cutdg_status put(const char *path, const char *text, cutdg_error *error) {
    cutdg_output output;
    CUTDG_TRY(cutdg_output_open(&output, path, error));
    fputs(text, output.stream);
    return cutdg_output_commit(&output, error);
}

static void assert_holds(const char *path, const char *expected) {
    char *bytes;
    ck_assert_int_eq(cutdg_file_read(path, 100, &bytes, NULL, NULL), CUTDG_OK);
    ck_assert_str_eq(bytes, expected);
    free(bytes);
    glob_t found;
    ck_assert_int_eq(glob("*.tmp", 0, NULL, &found), GLOB_NOMATCH);
}

START_TEST(a_discarded_output_leaves_the_old_file) {
    ck_assert_int_eq(put("file", "old", NULL), CUTDG_OK);
    cutdg_output output;
    ck_assert_int_eq(cutdg_output_open(&output, "file", NULL), CUTDG_OK);
    fputs("new", output.stream);
    cutdg_output_discard(&output);
    assert_holds("file", "old");
}

START_TEST(a_full_disk_leaves_the_old_file) {
    ck_assert_int_eq(put("file", "old", NULL), CUTDG_OK);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max});
    cutdg_error error;
    const cutdg_status status = put("file", "more than fits", &error);
    setrlimit(RLIMIT_FSIZE, &before);
    ck_assert_int_eq(status, CUTDG_ENVIRONMENT);
    ck_assert_str_eq(error.message, "cannot write file: File too large");
    assert_holds("file", "old");
}

START_TEST(links_and_modes_survive) {
    ck_assert_int_eq(cutdg_folder_make("a/b/", NULL), CUTDG_OK);
    ck_assert_int_eq(symlink("../target", "a/b/link"), 0);
    ck_assert_int_eq(put("a/b/link", "first", NULL), CUTDG_OK);
    ck_assert_int_eq(chmod("a/target", 0640), 0);
    ck_assert_int_eq(put("a/b/link", "second", NULL), CUTDG_OK);
    assert_holds("a/target", "second");
    struct stat info;
    ck_assert(lstat("a/b/link", &info) == 0 && S_ISLNK(info.st_mode));
    ck_assert(stat("a/target", &info) == 0 && (info.st_mode & 0777) == 0640);
    ck_assert_int_eq(symlink("loop", "loop"), 0);
    ck_assert_int_eq(put("loop", "", NULL), CUTDG_ENVIRONMENT);
}

START_TEST(a_fifo_is_written_directly) {
    ck_assert_int_eq(mkfifo("fifo", 0600), 0);
    const int reader = open("fifo", O_RDONLY | O_NONBLOCK);
    ck_assert_int_eq(put("fifo", "through", NULL), CUTDG_OK);
    char got[16] = "";
    ck_assert_int_eq(read(reader, got, sizeof got), 7);
    ck_assert_str_eq(got, "through");
}

START_TEST(redirected_standard_output_keeps_its_order) {
    ck_assert_ptr_nonnull(freopen("log", "w", stdout));
    fputs("before ", stdout);
    ck_assert_int_eq(put("/dev/stdout", "table", NULL), CUTDG_OK);
    fputs(" after", stdout);
    fflush(stdout);
    assert_holds("log", "before table after");
}

START_TEST(bad_paths_are_named) {
    char *bytes;
    cutdg_error error;
    ck_assert_int_eq(put("file", "12345", NULL), CUTDG_OK);
    ck_assert_int_eq(cutdg_file_read("file", 4, &bytes, NULL, NULL), CUTDG_BAD_INPUT);
    ck_assert_int_eq(cutdg_file_read("/dev/zero", 99999, &bytes, NULL, NULL), CUTDG_BAD_INPUT);
    ck_assert_int_eq(cutdg_file_read(".", 99999, &bytes, NULL, NULL), CUTDG_BAD_INPUT);
    ck_assert_int_eq(cutdg_file_read("absent", 4, &bytes, NULL, &error), CUTDG_BAD_INPUT);
    ck_assert_str_eq(error.message, "cannot read absent: No such file or directory");
    ck_assert_int_eq(cutdg_folder_make("file", &error), CUTDG_ENVIRONMENT);
    ck_assert_str_eq(error.message, "cannot write to the folder file: Not a directory");
}

START_TEST(the_shell_reads_a_quoted_word_back) {
    const char *const words[] = {"", "plain-1.5", "it's", "$(echo no) `echo no` *", "a\nb", "~"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        char *word = cutdg_shell_quote(words[i]);
        char *command = cutdg_format("printf '[%%s]' %s > word", word);
        char *expected = cutdg_format("[%s]", words[i]);
        ck_assert_int_eq(system(command), 0);
        assert_holds("word", expected);
        free(expected);
        free(command);
        free(word);
    }
}

START_TEST(csv_text_is_never_a_formula) {
    const char *const fields[][2] = {{"tvb", "tvb"},        {"-1e-4", "-1e-4"},
                                     {"0,2", "\"0,2\""},    {"say \"x\"", "\"say \"\"x\"\"\""},
                                     {"=1+1", "\"'=1+1\""}, {"-sin(x)", "\"'-sin(x)\""}};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        char written[32] = "";
        FILE *stream = fmemopen(written, sizeof written, "w");
        cutdg_csv_text(stream, fields[i][0]);
        fclose(stream);
        ck_assert_str_eq(written, fields[i][1]);
    }
}

START_TEST(json_paths_reach_into_arrays) {
    json_t *root = json_loads("{\"levels\": [{\"h\": 0.5}, {\"h\": 0.25}]}", 0, NULL);
    ck_assert_double_eq(cutdg_json_to_number(cutdg_json_path(root, "levels.0.h")), 0.5);
    ck_assert_double_eq(cutdg_json_to_number(cutdg_json_path(root, "levels.-1.h")), 0.25);
    const char *const absent[] = {"levels.2", "levels.-3",    "levels.h",
                                  "levels.",  "levels.0.h.x", ""};
    for (size_t i = 0; i < sizeof absent / sizeof *absent; i++)
        ck_assert_ptr_null(cutdg_json_path(root, absent[i]));
    ck_assert_double_nan(cutdg_json_to_number(cutdg_json_number(INFINITY)));
    json_decref(root);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, enter_folder, remove_folder);
    tcase_add_test(tests, a_discarded_output_leaves_the_old_file);
    tcase_add_test(tests, a_full_disk_leaves_the_old_file);
    tcase_add_test(tests, links_and_modes_survive);
    tcase_add_test(tests, a_fifo_is_written_directly);
    tcase_add_test(tests, redirected_standard_output_keeps_its_order);
    tcase_add_test(tests, bad_paths_are_named);
    tcase_add_test(tests, the_shell_reads_a_quoted_word_back);
    tcase_add_test(tests, csv_text_is_never_a_formula);
    tcase_add_test(tests, json_paths_reach_into_arrays);
}
