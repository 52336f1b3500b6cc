/* The options, on good input and on seeded mutations of it. Whatever they accept must be sound; the
 * sanitizers watch the rest. */
#include "io/settings.h"
#include "tests/support/check.h"
#include "tests/support/parsing.h"

static Bytes arguments; /* each ended by a zero byte */
static Settings settings;

static void set_good_arguments(void) {
    static const char *const GOOD[] = {"--elements", "3,4,2", "--order=4",  "--lx",
                                       "0.5pi",      "--nu",  "2.3e-5",     "--model",
                                       "sswm",       "--vtk", "--steps=12", NULL};
    arguments.size = 0;
    for (const char *const *word = GOOD; *word; word++) {
        const size_t size = strlen(*word) + 1;
        memcpy(arguments.byte + arguments.size, *word, size);
        arguments.size += size;
    }
}

static void parse_options(void) {
    const char *argv[128] = {NULL};
    const char *text = (const char *)arguments.byte;
    int count = 0;
    arguments.byte[arguments.size] = 0;
    for (size_t at = 0; at < arguments.size; at += strlen(text + at) + 1)
        argv[count++] = text + at;
    settings = settings_parse(argv);
    settings_complete(&settings);
}

static void check_sound(const Case *setup) {
    const Mesh *mesh = &setup->mesh;
    CHECK(mesh->order >= 2 && mesh->order <= 12);
    CHECK(mesh->lx > 0 && isfinite(mesh->lx));
    CHECK(setup->nu > 0);
    for (int d = X; d <= Z; d++)
        CHECK(mesh->elements[d] >= 1 && mesh->elements[d] <= MAX_ELEMENTS);
}

static void options_give_their_values(void) {
    set_good_arguments();
    CHECK(accepts(parse_options));
    check_sound(&settings.setup);
    CHECK(settings.setup.mesh.lx == M_PI / 2);
    CHECK(settings.setup.mesh.elements[Z] == 2);
    CHECK(settings.setup.filter == 0.05);
    CHECK(settings.vtk);
}

static void options_survive_mutation(void) {
    int accepted = 0;
    for (int trial = 0; trial < 1000; trial++) {
        set_good_arguments();
        mutate(&arguments, arguments.size);
        if (accepts(parse_options)) {
            accepted++;
            check_sound(&settings.setup);
        }
    }
    CHECK(accepted > 20 && accepted < 500);
}

GROUP(option_tests) {
    begin_parsing();
    RUN(options_give_their_values);
    RUN(options_survive_mutation);
    end_parsing();
}
