/* What a run remembers of the flow: a record at every step, and a sample of the profile and of the
 * spectra at every tenth. */
#pragma once

#include "les/elements.h"
#include "les/mean_flow.h"

/* ---- The history ----
 *
 * One record of the flow for every step, and the time means and error bars made from them. */

/* Stresses are kinematic (u_τ²). TAU_WALL, TAU_FORCE and TAU_GRADIENT are streamwise. Each is the
 * mean of both walls, or the lower wall's if the upper one moves. New columns go at the end:
 * checkpoints of version 1 hold the first eight in this order. */
typedef enum {
    TIME, /* at the end of the step */
    DT,
    TAU_WALL,  /* ν ∂U/∂y at the wall, ψ included; on a slipping wall, the applied stress */
    TAU_FORCE, /* from the driving force less d(bulk)/dt: the friction that the flow feels */
    BULK,
    TAU_GRADIENT, /* ν ∂U/∂y at the wall, for every model */
    CFL,
    CROSS_FLOW, /* the volume mean of v² + w² */
    TAU_LOWER,  /* as TAU_WALL, at each wall and with the sign of dU/dy */
    TAU_UPPER,
    ENRICHED_LOWER, /* the share of each wall that has a ψ */
    ENRICHED_UPPER,
    BULK_Z,
    TAU_Z, /* the spanwise stress that a wall takes, as the mean of both */
    RECORDED
} Recorded;

typedef struct {
    const char *stored_name; /* in a checkpoint */
    const char *name;        /* in history.dat */
    bool as_root;            /* history.dat gives its square root, with its sign */
    int digits;
} HistoryColumn;

const HistoryColumn *history_column(Recorded column);

typedef struct {
    double of[RECORDED]; /* NaN where a checkpoint had no such column */
} Record;

typedef struct {
    Record *record; /* [steps], from realloc() */
    int steps;
    int capacity;
} History;

/* Makes room for that many records in all; false if memory runs out. */
bool history_reserve(History *history, int steps);

/* The greatest size of a column since `start`, and of the bulk velocity's two components so far. */
double history_peak(const History *history, Recorded column, double start);
double history_peak_speed(const History *history);

typedef struct {
    double mean;   /* NaN where unknown */
    double error;  /* its standard error, from the means of 8 equal batches */
    double time;   /* the length of the averaging period */
    bool drifting; /* the two halves differ by more than their noise */
} Average;

/* The time mean of a column over those of `count` records that end after `start`. */
Average history_average(const Record *record, int count, Recorded column, double start);

/* The part amplitude · sin(2πt/period + phase) of a column. Both are NaN without a whole period,
 * and if the steps fall on fewer than three of its phases. */
typedef struct {
    double period, amplitude, phase;
} Harmonic;

/* The wave of that period in a column, fitted over the whole periods after `start`. */
Harmonic history_harmonic(const Record *record, int count, Recorded column, double start,
                          double period);

/* The time mean of the column less that wave. */
Average history_average_about(const Record *record, int count, Recorded column, double start,
                              Harmonic wave);

/* ---- The whole velocity u = Iu + b on a plane at any height ---- */

/* A height at which the flow is looked at. We call it a station. Inside a wall element it stores
 * the bubble at that height, which is costly to evaluate and seldom changes. */
typedef struct {
    double y;
    Point basis;
    const Wall *wall; /* whose element holds it, or NULL */
    Bubble bubble;
    int revision; /* of the enrichment, when the bubble was evaluated */
} Station;

/* The station at the height y. On the edge between two layers, `basis` says which one is meant. */
void station_init(Station *station, Pool *pool, const Wall wall[SIDES], double y, Point basis);

/* Brings the bubble up to date. Call this before using the station, outside any parallel loop. */
void station_refresh(Station *station);

/* Fills 3 planes, one for each component, with the whole velocity at the station. */
void station_velocity(const Station *station, const Grid *g, const Vector *nodal, Field *u);

/* ---- The profile ----
 *
 * Means over x, z and time, at a fixed set of heights in each half of the channel. */

typedef struct Slice Slice; /* the flow at one height */

enum { EVEN = 1, ODD = -1 };

/* A quantity whose mean is taken. Checkpoints store its sums under its name. */
typedef struct {
    const char *name;
    int parity; /* EVEN or ODD: its sign when the channel is turned upside down */
    double (*sample)(const Slice *slice, const int c[2]); /* its plane mean */
    int c[2]; /* the two components of a product, or the entry of Slice.mean */
} Quantity;

