/* The numbers that another solver needs: a rule, u_τ, and the integrals of ψ. Each is printed, or
 * is held against a user's table. A check prints a row for each row given, and then its verdict. */
#include "sem1d/commands.h"
#include "util/table.h"

#include <strings.h>

/* A user's table, and the row that differs most so far. */
typedef struct {
    TableReader table;
    double worst;
    long worst_line;
} Check;

/* Opens the user's table at its first row. It has the named columns in that order, of which it may
 * leave out those after the first `least`. */
static Check begin_check(const Settings *s, const char *names, int least) {
    TableReader table =
        table_open_stream(s->table, strcmp(s->table, "-") ? s->table : "standard input");
    const char *title = table.title.text;
    Fields wanted;
    split_fields(names, least, &wanted);
    if (!table_next_row(&table))
        fail("%s has no row of numbers. Give it the columns %s", title, names);
    if (table.columns < least || table.columns > wanted.count)
        fail("%s: line %ld has %d columns. Give it the columns %s", title, table.line,
             table.columns, names);
    int misplaced = 0;
    for (int c = 0; c < table.columns && table.names.count == table.columns; c++)
        for (int other = 0; other < wanted.count; other++)
            misplaced += other != c && strcasecmp(table.names.text[c], wanted.text[other]) == 0;
    if (misplaced > 1)
        fail("%s names its columns in another order. Give them as %s", title, names);
    return (Check){.table = table};
}

/* A rule or an element needs one row for each of its nodes. */
static void expect_rows(const TableReader *table, int nodes) {
    if (table->rows != nodes)
        fail("%s has %ld rows, and needs %d: one for each node. A rule has N, and an element has "
             "--order + 1",
             table->title.text, table->rows, nodes);
}

/* The first NaN is worse than any number. */
static void note_row(Check *check, double difference, long line) {
    if (check->worst_line == 0 || (!isnan(check->worst) && !(difference <= check->worst))) {
        check->worst = difference;
        check->worst_line = line;
    }
}

static bool end_check(const Settings *s, Check *check) {
    table_close(&check->table);
    const bool passed = check->worst <= s->tolerance;
    printf("# %s: the worst is line %ld, with a difference of %.2e; the tolerance is %g\n",
           passed ? "PASS" : "FAIL", check->worst_line, check->worst, s->tolerance);
    return passed;
}

/* ---- The friction velocity, by (51) ---- */

static void print_fit(const enwm_fit *fit, const char *rest) {
    if (isinf(fit->u_tau) || isinf(fit->y_plus))
        fail("u_tau or y+ is too large for a double: check --u, --y and --nu");
    printf("%.16e %.16e %d %.1e%s\n", fit->u_tau, fit->y_plus, fit->iterations, fit->residual,
           rest);
}

bool print_u_tau(const Settings *s) {
    if (isnan(s->u) || isnan(s->y) || isnan(s->nu))
        misuse("sem1d utau needs --u, --y and --nu, or else --table");
    enwm_fit fit = {.u_tau = INFINITY},
             iterate[ENWM_MAX_ITERATIONS]; /* an overflow leaves fit so */
    enwm_trace_u_tau(s->law, s->u, s->y, s->nu, &fit, iterate);
    print_heading("u_tau y+ iterations residual");
    for (int k = 0; s->iterations && k < fit.iterations - 1; k++) /* the last is the fit */
        print_fit(&iterate[k], "");
    print_fit(&fit, "");

    const double known = 0.053827591104330635; /* the root of the tour's example */
    if (s->in_tour)
        printf("# the root in 40-digit arithmetic: %.16e\n", known);
    const bool is_example = s->is_default && s->u == 0.92 && s->y == 0.2 && s->nu == 1e-4;
    return !is_example || fabs(fit.u_tau / known - 1) < 1e-13;
}

