/* The parser of tables. */
#include "util/table.h"
#include "tests/support/check.h"
#include "tests/support/parsing.h"

TEST(numbers_are_read_as_people_write_them) {
    static const char *const NUMBERS[] = {"0.92", "+.92", "9.2D-01", "9.2d-1", "92E-2"};
    static const char *const OTHERS[] = {"", "-", "0,92", "1.2.3", "1e", "0x10", "5%", "−1", "1 2"};
    double value;
    for (size_t k = 0; k < sizeof NUMBERS / sizeof *NUMBERS; k++)
        CHECK(parse_number(NUMBERS[k], &value) && value == 0.92);
    for (size_t k = 0; k < sizeof OTHERS / sizeof *OTHERS; k++)
        CHECK(!parse_number(OTHERS[k], &value) && isnan(value));
    CHECK(parse_number("NaN", &value) && isnan(value));
    CHECK(parse_number("-Infinity", &value) && isinf(value));
}

/* What the last table gave, as in "a|b| 2: 1 2 3: 3 4": its names, and each row after its line. */
static Text seen;

static void parse_table(void) {
    TableReader table = table_open(in_folder("table").text, "the table");
    while (table_next_row(&table)) {
        for (int c = 0; table.rows == 1 && c < table.names.count; c++)
            seen = format("%s%s|", seen.text, table.names.text[c]);
        seen = format("%s %ld:", seen.text, table.line);
        for (int c = 0; c < table.columns; c++)
            seen = format("%s %g", seen.text, table_number(&table, c));
    }
    table_close(&table);
}

static bool reads(const char *text, size_t size) {
    static Bytes bytes;
    bytes.size = size;
    memcpy(bytes.byte, text, size);
    store("table", &bytes);
    seen = (Text){""};
    return accepts(parse_table);
}

static void tables_are_read_as_people_save_them(void) {
    static const char *const TABLES[][2] = {
        {"1 2\n3 nan", " 1: 1 2 2: 3 nan"},
        {"1 2\r\r3 4\r", " 1: 1 2 3: 3 4"},
        {"# a b\r\n\r\n 1\t\t2 \r\n# 5 6\r\n3 \t4 % note, 7\r\n", "a|b| 3: 1 2 5: 3 4"},
        {"\xEF\xBB\xBF"
         "1,2\n3 , 4,\n,,\n",
         " 1: 1 2 2: 3 4"},
        {"Run 5 of 7;;\n\"a; b\";c d;\n\"1\";2D0;\n", "a; b|c d| 3: 1 2"},
    };
    for (size_t k = 0; k < sizeof TABLES / sizeof *TABLES; k++)
        CHECK(reads(TABLES[k][0], strlen(TABLES[k][0])) && strcmp(seen.text, TABLES[k][1]) == 0);
    static const char UTF_16[] = "\xFF\xFE\x31\0\t\0\x32\0\r\0\n\0";
    CHECK(reads(UTF_16, sizeof UTF_16 - 1) && strcmp(seen.text, " 1: 1 2") == 0);
}

static void other_tables_are_refused_with_their_line(void) {
    static const char *const TABLES[][2] = {
        {"a;b\n0,5;1,5\n", "line 2 has decimal commas"},
        {"0 0 0\n0,5 1,5 2\n", "line 2 has decimal commas"},
        {"0,5\t1,5\n", "line 1 has decimal commas"},
        {"\"0,5\",\"1,5\"\n", "line 1 has decimal commas"},
        {"1 2\n3\n", "line 2 has 1 fields"},
        {"1 2\nsome more words\n3 4\n", "line 2 has 3 fields"},
        {"1 x y\n", "line 1, column 2: 'x' is no number"},
        {"1,2\n#N/A,4\n", "line 2, column 1: '#N/A'"},
        {"1 2\n3 4%\n", "line 2, column 2: '4%'"},
        {"a,b,c\n1,2,\n", "line 2, column 3: '' is no number"},
        {"a\tb\tc\n\t2\t3\n", "line 2, column 1: '' is no number"},
        {"1\t2\t3\n4\t\t6\n", "line 2, column 2: '' is no number"},
        {"−1 2\n", "line 1, column 1: '−1' is no number. Type one in plain ASCII"},
    };
    for (size_t k = 0; k < sizeof TABLES / sizeof *TABLES; k++)
        check_that(!reads(TABLES[k][0], strlen(TABLES[k][0])) && said(TABLES[k][1]), TABLES[k][1],
                   __FILE__, __LINE__);
}

GROUP(table_tests) {
    begin_parsing();
    RUN(tables_are_read_as_people_save_them);
    RUN(other_tables_are_refused_with_their_line);
    end_parsing();
}
