namespace BdHost.Kernel;

/// <summary>Solves an algebraic loop r(z, p) = 0 for z, from the last solution, or at first from zero.</summary>
internal sealed class NewtonLoop : OpaqueFunction
{
    private readonly int _size;
    private readonly string _names;
    private readonly (Signal Symbols, Signal ByUnknowns, Signal ByArguments) _formulas;
    private readonly LoopFormulas _equations;
    private NewtonSearch? _search;

    public NewtonLoop(Signal unknowns, Signal arguments, Signal residuals, string names)
    {
        _size = unknowns.Count;
        _names = names;
        _formulas = (Signal.Concatenate(unknowns, arguments), Symbolic.Jacobian(residuals, unknowns),
            Symbolic.Jacobian(residuals, arguments));
        _equations = LoopFormulas.Of(unknowns, arguments, residuals);
    }

    public override int MemorySize => _size;

    public override string FailureReason => $"Newton's method finds no solution of the algebraic loop {_names}";

    public override OpaqueFunction ForRun()
    {
        var copy = (NewtonLoop)MemberwiseClone();
        copy._search = new NewtonSearch(_equations.Copy());
        return copy;
    }

    public override void Evaluate(OpaqueCall arguments)
    {
        if (_search!.Solve(arguments.Memory, arguments.Inputs))
        {
            _search.Unknowns.CopyTo(arguments.Memory);
            _search.Unknowns.CopyTo(arguments.Outputs);
        }
        else
        {
            arguments.Outputs.Fill(double.NaN);
        }
    }

    /// <summary>By the implicit function theorem.</summary>
    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction)
    {
        Signal point = Signal.Vector([.. outputs, .. inputs]);
        Signal change = LinearAlgebra.Multiply(
            Symbolic.Substitute(_formulas.ByArguments, _formulas.Symbols, point), Signal.Vector(direction));
        return [.. LinearAlgebra.Solve(Symbolic.Substitute(_formulas.ByUnknowns, _formulas.Symbols, point), -change).Elements];
    }
}
