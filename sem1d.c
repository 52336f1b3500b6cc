/* The method in one dimension: the command line and the tour. The mathematics is in lessons/, and
 * uses the functions of enwm.h that the 3D solver uses. */
#include "enwm.h"
#include "lessons/lessons.h"
#include "util/file.h"
#include "util/options.h"

#include <float.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    bool in_tour; /* the tour prints shorter tables, and the exact values beside them */
    bool lobatto, iterations;
    int points, law, order, elements, quadrature, projection;
    double u, y, nu, h_plus, re_tau;
    const char *svg; /* NULL: no figure */
} Arguments;

/* ---- The commands. Each computes, prints and draws. It returns whether its check passed ---- */

static bool run_rule(const Arguments *a) {
    const RuleLesson lesson = rule_lesson(a->lobatto, a->points);
    print_rule(&lesson);
    return lesson.passed;
}

static bool run_utau(const Arguments *a) {
    const UtauLesson lesson = utau_lesson(enwm_law_at(a->law), a->u, a->y, a->nu);
    if (lesson.status != ENWM_OK)
        fail("u_tau is too large for a double: check --u, --y and --nu");
    print_utau(&lesson, a->iterations);
    if (a->in_tour)
        printf("# the root in 40-digit arithmetic: %.16e\n", lesson.known);
    return lesson.passed;
}

static bool run_quadrature(const Arguments *a) {
    const QuadratureLesson lesson = quadrature_lesson(enwm_law_at(a->law), a->order, a->h_plus);
    print_quadrature(&lesson);
    if (a->in_tour)
        printf("# the last rule against 40-digit arithmetic: %.2e\n", lesson.known_error);
    if (a->svg)
        draw_quadrature(&lesson, a->svg);
    return lesson.passed;
}

static bool run_convergence(const Arguments *a) {
    const ConvergenceLesson lesson = convergence_lesson();
    print_convergence(&lesson);
    if (a->svg)
        draw_convergence(&lesson, a->svg);
    return lesson.passed;
}

static bool run_layer(const Arguments *a) {
    const int row_step = a->in_tour ? 20 : 1;
    const LayerLesson lesson = layer_lesson(enwm_law_at(a->law), a->re_tau, a->elements, a->order);
    if (lesson.fits == 0)
        fail("u_tau does not settle: raise --elements or --order");
    print_layer(&lesson, row_step);
    if (a->svg)
        draw_layer(&lesson, a->svg);
    return lesson.passed;
}

static bool run_channel(const Arguments *a) {
    Case1D set = channel_lesson_case(enwm_law_at(a->law), a->re_tau, a->elements, a->order);
    set.quadrature = (enwm_rule)a->quadrature;
    set.projection = (enwm_projection)a->projection;
    const ChannelLesson lesson = channel_lesson(&set);
    if (lesson.outcome == CHANNEL_NO_MEMORY)
        fail("out of memory: the 1D channel needs about 1 MB");
    if (lesson.outcome == CHANNEL_TOO_FINE)
        misuse("on this mesh the explicit eddy viscosity needs over %d steps: lower --elements or "
               "--order",
               CHANNEL_MOST_STEPS);
    print_channel(&lesson);
    if (a->svg)
        draw_channel(&lesson, a->svg);
    return lesson.passed;
}

/* This command only shows the bubble, and checks nothing. */
static bool run_bubble(const Arguments *a) {
    const BubbleLesson lesson = bubble_lesson(enwm_law_at(a->law), a->order, a->h_plus);
    print_bubble(&lesson);
    if (a->svg)
        draw_bubble(&lesson, a->svg);
    return true;
}

/* This command only prints the terms, and checks nothing. */
static bool run_hex(const Arguments *a) {
    static HexLesson lesson; /* too large for the stack */
    hex_lesson(&lesson, enwm_law_at(a->law), a->order, a->h_plus, (enwm_rule)a->quadrature);
    if (lesson.status != ENWM_OK)
        fail("the law gives no finite psi in this element: choose another --law or --h-plus");
    print_hex(&lesson);
    return true;
}

/* ---- The commands' options ---- */

/* clang-format off */
#define AT(member) offsetof(Arguments, member)
#define LAW \
    {.name = "law", .placeholder = "L", .kind = CHOICE, .offset = AT(law), \
     .fallback = "reichardt", .choice = law_name, .help = "law of the wall: "}
#define ORDER \
    {.name = "order", .placeholder = "P", .kind = INTEGER, .offset = AT(order), \
     .fallback = "5", .least = 2, .most = ENWM_MAX_ORDER, .help = "polynomial order"}