/* Prints the latest row's fit, and returns its difference from the user's, if there is one. */
static double check_u_tau_row(const Settings *s, const TableReader *table) {
    const bool compare = table->columns == 4;
    const double u = fabs(table_number(table, 0));
    const double y = table_number(table, 1), nu = table_number(table, 2);
    enwm_fit fit;
    if (enwm_fit_u_tau(s->law, u, y, nu, &fit) != ENWM_OK || !isfinite(fit.y_plus))
        fit = (enwm_fit){.u_tau = NAN, .y_plus = NAN, .residual = NAN};
    const double users = compare ? fabs(table_number(table, 3)) : fit.u_tau;
    const double difference = users == fit.u_tau ? 0 : fabs(users / fit.u_tau - 1);
    print_fit(&fit, compare ? format(" %.2e", difference).text : "");
    if (isnan(difference))
        fprintf(stderr, "error: %s: line %ld %s\n", table->title.text, table->line,
                isnan(fit.u_tau) ? "has no solution: it needs y > 0, nu > 0, and a finite u and y+"
                                 : "has a u_tau that is NaN");
    return difference;
}

bool check_u_tau(const Settings *s) {
    Check check = begin_check(s, "u y nu u_tau", 3);
    const bool compare = check.table.columns == 4;
    print_heading(format("u_tau y+ iterations residual%s", compare ? " difference" : "").text);
    do
        note_row(&check, check_u_tau_row(s, &check.table), check.table.line);
    while (table_next_row(&check.table));
    if (compare || isnan(check.worst))
        return end_check(s, &check);
    table_close(&check.table);
    puts("# every row has a solution; there is no fourth column to compare it with");
    return true;
}

/* ---- A quadrature rule ---- */

typedef struct {
    int n;
    double node[ENWM_MAX_POINTS], weight[ENWM_MAX_POINTS];
} Rule;

static Rule true_rule(bool lobatto, int n) {
    Rule rule = {.n = n};
    if (lobatto)
        enwm_gll(n, rule.node, rule.weight);
    else
        enwm_gauss(n, rule.node, rule.weight);
    return rule;
}

/* The highest degree up to which the rule on [−1, 1] is exact, or −1. It tries Legendre's L_k,
 * since a large rule is nearly exact for xᵏ far beyond its degree. Errors of `tolerance` in the
 * nodes and weights move the sum by up to 2 (k + 1) times that, as ∫ |L_k′| dx ≤ 2k. */
static int exact_degree(const Rule *rule, double tolerance) {
    const double round_off = 1e-14;
    for (int k = 0; k < 2 * rule->n; k++) {
        double error = k == 0 ? -2 : 0;
        for (int i = 0; i < rule->n; i++)
            error += rule->weight[i] * enwm_legendre(k, rule->node[i]);
        if (!(fabs(error) <= 2 * (k + 1) * fmax(tolerance, round_off)))
            return k - 1;
    }
    return 2 * rule->n - 1;
}

bool print_rule(const Settings *s) {
    const Rule rule = true_rule(s->lobatto, s->points);
    puts("# node weight");
    for (int i = 0; i < rule.n; i++)
        printf("% .16e %.16e\n", rule.node[i], rule.weight[i]);
    return exact_degree(&rule, 0) == 2 * rule.n - (s->lobatto ? 3 : 1);
}

/* The differences of each of the user's points from its partner in the true rule: the node's on
 * [−1, 1], and the weight's over the true weight. Returns the largest. The closest pairs are formed
 * first, so that a node that is wrong or is given twice spoils no other row. */
static double compare_rules(const Rule *users, const Rule *truth, Rule *difference) {
    const int n = users->n;
    bool row_is_paired[ENWM_MAX_POINTS] = {0}, node_is_paired[ENWM_MAX_POINTS] = {0};
    for (int pairs = 0; pairs < n; pairs++) {
        int row = -1, node = -1;
        double least = NAN;
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n && !row_is_paired[i]; j++) {
                const double distance = fabs(users->node[i] - truth->node[j]);
                if (!node_is_paired[j] && (isnan(least) || distance < least)) {
                    least = distance;
                    row = i;
                    node = j;
                }
            }
        row_is_paired[row] = node_is_paired[node] = true;
        difference->node[row] = least;
        difference->weight[row] = fabs(users->weight[row] / truth->weight[node] - 1);
    }
    return worse_error(largest_size(n, difference->node), largest_size(n, difference->weight));
}

