/* Checkpoints: old ones, those of other releases, and seeded mutations. Whatever is accepted must
 * be sound; the sanitizers watch the rest. The records are found here without the
 * program's code. */
#include "io/checkpoint.h"
#include "tests/support/cases.h"
#include "tests/support/parsing.h"

static const char FIXTURE[] = "tests/data/v1/checkpoint.bin";

/* ---- The file's layout ---- */

enum { WORD = 8, HEADER = 2 * WORD, NAME = 24, HEADING = NAME + WORD };

typedef struct {
    const char *name; /* NULL if there is no such record */
    size_t start;     /* of its heading, in the file */
    size_t size;
    const unsigned char *data;
} Stored;

static Stored entry_at(const Bytes *file, size_t start) {
    if (start + WORD >= file->size)
        return (Stored){.start = start};
    uint64_t size;
    memcpy(&size, file->byte + start + NAME, WORD);
    return (Stored){(const char *)file->byte + start, start, size, file->byte + start + HEADING};
}

static Stored next_entry(const Bytes *file, Stored entry) {
    return entry_at(file, entry.start + HEADING + entry.size);
}

static Stored find(const Bytes *file, const char *name) {
    Stored entry = entry_at(file, HEADER);
    while (entry.name && strcmp(entry.name, name) != 0)
        entry = next_entry(file, entry);
    return entry;
}

/* One double of a record, or NaN if it has no such. */
static double number(const Bytes *file, const char *name, int index) {
    const Stored entry = find(file, name);
    double value = NAN;
    if (entry.name && (size_t)index < entry.size / WORD)
        memcpy(&value, entry.data + index * WORD, WORD);
    return value;
}

static bool same_bytes(const Bytes *a, const Bytes *b) {
    return a->size == b->size && memcmp(a->byte, b->byte, a->size) == 0;
}

/* Mends the checksum. */
static void seal(Bytes *file) {
    if (file->size < WORD)
        return;
    const uint64_t crc = checksum(0, file->byte, file->size - WORD);
    memcpy(file->byte + file->size - WORD, &crc, WORD);
}

static void insert_unknown_record(Bytes *file, size_t start) {
    const unsigned char record[HEADING + WORD] = {'l', 'a', 't', 'e', 'r', [NAME] = WORD};
    memmove(file->byte + start + sizeof record, file->byte + start, file->size - start);
    memcpy(file->byte + start, record, sizeof record);
    file->size += sizeof record;
    seal(file);
}

/* ---- Through the program ---- */

static Checkpoint checkpoint;
static Run run;
static const WallModel *other_model; /* that replaces the one in the settings, or NULL */

/* Opens checkpoint.bin of the scratch folder, as `run`. */
static void open_run(void) {
    checkpoint_open(&checkpoint, in_folder(".").text);
    run.settings = checkpoint.settings;
    if (solver_bytes(&run.settings.setup) > 1e7)
        fail("a mutation has made the mesh too large");
    run.solver = create(run.settings.setup);
    Solver *s = run.solver;
    for (Side side = LOWER; side < SIDES && other_model; side++)
        wall_init(&s->wall[side], &s->pool, &s->grid, side, other_model, &s->setup.wall,
                  s->setup.nu);
    checkpoint_load(&checkpoint, s);
    checkpoint_close(&checkpoint);
}

static void close_run(void) {
    FILE *file = create_file(in_folder("copy.bin").text);
    write_checkpoint(file, &run);
    close_file(file, "the copy");
    solver_free(run.solver);
}

static void open_and_close(void) {
    open_run();
    close_run();
}

static bool opens(const Bytes *file) {
    store("checkpoint.bin", file);
    return accepts(open_and_close);
}

/* The checkpoint that follows from a file after that many steps. */
static void advance(const Bytes *file, int steps, Bytes *later) {
    store("checkpoint.bin", file);
    open_run();
    for (int step = 0; step < steps; step++)
        CHECK(solver_step(run.solver) == STEP_OK);
    close_run();
    load(in_folder("copy.bin").text, later);
}

static Bytes original, changed, copy;

static void checksum_is_the_standard_crc32(void) {
    const uint32_t first_part = checksum(0, (const unsigned char *)"1234", 4);
    CHECK(checksum(first_part, (const unsigned char *)"56789", 5) == 0xCBF43926U);
}

/* ---- Version 1: all that it holds is in its copy in the present version ---- */

/* Where an argument starts in the settings, or NULL. */
static const char *find_argument(const Bytes *file, const char *argument) {
    const Stored settings = find(file, "settings");
    const char *text = (const char *)settings.data;
    for (size_t at = 0; at < settings.size; at += strlen(text + at) + 1)
        if (strcmp(text + at, argument) == 0)
            return text + at;
    return NULL;
}

