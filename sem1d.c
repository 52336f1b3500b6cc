/* A checker of another solver's rules, u_τ and integrals, and the method in one dimension. This is
 * the command line and the tour. The commands are in src/sem1d. */
#include "sem1d/commands.h"
#include "util/options.h"

#include <float.h>

/* clang-format off */
#define OPTION(flag, value, type, member, ...) \
    {.name = (flag), .placeholder = (value), .kind = (type), .offset = offsetof(Settings, member), \
     __VA_ARGS__}
#define LAW \
    OPTION("law", "L", CHOICE, law_number, .fallback = "reichardt", .choice = law_name, \
           .help = "law of the wall: "), \
    OPTION("kappa", "K", REAL, kappa, .least = 0.1, .most = 1, .help = "its kappa [0.41]"), \
    OPTION("constant", "C", REAL, constant, .least = 0, .most = 20, \
           .help = "Reichardt's constant [7.8], or Spalding's B [5.17]")
#define TABLE(columns) \
    OPTION("table", "FILE", TEXT, table, .help = "your columns " columns "; - is standard input"), \
    OPTION("tolerance", "T", REAL, tolerance, .fallback = "1e-6", .least = 0, .most = 1, \
           .help = "the largest relative difference that passes")
#define ORDER OPTION("order", "P", INTEGER, order, .fallback = "5", .least = 2, \
                     .most = ENWM_MAX_ORDER, .help = "polynomial order")
#define H_PLUS OPTION("h-plus", "H", REAL, h_plus, .fallback = "400", .least = 1e-3, .most = 1e5, \
                      .help = "element height in wall units")
#define POINTS OPTION("points", "N", INTEGER, points, .least = 1, .most = ENWM_MAX_POINTS, \
                      .help = "integrate by N Gauss points, and not to round-off")
#define RE_TAU(lowest) OPTION("re-tau", "R", REAL, re_tau, .fallback = "2000", .least = (lowest), \
                              .most = 1e5, .help = "friction Reynolds number")
#define ELEMENTS(highest) OPTION("elements", "N", INTEGER, elements, .fallback = "5", .least = 1, \
                                 .most = (highest), .help = "elements from wall to centre")
#define QUADRATURE OPTION("quadrature", "Q", CHOICE, quadrature, .fallback = "graded", \
                          .choice = rule_name, .help = "rule for the integrals of psi: ")
#define PROJECTION OPTION("projection", "K", CHOICE, projection, .fallback = "momentum", \
                          .choice = projection_name, .help = "what a new psi keeps: ")
#define SVG OPTION("svg", "FILE", TEXT, svg, .help = "where to draw a plot")
#define VALUES OPTION("values", "", FLAG, values, .help = "print the integrals themselves")
#define ONE_POINT \
    OPTION("u", "U", REAL, u, .least = 0, .most = DBL_MAX, .help = "speed at the matching point"), \
    OPTION("y", "Y", REAL, y, .least = 1e-300, .most = 1e300, .help = "its distance from the wall"), \
    OPTION("nu", "NU", REAL, nu, .least = 1e-300, .most = 1e300, .help = "kinematic viscosity"), \
    OPTION("iterations", "", FLAG, iterations, .help = "a row for each of Newton's iterates")

enum { MOST_OPTIONS = 10 };

/* A command may have several forms. The first whose `key` is among the arguments is taken. */
typedef struct {
    const char *name, *key;
    bool (*run)(const Settings *s);
    Option options[MOST_OPTIONS];
    const char *claim; /* what its own check expects */
} Command;

static const Command COMMANDS[] = {
    {"rule", "--table", check_rule, {TABLE("node weight")}, NULL},
    {"rule", "", print_rule, {{0}}, "the rule integrates every polynomial up to its degree"},
    {"utau", "--table", check_u_tau, {TABLE("u y nu [u_tau]"), LAW}, NULL},
    {"utau", "", print_u_tau, {ONE_POINT, LAW}, "Newton's method finds the true root"},
    {"quadrature", "--table", check_integrals,
     {TABLE("j mass viscous"), POINTS, ORDER, H_PLUS, LAW}, NULL},
    {"quadrature", "--values", print_integrals, {VALUES, POINTS, ORDER, H_PLUS, LAW}, NULL},
    {"quadrature", "", run_quadrature, {ORDER, H_PLUS, LAW, SVG},
     "the graded rule gives the true integrals to round-off"},
    {"convergence", "", run_convergence, {SVG},
     "the error falls exponentially in P, and with the orders 1, 2 and 3 in time"},
    {"layer", "", run_layer, {RE_TAU(10), ELEMENTS(MAX_ELEMENTS_1D), ORDER, LAW, SVG},
     "the enriched elements find the profile and the wall stress"},
    {"bubble", "", run_bubble, {ORDER, H_PLUS, LAW, SVG}, NULL},
    {"channel", "", run_channel, {RE_TAU(100), ELEMENTS(16), ORDER, LAW, QUADRATURE, PROJECTION, SVG},
     "the forms agree, BDFk has order k, and both u_tau come within 5% of the true one"},
    {"hex", "", run_hex, {ORDER, H_PLUS, LAW, QUADRATURE}, NULL},
    {0},
};
/* clang-format on */

/* Whether one of the words, which end with a NULL, is `flag` or `flag=value`. */
static bool has_flag(const char *const *words, const char *flag) {
    for (; *words; words++)
        if (strcmp(format("%.*s", (int)strcspn(*words, "="), *words).text, flag) == 0)
            return true;
    return false;
}

