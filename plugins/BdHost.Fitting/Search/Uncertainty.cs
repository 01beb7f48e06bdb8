using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace BdHost.Fitting;

/// <summary>
/// How well the data determine a fit's values, from the covariance <c>rss / (cells - params) * inv(J'J)</c>. It is taken from the
/// singular values of J with columns of unit length, which also show the combinations of unknowns that the data cannot see.
/// </summary>
internal sealed class Uncertainty
{
    /// <summary>
    /// A combination this weak is worth a warning, however small the noise. For two unknowns it is a correlation of 0.999999.
    /// </summary>
    private const double VeryWeak = 1e-3;

    /// <summary>
    /// One this weak, a correlation of 0.999, is worth a warning if it leaves a value in doubt by half its size.
    /// </summary>
    private const double Weak = 0.03, DoubtfulShare = 0.5;

    /// <summary>An unknown with less than this share in a weak combination is not named for it.</summary>
    private const double MinNamedShare = 0.1;

    /// <summary>An unknown whose standard error is this many times its size has next to no effect.</summary>
    private const double Undetermined = 100;

    private readonly Unknowns _unknowns;
    private readonly double[] _point;
    private readonly HashSet<int> _named = [];

    /// <param name="unknowns">What was fitted.</param>
    /// <param name="search">Where the search has ended.</param>
    /// <param name="accuracy">The share of a slope that may be error. A weaker combination counts as unseen.</param>
    public Uncertainty(Unknowns unknowns, SquaresSearch search, double accuracy)
    {
        _unknowns = unknowns;
        _point = search.Point;
        int count = unknowns.Count;
        StandardErrors = [.. Enumerable.Repeat(double.NaN, count)];
        Correlations = CreateMatrix.Dense(count, count, double.NaN).ToArray();
        Matrix<double> slopes = CreateMatrix.Dense(search.ResidualCount, count, search.BestSlopes());
        Vector<double> lengths = slopes.ColumnNorms(2);
        int[] inside = [.. Enumerable.Range(0, count).Where(j => !unknowns[j].IsOnBound(_point[j]))];
        int[] active = Array.FindAll(inside, j => double.IsNormal(lengths[j]));
        foreach (int j in inside.Except(active))
        {
            StandardErrors[j] = double.PositiveInfinity;
            Warn([j], names => $"a small change of {names} has no effect on the signals that are fitted, so the data cannot "
                + "determine it from here");
        }

        DegreesOfFreedom = search.ResidualCount;
        if (active.Length > 0)
        {
            Matrix<double> scaled = CreateMatrix.DenseOfColumnVectors(active.Select(j => slopes.Column(j) / lengths[j]));
            Svd<double> svd = scaled.QR(QRMethod.Thin).R.Svd();
            int rank = svd.S.Count(value => value > accuracy);
            DegreesOfFreedom -= rank;
            double deviation = DegreesOfFreedom > 0 ? Math.Sqrt(search.Cost / DegreesOfFreedom) : double.NaN;
            Estimate(svd, rank, active, [.. active.Select(j => deviation / lengths[j])], Math.Sqrt(accuracy));
            WarnOfWeakCombinations(svd, rank, active);

            // At a minimum the residuals are at right angles to every slope.
            double pull = scaled.TransposeThisAndMultiply(CreateVector.DenseOfArray(search.BestResiduals.ToArray()))
                .AbsoluteMaximum();
            IsStationary = pull <= Math.Max(DegreesOfFreedom > 0 ? deviation : 0, search.Noise);
        }

        foreach (int j in active.Where(j =>
            !_named.Contains(j) && StandardErrors[j] > Undetermined * Math.Max(Math.Abs(_point[j]), Math.Abs(unknowns[j].Start))))
        {
            Warn([j], names => $"the data say next to nothing about {names}: its standard error is far larger than its value");
        }
    }

    public double[] StandardErrors { get; }

    public double[,] Correlations { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>Whether no one unknown promises a better fit as far as a standard error away.</summary>
    public bool IsStationary { get; } = true;

    public List<string> Warnings { get; } = [];

    /// <summary>How much of each active unknown lies in the combinations from one on, which are the weakest.</summary>
    private static Vector<double> SharesIn(Svd<double> svd, int first) => CreateVector.Dense(
        svd.S.Count, k => Math.Sqrt(Enumerable.Range(first, svd.S.Count - first).Sum(row => svd.VT[row, k] * svd.VT[row, k])));

    private void Estimate(Svd<double> svd, int rank, int[] active, double[] units, double negligibleShare)
    {
        Matrix<double> root = svd.VT.MapIndexed((row, _, entry) => row < rank ? entry / svd.S[row] : 0);
        Matrix<double> covariance = root.TransposeThisAndMultiply(root);
        Vector<double> unseen = SharesIn(svd, rank);
        for (int a = 0; a < active.Length; a++)
        {
            StandardErrors[active[a]] = unseen[a] > negligibleShare ? double.PositiveInfinity
                : units[a] * Math.Sqrt(covariance[a, a]);
            for (int b = 0; b < active.Length; b++)
            {
                Correlations[active[a], active[b]] = Math.Max(unseen[a], unseen[b]) > negligibleShare ? double.NaN
                    : a == b ? 1
                    : covariance[a, b] / Math.Sqrt(covariance[a, a] * covariance[b, b]);
            }
        }
    }

    private void WarnOfWeakCombinations(Svd<double> svd, int rank, int[] active)
    {
        const string Remedy = "; fix one of them, or measure something more";
        if (rank < active.Length)
        {
            Warn(Array.FindAll(active, j => double.IsInfinity(StandardErrors[j])),
                names => $"the data cannot tell {names} apart: other values of them fit equally well{Remedy}");
        }

        for (int row = 0; row < rank; row++)
        {
            int[] involved = [.. active.Where((_, k) => Math.Abs(svd.VT[row, k]) > MinNamedShare)];
            bool isInDoubt = Array.Exists(involved, j => StandardErrors[j] > DoubtfulShare * Math.Abs(_point[j]));
            if (involved.Length > 1 && svd.S[row] < (isInDoubt ? Weak : VeryWeak) && !_named.IsSupersetOf(involved))
            {
                Warn(involved, names =>
                    $"the data can hardly tell {names} apart: a change in one is made up for by the rest{Remedy}");
            }
        }
    }

    private void Warn(int[] involved, Func<string, string> message)
    {
        _named.UnionWith(involved);
        string[] names = Array.ConvertAll(involved, j => _unknowns[j].Name);
        Warnings.Add(message(names.Length > 1 ? $"{string.Join(", ", names[..^1])} and {names[^1]}" : string.Concat(names)));
    }
}
