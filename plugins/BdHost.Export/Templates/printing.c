/* Prints the fewest digits that read back as the same number. */
static void print_number(model_real value)
{
    char text[32];
    for (int digits = @fewest_digits@; digits <= @most_digits@; digits++) {
        snprintf(text, sizeof text, "%.*G", digits, (double)value);
        if ((model_real)strtod(text, NULL) == value) {
            break;
        }
    }
    fputs(text, stdout);
}

static void print_row(model_real t, const model_real *values, int count)
{
    print_number(t);
    for (int i = 0; i < count; i++) {
        putchar(',');
        print_number(values[i]);
    }
    putchar('\n');
}

static int finish(const model_state *state)
{
    if (state->warning) {
        fprintf(stderr, "warning: %s\n", state->warning);
    }
    if (state->status != MODEL_OK && state->status != MODEL_STOPPED) {
        fprintf(stderr, "error: at t = %g, %s\n", (double)state->now.t, state->message);
        return EXIT_FAILURE;
    }
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

