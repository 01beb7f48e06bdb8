using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Names that are not defined: what to say of them, and going on after them so that all are reported at once.</summary>
internal sealed partial class Workspace
{
    private readonly List<Diagnostic> _undefined = [];
    private int _statementsLeftOut;

    /// <summary>Whether the statement that is running may be left out. In the shell, a statement is all or nothing.</summary>
    public bool CanGoOn => !Params.IsInteractive && _subsystemDepth == 0 && _statementsLeftOut < Limits.FaultyBlocks
        && Execution.Current is { IsTracing: false, BranchDepth: 0, IsExhausted: false };

    /// <param name="name">The name.</param>
    /// <param name="caller">The code that uses it.</param>
    /// <param name="advice">What to say in place of a guess at what was meant.</param>
    public UndefinedNameException Unknown(string name, Interpreter caller, string? advice = null)
    {
        advice ??= _catalog.Needs(name) is { } plugin ? $"it {plugin}" : Library.AdviseOn(name);
        string hint = advice is not null ? $"; {advice}"
            : Spelling.Hint(name, caller.Scope.Names) is { Length: > 0 } variable ? variable
            : _catalog.HintOfEquivalent(name) ?? Spelling.Hint(name, Names);
        return new($"the name '{name}' is not defined{hint}") { Location = caller.Location };
    }

    public void NoteLeftOut(UndefinedNameException fault)
    {
        _statementsLeftOut++;
        if (!fault.IsSequel)
        {
            _undefined.Add(new Diagnostic(Severity.Error, fault.Message, fault.Location));
        }
    }

    /// <summary>Ends a script from which statements have been left out, before anything is made of its diagram.</summary>
    public void RequireWhole()
    {
        if (_undefined.Count > 0)
        {
            throw UndefinedNameException.Sequel();
        }
    }

    private static IEnumerable<Diagnostic> FaultsSoFar(Diagram diagram) => diagram.Problems.Concat(FaultsOf(diagram.Blocks))
        .Concat(diagram.WiringFaults.Select(fault => fault.Block.Problem(fault.Message(), fault.Location)));
}
