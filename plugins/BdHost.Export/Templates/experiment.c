
/* The model's own experiment. */

#define END (@end@)

typedef void row_writer(real t, const real *values, int count);

static void write_row(model_state *s, model_point at, real t, row_writer *write)
{
    output_values values;
    at.t = t;
//@if requirements
    check_requirements(s, &at);
//@end
    if (find_outputs(s, &at, &values)) {
        write(t, values.all, OUTPUTS);
    }
}

//@if rows_between
static real row_time(long row)
{
//@if row_list
    static const real times[] = {
@row_times@
    };
    return times[row];
//@else
    return MODEL_START + (real)row * @row_numerator@ / @row_denominator@;
//@end
}

/* Writes the rows that are due by now. Says whether there were any. */
static int write_due_rows(model_state *s, long *row, row_writer *write)
{
    const long first = *row;
    for (; since_step(s, row_time(*row)) <= s->part + rounding(s); ++*row) {
        write_row(s, s->now, row_time(*row), write);
    }
    return *row > first;
}

/* Writes the rows within a step. One that only rounding keeps from its end waits for what happens there. */
static void write_rows_within(model_state *s, const solver_step *step, long *row, row_writer *write)
{
    for (; since_step(s, row_time(*row)) < step->stop - 4 * rounding(s); ++*row) {
        const real when = since_step(s, row_time(*row));
        model_point at;
        interpolate(s, step, when > step->from ? when : step->from, &at);
        write_row(s, at, row_time(*row), write);
    }
}

//@end
model_status model_experiment(model_state *s, row_writer *write)
{
//@if rows_between
    long row = 0;
//@end
    while (s->status == MODEL_OK && since_step(s, END) > s->part + rounding(s)) {
        solver_step step;
//@if !rows_between
        write_row(s, s->now, s->now.t, write);
//@else
//@if after_step|!guards
        write_due_rows(s, &row, write);
//@end
//@end
        solve_step(s, since_step(s, END), &step);
        if (s->status != MODEL_OK) {
            break;
        }
//@if rows_between
        write_rows_within(s, &step, &row, write);
//@end
        arrive(s, &step);
//@if timers|events|requirements
        pass_instant(s);
//@end
    }
//@if rows_between
    if (!write_due_rows(s, &row, write) && s->status == MODEL_STOPPED) {
        write_row(s, s->now, s->now.t, write);
    }
//@else
    write_row(s, s->now, s->status == MODEL_OK ? END : s->now.t, write);
//@end
    return s->status;
}
