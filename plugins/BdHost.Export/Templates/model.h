/* @banner@
 *
 *     model_params params;
 *     model_state state;
//@if inputs
 *     model_inputs in;
//@end
 *     model_outputs out;
 *
 *     model_default_params(&params);
//@if inputs
 *     set in;  model_init(&state, &params, &in, &out);  use out
 *     every MODEL_STEP seconds:  set in;  model_step(&state, &in, &out);  use out
//@else
 *     model_init(&state, &params, &out);  use out
 *     every MODEL_STEP seconds:  model_step(&state, &out);  use out
//@end
 *
 * All memory is the caller's, so any number of instances can run at once. Compile without -ffast-math, and
 * with -ffp-contract=off to round as the simulator does.
 */
#ifndef MODEL_H_INCLUDED
#define MODEL_H_INCLUDED

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef @real@ model_real;

/* The time that one step covers, and the time of the start, in seconds. */
#define MODEL_STEP @step@
#define MODEL_START (@start@)

typedef enum {
    MODEL_OK,
    MODEL_STOPPED,        /* a block has ended the run; the outputs are those of that instant */
    MODEL_NOT_FINITE,     /* a state or an output is infinite or NaN */
    MODEL_BAD_TIMING,     /* a period or a delay is out of range, or times do not ascend */
    MODEL_DELAY_FULL,     /* a delay has no room for its past */
    MODEL_CHECK_FAILED,   /* a block's own check of its parameters or signals has failed */
    MODEL_EVENTS_PILE_UP, /* events follow each other without end */
    MODEL_EVENTS_CONFLICT /* two events give one state different values at one instant */
} model_status;

//@if inputs
typedef struct {
@input_members@
} model_inputs;

//@end
typedef struct {
@output_members@
} model_outputs;

typedef struct {
@param_members@
} model_params;

typedef struct {
    model_real t;
//@if states
    model_real x[@state_count@]; /* the continuous states */
//@end
} model_point;

//@if timers
/* A period is a whole number of equal parts of a step, so that counting those parts never drifts. */
typedef struct {
    int64_t count;      /* the number of the last instant passed */
    @integer@ wait;       /* the parts from the start of this step to the next instant */
    @integer@ per_period; /* the parts in a period */
    @integer@ per_step;   /* the parts in a step */
    model_real lag;     /* what the offset adds to the wait, in seconds */
    int is_due;
} model_timer;

//@end
//@if crossings
/* What is remembered of a function whose zero crossings are events. */
typedef struct {
    int side;            /* where it was last seen: -1, 1, or 0 for on zero */
    int came_from;       /* the side before its event, until it has moved on */
    int has_crossed;     /* at this instant */
    int is_pending;      /* its event has yet to run */
    int is_rattling;     /* its events come in quick succession, each sending it back */
    int has_rebounded;
    model_real band;     /* how far from zero still counts as on it */
    model_real peak;     /* its largest size since it last crossed */
    model_real fired_at;
} model_crossing;

//@end
//@if delays
/* A delay keeps a piece for each step of the solver. Give this the same value in every file. */
#ifndef MODEL_DELAY_PIECES
#define MODEL_DELAY_PIECES @delay_pieces@
#endif

typedef struct {
    model_real from, length;
    model_real powers[4]; /* a cubic in the share of the length */
    int roughness;        /* above zero if it does not join the piece before it smoothly */
} model_piece;

typedef struct {
    model_real time, peak;
    long oldest, count;
    model_piece past[MODEL_DELAY_PIECES];
} model_delay;

//@end
/* One instance. Read now.t, status, message and warning, and change nothing. A copy of it is a snapshot. */
typedef struct {
    model_point now;
    model_status status; /* once it is not MODEL_OK, only model_init has any effect */
    const char *message; /* the status in words */
    const char *warning; /* null, or why the results may be less exact than the simulator's */
    model_params params;
//@if inputs
    model_inputs inputs;
//@end
    model_real start;
    int64_t steps;       /* the whole steps since the start */
    model_real part;     /* the seconds since the last of them */
//@if states
    model_real origin;   /* when the solver last started afresh */
    int64_t points;      /* the steps of full length since then */
//@end
//@if held
    model_real held[@held_count@]; /* what changes only at instants */
//@end
//@if derived
    model_real derived[@derived_count@]; /* what follows from the params alone */
//@end
//@if timers
    model_timer timers[@timer_count@];
//@end
//@if crossings
    model_crossing crossings[@crossing_count@];
//@end
//@if delays
    model_delay delays[@delay_count@];
    int roughness;       /* that of the pieces to come */
//@end
//@if guards
    int events;          /* those located in this step */
//@end
//@if switches
    model_real switched_at; /* when a switch last cut a step short */
    int quick_switches;  /* how many in a row have done so at once */
    int chatterer;       /* the guard of the switch that chatters */
    int short_steps;     /* how many more steps are to be short, unless it changes again */
//@end
} model_state;

//@if api
/* Gives the values that the params had in the model. */
void model_default_params(model_params *params);

//@if inputs
/* Starts at MODEL_START with these inputs, and gives the outputs there. */
model_status model_init(model_state *s, const model_params *params, const model_inputs *in, model_outputs *out);

/* Moves on by MODEL_STEP, and gives the outputs at the new time. `in` holds the inputs at the new time, which a
 * clock that ticks there reads; on the way there the last inputs hold. After a fault `out` is left as it was. */
model_status model_step(model_state *s, const model_inputs *in, model_outputs *out);
//@else
/* Starts at MODEL_START, and gives the outputs there. */
model_status model_init(model_state *s, const model_params *params, model_outputs *out);

/* Moves on by MODEL_STEP, and gives the outputs at the new time. After a fault `out` is left as it was. */
model_status model_step(model_state *s, model_outputs *out);
//@end

/* Changes the params between two steps. If the model refuses them, it says why and goes on as it was. */
model_status model_tune(model_state *s, const model_params *params);

//@end
//@if experiment
/* Runs the model's own experiment from model_init on, and hands `write` the time and the outputs of each row. */
model_status model_experiment(model_state *s, void (*write)(model_real t, const model_real *values, int count));

//@end
#ifdef __cplusplus
}
#endif

#endif