static void check_settings(Stored settings) {
    const char *text = (const char *)settings.data;
    for (size_t at = 0; at < settings.size; at += strlen(text + at) + 1)
        CHECK(find_argument(&copy, text + at) != NULL);
}

/* Version 1 has one for both walls. It is now that member of each wall's state. */
static void check_counter(Stored counter, int member) {
    for (Side side = LOWER; side < SIDES; side++)
        CHECK(number(&copy, format("state.%d", side).text, member) ==
              number(&original, counter.name, 0));
}

/* The first of its levels is the present, which now follows from the field. So for the bubble. */
static void check_bulk(Stored bulk) {
    for (int level = 0; level < LEVELS; level++)
        CHECK(number(&copy, "earlier_bulk", level) == number(&original, bulk.name, 1 + level));
    open_run();
    NEAR(run.solver->mean.bulk, number(&original, bulk.name, 0), 1e-14);
    solver_free(run.solver);
}

static void check_bubble(Stored bubble) {
    open_run();
    for (Side side = LOWER; side < SIDES; side++) {
        NEAR(run.solver->wall[side].enrichment.momentum.along[STREAMWISE],
             number(&original, bubble.name, side), 1e-14);
        for (int level = 0; level < LEVELS; level++)
            CHECK(number(&copy, format("bubble.%d", side).text, level) ==
                  number(&original, bubble.name, (1 + level) * SIDES + side));
    }
    solver_free(run.solver);
}

/* Each sum is now a record: its time, the lower half's rows, and the upper half's. */
static void check_profile(Stored profile) {
    enum { SUMS = 10 };
    static const struct {
        const char *name;
        int parity;
    } SUM[SUMS] = {{"sum.U", 1},           {"sum.V", -1},  {"sum.W", 1},
                   {"sum.uu", 1},          {"sum.vv", 1},  {"sum.ww", 1},
                   {"sum.uv", -1},         {"sum.psi", 1}, {"sum.tau_viscous", -1},
                   {"sum.tau_subgrid", -1}};
    const int rows = (int)(profile.size / WORD / SUMS);
    for (int sum = 0; sum < SUMS; sum++) {
        CHECK(number(&copy, SUM[sum].name, 0) == number(&original, "profile_time", 0));
        for (int row = 0; row < rows; row++) {
            const double old = number(&original, profile.name, row * SUMS + sum);
            CHECK(number(&copy, SUM[sum].name, 1 + row) == old);
            CHECK(number(&copy, SUM[sum].name, 1 + rows + row) == SUM[sum].parity * old);
        }
    }
}

static void check_history(Stored history) {
    enum { COLUMNS = 8 };
    static const Recorded COLUMN[COLUMNS] = {TIME, DT,           TAU_WALL, TAU_FORCE,
                                             BULK, TAU_GRADIENT, CFL,      CROSS_FLOW};
    const int steps = (int)(history.size / WORD / COLUMNS);
    for (int column = 0; column < COLUMNS; column++) {
        const Text name = format("history.%s", history_column(COLUMN[column])->stored_name);
        for (int step = 0; step < steps; step++)
            CHECK(number(&copy, name.text, step) ==
                  number(&original, history.name, step * COLUMNS + column));
    }
}

static void check_unchanged(Stored entry) {
    /* The model's planes friction.W.C and matching.W.C are now planes.W.0.C and planes.W.1.C. */
    const char *wall = strchr(entry.name, '.');
    const bool matching = strstr(entry.name, "matching");
    const Text name = matching || strstr(entry.name, "friction")
                          ? format("planes.%c.%d%s", wall[1], matching, wall + 2)
                          : format("%s", entry.name);
    const Stored now = find(&copy, name.text);
    CHECK(now.name && now.size == entry.size && memcmp(now.data, entry.data, entry.size) == 0);
}

static bool is(Stored entry, const char *name) {
    return strcmp(entry.name, name) == 0;
}

static void version_1_opens_whole(void) {
    load(FIXTURE, &original);
    advance(&original, 0, &copy);
    for (Stored entry = entry_at(&original, HEADER); entry.name;
         entry = next_entry(&original, entry))
        if (is(entry, "settings"))
            check_settings(entry);
        else if (is(entry, "fits") || is(entry, "matching_time"))
            check_counter(entry, is(entry, "fits") ? 0 : 1);
        else if (is(entry, "bulk"))
            check_bulk(entry);
        else if (is(entry, "bubble"))
            check_bubble(entry);
        else if (is(entry, "profile"))
            check_profile(entry);
        else if (is(entry, "history"))
            check_history(entry);
        else if (!is(entry, "profile_time")) /* which is checked with the profile */
            check_unchanged(entry);
}

