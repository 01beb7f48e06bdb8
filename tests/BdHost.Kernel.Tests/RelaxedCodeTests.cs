using CsCheck;

namespace BdHost.Kernel.Tests;

/// <summary>The code for large systems: gathered loops, series and constant matrices.</summary>
public class RelaxedCodeTests
{
    private const double Epsilon = 2.220446049250313e-16;

    [Fact]
    public void Irregular_repetition_becomes_loops_that_give_what_the_interpreter_gives() => Gen.Int.ForAll(
        seed =>
        {
            var random = new Random(seed);
            (Layout layout, Expr[] x) = States(60);
            Expr[] leaves = [.. x, Expr.Of(Variable.Time), 0.7];
            Expr Cell(Expr a, Expr b) => (a - b) / (1.5 + Expr.Abs(a - 3)) + Expr.Sqrt(Expr.Abs(b + 2));
            Expr[] first = [.. x.Select(own => Cell(own, leaves[random.Next(leaves.Length)]))];
            Expr[] results = [.. first, .. first.Select(own => Cell(own, first[random.Next(first.Length)])), .. x[..9]];
            random.Shuffle(results);
            var program = new GraphProgram(results, layout);
            Assert.Contains(Fragments(program), fragment => fragment.Code is not null);
            (double[] expected, double[] actual) = Run(program, [.. x.Select(_ => random.NextDouble())]);
            Assert.Equal(expected, actual);
        },
        cases: 10);

    [Theory]
    [InlineData("sin")]
    [InlineData("cos")]
    [InlineData("exp")]
    [InlineData("tanh")]
    [InlineData("1.5")]
    [InlineData("-1.5")]
    [InlineData("0.25")]
    [InlineData("-2.75")]
    public void Functions_in_loops_are_within_a_few_roundings(string function)
    {
        var random = new Random(1);
        double[] arguments =
        [
            0, double.NaN, double.PositiveInfinity, 709.7, 710, -708, -746, -1e4, 19, 1e-100,
            .. Enumerable.Range(0, 1500).Select(i => (random.NextDouble() - 0.5) * Math.Pow(10, i % 10 - 6)),
        ];
        (Layout layout, Expr[] x) = States(arguments.Length);
        Func<Expr, Expr> apply = function switch
        {
            "sin" => Expr.Sin,
            "cos" => Expr.Cos,
            "exp" => Expr.Exp,
            "tanh" => Expr.Tanh,
            _ => value => Expr.Pow(value, double.Parse(function, System.Globalization.CultureInfo.InvariantCulture)),
        };
        var program = new GraphProgram([.. x.Select(apply)], layout) { IsRelaxed = true };
        (double[] expected, double[] actual) = Run(program, arguments);
        Assert.Equal(expected, actual, (a, b) => a.Equals(b) || Math.Abs(a / b - 1) <= 4 * Epsilon);
    }

    [Theory]
    [InlineData("A @ x", 20)]
    [InlineData("A @ x", 131)]
    [InlineData("x @ A", 90)]
    [InlineData("A @ X", 50)]
    [InlineData("sums", 37)]
    [InlineData("triangle", 170)]
    [InlineData("layers", 30)]
    public void A_constant_matrix_is_found_however_it_is_spelled(string spelling, int size)
    {
        var random = new Random(size);
        (Layout layout, Expr[] states) = States(2 * size);
        Signal x = Signal.Vector(states.AsSpan(0, size));
        Signal a = Signal.Matrix(size, size, (i, j) => spelling == "triangle" && j > i ? 0 : random.Next(-4, 5) / 4.0);
        Signal product = spelling switch
        {
            "x @ A" => LinearAlgebra.Multiply(x, a),
            "A @ X" => LinearAlgebra.Multiply(a, Signal.Matrix(size, 2, (i, j) => states[2 * i + j])),
            "sums" => Signal.Vector(size, i => Enumerable.Range(0, size).OrderBy(_ => random.Next()).Aggregate(
                1 + Expr.Sin(states[size + i]), (sum, j) => j % 3 == 0 ? sum - x[j] / (2 + i) : a[i, j] * x[j] + sum)),
            "layers" => LinearAlgebra.Multiply(a, LinearAlgebra.Multiply(a, x).Map(Expr.Tanh)) + LinearAlgebra.Multiply(a, x),
            _ => LinearAlgebra.Multiply(a, x),
        };
        var program = new GraphProgram([.. product.Elements], layout) { IsRelaxed = true };
        Assert.Contains(program.TapeToCompile(inLanes: false).Code, step => step.Node?.Payload is ConstantMatrix);
        (double[] expected, double[] actual) = Run(program, [.. states.Select(_ => random.NextDouble())]);
        Assert.Equal(expected, actual, (p, q) => Math.Abs(p - q) < 1e-12);
    }

    [Fact]
    public void A_NaN_reaches_only_the_rows_that_read_it()
    {
        (Layout layout, Expr[] x) = States(30);
        Signal a = Signal.Matrix(30, 30, (i, j) => (i + j) % 3 == 0 ? 0 : 2 + i * j);
        var program = new GraphProgram([.. LinearAlgebra.Multiply(a, Signal.Vector(x)).Elements], layout) { IsRelaxed = true };
        (double[] expected, double[] actual) = Run(program, [.. x.Select((_, j) => j == 4 ? double.NaN : j)]);
        Assert.Equal(10, actual.Count(double.IsFinite));
        Assert.Equal(expected, actual);
    }

    private static (Layout Layout, Expr[] States) States(int count)
    {
        var layout = new Layout();
        Variable[] states = [.. Enumerable.Range(0, count).Select(_ => new Variable("x", Dependence.Flow))];
        Array.ForEach(states, layout.AddState);
        return (layout, Array.ConvertAll(states, Expr.Of));
    }

    private static List<Fragment> Fragments(GraphProgram program) => new Schedule(program, inLanes: false).Fragments;

    private static (double[] Interpreted, double[] Compiled) Run(GraphProgram program, double[] state)
    {
        var memory = new RunMemory(program.Layout);
        Routine compiled = program.Bind(memory);
        double[] first = [.. compiled.Evaluate(0.3, state)];
        Assert.Equal(first, compiled.Evaluate(0.3, state));
        return (program.Interpret(memory).Evaluate(0.3, state), first);
    }
}
