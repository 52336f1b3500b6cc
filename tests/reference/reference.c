/* The reader of references, on made-up flows and on seeded mutations of them. */
#include "reference/reference.h"
#include "tests/support/check.h"
#include "tests/support/parsing.h"

/* ---- A made-up flow with U⁺ = 20 (1 − exp(−y⁺/20)) at Re_τ 543 ---- */

enum { ROWS = 60 };
static double height(int row) {
    return pow(row / (ROWS - 1.0), 3);
}
static double made_up(int row) {
    return -20 * expm1(-543 * height(row) / 20);
}

typedef struct {
    const char *start, *separator, *line_end;
    char exponent;
    int columns, utf16; /* 1: little-endian; 2: big-endian */
} Spelling;

static void spell(Bytes *bytes, Spelling how) {
    static char text[sizeof bytes->byte / 2];
    size_t size = (size_t)sprintf(text, "%s", how.start);
    for (int row = 0; row < ROWS; row++)
        for (int c = 0; c < how.columns; c++) {
            const double mean[] = {
                height(row), 543 * height(row), made_up(row), 2, 1, 1.5, 0, 0, 0, 0, -0.5};
            const double fluctuations[] = {mean[0], mean[1], 4, 1, 2.25, -0.5, 0, 0, 3.625};
            const char *before = c ? how.separator : row ? how.line_end : "";
            size += (size_t)sprintf(text + size, "%s%.9e", before,
                                    how.columns == 9 ? fluctuations[c] : mean[c % 11]);
            text[size - 4] = how.exponent;
        }
    bytes->size = 0;
    for (size_t k = 0; k < size + (how.utf16 > 0); k++) {
        const unsigned code = !how.utf16 ? (unsigned char)text[k]
                              : k        ? (unsigned char)text[k - 1]
                                         : 0xFEFFU;
        if (how.utf16 == 2)
            bytes->byte[bytes->size++] = (unsigned char)(code >> 8);
        bytes->byte[bytes->size++] = (unsigned char)code;
        if (how.utf16 == 1)
            bytes->byte[bytes->size++] = (unsigned char)(code >> 8);
    }
}

static Bytes original, changed;
static Reference reference;
static ChannelFlow target;
static int copies;

static void parse_reference(void) {
    for (int k = 0; k < copies; k++)
        reference_add(&reference, in_folder("reference").text, NULL, &target);
    if (!reference.known)
        reference_add(&reference, in_folder("mean").text, NULL, &target);
    reference_finish(&reference);
}

/* Fluctuations alone are read together with the made-up mean. */
static bool read_copies(const Bytes *bytes, double re_tau, int how_many) {
    static Bytes mean;
    spell(&mean, (Spelling){"", " ", "\n", 'e', 3, 0});
    store("mean", &mean);
    store("reference", bytes);
    memset(&reference, 0, sizeof reference);
    target = (ChannelFlow){.re_tau = re_tau, .nu = 1e-4};
    copies = how_many;
    return accepts(parse_reference);
}

static bool read_back(const Bytes *bytes, double re_tau) {
    return read_copies(bytes, re_tau, 1);
}

static void references_read_as_people_save_them(void) {
    Spelling spellings[] = {
        {"% header\n%\n", "   ", "\n", 'e', 0, 0},
        {"# 1 2 3\r\n", " ", "\r\n", 'E', 0, 0},
        {"\xEF\xBB\xBF", "\t", "\n\n", 'e', 0, 0},
        {"Channel DNS, Re 543\nMean of 200 fields\n", ",", "\n", 'e', 0, 0},
        {"Re 543\n", ", ", " % note\n", 'D', 0, 0},
        {"", ";", "\r", 'd', 0, 0},
        {"% wide\r\n", "\t", "\r\n", 'e', 0, 1},
        {"A title\n", " ", "\n", 'D', 0, 2},
    };
    for (size_t k = 0; k < 3 * sizeof spellings / sizeof *spellings; k++) {
        const int columns = spellings[k / 3].columns = (int[]){6, 9, 17}[k % 3];
        spell(&changed, spellings[k / 3]);
        CHECK(read_back(&changed, 550));
        const double u_tau = reference.flow.u_tau;
        NEAR(reference.flow.re_tau, 543, 1e-6);
        NEAR(u_tau, 1 / (20 * (1 - 20.0 / 543)), 2e-5);
        NEAR(reference.flow.tau_upper, -u_tau * u_tau, 0);
        CHECK(reference.curve[REF_U].count == ROWS);
        CHECK(reference.curve[REF_V_RMS].count == (columns == 6 ? 0 : ROWS));
        NEAR(reference.curve[REF_U].value[20], u_tau * made_up(20), 1e-9);
        if (columns == 6)
            continue;
        NEAR(reference.curve[REF_W_RMS].value[ROWS - 1], 1.5 * u_tau, 1e-9);
        NEAR(reference.curve[REF_U_RMS].value[7], 2 * u_tau, 1e-9);
    }
}

