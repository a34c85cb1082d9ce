/* The reader of tables: each way of writing one gives the same numbers, or a message. */
#include "core/input/table_read.h"
#include "suite.h"
#include <math.h>
#include <stdio.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static cutdg_table parsed(const char *text) {
    cutdg_table table;
    cutdg_error error;
    const cutdg_status status = cutdg_table_parse("t", text, strlen(text), &table, &error);
    ck_assert_msg(status == CUTDG_OK, "%s: %s", text, error.message);
    return table;
}

/* All hold the rows (0.5, -1.25) and (2, 0.001). */
static const struct {
    const char *text;
    bool named;
} alike[] = {
    {"0.5 -1.25\n2 0.001", false},
    {"x,u\r\n0.5,-1.25\r\n2,1e-3\r\n", true},
    {"\xEF\xBB\xBFX (m);U [m/s]\n0,5;-1,25\n2;1,0E-03\n;\n", true},
    {"sep=;\nx;u;;\n0.5;-1.25;;\n2;.001;;\n", true},
    {"x\tu\n0,5\t\u22121,25\n2\t0,001\n", true},
    {"0,5 -1,25\n2 0,001\n", false},
    {"\"x\",\"u\"\n\"0,5\",\"-1,25\"\n\"2\",\"0,001\"\n", true},
    {"1D advection, run 3\n\n# x [m]  u [-]\n 5.0D-01 -1.25d0 ! first\n\n +2. 1Q-3\ndone\n", true},
    {",x,,u\n,m,,m/s\n,0.5,,-1.25\n,2,,0.001\n", true},
    {"  2\n 0.500-1.250\n 2.000 0.001\n", false},
    {"[[ 5.0e-01 -1.25e+00]\n [ 2.0e+00  1.0e-03]]\n", false},
    {"np.float64(0.5), np.float64(-1.25)\n2 , 0.001,\n", false},
    {"| x | u |\n|---|---|\n| 0.5 | -1.25 |\n| 2 | 0.001 |\n", true},
    {"t = 0.5\nx u\n0.5 -1.25\nx u\n2 0.001\n", true},
    {"x,u,note\n0.5,-1.25,first try\n2,0.001,\n", true},
    {"% columns: x, u\n0.5\t\t-1.25\n2\t0.001\n", true},
};

START_TEST(every_spelling_gives_the_same_table) {
    cutdg_table table = parsed(alike[_i].text);
    const double expected[] = {0.5, -1.25, 2, 0.001};
    ck_assert_uint_eq(table.rows, 2);
    ck_assert_uint_eq(table.columns, 2);
    ck_assert_mem_eq(table.values, expected, sizeof expected);
    ck_assert_int_eq(cutdg_table_column(&table, "u"), alike[_i].named ? 1 : -1);
    cutdg_table_free(&table);
}
END_TEST

static const char *const refused[][2] = {
    {"", "no row of numbers"},
    {"x,u\n", "t:1: 'x,u'"},
    {"0.5 1\n0.7\n", "t:2: this row has 1 number, but line 1 has 2"},
    {"0.5,1,2\n0.7,,2\n", "t:2: this row has 2"},
    {"0.5,1,\n,0.7,2\n", "empty cell"},
    {"0.5 1\n0.7 ******\n", "t:2: '******' is a number that did not fit"},
    {"****** 1\n0.7 2\n", "t:1: '******'"},
    {"0.5 1x\n0.7 2\n", "t:1: '1x' is not a number"},
    {"0.5 1\nO.7 2\n", "t:2: 'O.7'"},
    {"0.5,1\n0.7,#N/A\n", "'#N/A'"},
    {"x,u\n#DIV/0!,1\n0.7,2\n", "t:2: '#DIV/0!'"},
    {"x,u\nabout 0.5,1\n0.7,2\n", "t:2: 'about'"},
    {"\uFF10,\uFF11\n0.7,2\n", "t:1: "},
    {"0.5,1\n0.7,50%\n", "'50%'"},
    {"0.5 1\nwarning: slow\n0.7 2\n", "t:2: 'warning: slow' stands between"},
    {"1\t1,234\n2\t2,500\n", "t:1: '1,234' may have decimals or thousands"},
    {"1;1.234\n2;2.500\n", "decimals or thousands"},
    {"0.5;1,5\n", "one decimal mark"},
    {"0.5\t1,234.5\n", "'1,234.5'"},
    {"x,u\n0,5,1,25\n0,7,1,5\n", "both decimal marks and separators"},
    {"0,05\n0,15\n", "both decimal marks and separators"},
    {"3\n0.5 1\n0.7 2\n", "not the count of its 2 rows"},
    {"[0.1 0.2 ... 0.9]\n", "numpy.savetxt"},
    {"0.5 1.0-5\n", "'1.0-5'"},
    {"PK\x03\x04", "archive"},
    {"\x93NUMPY\x01", "cut short"},
};

START_TEST(what_is_damaged_or_ambiguous_is_named) {
    cutdg_table table;
    cutdg_error error = {""};
    const char *text = refused[_i][0];
    ck_assert_int_eq(cutdg_table_parse("t", text, strlen(text), &table, &error), CUTDG_BAD_INPUT);
    ck_assert_msg(strstr(error.message, refused[_i][1]), "%s", error.message);
}
END_TEST

START_TEST(fortran_has_repeats_and_exponents_without_a_letter) {
    cutdg_table table = parsed(" 1.0-100, 2*0.25 , NaN, -Infinity\n");
    ck_assert_uint_eq(table.columns, 5);
    ck_assert(table.values[0] == 1e-100 && table.values[1] == 0.25 && table.values[2] == 0.25);
    ck_assert(isnan(table.values[3]) && table.values[4] == -INFINITY);
    cutdg_table_free(&table);
}
END_TEST

START_TEST(long_rows_are_columns) {
    cutdg_table table = parsed("1 2 3 4 5 6 7 8\n8 7 6 5 4 3 2 1\n");
    ck_assert(table.rows == 8 && table.columns == 2 && cutdg_table_at(&table, 2, 1) == 6);
    cutdg_table_free(&table);
}
END_TEST

START_TEST(the_digits_bound_the_rounding_closely) {
    static const char *const formats[] = {"%.4f\n", "%.3e\n", "%g\n", "%.3g\n", "%.12f\n"};
    char text[4096] = "", *end = text;
    for (int i = 0; i < 100; i++)
        end += sprintf(end, formats[_i], 3 * sin(i));
    cutdg_table table = parsed(text);
    double worst = 0;
    for (int i = 1; i < 100; i++)
        worst = fmax(worst, fabs(table.values[i] - 3 * sin(i)) /
                                cutdg_digits_rounding(table.digits[0], table.values[i]));
    ck_assert(worst > 0.9 && worst < 1.001);
    cutdg_table_free(&table);
}
END_TEST

START_TEST(round_values_are_no_sign_of_few_digits) {
    cutdg_table table = parsed("0\n0\n1\n1\n0.5\n0\n");
    ck_assert_double_le(cutdg_digits_rounding(table.digits[0], 1), 5.1e-6);
    cutdg_table_free(&table);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_spelling_gives_the_same_table, 0, COUNT(alike));
    tcase_add_loop_test(tests, what_is_damaged_or_ambiguous_is_named, 0, COUNT(refused));
    tcase_add_test(tests, fortran_has_repeats_and_exponents_without_a_letter);
    tcase_add_test(tests, long_rows_are_columns);
    tcase_add_loop_test(tests, the_digits_bound_the_rounding_closely, 0, 5);
    tcase_add_test(tests, round_values_are_no_sign_of_few_digits);
}
