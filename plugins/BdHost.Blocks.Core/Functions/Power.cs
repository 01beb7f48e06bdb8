namespace BdHost.Blocks.Core;

[Block("POW", "Raises its input to a power.", Category = Categories.Functions, Example = "POW(2)",
    Details = "y = u ** p, element by element. With matrix=True a square matrix is raised as a whole; a fractional power is "
        + "the principal one, which needs a matrix with no negative real eigenvalue.")]
public sealed class Power : Block
{
    [Parameter("p", "The exponent.")]
    public Expr Exponent { get; init; } = 1;

    [Parameter("matrix", "Whether to take the matrix power.")]
    public bool Matrix { get; init; }

    protected override BlockLook DiagramLook => new() { Text = "u" + Looks.Raised(BlockLook.Abbreviate(Exponent)) };

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        block.Output(() => Matrix && u.Value.Shape.Rank > 0 ? OfMatrix(u.Value) : u.Value.Map(x => Expr.Pow(x, Exponent)));
    }

    private static Signal WholePower(Signal a, long power)
    {
        if (power < 2)
        {
            return power == 0 ? Signal.Identity(a.Shape.Rows) : a;
        }

        Signal half = WholePower(a, power / 2);
        Signal square = LinearAlgebra.Multiply(half, half);
        return power % 2 == 0 ? square : LinearAlgebra.Multiply(square, a);
    }

    private Signal OfMatrix(Signal a)
    {
        if (a.RequireArray().Shape != Shape.Matrix(a.Shape.Rows, a.Shape.Rows))
        {
            throw new ModelException($"a matrix power needs a square matrix, but the input is {a.Describe()}");
        }

        double power = Exponent.ToDouble();
        if (!(Math.Abs(power) <= int.MaxValue))
        {
            throw new ModelException($"a matrix cannot be raised to the power {(Expr)power}");
        }

        return double.IsInteger(power)
            ? WholePower(power < 0 ? LinearAlgebra.Inverse(a) : a, (long)Math.Abs(power))
            : new Signal(a.Shape, new FractionalPower(a.Shape.Rows, power).Apply(a.Elements, a.Count));
    }
}