static void doubtful_references_are_refused(void) {
    spell(&original, (Spelling){"", ";", "\n", 'e', 6, 0});
    CHECK(!read_back(&original, 1000));
    CHECK(read_back(&original, 543));
    CHECK(!read_copies(&original, 543, 2) && said("repeats the mean velocity"));
    changed = original;
    for (size_t k = 0; k < changed.size; k++)
        if (changed.byte[k] == '.')
            changed.byte[k] = ',';
    CHECK(!read_back(&changed, 543));
    for (original.size /= 2; original.size > 0; original.size /= 2)
        CHECK(!read_back(&original, 543));
    spell(&changed, (Spelling){"", " ", "\n", 'e', 4, 0});
    CHECK(!read_back(&changed, 543));
}

static void errors_are_relative_and_in_outer_units(void) {
    spell(&original, (Spelling){"", " ", "\n", 'e', 17, 0});
    CHECK(read_back(&original, 543));
    double y[ROWS], U[ROWS], variance[ROWS];
    for (int row = 0; row < ROWS; row++) {
        y[row] = height(row);
        U[row] = reference.flow.u_tau * made_up(row) * (y[row] < 0.2 ? 0.95 : 1.02);
        variance[row] = pow(1.8 * reference.flow.u_tau, 2);
    }
    const ProfileErrors errors =
        reference_errors(&reference, ROWS, y, U, (const double *[]){variance, variance, variance});
    NEAR(errors.mean, 0.05, 1e-8);
    NEAR(errors.outer, 0.02, 1e-8);
    NEAR(errors.absolute, 0.05 * reference.flow.u_tau * made_up(34), 1e-8); /* below y = 0.2 */
    for (int c = 0; c < 3; c++)
        NEAR(errors.rms[c], ((double[]){0.1, 0.8, 0.2})[c], 1e-8);
}

static void references_survive_mutation(void) {
    int accepted = 0;
    for (int trial = 0; trial < 200; trial++) {
        spell(&changed, (Spelling){"% header\n", " ", "\n", 'e',
                                   (int[]){3, 6, 9, 17}[trial / 4 % 4], trial % 5 == 0});
        mutate(&changed, trial % 4 ? changed.size : 40);
        if (!read_back(&changed, 543))
            continue;
        accepted++;
        CHECK(isfinite(reference.flow.u_tau) && reference.flow.u_tau > 0);
        for (const Curve *curve = reference.curve; curve < reference.curve + CURVES; curve++)
            for (int r = 1; r < curve->count; r++)
                CHECK(curve->y[r] > curve->y[r - 1] && isfinite(curve->value[r]));
    }
    CHECK(accepted > 10 && accepted < 190);
}

/* Two walls, with U = y and an rms of 0.1. The run is 3% too fast and its rms 20% too
 * high in the upper half, and it is 7% too fast above y = 1.8. */
static void errors_cover_both_halves(void) {
    enum { POINTS = 401, CENTRE = 200, LAST_OUTER = 360 };
    double y[POINTS], U[POINTS], variance[POINTS];
    memset(&reference, 0, sizeof reference);
    for (int r = 0; r < POINTS; r++) {
        y[r] = r / 200.0;
        for (int q = 0; q < CURVES; q++) {
            reference.curve[q].count = POINTS;
            reference.curve[q].y[r] = y[r];
            reference.curve[q].value[r] = q == REF_U ? y[r] : 0.1;
        }
        U[r] = y[r] * (r < CENTRE ? 1 : r <= LAST_OUTER ? 1.03 : 1.07);
        variance[r] = pow(r < CENTRE ? 0.1 : 0.12, 2);
    }
    U[POINTS - 1] = 9; /* a slip at the wall does not count */
    const ProfileErrors errors = reference_errors(&reference, POINTS, y, U,
                                                  (const double *[]){variance, variance, variance});
    NEAR(errors.outer, 0.03, 1e-12);
    NEAR(errors.mean, 0.07, 1e-12);
    NEAR(errors.absolute, 0.07 * 1.995, 1e-12);
    NEAR(errors.rms[1], 0.2 * sqrt(0.5), 1e-12);
}

/* The default mesh has nodes at y = 0.2 and 1.8, which round-off may put on either side. */
static void nodes_on_the_edge_of_the_outer_region_count(void) {
    memset(&reference, 0, sizeof reference);
    reference.curve[REF_U] = (Curve){.count = 2, .y = {0, 2}, .value = {1, 1}};
    const double y[] = {0, 0.1999, 0.2 - 1e-16, 1, 1.8 + 4e-16, 1.8001, 2};
    const double lower[] = {0, 1.5, 1.03, 1.01, 1, 1.5, 0};
    const double upper[] = {0, 1.5, 1, 1.01, 1.04, 1.5, 0};
    const double *const variance[] = {y, y, y};
    NEAR(reference_errors(&reference, 4, y, lower, variance).outer, 0.03, 1e-12);
    NEAR(reference_errors(&reference, 7, y, upper, variance).outer, 0.04, 1e-12);
}