static void version_1_skips_an_unknown_record(void) {
    load(FIXTURE, &original);
    advance(&original, 0, &copy);
    insert_unknown_record(&original, HEADER);
    advance(&original, 0, &changed);
    CHECK(same_bytes(&changed, &copy));
}

/* ---- The present version ---- */

enum { MORE_STEPS = 25 }; /* past a refit and two samples */

static void load_fixture(const char *name, Bytes *file) {
    load(format("tests/data/%s/checkpoint.bin", name).text, file);
}

static void load_present_version(const char *name, Bytes *file) {
    load_fixture(name, file);
    advance(file, 0, file);
    CHECK(file->byte[WORD] == 4);
}

static void cut(Bytes *file, size_t start, size_t size) {
    memmove(file->byte + start, file->byte + start + size, file->size - start - size);
    file->size -= size;
    seal(file);
}

static void drop_record(Bytes *file, const char *name) {
    const Stored entry = find(file, name);
    CHECK(entry.name != NULL);
    if (entry.name)
        cut(file, entry.start, HEADING + entry.size);
}

static void drop_flag(Bytes *file, const char *flag) {
    const Stored settings = find(file, "settings");
    const unsigned char *found = (const unsigned char *)find_argument(file, flag);
    CHECK(found != NULL);
    if (!found)
        return;
    const uint64_t size_left = settings.size - (strlen(flag) + 1);
    memcpy(file->byte + settings.start + NAME, &size_left, WORD);
    cut(file, (size_t)(found - file->byte), strlen(flag) + 1);
}

/* Continues `original` into `copy`, and the same without one record into `changed`. */
static void continue_with_and_without(const char *record) {
    load_present_version("v1-enwm", &original);
    changed = original;
    drop_record(&changed, record);
    CHECK(opens(&changed));
    advance(&original, MORE_STEPS, &copy);
    advance(&changed, MORE_STEPS, &changed);
}

static void check_same_but_for(const char *record) {
    drop_record(&copy, record);
    drop_record(&changed, record);
    CHECK(same_bytes(&changed, &copy));
}

static void old_versions_saved_anew_continue_alike(void) {
    static const char *const MODELS[] = {"v1-enwm",    "v1-poly",     "v1-sswm", "v1-balanced",
                                         "v2-enwm",    "v2-poly",     "v2-sswm", "v2-balanced",
                                         "v2-sliding", "v2-sensor",   "v3-enwm", "v3-sswm",
                                         "v3-rough",   "v3-unsteady", NULL};
    for (const char *const *model = MODELS; *model; model++) {
        load_fixture(*model, &original);
        load_present_version(*model, &changed);
        advance(&original, MORE_STEPS, &copy);
        advance(&changed, MORE_STEPS, &changed);
        CHECK(number(&copy, "step", 0) == number(&original, "step", 0) + MORE_STEPS);
        CHECK(same_bytes(&changed, &copy));
    }
}

static void present_version_skips_unknown_records(void) {
    load_present_version("v1-enwm", &original);
    changed = original;
    insert_unknown_record(&changed, changed.size - WORD);
    insert_unknown_record(&changed, find(&changed, "p").start);
    insert_unknown_record(&changed, HEADER);
    advance(&original, MORE_STEPS, &copy);
    advance(&changed, MORE_STEPS, &changed);
    CHECK(same_bytes(&changed, &copy));
}

/* It then holds what the whole sum has gained since, and so does the time that it covers. */
static void missing_sum_starts_from_nothing(void) {
    const char *const sum = "sum.uu";
    continue_with_and_without(sum);
    CHECK(number(&original, sum, 0) > 0);
    CHECK(number(&changed, sum, 0) > 0);
    for (int k = 0; k < (int)(find(&copy, sum).size / WORD); k++)
        NEAR(number(&changed, sum, k), number(&copy, sum, k) - number(&original, sum, k), 1e-14);
    check_same_but_for(sum);
}

static void missing_column_is_unknown_for_the_past(void) {
    const char *const column = "history.cfl";
    continue_with_and_without(column);
    const int past = (int)number(&original, "step", 0);
    for (int step = 0; step < past; step++)
        CHECK(isnan(number(&changed, column, step)));
    for (int step = past; step < past + MORE_STEPS; step++)
        CHECK(number(&changed, column, step) == number(&copy, column, step));
    check_same_but_for(column);
}

