//@if Min
/* Unlike fmin, this keeps a NaN. */
static real minimum(real a, real b)
{
    return a < b || isnan(a) ? a : b;
}

//@end
//@if Max
/* Unlike fmax, this keeps a NaN. */
static real maximum(real a, real b)
{
    return a > b || isnan(a) ? a : b;
}

//@end
//@if Mod
/* The remainder, with the sign of the divisor. */
static real modulo(real a, real b)
{
    const real rest = fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

//@end
//@if Lookup
/* An element of a table, or the nearer end. */
static real lookup(const real *table, long length, real index)
{
    if (isnan(index)) {
        return index;
    }
    return table[index <= 0 ? 0 : index >= (real)(length - 1) ? length - 1 : (long)index];
}

//@end