/* ---- Tables from formulas ---- */

static int files;
static const char *given_columns;
static Text told; /* of the last file */

static void parse_files(void) {
    for (int k = 0; k < files; k++)
        told =
            reference_add(&reference, in_folder(format("%d", k).text).text, given_columns, &target);
    reference_finish(&reference);
}

static bool read_files(int count, ChannelFlow run) {
    memset(&reference, 0, sizeof reference);
    files = count;
    target = run;
    return accepts(parse_files);
}

/* Writes file 0, 1, …: a header, and a column for each letter, as `cell` gives it. */
static void write_table(int number, const char *header, const char *letters, int rows,
                        double (*cell)(char letter, int row)) {
    const Text path = in_folder(format("%d", number).text);
    FILE *file = create_file(path.text);
    fprintf(file, "%s\n", header);
    for (int row = 0; row < rows; row++) {
        for (const char *letter = letters; *letter; letter++)
            fprintf(file, " %.12e", cell(*letter, row));
        fputc('\n', file);
    }
    close_file(file, path.text);
}

static double pick(char letter, const char *letters, const double *values) {
    return values[strchr(letters, letter) - letters];
}

/* y, y⁺ (p), U⁺ (U), the variances (u v w), the rms (a b c), U at a bulk of 1 (O), and a filler. */
static double made_up_cell(char letter, int row) {
    const double y = height(row), U = made_up(row), bulk = 20 * (1 - 20.0 / 543);
    return pick(letter, "ypUuvwabcO-",
                (double[]){y, 543 * y, U, 4, 1, 2.25, 2, 1, 1.5, U / bulk, -7});
}

static const ChannelFlow AT_543 = {.re_tau = 543, .nu = 1e-4};

static void columns_are_found_by_name(void) {
    static const char *const TABLES[][2] = {
        {"# y y+ U+ uu vv ww", "ypUuvw"},
        {"% w'w' U v'v' y^+ P u'u' y/delta\n%-----", "wUvp-uy"},
        {"R_vv R_uu R_ww Umean y+ y dUmean/dy", "vuwUpy-"},
        {"y/h y+ U+ w'+ v'+ u'+\nWARNING: these data are provisional", "ypUcba"},
        {"\"y / h\",\"y+\",\"<U>+\",\"w rms\",\"v rms\",\"u rms\"", "ypUcba"},
        {"# columns: Y yplus Uplus u_rms_plus V_RMS wrms+", "ypUabc"},
        {"# y y+ U+ a b c d e f g h wrms vrms urms i j k", "ypU--------cba---"},
    };
    for (size_t k = 0; k < sizeof TABLES / sizeof *TABLES; k++) {
        write_table(0, TABLES[k][0], TABLES[k][1], ROWS, made_up_cell);
        CHECK(read_files(1, AT_543) && !said("warning"));
        const double u_tau = reference.flow.u_tau;
        NEAR(u_tau, 1 / (20 * (1 - 20.0 / 543)), 2e-5);
        for (int c = 0; c < 3; c++)
            NEAR(reference.curve[REF_U_RMS + c].value[9] / u_tau, made_up_cell("abc"[c], 9), 1e-9);
    }
}

static void numbers_check_the_names(void) {
    static const char *const TABLES[][3] = {
        {"y+ y U+ W", "ypU-", "y runs from"},
        {"y y+ U+ W", "yUp-", "not proportional"},
        {"U+ uu vv ww", "Uuvw", "no column is named y"},
        {"y+ U+", "pO", "no mean velocity in wall units"},
        {"Re_tau = 1000\ny U+", "yU", "no mean velocity in wall units"},
        {"y y+ U+ W", "ypO-", "no mean velocity in wall units"},
        {"y y+ U", "ypa", "its bulk value is 2"},
        {"y U y+ W P T", "ypU---", "not proportional"},
        {"y y+ U+ uu vv", "ypUuvw", "names 5 columns, and its rows have 6"},
        {"y y+ U+ uu", "ypU-", "not in wall units"},
        {"y y+ U uu", "ypOu", "not in outer units"},
        {"y y+ uu vv ww k", "ypuvwu", "half the sum"},
        {"y U W P", "yU--", "neither y+"},
        {"y U W P", "yO--", "viscosity is not known"},
        {"dx dx+ R_uu R_vv R_ww", "ypuvw", "no column is named y"},
        {"a title", "ypU-", "no header line has known names"},
    };
    for (size_t k = 0; k < sizeof TABLES / sizeof *TABLES; k++) {
        write_table(0, TABLES[k][0], TABLES[k][1], ROWS, made_up_cell);
        check_that(!read_files(1, AT_543) && said(TABLES[k][2]), TABLES[k][2], __FILE__, __LINE__);
        CHECK(said("--columns"));
    }
}

