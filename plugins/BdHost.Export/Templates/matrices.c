//@if MatrixProduct
static void multiply(int rows, int inner, int columns, const real *a, const real *b, real *product)
{
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
            real sum = 0;
            for (int k = 0; k < inner; k++) {
                sum += a[i * inner + k] * b[k * columns + j];
            }
            product[i * columns + j] = sum;
        }
    }
}

//@end
//@if Solve|Determinant
static void swap_rows(real *matrix, int width, int first, int second)
{
    for (int j = 0; j < width; j++) {
        const real kept = matrix[first * width + j];
        matrix[first * width + j] = matrix[second * width + j];
        matrix[second * width + j] = kept;
    }
}

static void subtract_row(real *matrix, int width, int target, real factor, int source)
{
    for (int j = 0; j < width; j++) {
        matrix[target * width + j] -= factor * matrix[source * width + j];
    }
}

/* Gaussian elimination with partial pivoting. It spoils a, replaces b by the x for which a x = b, or by NaNs if a is
 * singular, and gives the determinant. */
static real eliminate(int size, int columns, real *a, real *b)
{
    real determinant = 1;
    for (int k = 0; k < size; k++) {
        int pivot = k;
        for (int i = k + 1; i < size; i++) {
            pivot = fabs(a[i * size + k]) > fabs(a[pivot * size + k]) ? i : pivot;
        }
        if (a[pivot * size + k] == 0) {
            for (int i = 0; i < size * columns; i++) {
                b[i] = (real)NAN;
            }
            return 0;
        }
        swap_rows(a, size, k, pivot);
        swap_rows(b, columns, k, pivot);
        determinant *= pivot == k ? a[k * size + k] : -a[k * size + k];
        for (int i = k + 1; i < size; i++) {
            const real factor = a[i * size + k] / a[k * size + k];
            subtract_row(a, size, i, factor, k);
            subtract_row(b, columns, i, factor, k);
        }
    }
    for (int i = size - 1; i >= 0; i--) {
        for (int k = i + 1; k < size; k++) {
            subtract_row(b, columns, i, a[i * size + k], k);
        }
        for (int j = 0; j < columns; j++) {
            b[i * columns + j] /= a[i * size + i];
        }
    }
    return determinant;
}

//@end
//@if PseudoInverse|SingularValues
static real dot_columns(int rows, int columns, const real *a, int p, int q)
{
    real sum = 0;
    for (int i = 0; i < rows; i++) {
        sum += a[i * columns + p] * a[i * columns + q];
    }
    return sum;
}

static void rotate_columns(int rows, int columns, real *a, int p, int q, real cosine, real sine)
{
    for (int i = 0; i < rows; i++) {
        const real first = a[i * columns + p], second = a[i * columns + q];
        a[i * columns + p] = cosine * first - sine * second;
        a[i * columns + q] = sine * first + cosine * second;
    }
}

/* One-sided Jacobi rotations (Hestenes, 1958). It replaces a by a v / scale, whose columns are orthogonal, and gives
 * the scale, which keeps the squares in range. */
static real orthogonalise(int rows, int columns, real *a, real *v)
{
    enum { MOST_SWEEPS = 60 };
    real scale = 0;
    int has_rotated = 1;
    for (int i = 0; i < rows * columns; i++) {
        scale = fabs(a[i]) > scale ? fabs(a[i]) : scale;
    }
    scale = scale == 0 ? 1 : scale;
    for (int i = 0; i < rows * columns; i++) {
        a[i] /= scale;
    }
    for (int i = 0; i < columns * columns; i++) {
        v[i] = (real)(i / columns == i % columns);
    }
    for (int sweep = 0; has_rotated && sweep < MOST_SWEEPS; sweep++) {
        has_rotated = 0;
        for (int p = 0; p < columns; p++) {
            for (int q = p + 1; q < columns; q++) {
                const real alpha = dot_columns(rows, columns, a, p, p), beta = dot_columns(rows, columns, a, q, q);
                const real gamma = dot_columns(rows, columns, a, p, q);
                if (fabs(gamma) > EPSILON * sqrt(alpha * beta)) {
                    const real zeta = (beta - alpha) / (2 * gamma);
                    const real tangent = copysign(1, zeta) / (fabs(zeta) + hypot(1, zeta));
                    const real cosine = 1 / hypot(1, tangent);
                    rotate_columns(rows, columns, a, p, q, cosine, cosine * tangent);
                    rotate_columns(columns, columns, v, p, q, cosine, cosine * tangent);
                    has_rotated = 1;
                }
            }
        }
    }
    return scale;
}

//@end
//@if SingularValues
/* Largest first. It spoils a, and works in v. */
static void singular_values(int rows, int columns, real *a, real *v, real *values)
{
    const real scale = orthogonalise(rows, columns, a, v);
    for (int k = 0; k < columns; k++) {
        const real value = scale * sqrt(dot_columns(rows, columns, a, k, k));
        int place = k;
        for (; place > 0 && values[place - 1] < value; place--) {
            values[place] = values[place - 1];
        }
        values[place] = value;
    }
}

//@end
//@if PseudoInverse
/* Singular values within rounding of zero count as zero. It spoils a, and works in v. */
static void pseudo_inverse(int rows, int columns, real *a, real *v, real *inverse)
{
    const real scale = orthogonalise(rows, columns, a, v), noise = (real)(rows > 5 ? rows : 5) * EPSILON;
    real largest = 0;
    for (int k = 0; k < columns; k++) {
        const real square = dot_columns(rows, columns, a, k, k);
        largest = square > largest || isnan(square) ? square : largest;
    }
    for (int i = 0; i < rows * columns; i++) {
        inverse[i] = isnan(largest) ? largest : 0;
    }
    for (int k = 0; k < columns; k++) {
        const real square = dot_columns(rows, columns, a, k, k);
        for (int j = 0; j < columns && square > largest * noise * noise; j++) {
            for (int i = 0; i < rows; i++) {
                inverse[j * rows + i] += v[j * columns + k] * a[i * columns + k] / (square * scale);
            }
        }
    }
}

//@end
