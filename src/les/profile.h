/* Means over x, z and time, at a fixed set of heights in each half of the channel. */
#pragma once

#include "les/mean_momentum.h"
#include "les/station.h"

/* The flow at one height. */
typedef struct {
    const Grid *grid;
    Plane *u[3];           /* the whole velocity */
    double psi;            /* the plane mean of the streamwise ψ */
    double viscous_stress; /* ν dU/dy */
    double subgrid_stress;
} Slice;

enum { EVEN = 1, ODD = -1 };

/* Something whose mean is taken. Checkpoints store its sums under its name. */
typedef struct {
    const char *name;
    double (*sample)(const Slice *slice); /* its plane mean */
    int parity; /* EVEN or ODD: its sign when the channel is turned upside down */
} Quantity;

/* The first rows of the table. Each further row becomes a column of profile.dat by itself. */
enum { MEAN_U, MEAN_V, MEAN_W, UU, VV, WW, UV, MEAN_PSI, VISCOUS, SUBGRID, BASIC_QUANTITIES };
enum { MAX_QUANTITIES = 32 };

int quantity_count(void);
const Quantity *quantity_at(int index);

/* The rows run from a wall to the centre. This many lie in the wall element, with both its ends. */
enum { WALL_ROWS = 33 };

typedef struct {
    const Grid *grid;
    double nu;
    int rows;
    double *distance;                   /* [rows] from the wall */
    Station *station[SIDES];            /* [rows] */
    double *sum[MAX_QUANTITIES][SIDES]; /* [rows] ∫ dt */
    double time[MAX_QUANTITIES];        /* that each sum covers */
    Workspace velocity[3];              /* the planes of a Slice */
} Profile;

void profile_init(Profile *profile, Pool *pool, const Wall wall[SIDES]);

/* Adds the flow u, with the plane means U[ny], as a sample that stands for the time `weight`. */
void profile_sample(Profile *profile, const Vector *u, const double *U,
                    const MeanMomentum *momentum, double weight);

/* The mean of a quantity at one row of one half, or NaN if it has no samples. */
double profile_value(const Profile *profile, int quantity, Side side, int row);

/* The mean of both halves, with the upper one turned upside down. */
double profile_folded(const Profile *profile, int quantity, int row);
