namespace BdHost.Blocks.Core;

/// <summary>The realisations of a transfer function.</summary>
public enum CanonicalForm
{
    /// <summary>Controller canonical form: the denominator is a row of A.</summary>
    Ccf,

    /// <summary>Observer canonical form: the denominator is a column of A.</summary>
    Ocf,
}

/// <summary>The orders of the states of a <see cref="CanonicalForm"/>.</summary>
public enum StateOrder
{
    /// <summary>The denominator is the first row or column of A.</summary>
    Backward,

    /// <summary>The denominator is the last row or column of A.</summary>
    Forward,
}

/// <summary>A transfer function in a canonical form. Its equations take time in proportion to its order.</summary>
internal sealed class CanonicalModel : LinearModel
{
    // d + (b1 s^(n-1) + ... + bn) / (s^n + a1 s^(n-1) + ... + an)
    private readonly Expr[] _a;
    private readonly Expr[] _b;
    private readonly Expr _d;
    private readonly CanonicalForm _form;
    private readonly StateOrder _order;

    public CanonicalModel(Expr[] numerator, Expr[] denominator, CanonicalForm form, StateOrder order)
        : base(denominator.Length - 1, 1)
    {
        if (numerator.Length > denominator.Length)
        {
            throw new ModelException(
                $"the transfer function is improper: N has degree {numerator.Length - 1}, and D only {denominator.Length - 1}");
        }

        int padding = denominator.Length - numerator.Length;
        Expr Numerator(int i) => i < padding ? 0 : numerator[i - padding] / denominator[0];
        _form = form;
        _order = order;
        _d = Numerator(0);
        _a = new Expr[denominator.Length - 1];
        _b = new Expr[denominator.Length - 1];
        for (int i = 0; i < _a.Length; i++)
        {
            _a[i] = denominator[i + 1] / denominator[0];
            _b[i] = Numerator(i + 1) - _d * _a[i];
        }
    }

    protected override Expr HasFeedthrough => !!_d;

    protected override Signal Advance(Signal x, Signal u)
    {
        Signal z = Ordered(x);
        return Ordered(Signal.Vector(z.Count, i => _form == CanonicalForm.Ccf
            ? (i == 0 ? u[0] - Dot(_a, z) : z[i - 1])
            : (i + 1 < z.Count ? z[i + 1] : 0) - _a[i] * z[0] + _b[i] * u[0]));
    }

    protected override Signal Output(Signal x, Signal u) =>
        (_form == CanonicalForm.Ccf || x.Count == 0 ? Dot(_b, Ordered(x)) : Ordered(x)[0]) + _d * u[0];

    private static Expr Dot(Expr[] weights, Signal x) => LinearAlgebra.Multiply(Signal.Vector(weights), x).Scalar;

    private Signal Ordered(Signal x) => _order == StateOrder.Backward ? x : Signal.Vector(x.Count, i => x[x.Count - 1 - i]);
}
