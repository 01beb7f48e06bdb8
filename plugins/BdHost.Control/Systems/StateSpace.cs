using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>The matrices of x' = A x + B u, y = C x + D u, or of the like in sampled time. There may be no states.</summary>
internal sealed record StateSpace(Matrix A, Matrix B, Matrix C, Matrix D)
{
    public int States => A.RowCount;

    public int Inputs => D.ColumnCount;

    public int Outputs => D.RowCount;

    public StateSpace Transposed => new(A.Transpose(), C.Transpose(), B.Transpose(), D.Transpose());

    public static StateSpace OfGain(Matrix gain) =>
        new(Dense.Zeros(0, 0), Dense.Zeros(0, gain.ColumnCount), Dense.Zeros(gain.RowCount, 0), gain);

    /// <summary>The input passes through h and then through g. The states of h come first.</summary>
    public static StateSpace operator *(StateSpace g, StateSpace h) => g.Inputs != h.Outputs
        ? throw new ModelException($"a system with {g.Inputs} input(s) cannot follow one with {h.Outputs} output(s)")
        : new(h.A.Beside(Dense.Zeros(h.States, g.States)).Above((g.B * h.C).Beside(g.A)),
            h.B.Above(g.B * h.D), (g.D * h.C).Beside(g.C), g.D * h.D);

    public static StateSpace operator +(StateSpace g, StateSpace h) => (g.Outputs, g.Inputs) != (h.Outputs, h.Inputs)
        ? throw new ModelException($"a {g.Outputs}x{g.Inputs} system and a {h.Outputs}x{h.Inputs} one cannot be added")
        : new(g.A.Diagonally(h.A), g.B.Above(h.B), g.C.Beside(h.C), g.D + h.D);

    /// <summary>[[A, B], [C, D]].</summary>
    public Matrix Joined() => A.Beside(B).Above(C.Beside(D));

    public StateSpace WithJoined(Matrix all) =>
        new(all.Part(..States, ..States), all.Part(..States, States..), all.Part(States.., ..States),
            all.Part(States.., States..));

    public StateSpace Times(double factor) => this with { C = C * factor, D = D * factor };

    /// <summary>The two side by side, each with its own inputs and outputs.</summary>
    public StateSpace Append(StateSpace other) =>
        new(A.Diagonally(other.A), B.Diagonally(other.B), C.Diagonally(other.C), D.Diagonally(other.D));

    public StateSpace Channel(int output, int input) => new(
        A, B.Part(.., input..(input + 1)), C.Part(output..(output + 1), ..), D.Part(output..(output + 1), input..(input + 1)));

    /// <summary>Null unless D has an inverse.</summary>
    public StateSpace? Inverse() => Inputs == Outputs && D.TrySolve(Dense.Identity(Inputs)) is { } inverse
        ? new(A - B * inverse * C, B * inverse, -inverse * C, inverse)
        : null;

    /// <summary>The loop in which the output passes through h and is subtracted from the input.</summary>
    public StateSpace Feedback(StateSpace h)
    {
        if ((h.Inputs, h.Outputs) != (Outputs, Inputs))
        {
            throw new ModelException(
                $"a loop around a {Outputs}x{Inputs} system needs a {Inputs}x{Outputs} one, not a {h.Outputs}x{h.Inputs}");
        }

        StateSpace loop = h * this;
        StateSpace error = (loop with { D = loop.D + Dense.Identity(Inputs) }).Inverse()
            ?? throw new ModelException("the loop has no solution, since its direct feedthrough has a gain of 1");
        return error with { C = C.Beside(Dense.Zeros(Outputs, h.States)) + D * error.C, D = D * error.D };
    }

    /// <summary>The same system, with its states in units that make the rows and columns of its matrices of like size.</summary>
    public (StateSpace System, Vector Units) Balanced()
    {
        // All that is outside stands as one more state, which the outputs feed and which feeds the inputs.
        Matrix inputs = Dense.Of(States, 1, (i, _) => B.Part(i..(i + 1), ..).Size());
        Matrix outputs = Dense.Of(1, States, (_, j) => C.Part(.., j..(j + 1)).Size());
        Vector all = Balancing.Units(A.Beside(inputs).Above(outputs.Beside(Dense.Zeros(1, 1))));
        Vector units = Vector.Build.Dense(States, i => all[i] / all[States]);
        return (InUnits(units), units);
    }

    public StateSpace InUnits(Vector units) => new(
        Balancing.Apply(A, units), Dense.Of(States, Inputs, (i, j) => B[i, j] / units[i]),
        Dense.Of(Outputs, States, (i, j) => C[i, j] * units[j]), D);

    /// <summary>The system on the states that some orthonormal columns span.</summary>
    public StateSpace Projected(Matrix basis) => new(basis.Transpose() * A * basis, basis.Transpose() * B, C * basis, D);
}