static void missing_flag_takes_its_default(void) {
    load_present_version("v1-enwm", &original);
    changed = original;
    drop_flag(&changed, "--bdf=3");
    advance(&original, MORE_STEPS, &copy);
    advance(&changed, MORE_STEPS, &changed);
    CHECK(same_bytes(&changed, &copy));
}

static void missing_velocity_is_refused(void) {
    load_present_version("v1-enwm", &changed);
    drop_record(&changed, "u.0.x");
    CHECK(!opens(&changed));
    CHECK(said("damaged"));
}

/* ---- A user's model: a drag on the velocity of two steps before, which grows for ten steps ----
 */

typedef struct {
    int steps;
} State;

static bool remember(Wall *wall, const Clock *clock, const Vector *u) {
    (void)clock;
    State *state = wall->state;
    const Planes oldest = wall->planes[2];
    wall->planes[2] = wall->planes[1];
    wall->planes[1] = wall->planes[0];
    wall->planes[0] = oldest;
    for (int node = 0; node < wall->grid->area; node++)
        planes_set(wall->planes[0], node, matching_velocity(wall, u, node));
    state->steps++;
    return false;
}

static Tangential late_drag(const Wall *wall, int node) {
    const State *state = wall->state;
    return scaled(0.0002 * fmin(state->steps, 10), planes_at(wall->planes[2], node));
}

static const WallModel LATE_DRAG = {.kind = SLIPPING_WALL,
                                    .state_size = sizeof(State),
                                    .planes = 3,
                                    .prepare = remember,
                                    .stress = late_drag};

static void users_model_resumes_exactly(void) {
    CHECK(!wall_model_fault(&LATE_DRAG));
    other_model = &LATE_DRAG;
    load_fixture("v3-sswm", &original);
    advance(&original, 8, &copy);
    advance(&original, 4, &changed);
    advance(&changed, 4, &changed);
    other_model = NULL;
    CHECK(same_bytes(&changed, &copy));
    CHECK(number(&copy, "planes.1.2.x", 6 * 6 - 1) > 0.5); /* the last of 6 × 6 nodes */
}

/* A State may grow at its end, and may not shrink. */
static void added_member_starts_from_zero(void) {
    WallModel longer = BALANCED_MODEL;
    longer.state_size += sizeof(double);
    load_present_version("v3-balanced", &original);
    other_model = &longer;
    advance(&original, 0, &copy);
    other_model = NULL;
    CHECK(number(&copy, "state.1", 0) > 0);
    CHECK(number(&copy, "state.1", 0) == number(&original, "state.1", 0));
    CHECK(number(&copy, "state.1", 2) == 0);
    CHECK(!opens(&copy));
    CHECK(said("remembers more"));
}

/* ---- Damage ---- */

/* Any change fails the checksum. With the checksum mended, the records' own checks must hold. */
static void check_mutations(const Bytes *file, int trials) {
    enum { FRONT = 800 }; /* the first bytes hold the settings and the counters */
    int accepted = 0;
    for (int trial = 0; trial < trials; trial++) {
        const bool in_front = trial % 2 == 1;
        changed = *file;
        mutate(&changed, in_front ? FRONT : changed.size);
        if (!same_bytes(&changed, file))
            CHECK(!opens(&changed));
        seal(&changed);
        accepted += opens(&changed);
    }
    CHECK(accepted > 10 && accepted < trials - 10);
}

static void version_1_survives_mutation(void) {
    load(FIXTURE, &original);
    check_mutations(&original, 300);
}

static void version_3_survives_mutation(void) {
    load_fixture("v3-times", &original);
    check_mutations(&original, 80);
}

static void present_version_survives_mutation(void) {
    load(FIXTURE, &original);
    advance(&original, 0, &original);
    check_mutations(&original, 80);
}

GROUP(checkpoint_tests) {
    begin_parsing();
    RUN(checksum_is_the_standard_crc32);
    RUN(version_1_opens_whole);
    RUN(version_1_skips_an_unknown_record);
    RUN(old_versions_saved_anew_continue_alike);
    RUN(present_version_skips_unknown_records);
    RUN(missing_sum_starts_from_nothing);
    RUN(missing_column_is_unknown_for_the_past);
    RUN(missing_flag_takes_its_default);
    RUN(missing_velocity_is_refused);
    RUN(users_model_resumes_exactly);
    RUN(added_member_starts_from_zero);
    RUN(version_1_survives_mutation);
    RUN(version_3_survives_mutation);
    RUN(present_version_survives_mutation);
    end_parsing();
}
