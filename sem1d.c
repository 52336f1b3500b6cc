/* A checker of another solver's rules, u_τ and integrals, and the method in one dimension. This is
 * the command line and the tour. The commands are in src/sem1d. */
#include "sem1d/commands.h"
#include "util/options.h"

#include <float.h>

/* clang-format off */
#define OPTION(flag, value, type, member, ...) \
    {.name = (flag), .placeholder = (value), .kind = (type), .offset = offsetof(Settings, member), \
     __VA_ARGS__}
static const Option OPTIONS[] = {
    OPTION("table", "FILE", TEXT, table, .help = "your own numbers; - is standard input"),
    OPTION("tolerance", "T", REAL, tolerance, .fallback = "1e-6", .most = 1,
           .help = "the largest relative difference that passes"),
    OPTION("law", "L", CHOICE, law_number, .fallback = "reichardt", .choice = law_name,
           .help = "law of the wall: "),
    OPTION("kappa", "K", REAL, kappa, .least = 0.1, .most = 1, .help = "its kappa [0.41]"),
    OPTION("constant", "C", REAL, constant, .most = 20,
           .help = "Reichardt's constant [7.8], or Spalding's B [5.17]"),
    OPTION("u", "U", REAL, u, .most = DBL_MAX, .help = "speed at the matching point"),
    OPTION("y", "Y", REAL, y, .least = 1e-300, .most = 1e300, .help = "its distance from the wall"),
    OPTION("nu", "NU", REAL, nu, .least = 1e-300, .most = 1e300, .help = "kinematic viscosity"),
    OPTION("iterations", "", FLAG, iterations, .help = "a row for each of Newton's iterates"),
    OPTION("order", "P", INTEGER, order, .fallback = "5", .least = 2, .most = ENWM_MAX_ORDER,
           .help = "polynomial order"),
    OPTION("h-plus", "H", REAL, h_plus, .fallback = "400", .least = 1e-3, .most = 1e5,
           .help = "element height in wall units"),
    OPTION("values", "", FLAG, values, .help = "print the integrals themselves"),
    OPTION("points", "N", INTEGER, points, .least = 1, .most = ENWM_MAX_POINTS,
           .help = "integrate by N Gauss points, and not to round-off"),
    OPTION("re-tau", "R", REAL, re_tau, .fallback = "2000", .least = 10, .most = 1e5,
           .help = "friction Reynolds number"),
    OPTION("elements", "N", INTEGER, elements, .fallback = "5", .least = 1, .most = MAX_ELEMENTS_1D,
           .help = "elements from wall to centre"),
    OPTION("quadrature", "Q", CHOICE, quadrature, .fallback = "graded", .choice = rule_name,
           .help = "rule for the integrals of psi: "),
    OPTION("projection", "K", CHOICE, projection, .fallback = "momentum", .choice = projection_name,
           .help = "what a new psi keeps: "),
    OPTION("svg", "FILE", TEXT, svg, .help = "where to draw a plot"),
    {0},
};
/* clang-format on */

/* A command may have several forms. The first whose `key` is among the flags is taken. */
typedef struct {
    const char *name, *key;
    bool (*run)(const Settings *s);
    const char *flags; /* all that it takes, with a blank after each */
    const char *claim; /* what its own check expects */
} Command;

#define LAW "--law --kappa --constant "
#define ELEMENT "--order --h-plus " LAW
#define FLOW "--re-tau --elements --order " LAW

static const Command COMMANDS[] = {
    {"rule", "table", check_rule, "--table --tolerance ", NULL},
    {"rule", NULL, print_rule, "", "the rule integrates every polynomial up to its degree"},
    {"utau", "table", check_u_tau, "--table --tolerance " LAW, NULL},
    {"utau", NULL, print_u_tau, "--u --y --nu --iterations " LAW, "Newton's method finds the root"},
    {"quadrature", "table", check_integrals, "--table --tolerance --points " ELEMENT, NULL},
    {"quadrature", "values", print_integrals, "--values --points " ELEMENT, NULL},
    {"quadrature", NULL, run_quadrature, ELEMENT "--svg ", "the graded rule is exact to round-off"},
    {"convergence", NULL, run_convergence, "--svg ",
     "the error falls exponentially in P, and with the orders 1, 2 and 3 in time"},
    {"layer", NULL, run_layer, FLOW "--svg ", "with psi the elements find the profile and stress"},
    {"bubble", NULL, run_bubble, ELEMENT "--svg ", NULL},
    {"channel", NULL, run_channel, FLOW "--quadrature --projection --svg ",
     "the forms agree, and both u_tau come within 5% of the true one"},
    {"hex", NULL, run_hex, ELEMENT "--quadrature ", NULL},
    {0},
};