static const Command *find_command(const char *const *words) {
    for (const Command *command = COMMANDS; command->name; command++)
        if (strcmp(words[0], command->name) == 0 &&
            (!*command->key || has_flag(words + 1, command->key)))
            return command;
    misuse("unknown command '%s'. Use rule, utau, quadrature, convergence, layer, bubble, channel "
           "or hex",
           words[0]);
}

/* Reads "gll N" or "gl N", and returns the words that follow. */
static const char *const *parse_rule(Settings *s, const char *const *words) {
    if (!words[0] || !words[1] || (strcmp(words[0], "gll") != 0 && strcmp(words[0], "gl") != 0))
        misuse("use 'sem1d rule gll N' or 'sem1d rule gl N'");
    s->lobatto = strcmp(words[0], "gll") == 0;
    Option points = POINTS;
    points.least = s->lobatto ? 2 : 1;
    option_parse(&points, s, words[1]);
    return words + 2;
}

/* `words` holds the command's name and its arguments. Returns whether its check passed. */
static bool run_command(const Command *command, const char *const *words, bool in_tour) {
    const char *const none[] = {NULL};
    Settings usual = {.u = NAN, .y = NAN, .nu = NAN, .kappa = NAN, .constant = NAN}; /* not given */
    options_parse(command->options, &usual, none);
    Settings s = usual;
    s.in_tour = in_tour;
    const bool is_rule = strcmp(command->name, "rule") == 0;
    options_parse(command->options, &s, is_rule ? parse_rule(&s, words + 1) : words + 1);
    s.law = choose_law(s.law_number, s.kappa, s.constant);
    s.is_default = s.law->u_plus == enwm_reichardt && s.order == usual.order &&
                   s.h_plus == usual.h_plus && s.re_tau == usual.re_tau &&
                   s.elements == usual.elements && s.quadrature == usual.quadrature &&
                   s.projection == usual.projection;
    return command->run(&s);
}

static const struct {
    const char *words[10], *story;
} TOUR[] = {
    {{"rule", "gll", "6"},
     "An element keeps its values at the Gauss-Lobatto-Legendre nodes. They are also a quadrature\n"
     "rule, which makes the mass matrix diagonal. These are the six of order P = 5, of degree 9."},
    {{"utau", "--u", "0.92", "--y", "0.2", "--nu", "1e-4", "--iterations"},
     "Near a wall the mean speed is u = u_tau u+(y u_tau / nu). One speed at one height thus fixes\n"
     "the friction velocity, and with it psi, the whole profile down to the wall."},
    {{"quadrature", "--order", "5", "--h-plus", "400"},
     "psi enters the equations through integrals. It bends sharply within 30 wall units, where the\n"
     "paper's Gauss rule has hardly a point. Panels that shrink towards the wall resolve the bend."},
    {{"convergence"},
     "On a smooth solution each step up in P divides the error by an ever larger factor. In time,\n"
     "halving the step divides the error of BDFk/EXTk by 2^k."},
    {{"layer", "--re-tau", "2000", "--elements", "5", "--order", "5"},
     "A turbulent profile is not smooth on the scale of an element. A polynomial oscillates and\n"
     "misses the wall stress. Add psi, fitted to the solution itself, and little is left for u_p."},
    {{"channel", "--re-tau", "2000", "--elements", "5", "--order", "5"},
     "The same layer, stepped in time as the 3D solver does it: psi is switched on, then refitted.\n"
     "The paper stores u_p = u - psi. The solver stores u at the nodes and adds what they miss of\n"
     "psi, the bubble, which 'sem1d bubble' shows. Both forms run here side by side."},
};

static bool tour(void) {
    bool all_passed = true;
    puts("The spectral element enrichment wall model in six steps. Run a command yourself to\n"
         "change its numbers; the last four draw a picture with --svg FILE.");
    for (size_t stop = 0; stop < sizeof TOUR / sizeof *TOUR; stop++) {
        const Command *command = find_command(TOUR[stop].words);
        printf("\n%zu. sem1d", stop + 1);
        for (const char *const *word = TOUR[stop].words; *word; word++)
            printf(" %s", *word);
        printf("\n\n%s\n\n", TOUR[stop].story);
        const bool passed = run_command(command, TOUR[stop].words, true);
        printf("\n%s %s.\n", passed ? "PASS:" : "FAIL: it is not true that", command->claim);
        all_passed &= passed;
    }
    puts(
        "\nHere an eddy viscosity carries all the stress that the true eddies carry. A coarse LES lacks\n"
        "some of them near the wall, and with psi alone its flow feels too little friction. The ladder\n"
        "of four short programs shows why, and the cure: run 'make lessons', and read docs/course.md.");
    return all_passed;
}

static void help(void) {
    puts("usage: sem1d [COMMAND]. Without a command it gives a guided tour.\n"
         "With --table it checks your own numbers, and ends with status 1 if they fail.");
    for (const Command *command = COMMANDS; command->name; command++) {
        const char *words = strcmp(command->name, "rule") == 0 ? " gll|gl N" : "";
        printf("\nsem1d %s%s%s%s\n", command->name, words, *command->key ? " " : "", command->key);
        options_help(command->options);
    }
}

int main(int argc, char **argv) {
    const char *const *words = (const char *const *)argv + 1;
    bool passed = true;
    if (argc < 2) {
        passed = tour();
    } else if (has_flag(words, "--help") || has_flag(words, "-h")) {
        help();
    } else if (strcmp(words[0], "--version") == 0) {
        puts("sem1d (enwm) " ENWM_VERSION);
    } else {
        const Command *command = find_command(words);
        passed = run_command(command, words, false);
        if (!passed && command->claim)
            fail("it is not true that %s. Check your changes to enwm.c, and the compiler's flags",
                 command->claim);
    }
    close_file(stdout, "to standard output");
    return passed ? EXIT_FINISHED : EXIT_FAILED;
}
