namespace BdHost.Language;

// A condition is "undecided" if it depends on a signal, so that only the run knows its value. Both sides are then executed, and
// what they did is merged into choices between values. One side may leave early:
//
//     if u < 0:
//         return 0
//     y = sqrt(u)
//
// The statements that follow are then really the other side. A Guard keeps the early side while they are executed, once, and the
// two are merged when they end. Executing them again for each way through the ifs would take exponential time.
internal sealed partial class Interpreter
{
    private Exit? ExecuteIf(Statement.If statement, int firstArm, ref List<Guard>? guards)
    {
        for (int arm = firstArm; arm < statement.Arms.Count; arm++)
        {
            (Expression test, List<Statement> body) = statement.Arms[arm];
            Expr condition = Test(test);
            if (condition.IsKnown)
            {
                if (condition.ToDouble() != 0)
                {
                    return Execute(body);
                }

                continue;
            }

            Side taken = ExecuteSide(body);
            if (taken.Exit is not { IsUnconditional: true })
            {
                return ExecuteOtherSide(statement, arm, condition, taken, ref guards);
            }

            (guards ??= []).Add(new Guard(condition, test.Line, taken, new Branch()));
        }

        return Execute(statement.Otherwise);
    }

    private Side ExecuteSide(List<Statement> body)
    {
        var branch = new Branch();
        return new Side(Execute(body), branch.Close());
    }

    private Exit? ExecuteOtherSide(Statement.If statement, int arm, Expr condition, Side taken, ref List<Guard>? guards)
    {
        int line = statement.Arms[arm].Test.Line;
        var branch = new Branch();
        List<Guard>? inner = null;
        Exit? exit = ExecuteIf(statement, arm + 1, ref inner);
        var other = new Side(Close(inner, exit), branch.Close());
        if (other.Exit is not { IsUnconditional: true })
        {
            return Join(condition, line, taken, other);
        }

        (guards ??= []).Add(new Guard(!condition, line, other, new Branch()));
        foreach (((Mutable owner, int part), object state) in taken.Changes)
        {
            owner.Overwrite(part, state);
        }

        return taken.Exit;
    }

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
        if (exit is null || exit.IsUnconditional)
        {
            return exit;
        }

        (guards ??= []).Add(new Guard(exit.Condition, line, new Side(exit.Taken, []), new Branch()));
        return null;
    }

    private Exit? Close(List<Guard>? guards, Exit? exit)
    {
        for (int i = (guards?.Count ?? 0) - 1; i >= 0; i--)
        {
            (Expr condition, int line, Side early, Branch rest) = guards![i];
            exit = Join(condition, line, early, new Side(exit, rest.Close()));
        }

        return exit;
    }

    private Exit? Join(Expr condition, int line, Side a, Side b)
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

    /// <summary>How one side of a condition ended, and what it changed.</summary>
    private sealed record Side(Exit? Exit, Changes Changes);

    /// <summary>A side that has left early, waiting for the rest of the statements to end.</summary>
    private sealed record Guard(Expr Condition, int Line, Side Early, Branch Rest);
}