/* Says why a rule fails. Rounding spoils all rows alike, and a slip only one, or a pair. */
static void diagnose(const Settings *s, const Rule *users, const Rule *difference, double worst) {
    const int n = users->n;
    const double roughly = 0.1;
    int outliers = 0;
    for (int i = 0; i < n; i++)
        outliers +=
            !(worse_error(difference->node[i], difference->weight[i]) < fmin(worst, 1) / 100);
    const Rule other = true_rule(!s->lobatto || n == 1, n);
    Rule unused;
    if (n > 1 && compare_rules(users, &other, &unused) < fmin(worst, roughly))
        printf("# this is the %s rule, which 'sem1d rule %s %d' checks\n",
               s->lobatto ? "Gauss" : "Gauss-Lobatto-Legendre", s->lobatto ? "gl" : "gll", n);
    else if (outliers == 1 || (outliers == 2 && n > 2))
        printf("# a %s is wrong, and the other rows agree far better\n",
               largest_size(n, difference->node) < fmin(worst, 1) / 100 ? "weight" : "node");
    else if (worst < roughly)
        printf("# the rule has too few digits: about %.0f are right\n", floor(-log10(worst)));
    else
        puts("# this is another rule, or it has another interval than [-1, 1] and [0, 1]");
}

bool check_rule(const Settings *s) {
    const int n = s->points;
    Check check = begin_check(s, "node weight", 2);
    Rule given = {.n = n};
    long line[ENWM_MAX_POINTS] = {0};
    double lowest = INFINITY, highest = -INFINITY;
    do {
        const long i = check.table.rows - 1;
        if (i >= n)
            continue; /* the rest is only counted */
        line[i] = check.table.line;
        given.node[i] = table_number(&check.table, 0);
        given.weight[i] = table_number(&check.table, 1);
        lowest = fmin(lowest, given.node[i]);
        highest = fmax(highest, given.node[i]);
    } while (table_next_row(&check.table));
    expect_rows(&check.table, n);

    /* On [−1, 1] a node lies below −½, or the only one is 0. On [0, 1] one lies at ½ or above. */
    const bool from_zero = lowest > -0.25 && highest > 0.25;
    Rule users = given, difference = {0};
    for (int i = 0; from_zero && i < n; i++) {
        users.node[i] = 2 * given.node[i] - 1;
        users.weight[i] = 2 * given.weight[i];
    }

    const Rule truth = true_rule(s->lobatto, n);
    compare_rules(&users, &truth, &difference);
    puts("# node weight node_difference weight_difference");
    for (int i = 0; i < n; i++) {
        printf("% .16e %.16e %.2e %.2e\n", given.node[i], given.weight[i], difference.node[i],
               difference.weight[i]);
        note_row(&check, worse_error(difference.node[i], difference.weight[i]), line[i]);
    }
    printf("# on [%d, 1] your rule is exact to degree %d, and the true one to degree %d\n",
           from_zero ? 0 : -1, exact_degree(&users, s->tolerance), exact_degree(&truth, 0));
    if (!(check.worst <= s->tolerance))
        diagnose(s, &users, &difference, check.worst);
    return end_check(s, &check);
}

/* ---- The integrals of ψ ---- */

typedef struct {
    int points; /* in all */
    double mass[MAX_LOCAL_1D], viscous[MAX_LOCAL_1D];
} Integrals;

/* M_ψ (34) and V_ψ (32) in wall units, by `points` Gauss points a panel; 0 takes the rule's own. */
static Integrals integrate_psi(const Settings *s, enwm_rule rule, int points) {
    const double nu = 1, u_tau = 1;
    enwm_element element;
    enwm_element_init(&element, s->law, s->order, s->h_plus, nu, rule, points);
    Integrals result = {.points = element.points};
    enwm_integrals(&element, u_tau, result.mass, result.viscous);
    return result;
}

/* Those of the default case, found in 40-digit arithmetic. */
static const Integrals KNOWN = {
    .mass = {75.26413346070396, 1097.0628548947682, 1988.3228483026828, 2119.6598915988857,
             1515.6823645606864, 268.00100389394561},
    .viscous = {-0.43123662094269882, 0.48679984341085347, -0.10765576381655172,
                0.068552905451259735, -0.036859387378787425, 0.020399023275924768},
};

