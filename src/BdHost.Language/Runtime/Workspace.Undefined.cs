using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Names that are not defined: what to say of them, and going on after them so that all are reported at once.</summary>
internal sealed partial class Workspace
{
    private readonly List<Diagnostic> _undefined = [];
    private int _skippedStatements;

    /// <summary>Whether the statement that is running may be left out. In the shell, a statement is all or nothing.</summary>
    public bool CanSkipStatement => !Params.IsInteractive && _subsystemDepth == 0 && _skippedStatements < Limits.FaultyBlocks
        && Execution.Current is { IsTracing: false, BranchDepth: 0, IsExhausted: false };

    /// <param name="name">The name.</param>
    /// <param name="caller">The code that uses it.</param>
    /// <param name="advice">What to say in place of a guess at what was meant.</param>
    public UndefinedNameException Unknown(string name, Interpreter caller, string? advice = null)
    {
        advice ??= _catalog.Needs(name) is { } plugin ? $"it {plugin}" : Library.AdviseOn(name);
        string hint = advice is null ? Guess(name, caller.Scope) : $"; {advice}";
        return new($"the name '{name}' is not defined{hint}") { Location = caller.Location };
    }

    public void NoteSkipped(UndefinedNameException fault)
    {
        _skippedStatements++;
        if (!fault.IsFollowOn)
        {
            _undefined.Add(new Diagnostic(Severity.Error, fault.Message, fault.Location));
        }
    }

    /// <summary>Ends a script from which statements have been left out, before anything is made of its diagram.</summary>
    public void RequireNoSkippedStatements()
    {
        if (_undefined.Count > 0)
        {
            throw UndefinedNameException.FollowOn();
        }
    }

    /// <summary>Suggests a similar variable; else what another tool's name is called here; else any similar name.</summary>
    private string Guess(string name, Scope scope)
    {
        string? nearest = Spelling.Nearest(name, scope.Names.Concat(Names));
        string? equivalent = nearest is not null && scope.Names.Contains(nearest) ? null : _catalog.HintOfEquivalent(name);
        return equivalent ?? (nearest is null ? "" : $"; did you mean {nearest}?");
    }

    private static IEnumerable<Diagnostic> FaultsSoFar(Diagram diagram) => diagram.Problems.Concat(FaultsOf(diagram.Blocks))
        .Concat(diagram.WiringFaults.Select(fault => fault.Block.Problem(fault.Message(), fault.Location)));
}