/* The first rows of QUANTITIES in statistics.c. Any further row adds a column to profile.dat.
 * Checkpoints of version 1 hold these ten in this order. */
enum { MEAN_U, MEAN_V, MEAN_W, UU, VV, WW, UV, MEAN_PSI, VISCOUS, SUBGRID, BASIC_QUANTITIES };
enum { MAX_QUANTITIES = 32 };

int quantity_count(void);
const Quantity *quantity_at(int index);

/* The rows run from a wall to the centre. This many lie in the wall element, with both its ends. */
enum { WALL_ROWS = 33 };

typedef struct {
    const Grid *grid;
    double nu;
    bool central; /* the moments are about each sample's own plane means */
    int rows;
    Station *station[SIDES];            /* [rows] */
    double *sum[MAX_QUANTITIES][SIDES]; /* [rows] ∫ dt */
    double time[MAX_QUANTITIES];        /* that each sum covers */
    Workspace velocity;                 /* the 3 planes of a Slice */
} Profile;

/* The mean of a quantity at one row of one half, or NaN if it has no samples. */
double profile_value(const Profile *profile, int quantity, Side side, int row);

/* The mean of both halves, with the upper one turned upside down. */
double profile_folded(const Profile *profile, int quantity, int row);

/* ---- The spectra: spectra.c ----
 *
 * One-dimensional energy spectra along x and z, as means over the other direction and over time.
 *
 * A row of nodes is evaluated on twice as many evenly spaced points, and those are Fourier
 * transformed. Line k of a spectrum holds the energy of the waves with k periods in the box. So the
 * plain sum over k is the variance on those points. The speed of the grid changes only phases. */

/* The heights rise, and mirror each other about the centre. */
enum { SPECTRUM_HEIGHTS = 5, HALF_WAY = 1 /* y = 0.5 */, CENTRE = 2 };
double spectrum_height(int height);

/* The spectra along one direction. */
typedef struct {
    int lines;          /* k = 0, 1, …, the number of nodes */
    double spacing;     /* of their wavenumbers: 2π over the period */
    Operator transform; /* nodal values to the cosine and the sine coefficient of each line */
    int across;         /* nodes in the other direction, padded */
    double *weight;     /* [across] the share of each, by the GLL rule */

    double time;                         /* that the sums cover */
    double mean[SPECTRUM_HEIGHTS][3];    /* ∫ dt of each component's plane mean */
    double *energy[SPECTRUM_HEIGHTS][3]; /* [lines] ∫ dt, with the mean's energy in line 0 */

    Workspace coefficients; /* [lines][2][across] */
} Spectrum;

typedef struct {
    const Grid *grid;
    bool central; /* each sample's plane means are removed */
    Station station[SPECTRUM_HEIGHTS];
    Spectrum along[TANGENTS];
    Workspace velocity, transposed; /* 3 planes, and one */
} Spectra;

void spectra_init(Spectra *spectra, Pool *pool, const Wall wall[SIDES]);

/* Adds the flow u as a sample that stands for the time `weight`. */
void spectra_sample(Spectra *spectra, const Vector *u, double weight);

/* Line k of the fluctuations of component c, or NaN without samples. `folded` takes the mean with
 * the mirror image in the other half of the channel. */
double spectrum_energy(const Spectrum *spectrum, bool folded, int height, int c, int k);

/* The correlation coefficient of u between points half a period apart, at y = 0.5. It is NaN
 * without samples, and in a flow that does not fluctuate. */
double spectrum_correlation(const Spectrum *spectrum, bool folded);

/* ---- The history, the profile and the spectra together ---- */

typedef struct {
    History history;
    Profile profile;
    Spectra spectra;
    double start;        /* the time from which samples are taken */
    double longest_gap;  /* between two samples */
    double pending_time; /* since `start`, or since the last sample */
} Statistics;

void statistics_init(Statistics *statistics, Pool *pool, const Wall wall[SIDES], const Case *setup);

/* After a step, and after its mean flow is measured. The history must have room for a record. */
void statistics_record(Statistics *statistics, const Clock *clock, const Wall wall[SIDES],
                       const MeanFlow *mean, const Elements *elements, const Vector *u);