/* Their counts of columns, and even their numbers, are those of tables that need no names. */
static void other_moments_and_budgets_are_refused_as_such(void) {
    static const char *const TABLES[][3] = {
        {"# y y+ S(u) S(v) S(w) S(p)", "ypU---", "3:S(u) 4:S(v) 5:S(w) 6:S(p)"},
        {"y+ flatness", "pU", "2:flatness"},
        {"% Column 1: y+\n% Column 2: <p>\n% Column 3: rms(p)", "p-a", "2:<p> 3:rms(p)"},
        {"% y/delta y^+ Production Turbulent Viscous Strain Pressure Dissipation Balance",
         "ypuvw----", "3:Production"},
    };
    for (size_t k = 0; k < sizeof TABLES / sizeof *TABLES; k++) {
        write_table(0, TABLES[k][0], TABLES[k][1], ROWS, made_up_cell);
        CHECK(!read_files(1, AT_543) && said("no mean velocity and no fluctuations"));
        CHECK(said(TABLES[k][2]));
    }
}

static void fluctuations_alone_give_no_u_tau(void) {
    write_table(0, "y y+ uu vv ww", "ypuvw", ROWS, made_up_cell);
    CHECK(read_files(1, AT_543) && said("Give the mean velocity"));
    CHECK(!reference.known && isnan(reference.flow.u_tau) && reference.curve[REF_U_RMS].count == 0);
}

/* A header's Re_τ may be that of a cited paper. */
static void numbers_overrule_a_stated_re_tau(void) {
    write_table(0, "Re_tau = 590, u_tau = 1", "ypU", ROWS, made_up_cell);
    CHECK(read_files(1, AT_543));
    NEAR(reference.flow.re_tau, 543, 1e-6);
}

/* ---- One flow in many layouts. Its rms are 2, 1 and 1.5 times U⁺/20 ---- */

enum { HALF = 200 };
static const double U_TAU = 1 / (20 * (1 - 20.0 / 543));
static double (*height_of_row)(int row); /* from 0 to 2 */

static double wall_to_centre(int row) {
    return 1 - cos(M_PI / 2 * row / HALF);
}
static double centre_to_wall(int row) {
    return wall_to_centre(HALF - row);
}
static double wall_to_wall(int row) {
    return row <= HALF ? wall_to_centre(row) : 2 - wall_to_centre(2 * HALF - row);
}
static double downwards(int row) {
    return 2 - wall_to_wall(row);
}

static double cell_centres(int row) {
    return 1 - cos(M_PI / 2 * (row + 0.5) / HALF);
}
static double off_the_wall(int row) { /* from y⁺ = 1.3 */
    return 1.3 / 543 + (1 - 1.3 / 543) * wall_to_centre(row);
}

static double layout_U_plus(double y) {
    return -20 * expm1(-543 * fmin(y, 2 - y) / 20);
}

/* The letters of made_up_cell, and: an index (i), y − 1 (m), 1 − y (z), the y⁺ from the nearer wall
 * (n), and the rms of v in outer units (B). */
static double layout_cell(char letter, int row) {
    const double y = height_of_row(row), d = fmin(y, 2 - y), U = layout_U_plus(y), f = U / 20;
    return pick(letter, "ypUuvwabcO-imznB",
                (double[]){y, 543 * y, U, 4 * f * f, f * f, 2.25 * f * f, 2 * f, f, 1.5 * f,
                           U * U_TAU, -7, row, y - 1, 1 - y, 543 * d, f * U_TAU});
}

static void check_layout(const char *header, const char *letters, int rows) {
    write_table(0, header, letters, rows, layout_cell);
    const bool read = read_files(1, AT_543) && !said("warning");
    check_that(read, header, __FILE__, __LINE__);
    NEAR(reference.flow.u_tau, U_TAU, 1e-4 * U_TAU);
    NEAR(reference.flow.re_tau, 543, 0.1);
    NEAR(reference.flow.wall_speed, 0, 1e-9);
    static const char *const LETTERS[CURVES] = {"UO", "ua", "vbB", "wc"};
    static const double FACTOR[CURVES] = {1, 0.1, 0.05, 0.075};
    for (int q = 0; q < CURVES; q++) {
        const Curve *curve = &reference.curve[q];
        CHECK((curve->count > 0) == (strpbrk(letters, LETTERS[q]) != NULL));
        for (int k = 0; k < 16 && curve->count > 0; k++) {
            const double y = pow(0.5, k), expected = FACTOR[q] * U_TAU * layout_U_plus(y);
            const double chord = height_of_row == off_the_wall && 543 * y < 1.3 ? 0.04 : 4e-3;
            NEAR(interpolate_linearly(curve->count, curve->y, curve->value, y), expected,
                 chord * expected);
        }
    }
}

