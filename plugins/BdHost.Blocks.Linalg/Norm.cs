using System.Globalization;

namespace BdHost.Blocks.Linalg;

[Block("NORM", "The norm of a vector or a matrix.", Category = LinalgPlugin.Category, Example = "NORM(ord=1)",
    Details = "By default, the root of the sum of squares. For a vector, ord p gives sum(|u|^p)^(1/p), inf and -inf the "
        + "largest and smallest magnitude, and 0 the count of elements that are not zero. For a matrix, 1 gives the "
        + "largest column sum, inf the largest row sum and 2 the largest singular value, and their negatives the "
        + "smallest; \"nuc\" sums the singular values.")]
public sealed class Norm : Block
{
    [Parameter("ord", "Which norm: a number, or for a matrix also \"fro\" or \"nuc\".", TakesText = true)]
    public object? Order { get; init; }

    [Parameter("axis", "0 for the vector norm of each column, or 1 for that of each row.")]
    public int? Axis { get; init; }

    protected override BlockLook DiagramLook => new() { Text = "‖u‖" };

    protected override void Define(BlockBuilder block)
    {
        double? order = Order switch
        {
            null or "fro" or "nuc" => null,
            "inf" or "np.inf" or "math.inf" => double.PositiveInfinity,
            "-inf" or "-np.inf" or "-math.inf" => double.NegativeInfinity,
            string text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : throw new ModelException($"ord must be a number, \"fro\" or \"nuc\", not \"{text}\""),
            _ => Signal.From(Order).Scalar.ToDouble(),
        };
        Input u = block.Input();
        block.Output(() => Of(u.Value.RequireArray(), order));
    }

    private static Expr Total(IEnumerable<Expr> terms) => terms.Aggregate((Expr)0, (sum, term) => sum + term);

    private static Expr OfVector(Signal v, double order)
    {
        Expr[] magnitudes = v.Map(Expr.Abs).Elements.ToArray();
        return order switch
        {
            2 => LinearAlgebra.Norm(v),
            0 => Total(magnitudes.Select(magnitude => !!magnitude)),
            double.PositiveInfinity => magnitudes.Aggregate((Expr)0, Expr.Max),
            double.NegativeInfinity => magnitudes.Aggregate((Expr)double.PositiveInfinity, Expr.Min),
            1 => Total(magnitudes),
            _ => OfPowers(magnitudes, order, OfVector(v, order * double.PositiveInfinity)),
        };
    }

    /// <summary>
    /// In units of the element that counts most, since a high power of a large or small number is out of range.
    /// </summary>
    private static Expr OfPowers(Expr[] magnitudes, double order, Expr dominant)
    {
        Expr unit = Expr.Select(dominant > 0 & dominant < double.PositiveInfinity, dominant, 1);
        return unit * Expr.Pow(Total(magnitudes.Select(magnitude => Expr.Pow(magnitude / unit, order))), 1 / order);
    }

    private static Signal OfRows(Signal a, double order) => Signal.Vector(a.Shape.Rows, i => OfVector(a[i..(i + 1), ..], order));

    private Signal Of(Signal u, double? order)
    {
        int rank = Math.Max(u.Shape.Rank, 1);
        if (Axis < -rank || Axis >= rank)
        {
            throw new ModelException($"{u.Describe()} has no axis {Axis}");
        }

        return (rank, Axis) switch
        {
            (2, null) => OfMatrix(u, order),
            _ when Order is "fro" or "nuc" => throw new ModelException($"ord \"{Order}\" is a norm of a whole matrix"),
            (2, _) => OfRows(Axis is 0 or -2 ? u.Transpose() : u, order ?? 2),
            _ => OfVector(u, order ?? 2),
        };
    }

    private Expr OfMatrix(Signal a, double? order) => order switch
    {
        null => Order is "nuc" ? Total(Spectrum.Of(a)) : LinearAlgebra.Norm(a),
        2 => Spectrum.Of(a)[0],
        -2 => Spectrum.Of(a)[^1],
        1 or -1 => OfVector(OfRows(a.Transpose(), 1), order.Value * double.PositiveInfinity),
        double.PositiveInfinity or double.NegativeInfinity => OfVector(OfRows(a, 1), order.Value),
        _ => throw new ModelException($"a matrix has no norm of order {(Expr)order.Value}"),
    };
}