#define H_PLUS \
    {.name = "h-plus", .placeholder = "H", .kind = REAL, .offset = AT(h_plus), \
     .fallback = "400", .least = 1e-3, .most = 1e5, .help = "element height in wall units"}
#define RE_TAU(lowest) \
    {.name = "re-tau", .placeholder = "R", .kind = REAL, .offset = AT(re_tau), \
     .fallback = "2000", .least = (lowest), .most = 1e5, .help = "friction Reynolds number"}
#define ELEMENTS(highest) \
    {.name = "elements", .placeholder = "N", .kind = INTEGER, .offset = AT(elements), \
     .fallback = "5", .least = 1, .most = (highest), .help = "elements from wall to centre"}
#define QUADRATURE \
    {.name = "quadrature", .placeholder = "Q", .kind = CHOICE, .offset = AT(quadrature), \
     .fallback = "graded", .choice = rule_name, .help = "rule for the integrals of psi: "}
#define SVG \
    {.name = "svg", .placeholder = "FILE", .kind = TEXT, .offset = AT(svg), \
     .help = "where to draw a plot"}

/* A REAL option without a .fallback, which is its default, is required. */
static const Option UTAU_OPTIONS[] = {
    {.name = "u", .placeholder = "U", .kind = REAL, .offset = AT(u),
     .least = 0, .most = DBL_MAX, .help = "speed at the matching point"},
    {.name = "y", .placeholder = "Y", .kind = REAL, .offset = AT(y),
     .least = 1e-300, .most = 1e300, .help = "its distance from the wall"},
    {.name = "nu", .placeholder = "NU", .kind = REAL, .offset = AT(nu),
     .least = 1e-300, .most = 1e300, .help = "kinematic viscosity"},
    LAW,
    {.name = "iterations", .placeholder = "", .kind = FLAG, .offset = AT(iterations),
     .help = "a row for each of Newton's iterates"},
    {0},
};
static const Option ELEMENT_OPTIONS[] = {ORDER, H_PLUS, LAW, SVG, {0}};
static const Option HEX_OPTIONS[] = {ORDER, H_PLUS, LAW, QUADRATURE, {0}};
static const Option CONVERGENCE_OPTIONS[] = {SVG, {0}};
static const Option LAYER_OPTIONS[] = {RE_TAU(10), ELEMENTS(MAX_ELEMENTS_1D), ORDER, LAW, SVG, {0}};
static const Option CHANNEL_OPTIONS[] = {
    RE_TAU(100), ELEMENTS(CHANNEL_MOST_ELEMENTS), ORDER, LAW, QUADRATURE,
    {.name = "projection", .placeholder = "K", .kind = CHOICE, .offset = AT(projection),
     .fallback = "momentum", .choice = projection_name, .help = "what a new psi keeps: "},
    SVG,
    {0},
};
/* clang-format on */

typedef struct {
    const char *name;
    bool (*run)(const Arguments *a);
    const Option *options; /* NULL for `rule`, which takes two words */
} Command;

static const Command COMMANDS[] = {
    {"rule", run_rule, NULL},
    {"utau", run_utau, UTAU_OPTIONS},
    {"quadrature", run_quadrature, ELEMENT_OPTIONS},
    {"convergence", run_convergence, CONVERGENCE_OPTIONS},
    {"layer", run_layer, LAYER_OPTIONS},
    {"bubble", run_bubble, ELEMENT_OPTIONS},
    {"channel", run_channel, CHANNEL_OPTIONS},
    {"hex", run_hex, HEX_OPTIONS},
    {0},
};

static const Command *find_command(const char *name) {
    for (const Command *command = COMMANDS; command->name; command++)
        if (strcmp(name, command->name) == 0)
            return command;
    misuse("unknown command '%s'. Use rule, utau, quadrature, convergence, layer, bubble, channel "
           "or hex",
           name);
}

static void parse_rule(Arguments *a, const char *const *words) {
    const bool two_words = words[0] && words[1] && !words[2];
    if (!two_words || (strcmp(words[0], "gll") != 0 && strcmp(words[0], "gl") != 0))
        misuse("use 'sem1d rule gll N' or 'sem1d rule gl N'");
    a->lobatto = strcmp(words[0], "gll") == 0;
    const Option points = {.name = "points",
                           .placeholder = "N",
                           .kind = INTEGER,
                           .offset = AT(points),
                           .least = a->lobatto ? 2 : 1,
                           .most = ENWM_MAX_POINTS};
    option_parse(&points, a, words[1]);
}

static void parse_options(const Command *command, Arguments *a, const char *const *words) {
    const OptionSet given = options_parse(command->options, a, words);
    for (int row = 0; command->options[row].name; row++) {
        const Option *option = &command->options[row];
        const bool needed = option->kind == REAL && !option->fallback;
        if (needed && !(given >> row & 1))
            misuse("sem1d %s needs --%s, %s", command->name, option->name, option->help);
    }
}