static const Command *find_command(const char *name, OptionSet given) {
    for (const Command *command = COMMANDS; command->name; command++) {
        if (strcmp(name, command->name) != 0 ||
            (command->key && !(given & option_bit(OPTIONS, option_named(OPTIONS, command->key)))))
            continue;
        for (const Option *option = OPTIONS; option->name; option++)
            if (given & option_bit(OPTIONS, option) &&
                !strstr(command->flags, format("--%s ", option->name).text))
                misuse("this form of sem1d %s takes no --%s. See --help", name, option->name);
        return command;
    }
    misuse("unknown command '%s'. See --help", name);
}

/* Reads "gll N" or "gl N", and returns the words that follow. */
static const char *const *parse_rule(Settings *s, const char *const *words) {
    if (!words[0] || !words[1] || (strcmp(words[0], "gll") != 0 && strcmp(words[0], "gl") != 0))
        misuse("use 'sem1d rule gll N' or 'sem1d rule gl N'");
    s->lobatto = strcmp(words[0], "gll") == 0;
    Option points = *option_named(OPTIONS, "points");
    points.least = s->lobatto ? 2 : 1;
    option_parse(&points, s, words[1]);
    return words + 2;
}

/* `words` holds the command's name and its arguments. Returns whether its check passed. */
static bool run_command(const char *const *words, bool in_tour) {
    static Page page; /* the command always draws on it, and --svg saves it */
    Settings s = {.u = NAN, .y = NAN, .nu = NAN, .kappa = NAN, .constant = NAN}; /* not given */
    options_parse(OPTIONS, &s, (const char *const[]){NULL});
    const Settings usual = s;
    const char *const *flags = strcmp(words[0], "rule") ? words + 1 : parse_rule(&s, words + 1);
    const Command *command = find_command(words[0], options_apply(OPTIONS, &s, flags, 0));
    s.in_tour = in_tour;
    s.page = &page;
    s.law = choose_law(s.law_number, s.kappa, s.constant);
    s.is_default = s.law->u_plus == enwm_reichardt && s.order == usual.order &&
                   s.h_plus == usual.h_plus && s.re_tau == usual.re_tau &&
                   s.elements == usual.elements && s.quadrature == usual.quadrature &&
                   s.projection == usual.projection;

    const bool passed = command->run(&s);
    if (s.svg)
        page_save(s.svg, &page, format("sem1d %s", command->name).text);
    if (in_tour)
        printf("\n%s %s.\n", passed ? "PASS:" : "FAIL: it is not true that", command->claim);
    else if (!passed && command->claim)
        fail("it is not true that %s. Check your changes to enwm.c, and the compiler's flags",
             command->claim);
    return passed;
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
        printf("\n%zu. sem1d", stop + 1);
        for (const char *const *word = TOUR[stop].words; *word; word++)
            printf(" %s", *word);
        printf("\n\n%s\n\n", TOUR[stop].story);
        all_passed &= run_command(TOUR[stop].words, true);
    }
    puts(
        "\nHere an eddy viscosity carries all the stress that the true eddies carry. A coarse LES lacks\n"
        "some of them near the wall, and with psi alone its flow feels too little friction. The ladder\n"
        "of four short programs shows why, and the cure: run 'make lessons', and read docs/course.md.");
    return all_passed;
}

static void help(void) {
    puts(
        "usage: sem1d [COMMAND]. Without a command it gives a guided tour.\n"
        "With --table it checks your own numbers, and ends with status 1 if they fail. The columns\n"
        "are 'node weight' for rule, 'u y nu [u_tau]' for utau, and 'j mass viscous' for quadrature.\n");
    for (const Command *command = COMMANDS; command->name; command++)
        printf("sem1d %s %s%s\n", command->name, strcmp(command->name, "rule") ? "" : "gll|gl N ",
               command->flags);
    putchar('\n');
    options_help(OPTIONS);
}

int main(int argc, char **argv) {
    bool passed = true, wants_help = false;
    for (int k = 1; k < argc; k++)
        wants_help |= strcmp(argv[k], "--help") == 0 || strcmp(argv[k], "-h") == 0;
    if (argc < 2)
        passed = tour();
    else if (wants_help)
        help();
    else if (strcmp(argv[1], "--version") == 0)
        puts("sem1d (enwm) " ENWM_VERSION);
    else
        passed = run_command((const char *const *)argv + 1, false);
    close_file(stdout, "to standard output");
    return passed ? EXIT_FINISHED : EXIT_FAILED;
}