static void headers_of_many_kinds_are_read(void) {
    static const char *const TABLES[][2] = {
        {",y,y+,U+,urms+", "iypUa"},
        {"\"\",\"y\",\"y+\",\"U+\"", "iypU"},
        {"\"y+\" \"U+\" \"v rms\"", "pUb"},
        {"#,y,y+,U+,uu", "ypUu"},
        {"Re_tau nu ny\n543 1e-4 201\ny y+ U+", "ypU"},
        {"543 1e-4 201 6.28 3.14\ny y+ U+ urms", "ypUa"},
        {"Re_tau nu\n543 1e-4\n\n# a note\ny y+ U+", "ypU"},
        {"y+ U+", "pU"},
        {"", "pU"},
        {"# Re_tau = 543\n# y U+", "yU"},
        {"Re_tau: 543\ny/h U+ u'+", "yUa"},
        {"% (Re_tau 543)\n% y U/u_tau", "yU"},
        {"# Re_tau = 543\n# y U", "yO"},
        {"y y+ U U+ vrms urms+ ww+", "ypOUBaw"},
        {"y y+ U+ u_rms/u_tau v_rms/u_tau ww/u_tau^2", "ypUabw"},
        {"y y+ U+ R33 R22 R11", "ypUwvu"},
        {"y,y+,<u+>,{u+},<rho>{u\"u\"},<u'2>", "ypU--u"},
        {" % Column 1: y+ (=543*y)\n % Column 2: <u>\n % Column 3: rms(w)\n % Column 4: <u'u'u'>",
         "pUc-"},
    };
    height_of_row = wall_to_centre;
    for (size_t k = 0; k < sizeof TABLES / sizeof *TABLES; k++)
        check_layout(TABLES[k][0], TABLES[k][1], HALF + 1);
}

static void rows_in_many_orders_are_read(void) {
    static const struct {
        const char *header, *letters;
        double (*height)(int row);
        int rows;
    } TABLES[] = {
        {"y y+ U+ uu", "ypUu", centre_to_wall, HALF + 1},
        {"y+ U+ uu", "pUu", centre_to_wall, HALF + 1},
        {"y y+ U+ uu", "mpUu", wall_to_centre, HALF + 1},
        {"y y+ U+ uu", "mpUu", wall_to_wall, 2 * HALF + 1},
        {"y y+ U+ uu", "ynUu", wall_to_wall, 2 * HALF + 1},
        {"y y+ U+ uu", "mnUu", downwards, 2 * HALF + 1},
        {"y y+ U vrms", "mnOB", wall_to_wall, 2 * HALF + 1},
        {"y+ U+ uu", "pUu", wall_to_wall, 2 * HALF + 1},
        {"Re_tau = 543\ny+ U+ uu", "pUu", cell_centres, HALF},
        {"y y+ U+ uu", "mnUu", cell_centres, 2 * HALF},
        {"y y+ U+ uu", "ypUu", off_the_wall, HALF + 1},
        {"y y+ U U+ vrms", "ypOUB", off_the_wall, HALF + 1},
    };
    for (size_t k = 0; k < sizeof TABLES / sizeof *TABLES; k++) {
        height_of_row = TABLES[k].height;
        check_layout(TABLES[k].header, TABLES[k].letters, TABLES[k].rows);
    }
    height_of_row = wall_to_wall;
    write_table(0, "y y+ U+ W", "ypU-", 2 * HALF - 3, layout_cell);
    CHECK(!read_files(1, AT_543) && said("before the upper wall") && said("--columns"));
    write_table(0, "y+ U+", "nU", 2 * HALF + 1, layout_cell);
    CHECK(!read_files(1, AT_543) && said("Give all rows"));

    /* y is counted from the centre. */
    height_of_row = wall_to_centre;
    write_table(0, "y y+ U+", "zpU", HALF + 1, layout_cell);
    CHECK(!read_files(1, AT_543) && said("with y counted from the wall"));
    write_table(0, "Re_tau = 543\ny U", "zO", HALF + 1, layout_cell);
    CHECK(!read_files(1, AT_543) && said("at y = 0"));
}

/* A parabola has no slope at the centre, however far apart its rows are. */
static double coarse_cell(char letter, int row) {
    const double y = pow(row / 7.0, 2);
    return pick(letter, "yO", (double[]){y, 1.5 * y * (2 - y)});
}

