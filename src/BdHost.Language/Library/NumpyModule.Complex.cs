using System.Numerics;

namespace BdHost.Language;

/// <summary>The functions of complex numbers, and what the other functions do when they are given some.</summary>
internal static partial class NumpyModule
{
    private const string LinearInFirst = "array copy asarray sum mean cumsum diff trace reshape ravel transpose squeeze "
        + "atleast_1d atleast_2d concatenate hstack vstack column_stack stack block flip flipud fliplr roll repeat tile "
        + "diag triu tril round around negative zeros_like trapz trapezoid";

    /// <summary>Lets functions that are linear in some arguments take complex ones there.</summary>
    public static void ExtendLinear(Module module, string names, params int[] positions) =>
        Extend(module, names, (real, c) => ComplexArray.ByParts(isImaginary => real.OnReal(
            c.With((value, i) => positions.Contains(i) ? ComplexArray.Part(value, isImaginary) : AsRealType(value)))));

    private static void AddComplex(Module np)
    {
        np.Add("complex128", Builtins.Instance.Find("complex")!);
        np.Add("real", "val", c => PartOf(c[0], isImaginary: false));
        np.Add("imag", "val", c => PartOf(c[0], isImaginary: true));
        np.Add("conj conjugate", "x", c =>
            ComplexArray.IsIn(c[0]) ? ComplexArray.Of(c[0]).Map(Complex.Conjugate) : c.Array(0).Copy().Unwrapped);
        np.Add("angle", "z, deg=", c => ComplexArray.Of(c[0]).MapToReal(z => z.Phase * (c.Flag(1) ? 180 / Math.PI : 1)));
        np.Add("isreal", "x", c => ComplexArray.Of(c[0]).MapToReal(z => z.Imaginary == 0 ? 1 : 0, ElementKind.Boolean));
        np.Add("iscomplex", "x", c => ComplexArray.Of(c[0]).MapToReal(z => z.Imaginary != 0 ? 1 : 0, ElementKind.Boolean));
        np.Add("sort_complex", "a", c => SortComplex(ComplexArray.Of(c[0])));
        ExtendShaping(np);
        ExtendElementwise(np);
        ExtendProducts(np, (Module)np.Find("linalg")!);
    }

    private static object PartOf(object? value, bool isImaginary) => NdArray.Of(ComplexArray.Part(value, isImaginary)).Unwrapped;

    private static void Extend(Module module, string names, Func<Builtin, Call, object?> body)
    {
        foreach (string name in names.Split(' '))
        {
            var real = (Builtin)module.Find(name)!;
            real.OnComplex = call => body(real, call);
        }
    }

    private static void ExtendShaping(Module np)
    {
        ExtendLinear(np, LinearInFirst, 0);
        ExtendLinear(np, "append", 0, 1);
        ExtendLinear(np, "full", 1);
        ExtendLinear(np, "where", 1, 2);
        Extend(np, "shape size ndim isscalar", (real, c) => real.OnReal(c.With((value, _) => ComplexArray.Part(value, false))));
        Extend(np, "zeros empty ones eye identity", (real, c) =>
            ComplexArray.Of(real.OnReal(c.With((value, _) => AsRealType(value)))));
    }

    private static object? AsRealType(object? value) => value is Builtin { Name: "complex" } ? "float" : value;

