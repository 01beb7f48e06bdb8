/* The pieces of a delay's past, counted from the oldest. */
static long place_of(const model_delay *delay, long piece)
{
    return (delay->oldest + piece) % MODEL_DELAY_PIECES;
}

/* The output of a delay. It reads past a break only once the run has stopped there. */
static real delayed(const model_delay *delay, real t)
{
    const model_piece *piece = &delay->past[delay->oldest];
    real share;
    for (long i = 1; i < delay->count; i++) {
        const model_piece *next = &delay->past[place_of(delay, i)];
        if (next->roughness > 0 || next->from > t - delay->time) {
            break;
        }
        piece = next;
    }
    share = (t - delay->time - piece->from) / piece->length;
    share = share > 1 ? 1 : share > 0 ? share : 0;
    return piece->powers[0] + share * (piece->powers[1] + share * (piece->powers[2] + share * piece->powers[3]));
}