static void eight_rows_are_enough(void) {
    write_table(0, "# nu = 0.01\ny U", "yO", 8, coarse_cell);
    CHECK(read_files(1, (ChannelFlow){.nu = 0.01}));
    NEAR(reference.flow.u_tau, sqrt(3 * 0.01), 1e-10);
}

static void given_columns_overrule_the_header(void) {
    height_of_row = wall_to_centre;
    given_columns = "y+,U+,-,urms+";
    check_layout("y y+ U+ uu", "pU-a", HALF + 1);
    CHECK(strstr(told.text, "uses the columns 1:y+ 2:U+ 4:urms+ and passes over 3:-") != NULL);
    static const char *const FAULTS[][2] = {{"y+,U+,urms+", "has 4 columns"},
                                            {"y+,U+,P,-", "does not know 'P'"},
                                            {"y+,-,U+,-", "--columns"}};
    for (size_t k = 0; k < sizeof FAULTS / sizeof *FAULTS; k++) {
        given_columns = FAULTS[k][0];
        CHECK(!read_files(1, AT_543) && said(FAULTS[k][1]));
    }
    given_columns = NULL;
    check_layout("y y+ U+ u'u' urms T", "ypUua-", HALF + 1);
    CHECK(strstr(told.text, "4:u'u' and passes over 5:urms 6:T") != NULL);
}

/* ---- Half a Couette flow: Reichardt's law from one wall, less that from the other ---- */

static double law(double y) {
    const double s = 543 * y;
    return log1p(0.41 * s) / 0.41 + 7.8 * (1 - exp(-s / 11) - s / 11 * exp(-s / 3));
}

static double couette_U_plus(double y) {
    return law(y) - law(2 - y) + law(2);
}

/* Beside the letters above, uv (r), k, and the law from one wall alone (L). */
static double couette_cell(char letter, int row) {
    const double y = cell_centres(row);
    return pick(letter, "ypULuvwrk-",
                (double[]){y, 543 * y, couette_U_plus(y), law(y), 4, 1, 2.25, -0.99, 3.625, 0});
}

static void half_a_couette_flow_is_completed(void) {
    const double u_tau = 1 / couette_U_plus(1), nu = u_tau / 543;
    const ChannelFlow couette = {.re_tau = 700, .nu = nu, .wall_speed = 2};
    write_table(0, "% Plane Couette flow", "ypU---", HALF, couette_cell);
    write_table(1, "# wall_speed = 2", "ypuvwr--k", HALF, couette_cell);
    CHECK(read_files(2, couette) && !said("warning"));
    NEAR(reference.flow.u_tau, u_tau, 1e-7);
    NEAR(reference.flow.wall_speed, 2, 1e-12);
    NEAR(reference.flow.tau_upper / (u_tau * u_tau), 1, 3e-3); /* the far law adds 0.2% */
    const Curve *mean = &reference.curve[REF_U], *rms = &reference.curve[REF_W_RMS];
    NEAR(interpolate_linearly(mean->count, mean->y, mean->value, 1.6), u_tau * couette_U_plus(1.6),
         1e-5);
    CHECK(rms->count == 2 * HALF + 2);
    NEAR(rms->value[2 * HALF - 9], 1.5 * u_tau, 1e-7);

    CHECK(!read_files(1, AT_543) && said("Give --wall-speed 2"));
    CHECK(!read_files(1, (ChannelFlow){.nu = 2 * nu, .wall_speed = 2}) && said("Give --nu"));
    write_table(0, "Couette", "ypuvwr--k", HALF, couette_cell);
    CHECK(!read_files(1, AT_543) && said("Give --wall-speed 2"));

    /* With no run to hold them against, the files must still agree with each other. */
    write_table(1, "", "ypU", ROWS, made_up_cell);
    CHECK(!read_files(2, flow_unknown()) && said("files of one DNS"));
}

static void a_sheared_centre_needs_a_word_in_the_header(void) {
    static const char *const LAYOUTS[] = {"ypU", "ypL", "ypuvwr--k"};
    for (size_t k = 0; k < sizeof LAYOUTS / sizeof *LAYOUTS; k++) {
        write_table(0, "", LAYOUTS[k], HALF, couette_cell);
        CHECK(!read_files(1, AT_543) && said("Add a first line '# wall_speed = 2'"));
    }
    write_table(0, "# wall_speed = 0", "ypL", HALF, couette_cell);
    CHECK(read_files(1, AT_543) && reference.flow.wall_speed == 0);

    write_table(0, "y y+ uu", "ypu", HALF, couette_cell);
    CHECK(!read_files(1, (ChannelFlow){.wall_speed = 2}) && said("a line '# wall_speed = 2'"));

    /* A channel stays one, whatever it cites. */
    write_table(0, "# See also our Couette flows", "ypU", ROWS, made_up_cell);
    CHECK(read_files(1, AT_543) && reference.flow.wall_speed == 0);
    write_table(0, "# wall_speed = 2", "ypU", ROWS, made_up_cell);
    CHECK(!read_files(1, AT_543) && said("states wall_speed"));
}

