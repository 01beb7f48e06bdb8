using BdHost.Blocks.Systems;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace BdHost.Control;

/// <summary>
/// Places one pole or pair at a time, with the least gain, and goes on in the states at right angles to its mode (after Miminis
/// and Paige, "A direct algorithm for pole assignment of time-invariant multi-input linear systems using state feedback", 1988).
/// Every step is orthogonal, and a pole may be repeated any number of times.
/// </summary>
internal static class PolePlacement
{
    public static Matrix Gain(Matrix a, Matrix b, Complex[] poles)
    {
        if (poles.Length != a.RowCount)
        {
            throw new ModelException($"there must be a pole for each of the {a.RowCount} states, but there are {poles.Length}");
        }

        // Fast sampling leaves A near the identity, which says nothing of its scales.
        double shift = Math.Abs(a.Trace() / a.RowCount - 1) < 0.5 ? 1 : 0;
        a -= shift * Dense.Identity(a.RowCount);
        poles = Array.ConvertAll(RootSet.RequirePaired(poles, "poles"), pole => pole - shift);

        // Time, the inputs and the states are all scaled to about one, by powers of two so that nothing is rounded.
        double rate = Balancing.PowerOfTwoNear(poles.Concat(a.Eigenvalues()).Max(root => root.Magnitude));
        double typicalRate = Math.Exp(poles.Average(pole => Math.Log(pole == 0 ? rate : pole.Magnitude)));
        Vector inputUnits = Vector.Build.Dense(b.ColumnCount, j => 1 / Balancing.PowerOfTwoNear(b.Column(j).InfinityNorm()));
        b = b.MapIndexed((_, j, value) => value * inputUnits[j]);
        Vector units = Reachability.Units(a, b, typicalRate);
        a = Balancing.Apply(a / rate, units);
        b = b.MapIndexed((i, _, value) => value / units[i]);
        int reached = Reachability.Basis(a, b).ColumnCount;
        if (reached < a.RowCount)
        {
            throw new ModelException($"the system is not controllable: its inputs reach {reached} of its {a.RowCount} modes");
        }

        Matrix scaledGain = Place(a, b, [.. poles.Select(pole => pole / rate)]);
        return scaledGain.MapIndexed((i, j, value) => value * rate * inputUnits[i] / units[j]);
    }

    private static Matrix Place(Matrix a, Matrix b, Complex[] poles)
    {
        Matrix gain = Dense.Zeros(b.ColumnCount, a.RowCount);
        Matrix left = Dense.Identity(a.RowCount);
        foreach (Complex pole in poles.Where(pole => pole.Imaginary >= 0))
        {
            (Matrix mode, Matrix part) = Modes(left.Transpose() * (a - b * gain) * left, left.Transpose() * b, pole)
                .MinBy(option => option.Gain.FrobeniusNorm() is var size && double.IsFinite(size) ? size : double.MaxValue);
            if (!part.ForAll(double.IsFinite))
            {
                throw new ModelException("the system is not controllable, to within rounding");
            }

            gain += part * left.Transpose();
            left *= mode.QR(QRMethod.Full).Q.Part(.., mode.ColumnCount..);
        }

        return gain;
    }

    /// <summary>Some ways to have the pole: real columns that span its mode, and the least gain that makes them one.</summary>
    private static IEnumerable<(Matrix Mode, Matrix Gain)> Modes(Matrix a, Matrix b, Complex pole)
    {
        // (A - p I) x = B u for each x and u in the null space of this pencil, and then K x = u.
        int states = a.RowCount;
        int inputs = b.ColumnCount;
        Matrix<Complex> pencil = (a.ToComplex() - pole * Dense.Identity(states).ToComplex()).Append(-b.ToComplex());
        Matrix<Complex> space = pencil.ConjugateTranspose().QR(QRMethod.Full).Q.SubMatrix(0, states + inputs, states, inputs);
        Matrix<Complex> modes = space.SubMatrix(0, states, 0, inputs);
        space *= (modes.ConjugateTranspose() * modes).Svd().U;

        // The cheapest x may be real, and then does not span a pair; a mixture with the next cheapest does.
        Complex[] mixtures = inputs == 1 || pole.Imaginary == 0 ? [0] : [0, 1, -1, Complex.ImaginaryOne, -Complex.ImaginaryOne];
        foreach (Complex share in mixtures)
        {
            Vector<Complex> both = space.Column(0) + share * space.Column(Math.Min(1, inputs - 1));
            both *= 1 / both[both.SubVector(0, states).AbsoluteMaximumIndex()];
            Matrix parts = Dense.Of(both.Count, pole.Imaginary == 0 ? 1 : 2, (i, j) => j == 0 ? both[i].Real : both[i].Imaginary);
            Matrix mode = parts.Part(..states, ..);
            QR<double> factors = mode.QR();
            yield return (mode, parts.Part(states.., ..) * factors.R.Inverse() * factors.Q.Transpose());
        }
    }
}
