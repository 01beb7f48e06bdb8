namespace BdHost.Language;

// Where a condition is undecided both sides run and are merged. If a side may have left by return, break or continue, the
// statements after it run once, as the other side of a guard that is merged when they end. So cost is linear in the ifs.
internal sealed partial class Interpreter
{
    private Exit? ExecuteIf(Statement.If statement, int firstArm)
    {
        for (int arm = firstArm; arm < statement.Arms.Count; arm++)
        {
            Expr condition = Test(statement.Arms[arm].Test);
            if (!condition.IsKnown)
            {
                return ExecuteBothSides(statement, arm, condition);
            }

            if (condition.ToDouble() != 0)
            {
                return Execute(statement.Arms[arm].Body);
            }
        }

        return Execute(statement.Otherwise);
    }

    private Exit? ExecuteBothSides(Statement.If statement, int arm, Expr condition) => Join(
        condition,
        statement.Arms[arm].Test.Line,
        Branch.Run(() => Execute(statement.Arms[arm].Body)),
        Branch.Run(() => ExecuteIf(statement, arm + 1)));

    private Exit? ExecuteFor(Statement.For loop)
    {
        List<Guard>? guards = null;
        Exit? exit = null;
        foreach (object? item in Value.Iterate(Evaluate(loop.Source)))
        {
            _line = loop.Line;
            Assign(loop.Target, item, namesBlocks: false);
            exit = GoOnUnless(Execute(loop.Body)?.AfterBody, loop.Line, ref guards);
            if (exit is not null)
            {
                break;
            }
        }

        return Close(guards, exit)?.AfterLoop;
    }

    /// <summary>Gives an exit that is certain. For one that is not, it opens a guard for what follows.</summary>
    private static Exit? GoOnUnless(Exit? exit, int line, ref List<Guard>? guards)
    {
        if (exit is null || exit.IsCertain)
        {
            return exit;
        }

        (guards ??= []).Add(new Guard(exit, line, new Branch()));
        return null;
    }

    private Exit? Close(List<Guard>? guards, Exit? exit)
    {
        for (int i = (guards?.Count ?? 0) - 1; i >= 0; i--)
        {
            (Exit early, int line, Branch rest) = guards![i];
            exit = Join(early.Condition, line, (early.Taken, []), (exit, rest.Close()));
        }

        return exit;
    }

    private Exit? Join(Expr condition, int line, (Exit? Exit, Changes Changes) a, (Exit? Exit, Changes Changes) b)
    {
        _line = line;

        // Nobody reads the variables of a side that has returned, so they need not agree with the other side's.
        if (a.Exit is { AlwaysReturns: true })
        {
            AdoptVariables(a.Changes, b.Changes);
        }
        else if (b.Exit is { AlwaysReturns: true })
        {
            AdoptVariables(b.Changes, a.Changes);
        }

        object? first = a.Exit is { MayReturn: true } ? a.Exit.Value : b.Exit?.Value;
        object? second = b.Exit is { MayReturn: true } ? b.Exit.Value : first;
        return Exit.Select(condition, a.Exit, b.Exit, new Merger(condition, line, a.Changes, b.Changes).Apply(first, second));
    }

    private void AdoptVariables(Changes returned, Changes live)
    {
        returned.Remove((Scope, 0));
        if (live.Remove((Scope, 0), out object? variables))
        {
            Scope.Overwrite(0, variables);
        }
    }

    private sealed record Guard(Exit Exit, int Line, Branch Rest);
}