/* ---- Spectra: each line has half the energy of the last, and they sum to the variance ---- */

static double spectrum_cell(char letter, int row) {
    const double share = pow(0.5, row + 1);
    return pick(letter, "kKuvw-",
                (double[]){2 * row, row * row, 4 * share, share, 2.25 * share, -1});
}

static void spectra_come_in_outer_units(void) {
    static const char HEADER[] = "# ny = 9, y = 0.5, y+ = 271.5\n# k_z E_ww E_uu E_vv";
    write_table(0, HEADER, "kwuv", 30, spectrum_cell);
    write_table(1, "y y+ U+ uu vv ww", "ypUuvw", ROWS, made_up_cell);
    CHECK(read_files(2, AT_543) && reference.spectra == 1);
    const ReferenceSpectrum *spectrum = &reference.spectrum[0];
    CHECK(spectrum->spanwise && spectrum->y == 0.5 && spectrum->count == 30 && spectrum->k[3] == 6);
    NEAR(spectrum->energy[0][1], pow(reference.flow.u_tau, 2), 1e-14);

    CHECK(!read_files(1, AT_543) && said("mean velocity as a --reference"));
    static const char *const FAULTS[][2] = {
        {"Kwuv", "uneven"}, {"kw-v", "negative"}, {"kuwv", "times the reference's variance"}};
    for (size_t k = 0; k < sizeof FAULTS / sizeof *FAULTS; k++) {
        write_table(0, HEADER, FAULTS[k][0], 30, spectrum_cell);
        CHECK(!read_files(2, AT_543) && said(FAULTS[k][1]));
    }
    write_table(0, HEADER, "kwuv", 8, spectrum_cell);
    CHECK(!read_files(2, AT_543) && said("whole file"));
    write_table(0, "k_x E_ww E_uu E_vv", "kwuv", 30, spectrum_cell);
    CHECK(!read_files(2, AT_543) && said("does not state a height"));
}

/* ---- A moving wall: U = y/2 + ¾ y (2 − y) + y (1 − y) (2 − y) has the bulk velocity 1, W = 1,
 * and the slopes below at its walls. uv makes the total stress linear at ν = 0.01. ---- */

enum { MOVING_ROWS = 257 };
static const double NU = 0.01, LOWER_SLOPE = 4, UPPER_SLOPE = 1;

/* y, y⁺ (p), U, U⁺ (P), a U that slips (s) and its U⁺ (S), uv (r), −uv (R), ν dU/dy (t),
 * and the viscous part of a rough wall's stress (h). */
static double moving_cell(char letter, int row) {
    const double y = 1 - cos(M_PI * row / (MOVING_ROWS - 1));
    const double U = y / 2 + 0.75 * y * (2 - y) + y * (1 - y) * (2 - y);
    const double slope = 4 - 7.5 * y + 3 * y * y;
    const double total = NU * (LOWER_SLOPE + (UPPER_SLOPE - LOWER_SLOPE) * y / 2);
    const double u_tau = sqrt(NU * LOWER_SLOPE), slips = U + 0.1;
    return pick(letter, "ypUPsSrRth",
                (double[]){y, y * u_tau / NU, U, U / u_tau, slips, slips / u_tau,
                           NU * slope - total, total - NU * slope, NU * slope, NU * slope / 9});
}

static void moving_wall_is_known_from_the_numbers(void) {
    const ChannelFlow moving = {.re_tau = 543, .nu = NU, .wall_speed = 1};
    static const char *const TABLES[][2] = {
        {"# y U uv", "yUr"},
        {"# wall_speed = 1, nu = 0.01\n# y U uv", "yUr"},
        {"# nu = 0.01\n# y U stress", "yUt"},
        {"# y y+ U", "ypU"},
        {"# y U -uv", "yUR"},
        {"# y U -<u'v'>", "yUR"},
        {"# roughness = 0.01\n# tau_upper = 0.01\n# y y+ U+ U tau_viscous W", "ypPUhr"},
        {"# y y+ U+ U tau_viscous", "ypPUt"},
        {"# wall_speed = 1\n# y y+ U+ U tau_viscous", "ypSst"},
    };
    for (size_t k = 0; k < sizeof TABLES / sizeof *TABLES; k++) {
        write_table(0, TABLES[k][0], TABLES[k][1], MOVING_ROWS, moving_cell);
        CHECK(read_files(1, moving));
        NEAR(reference.flow.wall_speed, 1, 1e-9);
        NEAR(reference.flow.nu, NU, 1e-3 * NU);
        NEAR(reference.flow.u_tau, 0.2, 1e-4);
        NEAR(reference.flow.tau_upper, NU * UPPER_SLOPE, 1e-3 * NU);
    }
    CHECK(!read_files(1, (ChannelFlow){.nu = NU}) && said("Give --wall-speed 1"));
    CHECK(!read_files(1, (ChannelFlow){.nu = NU, .wall_speed = 1.02}) && said("wall speeds"));
    CHECK(!read_files(1, (ChannelFlow){.nu = 1.1 * NU, .wall_speed = 1}) && said("--nu 0.01"));

    static const char *const REFUSED[][3] = {
        {"# y y+ U+ U tau_viscous", "ypSst", "slips"},
        {"# nu = 0.011\n# y U uv", "yUr", "states nu"},
        {"# wall_speed = 1.1\n# y U uv", "yUr", "states wall_speed"},
        {"# wall_speed = 1.1\n# y y+ U+ U tau_viscous", "ypPUt", "states wall_speed"},
    };
    for (size_t k = 0; k < sizeof REFUSED / sizeof *REFUSED; k++) {
        write_table(0, REFUSED[k][0], REFUSED[k][1], MOVING_ROWS, moving_cell);
        CHECK(!read_files(1, moving) && said(REFUSED[k][2]));
    }
    write_table(0, "", "ypU", ROWS, made_up_cell);
    CHECK(!read_files(1, moving) && said("walls at rest"));
}