    private static void ExtendElementwise(Module np)
    {
        (string Name, Func<Complex, Complex> Function)[] functions =
        [
            ("exp", Complex.Exp), ("log", Complex.Log), ("log10", Complex.Log10), ("sqrt", Complex.Sqrt), ("square", z => z * z),
            ("sin", Complex.Sin), ("cos", Complex.Cos), ("tan", Complex.Tan),
            ("sinh", Complex.Sinh), ("cosh", Complex.Cosh), ("tanh", Complex.Tanh),
        ];
        foreach ((string name, Func<Complex, Complex> function) in functions)
        {
            Extend(np, name, (_, c) => ComplexArray.Of(c[0]).Map(function));
        }

        foreach ((string name, string symbol) in
            new[] { ("add", "+"), ("subtract", "-"), ("multiply", "*"), ("divide", "/"), ("power", "**"), ("matmul", "@") })
        {
            Extend(np, name, (_, c) => ComplexOperators.OnArrays(symbol, c[0], c[1]));
        }

        static object Close(Call c) => ComplexArray.Zip(c[0], c[1], (a, b) =>
        {
            double allowed = Value.ToDouble(c[3] ?? DefaultAtol) + Value.ToDouble(c[2] ?? DefaultRtol) * b.Magnitude;
            return a == b || (a - b).Magnitude <= allowed ? 1 : 0;
        }).MapToReal(z => z.Real, ElementKind.Boolean);
        Extend(np, "isclose", (_, c) => Close(c));
        Extend(np, "allclose", (_, c) => Value.Of(Comparisons.All(NdArray.Of(Close(c)).ToArray()), isBoolean: true));
        Extend(np, "abs absolute", (_, c) => ComplexArray.Of(c[0]).MapToReal(Complex.Abs));
        Extend(np, "sort", (_, c) => SortComplex(ComplexArray.Of(c[0])));
    }

    private static void ExtendProducts(Module np, Module linalg)
    {
        Extend(np, "dot inner outer kron convolve polymul", (real, c) =>
            ComplexArray.Product(c[0], c[1], (a, b) => real.OnReal(c.With((_, i) => i == 0 ? a : b))));
        Extend(np, "prod", (_, c) => c[1] is null && ComplexArray.Of(c[0]) is var factors
            ? Enumerable.Range(0, factors.Shape.Count).Aggregate(Complex.One, (product, i) => product * factors[i])
            : throw new ModelException("a product of complex numbers takes no axis"));
        Extend(np, "polyval", (_, c) => Value.ToItems(c[0]).Aggregate((object)Complex.Zero, (sum, coefficient) =>
            ComplexOperators.OnArrays("+", ComplexOperators.OnArrays("*", sum, c[1]), coefficient)));
        Extend(linalg, "solve", (_, c) => SolveComplex(ComplexArray.Of(c[0]), ComplexArray.Of(c[1])));
        Extend(linalg, "inv", (_, c) =>
            SolveComplex(ComplexArray.Of(c[0]), ComplexArray.Of(Eye((int)Value.Length(c[0]), (int)Value.Length(c[0]), 0, null))));
        Extend(linalg, "norm", (real, c) => real.OnReal(c.With((value, i) => i > 0 ? value
            : c[1] is 2L or 2.0 && c[2] is null && ComplexArray.Of(value) is { Shape.Rank: 2 } matrix ? AsRealMatrix(matrix)
            : ComplexArray.Of(value).MapToReal(Complex.Abs))));
    }

    private static ComplexArray SortComplex(ComplexArray vector)
    {
        if (vector.Shape.Rank != 1)
        {
            throw Value.Mismatch("a vector to sort", vector.Unwrapped);
        }

        Complex[] sorted = [.. vector.Items().Cast<Complex>().OrderBy(z => z.Real).ThenBy(z => z.Imaginary)];
        return ComplexArray.Create(vector.Shape, i => sorted[i]);
    }

    /// <summary>
    /// The real matrix that does to the real parts, stacked above the imaginary ones, what a complex matrix does.
    /// </summary>
    private static NdArray AsRealMatrix(ComplexArray a) => Concatenate(
        [Concatenate([a.Real, a.Imaginary.Map(x => -x)], 1), Concatenate([a.Imaginary, a.Real], 1)], 0);

    private static object SolveComplex(ComplexArray a, ComplexArray b)
    {
        NdArray both = Solve(AsRealMatrix(a), Concatenate([b.Real, b.Imaginary], 0));
        long half = b.Shape.Rows;
        return ComplexArray.ByParts(isImaginary =>
            ArrayIndexing.Get(both, isImaginary ? new ScriptSlice(half, null, null) : new ScriptSlice(null, half, null)));
    }
}
