using BdHost.Kernel;
using static BdHost.Language.Expression;

namespace BdHost.Language;

/// <summary>A file that code came from.</summary>
/// <param name="Path">Its name in messages.</param>
/// <param name="Folder">What the paths in it are relative to.</param>
internal sealed record Source(string Path, string Folder)
{
    /// <summary>What the paths in it are relative to, which a script can change.</summary>
    public string Folder { get; set; } = Folder;

    /// <summary>The value of <c>__name__</c>.</summary>
    public string ModuleName { get; init; } = "__main__";

    public static Source Of(string path) => new(path, System.IO.Path.GetDirectoryName(path) ?? "");
}

/// <summary>Runs the statements of one script or of one call of a function, by walking their tree.</summary>
internal sealed partial class Interpreter(Workspace workspace, Source source, Scope scope) : ICallSite
{
    private readonly Execution _execution = Execution.Current;
    private int _line;

    public Workspace Workspace { get; } = workspace;

    public Source Source { get; } = source;

    public Scope Scope { get; private set; } = scope;

    public SourceLocation Location => new(Source.Path, _line);

    /// <summary>The diagram, ready to be added to from the line now running.</summary>
    public Diagram Diagram => Workspace.Edit(Location, Source.Folder);

    /// <summary>As <see cref="Diagram"/>, but where a plug belongs to a module's diagram, that one.</summary>
    public Diagram DiagramOf(object? plug) => plug is Plug { Block.Diagram: var home } && Workspace.IsModuleDiagram(home)
        ? Workspace.Within(home, () => Diagram)
        : Diagram;

    public static bool LacksLocation(ModelException fault) => fault.Location is null && fault is not DiagnosticException;

    /// <summary>Runs statements, and gives what they return.</summary>
    public object? Run(List<Statement> statements)
    {
        ICallSite? outer = _execution.Site;
        _execution.Site = this;
        try
        {
            Exit? exit = Execute(statements);
            return exit is null || exit.IsUnconditional
                ? exit?.Value
                : Branch.Choose(exit.Returns, _line, () => exit.Value, () => null);
        }
        catch (ModelException fault) when (LacksLocation(fault))
        {
            throw new ModelException(fault.Message, fault) { Location = Location };
        }
        finally
        {
            _execution.Site = outer;
        }
    }

    public object? Run(Expression expression) => Run([new Statement.Return(expression.Line, expression)]);

    private Exit? Execute(List<Statement> statements)
    {
        Execution.RequireStack();
        List<Guard>? guards = null;
        Exit? exit = null;
        for (int i = 0; i < statements.Count && exit is null; i++)
        {
            Scope scope = Scope;
            try
            {
                exit = statements[i] is Statement.If choice ? ExecuteIf(choice, 0, ref guards) : Execute(statements[i]);
            }
            catch (UndefinedNameException fault) when (Workspace.CanSkipStatement && !MayReturn(statements[i]))
            {
                Scope = scope;
                SkipStatement(statements[i], fault);
            }

            exit = GoOnUnless(exit, statements[i].Line, ref guards);
        }

        return Close(guards, exit);
    }

    private Exit? Execute(Statement statement)
    {
        _line = statement.Line;
        _execution.Spend(1);
        switch (statement)
        {
            case Statement.Evaluation evaluation:
                Evaluate(evaluation.Value);
                return null;
            case Statement.Assignment assignment:
                ExecuteAssignment(assignment);
                return null;
            case Statement.Update update:
                ExecuteUpdate(update);
                return null;
            case Statement.Assert assertion:
                ExecuteAssert(assertion);
                return null;
            case Statement.Import import:
                ExecuteImport(import);
                return null;
            case Statement.ImportFrom import:
                ExecuteImport(import);
                return null;
            default:
                return statement switch
                {
                    Statement.For loop => ExecuteFor(loop),
                    Statement.Return result => Exit.Return(result.Value is null ? null : Evaluate(result.Value)),
                    Statement.Break => Exit.Break,
                    Statement.Continue => Exit.Continue,
                    _ => null,
                };
        }
    }

    private void ExecuteAssert(Statement.Assert assertion)
    {
        Expr holds = Test(assertion.Test);
        if (!holds.IsKnown || _execution.BranchDepth > 0)
        {
            throw new ModelException("assert cannot test a signal; use a STOP block");
        }

        if (holds.ToDouble() == 0)
        {
            throw new ModelException(
                $"the assertion fails{(assertion.Message is null ? "" : $": {Printer.Str(Evaluate(assertion.Message))}")}");
        }
    }

    private void ExecuteAssignment(Statement.Assignment assignment)
    {
        object? value = assignment.Value is Sequence { IsTuple: true } tuple && assignment.Targets is [Sequence]
            ? Pending.Tuple([.. Spread(tuple.Items, isLazy: true)])
            : EvaluateLazily(assignment.Value);
        foreach (Expression target in assignment.Targets)
        {
            Assign(target, value, namesBlocks: true);
        }
    }

    private void ExecuteUpdate(Statement.Update update)
    {
        object? Updated(object? old)
        {
            object? operand = Evaluate(update.Value);
            _line = update.Line;
            return Operators.InPlace(update.Symbol, old, operand, this);
        }

        if (update.Target is Subscript element)
        {
            object? owner = Evaluate(element.Owner);
            object? key = Evaluate(element.Key);
            Indexing.Set(owner, key, Updated(Indexing.Get(owner, key, _line)), this);
        }
        else
        {
            Assign(update.Target, Updated(Evaluate(update.Target)), namesBlocks: true);
        }
    }

    private void Assign(Expression target, object? value, bool namesBlocks)
    {
        switch (target)
        {
            case Name name:
                Scope.Set(name.Identifier, value);
                if (namesBlocks && value is PlacedBlock block && !_execution.IsTracing)
                {
                    block.GivenName ??= name.Identifier;
                }

                break;
            case Sequence sequence:
                Unpack(sequence.Items, (value as Pending)?.Items ?? Value.ToItems(Pending.Force(value)), namesBlocks);
                break;
            case Subscript element:
                Indexing.Set(Evaluate(element.Owner), Evaluate(element.Key), Pending.Force(value), this);
                break;
            case Member member:
                Members.Set(Evaluate(member.Owner), member.Identifier, Pending.Force(value), this);
                break;
        }
    }

    private void Unpack(List<Expression> targets, object?[] values, bool namesBlocks)
    {
        int star = targets.FindIndex(target => target is Starred);
        int spare = values.Length - targets.Count;
        if (star < 0 ? spare != 0 : spare < -1)
        {
            throw new ModelException(
                $"{Faults.Count(values.Length, "value")} cannot be unpacked into {Faults.Count(targets.Count, "name")}");
        }

        for (int i = 0; i < targets.Count; i++)
        {
            if (targets[i] is Starred rest)
            {
                Assign(rest.Operand, new ScriptList(values[i..(i + spare + 1)].Select(Pending.Force)), namesBlocks);
            }
            else
            {
                Assign(targets[i], values[i > star ? i + spare : i], namesBlocks);
            }
        }
    }
}