static double relative_error(const double value[MAX_LOCAL_1D], const double truth[MAX_LOCAL_1D]) {
    return largest_difference(MAX_LOCAL_1D, value, truth) / largest_size(MAX_LOCAL_1D, truth);
}

bool run_quadrature(const Settings *s) {
    enum { RULES = 2, SIZES = 5 };
    const int sizes[RULES][SIZES] = {
        [ENWM_RULE_PAPER] = {0, 32, 64, 128, 256}, [ENWM_RULE_GRADED] = {2, 4, 8, 12, 0}};
    const Integrals truth = integrate_psi(s, ENWM_RULE_GRADED, FINEST_PANEL);
    printf("# Relative errors at P = %d, h+ = %g. ", s->order, s->h_plus);
    puts("graded = 0 is one Gauss rule, and its first row is the paper's;\n"
         "# graded = 1 has 10 panels, last with the solver's own number of points.");
    print_heading("graded points mass_error viscous_error");
    Chart *chart = page_chart(s->page, "Error against size", scale_of("points", LOG, 4, 300),
                              scale_of("relative error", LOG, 1e-16, 1), BOTTOM_LEFT);
    for (int rule = 0; rule < RULES; rule++) {
        double points[SIZES], mass[SIZES], viscous[SIZES];
        for (int k = 0; k < SIZES; k++) {
            const Integrals trial = integrate_psi(s, (enwm_rule)rule, sizes[rule][k]);
            points[k] = trial.points;
            mass[k] = relative_error(trial.mass, truth.mass);
            viscous[k] = relative_error(trial.viscous, truth.viscous);
            printf("%d %4d %.2e %.2e\n", rule, trial.points, mass[k], viscous[k]);
        }
        const char *name = rule == ENWM_RULE_GRADED ? "graded" : "one Gauss rule";
        chart_line(chart, format("M_ψ, %s", name).text, SIZES, points, mass, (Colour)rule, DASHED);
        chart_line(chart, format("V_ψ, %s", name).text, SIZES, points, viscous, (Colour)rule,
                   MARKED);
    }

    const Integrals own = integrate_psi(s, ENWM_RULE_GRADED, 0);
    const double error = worse_error(relative_error(own.mass, KNOWN.mass),
                                     relative_error(own.viscous, KNOWN.viscous));
    if (s->in_tour)
        printf("# the last rule against 40-digit arithmetic: %.2e\n", error);
    return !s->is_default || error < 1e-12;
}

static Integrals chosen_integrals(const Settings *s) {
    printf("# A wall element with P = %d and h+ = %g, in wall units, %s.\n", s->order, s->h_plus,
           s->points ? format("by %d Gauss points", s->points).text : "to round-off");
    return s->points ? integrate_psi(s, ENWM_RULE_PAPER, s->points)
                     : integrate_psi(s, ENWM_RULE_GRADED, FINEST_PANEL);
}

bool print_integrals(const Settings *s) {
    const Integrals truth = chosen_integrals(s);
    print_heading("j mass viscous");
    for (int j = 0; j <= s->order; j++)
        printf("%d % .16e % .16e\n", j, truth.mass[j], truth.viscous[j]);
    return true;
}

bool check_integrals(const Settings *s) {
    const int n = s->order + 1;
    Check check = begin_check(s, "j mass viscous", 3);
    TableReader *table = &check.table;
    const Integrals truth = chosen_integrals(s);
    print_heading("j mass_difference viscous_difference");
    bool is_given[MAX_LOCAL_1D] = {0};
    do {
        const double index = table_number(table, 0);
        if (!(index >= 0 && index < n && index == floor(index)) || is_given[(int)index])
            fail("line %ld has j = %g. Give each j once, from 0 at the wall to --order %d",
                 table->line, index, s->order);
        const int j = (int)index;
        is_given[j] = true;
        const double mass =
            fabs(table_number(table, 1) - truth.mass[j]) / largest_size(n, truth.mass);
        const double viscous =
            fabs(table_number(table, 2) - truth.viscous[j]) / largest_size(n, truth.viscous);
        printf("%d %.2e %.2e\n", j, mass, viscous);
        note_row(&check, worse_error(mass, viscous), table->line);
    } while (table_next_row(table));
    expect_rows(table, n);
    return end_check(s, &check);
}