/* `words` holds the command's arguments, up to a NULL. Returns whether its check passed. */
static bool run_command(const char *name, const char *const *words, bool in_tour) {
    const Command *command = find_command(name);
    Arguments a = {.in_tour = in_tour};
    if (command->options)
        parse_options(command, &a, words);
    else
        parse_rule(&a, words);
    const enwm_law *law = enwm_law_at(a.law);
    const char *fault = enwm_law_fault(law);
    if (fault)
        fail("the law '%s' %s: mend it in enwm.c, or choose another --law", law->name, fault);
    return command->run(&a);
}

/* ---- The tour ---- */

enum { MOST_WORDS = 10 };

static const struct {
    const char *name, *words[MOST_WORDS], *story, *moral;
} TOUR[] = {
    {"rule",
     {"gll", "6"},
     "An element keeps its values at the Gauss-Lobatto-Legendre nodes. They are also a quadrature\n"
     "rule, which makes the mass matrix diagonal. These are the six of order P = 5.",
     "they integrate every polynomial up to degree 9"},
    {"utau",
     {"--u", "0.92", "--y", "0.2", "--nu", "1e-4", "--iterations"},
     "Near a wall the mean speed is u = u_tau u+(y u_tau / nu). One speed at one height thus fixes\n"
     "the friction velocity, and with it psi, the whole profile down to the wall.",
     "Newton's method finds the true root"},
    {"quadrature",
     {"--order", "5", "--h-plus", "400"},
     "psi enters the equations through integrals. It bends sharply within 30 wall units, where the\n"
     "paper's Gauss rule has hardly a point. Panels that shrink towards the wall resolve the bend.",
     "the graded rule gives the true integrals to round-off"},
    {"convergence",
     {NULL},
     "On a smooth solution each step up in P divides the error by an ever larger factor. In time,\n"
     "halving the step divides the error of BDFk/EXTk by 2^k.",
     "exponential in P, and of orders 1, 2 and 3 in time"},
    {"layer",
     {"--re-tau", "2000", "--elements", "5", "--order", "5"},
     "A turbulent profile is not smooth on the scale of an element. A polynomial oscillates and\n"
     "misses the wall stress. Add psi, fitted to the solution itself, and little is left for u_p.",
     "the enriched elements find the profile and the wall stress"},
    {"channel",
     {"--re-tau", "2000", "--elements", "5", "--order", "5"},
     "The same layer, stepped in time as the 3D solver does it: psi is switched on, then refitted.\n"
     "The paper stores u_p = u - psi. The solver stores u at the nodes and adds what they miss of\n"
     "psi, the bubble, which 'sem1d bubble' shows. Both forms run here side by side.",
     "the forms agree, BDFk has order k, and psi mends the friction"},
};

static int tour(void) {
    const int stops = (int)(sizeof TOUR / sizeof *TOUR);
    int status = EXIT_FINISHED;
    puts("The spectral element enrichment wall model in six steps. Run a command yourself to\n"
         "change its numbers; the last four draw a picture with --svg FILE.");
    for (int stop = 0; stop < stops; stop++) {
        printf("\n%d. sem1d %s", stop + 1, TOUR[stop].name);
        for (const char *const *word = TOUR[stop].words; *word; word++)
            printf(" %s", *word);
        printf("\n\n%s\n\n", TOUR[stop].story);
        const bool passed = run_command(TOUR[stop].name, TOUR[stop].words, true);
        printf("\n%s: %s.\n", passed ? "PASS" : "FAIL, expected", TOUR[stop].moral);
        if (!passed)
            status = EXIT_FAILED;
    }
    return status;
}

static void help(void) {
    puts("usage: sem1d                  a guided tour\n"
         "       sem1d rule gll|gl N    nodes and weights of a rule of up to 256 points");
    for (const Command *command = COMMANDS; command->name; command++) {
        if (!command->options)
            continue;
        printf("\nsem1d %s\n", command->name);
        options_help(command->options);
    }
}

static bool asks_for_help(const char *const *words) {
    for (; *words; words++)
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            return true;
    return false;
}

int main(int argc, char **argv) {
    const char *const *words = (const char *const *)argv + 1;
    int status = EXIT_FINISHED;
    if (argc < 2)
        status = tour();
    else if (asks_for_help(words))
        help();
    else if (strcmp(words[0], "--version") == 0)
        puts("sem1d (enwm) " ENWM_VERSION);
    else
        run_command(words[0], words + 1, false);
    close_file(stdout, "to standard output");
    return status;
}
