/* The numbers that another solver needs: a rule, u_τ, and the integrals of ψ. Each is printed, or
 * is held against a user's table. A check prints a row for each row given, and then its verdict. */
#include "sem1d/commands.h"
#include "util/table.h"

#include <strings.h>

/* The row that differs most. The first NaN is worse than any number. */
typedef struct {
    double difference;
    long line;
} Worst;

static void note_row(Worst *worst, double difference, long line) {
    if (worst->line == 0 || (!isnan(worst->difference) && !(difference <= worst->difference)))
        *worst = (Worst){difference, line};
}

static bool verdict(const Settings *s, Worst worst) {
    const bool passed = worst.difference <= s->tolerance;
    printf("# %s: the worst is line %ld, with a difference of %.2e; the tolerance is %g\n",
           passed ? "PASS" : "FAIL", worst.line, worst.difference, s->tolerance);
    return passed;
}

/* Opens the user's table at its first row. It has the named columns in that order, of which it may
 * leave out those after the first `least`. */
static TableReader open_table(const Settings *s, const char *names, int least) {
    TableReader table = table_open(s->table, strcmp(s->table, "-") ? s->table : "standard input");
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
    return table;
}

/* A table whose number of rows is known beforehand. */
typedef struct {
    long line;
    double value[3];
} UsersRow;

static void read_rows(const Settings *s, int rows, int columns, const char *names, UsersRow *row) {
    TableReader table = open_table(s, names, columns);
    do {
        if (table.rows > rows)
            continue;
        row[table.rows - 1].line = table.line;
        for (int c = 0; c < columns; c++)
            row[table.rows - 1].value[c] = table_number(&table, c);
    } while (table_next_row(&table));
    if (table.rows != rows)
        fail("%s has %ld rows, and needs %d: one for each node. A rule has N, and an element has "
             "--order + 1",
             table.title.text, table.rows, rows);
    table_close(&table);
}

/* ---- The friction velocity, by (51) ---- */

static void print_fit(const enwm_fit *fit) {
    printf("%.16e %.16e %d %.1e", fit->u_tau, fit->y_plus, fit->iterations, fit->residual);
}

bool print_u_tau(const Settings *s) {
    if (isnan(s->u) || isnan(s->y) || isnan(s->nu))
        misuse("sem1d utau needs --u, --y and --nu, or else --table");
    enwm_fit fit = {0}, iterate[ENWM_MAX_ITERATIONS];
    bool solved = enwm_trace_u_tau(s->law, s->u, s->y, s->nu, &fit, iterate) == ENWM_OK;
    const int earlier = solved && s->iterations ? fit.iterations - 1 : 0; /* the last is the fit */
    iterate[earlier] = fit;
    for (int k = 0; solved && k <= earlier; k++)
        solved = isfinite(iterate[k].u_tau) && isfinite(iterate[k].y_plus);
    if (!solved)
        fail("u_tau or y+ is too large for a double: check --u, --y and --nu");
    print_heading("u_tau y+ iterations residual");
    for (int k = 0; k <= earlier; k++) {
        print_fit(&iterate[k]);
        putchar('\n');
    }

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
    print_fit(&fit);
    if (compare)
        printf(" %.2e", difference);
    putchar('\n');

    if (isnan(difference))
        fprintf(stderr, "error: %s: line %ld %s\n", table->title.text, table->line,
                isnan(fit.u_tau) ? "has no solution: it needs y > 0, nu > 0, and a finite u and y+"
                                 : "has a u_tau that is NaN");
    return difference;
}

bool check_u_tau(const Settings *s) {
    TableReader table = open_table(s, "u y nu u_tau", 3);
    const bool compare = table.columns == 4;
    print_heading(compare ? "u_tau y+ iterations residual difference"
                          : "u_tau y+ iterations residual");
    Worst worst = {0};
    do
        note_row(&worst, check_u_tau_row(s, &table), table.line);
    while (table_next_row(&table));
    table_close(&table);
    if (compare || isnan(worst.difference))
        return verdict(s, worst);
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

/* Says why a rule fails. Rounding spoils all rows alike, and a slip only one, or a symmetric pair.
 */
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
    UsersRow row[ENWM_MAX_POINTS] = {0};
    read_rows(s, n, 2, "node weight", row);

    /* On [−1, 1] a node lies below −½, or else the only one is 0. On [0, 1] one lies at ½ or above.
     */
    double lowest = INFINITY, highest = -INFINITY;
    for (int i = 0; i < n; i++) {
        lowest = fmin(lowest, row[i].value[0]);
        highest = fmax(highest, row[i].value[0]);
    }
    const bool from_zero = lowest > -0.25 && highest > 0.25;
    Rule users = {.n = n}, difference = {0};
    for (int i = 0; i < n; i++) {
        users.node[i] = from_zero ? 2 * row[i].value[0] - 1 : row[i].value[0];
        users.weight[i] = from_zero ? 2 * row[i].value[1] : row[i].value[1];
    }

    const Rule truth = true_rule(s->lobatto, n);
    compare_rules(&users, &truth, &difference);
    Worst worst = {0};
    puts("# node weight node_difference weight_difference");
    for (int i = 0; i < n; i++) {
        printf("% .16e %.16e %.2e %.2e\n", row[i].value[0], row[i].value[1], difference.node[i],
               difference.weight[i]);
        note_row(&worst, worse_error(difference.node[i], difference.weight[i]), row[i].line);
    }
    printf("# on [%d, 1] your rule is exact to degree %d, and the true one to degree %d\n",
           from_zero ? 0 : -1, exact_degree(&users, s->tolerance), exact_degree(&truth, 0));
    if (!(worst.difference <= s->tolerance))
        diagnose(s, &users, &difference, worst.difference);
    return verdict(s, worst);
}

/* ---- The integrals of ψ ---- */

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
    UsersRow row[MAX_LOCAL_1D] = {0};
    bool is_given[MAX_LOCAL_1D] = {0};
    read_rows(s, n, 3, "j mass viscous", row);
    for (int i = 0; i < n; i++) {
        const double j = row[i].value[0];
        if (!(j >= 0 && j < n && j == floor(j)) || is_given[(int)j])
            fail("line %ld has j = %g. Give each j once, from 0 at the wall to --order %d",
                 row[i].line, j, s->order);
        is_given[(int)j] = true;
    }

    const Integrals truth = chosen_integrals(s);
    print_heading("j mass_difference viscous_difference");
    Worst worst = {0};
    for (int i = 0; i < n; i++) {
        const int j = (int)row[i].value[0];
        const double mass = fabs(row[i].value[1] - truth.mass[j]) / largest_size(n, truth.mass);
        const double viscous =
            fabs(row[i].value[2] - truth.viscous[j]) / largest_size(n, truth.viscous);
        printf("%d %.2e %.2e\n", j, mass, viscous);
        note_row(&worst, worse_error(mass, viscous), row[i].line);
    }
    return verdict(s, worst);
}
