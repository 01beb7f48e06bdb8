/* A jump comes out of a delay as a jump, and is smoother after each pass through a state. The solver stops for it
 * this many times (Bellen and Zennaro, Numerical Methods for Delay Differential Equations, chapter 4). */
enum { JUMP_ROUGHNESS = 4 };

/* No step is longer than a delay, so this bounds the work. */
#define SHORTEST_DELAY (STEP / 1000)

/* Starts the delays; or in mid-run, checks that they are as they were. */
static void set_delays(model_state *s)
{
    real times[DELAYS], initial[DELAYS];
    delay_settings(s, times, initial);
    for (int i = 0; i < DELAYS; i++) {
        model_delay *delay = &s->delays[i];
        if (delay->count == 0) {
            delay->time = times[i];
            delay->past[delay->count++] = (model_piece){s->now.t - times[i], times[i], {initial[i]}, 0};
        }
        if (!(times[i] >= SHORTEST_DELAY && times[i] == delay->time)) {
            fail(s, MODEL_BAD_TIMING, delay_fault(i));
        }
    }
    s->roughness = JUMP_ROUGHNESS;
}

/* Adds the newest piece, which starts with a break if an instant has passed there or the signal has jumped. */
static void append(model_state *s, int i, model_piece piece)
{
    model_delay *delay = &s->delays[i];
    const real *last = delay->past[place_of(delay, delay->count - 1)].powers;
    const real noise = 1024 * EPSILON * (fabs(last[0]) + fabs(last[1]) + fabs(last[2]) + fabs(last[3]));
    const int jumps = fabs(last[0] + last[1] + last[2] + last[3] - piece.powers[0]) > noise;
    piece.roughness = jumps ? JUMP_ROUGHNESS : s->roughness;
    require_finite(s, piece.powers, 4, "the input of a delay is not finite");
    if (delay->count == MODEL_DELAY_PIECES) {
        fail(s, MODEL_DELAY_FULL, "a delay has no room for its past; compile with a larger MODEL_DELAY_PIECES");
    } else {
        delay->past[place_of(delay, delay->count++)] = piece;
    }
}

/* Warns if a piece is a poor likeness of its signal. */
static void judge(model_state *s, int i, real value, real error)
{
    model_delay *delay = &s->delays[i];
    delay->peak = fabs(value) > delay->peak ? fabs(value) : delay->peak;
    if (fabs(error) > delay->peak / 100) {
        s->warning = delay_warning(i);
    }
}

/* Records a step as the cubics through four even samples of it, and judges them by a fifth. */
static void record(model_state *s, const solver_step *step)
{
    const real length = step->stop - step->from;
    const real fifth = (real)0.618, shares[] = {0, (real)1 / 3, (real)2 / 3, 1, fifth};
    real samples[5][DELAYS];
    if (!(length > 0)) {
        return;
    }
    for (int k = 0; k < 5; k++) {
        model_point at = step->arrival;
        if (shares[k] < 1) {
            interpolate(s, step, step->from + length * shares[k], &at);
        }
        delay_sources(s, &at, samples[k]);
    }
    for (int i = 0; i < DELAYS; i++) {
        const real a = samples[0][i], b = samples[1][i] - a, c = samples[2][i] - a, d = samples[3][i] - a;
        const real linear = 9 * b - 9 * c / 2 + d;
        const real square = 9 * (4 * c - 5 * b - d) / 2, cube = 9 * (3 * (b - c) + d) / 2;
        append(s, i, (model_piece){s->now.t, length, {a, linear, square, cube}, 0});
        judge(s, i, fabs(a) + fabs(d), a + fifth * (linear + fifth * (square + fifth * cube)) - samples[4][i]);
    }
    s->roughness = 0;
}

/* Drops what has come out of the delays, and notes how rough the breaks among that leave the present. */
static void pass_breaks(model_state *s)
{
    for (int i = 0; i < DELAYS; i++) {
        model_delay *delay = &s->delays[i];
        while (delay->count > 1 && delay->past[place_of(delay, 1)].from + delay->time <= s->now.t + 4 * rounding(s)) {
            const int left = delay->past[place_of(delay, 1)].roughness - 1;
            s->roughness = left > s->roughness ? left : s->roughness;
            delay->oldest = place_of(delay, 1);
            delay->count--;
        }
    }
}

/* How long a step can be before a break comes out of a delay, or it would need a part of itself. */
static real wait_for_break(const model_state *s)
{
    real wait = 2 * STEP;
    for (int i = 0; i < DELAYS; i++) {
        const model_delay *delay = &s->delays[i];
        wait = delay->time < wait ? delay->time : wait;
        for (long k = 1; k < delay->count; k++) {
            const model_piece *piece = &delay->past[place_of(delay, k)];
            const real ahead = piece->from + delay->time - s->now.t;
            if (ahead >= wait) {
                break;
            }
            wait = piece->roughness > 0 ? ahead : wait;
        }
    }
    return wait;
}