/* ---- The walls and the forcing ---- */

static bool differs_by(ChannelFlow run, const char *words) {
    return strcmp(reference_difference(&reference, &run).text, words) == 0;
}

static void dns_is_smooth_and_steady(void) {
    ChannelFlow run = {.re_tau = 543, .nu = 1.2e-4, .force = NAN, .bulk = 1};
    write_table(0, "# body force = 1", "ypU", ROWS, made_up_cell);
    CHECK(read_files(1, run) && differs_by(run, ""));
    run.roughness = 0.01;
    CHECK(read_files(1, run) && differs_by(run, "the roughness is 0 against 0.01"));
    write_table(0, "# roughness = 0.01", "ypU", ROWS, made_up_cell);
    CHECK(read_files(1, run) && differs_by(run, ""));
    flow_hold_force(&run, 0.006);
    CHECK(differs_by(run, "the force is 0.002695 against 0.006")); /* U_TAU² */
    CHECK(!*reference_misfit(&reference, &run).text);
    run.re_tau = 1000;
    CHECK(strcmp(reference_misfit(&reference, &run).text,
                 "the Reynolds numbers differ: 543 there, 1000 here") == 0);
}

static void profile_of_a_run_tells_its_flow(void) {
    static const char NAMES[] = "# y y+ U+ U tau_viscous";
    const ChannelFlow smooth = {.nu = NU, .wall_speed = 1, .force = NAN, .bulk = 1};
    ChannelFlow other = smooth;
    other.roughness = 0.02;
    other.span_force = 3;
    write_table(0, format("%s%s", flow_comment(&other).text, NAMES).text, "ypPUt", MOVING_ROWS,
                moving_cell);
    CHECK(read_files(1, smooth) && differs_by(other, ""));
    CHECK(differs_by(smooth, "the roughness is 0.02 against 0; the spanwise force is 3 against 0"));

    /* Without those lines, as older releases wrote it. */
    write_table(0, NAMES, "ypPUt", MOVING_ROWS, moving_cell);
    CHECK(read_files(1, smooth) && differs_by(smooth, "") && differs_by(other, ""));
    write_table(0, format("# wall_speed = 1\n%s", NAMES).text, "ypSsh", MOVING_ROWS, moving_cell);
    CHECK(read_files(1, smooth) && differs_by(smooth, "the bulk velocity is 1.1 against 1"));
}

GROUP(reference_tests) {
    begin_parsing();
    RUN(references_read_as_people_save_them);
    RUN(doubtful_references_are_refused);
    RUN(errors_are_relative_and_in_outer_units);
    RUN(references_survive_mutation);
    RUN(errors_cover_both_halves);
    RUN(nodes_on_the_edge_of_the_outer_region_count);
    RUN(columns_are_found_by_name);
    RUN(numbers_check_the_names);
    RUN(other_moments_and_budgets_are_refused_as_such);
    RUN(fluctuations_alone_give_no_u_tau);
    RUN(numbers_overrule_a_stated_re_tau);
    RUN(headers_of_many_kinds_are_read);
    RUN(rows_in_many_orders_are_read);
    RUN(eight_rows_are_enough);
    RUN(given_columns_overrule_the_header);
    RUN(half_a_couette_flow_is_completed);
    RUN(a_sheared_centre_needs_a_word_in_the_header);
    RUN(spectra_come_in_outer_units);
    RUN(moving_wall_is_known_from_the_numbers);
    RUN(dns_is_smooth_and_steady);
    RUN(profile_of_a_run_tells_its_flow);
    end_parsing();
}
