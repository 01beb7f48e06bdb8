namespace BdHost.Kernel;

internal sealed record NamedOutput(string Name, Port Source);

/// <summary>Settles which signals are the results, and warns of outputs that nothing uses.</summary>
internal static class ResultChooser
{
    /// <summary>The outputs that the model itself watches. Those inside a subsystem take its prefix.</summary>
    public static List<NamedOutput> Watched(FlatDiagram diagram, List<Diagnostic> problems)
    {
        List<NamedOutput> watched = [];
        HashSet<string> names = ["t"];
        foreach (DiagramInstance instance in diagram.Instances)
        {
            foreach (WatchRequest request in instance.Diagram.Watches)
            {
                try
                {
                    string name = instance.Prefix + request.Name;
                    Port source = request.Source is { } plug
                        ? instance.OutputOf(plug)
                        : diagram.FindOutput(instance.Prefix + request.Path);
                    if (names.Add(name))
                    {
                        watched.Add(new NamedOutput(name, source));
                    }
                    else if (!watched.Contains(new NamedOutput(name, source)))
                    {
                        throw new ModelException("the results already have a column of that name");
                    }
                }
                catch (ModelException fault)
                {
                    problems.Add(fault is DiagnosticException { Diagnostics: [var only] }
                        ? only with { Location = request.Location ?? only.Location }
                        : new Diagnostic(Severity.Error, $"cannot watch {request.Name}: {fault.Message}", request.Location));
                }
            }
        }

        return watched;
    }

    /// <summary>What is watched; else the inputs of the scopes; else the states.</summary>
    /// <returns>Whether anything is watched.</returns>
    public static bool Choose(Equations equations, Tracer tracer, List<NamedOutput> watched)
    {
        List<NamedOutput> chosen = [.. watched];
        HashSet<NamedOutput> present = [.. watched];
        HashSet<string> names = ["t", .. watched.Select(signal => signal.Name)];
        for (WatchLevel level = WatchLevel.Always; level <= WatchLevel.Fallback; level++)
        {
            bool isWanted =
                level switch { WatchLevel.Always => true, WatchLevel.Preferred => watched.Count == 0, _ => chosen.Count == 0 };
            foreach ((Port source, WatchLevel asked) in equations.WatchedByBlocks)
            {
                if (isWanted && asked == level && source.Index >= 0 && present.Add(new NamedOutput(source.OutputName, source)))
                {
                    chosen.Add(new NamedOutput(Unique(source.OutputName, names), source));
                }
            }
        }

        foreach ((string name, Port source) in chosen)
        {
            if (tracer.ValueOf(source) is { } value)
            {
                tracer.Try(source.Block, () => _ = value.ColumnNames(name).Count());
                equations.Results.Add(new Probe(name, source.Block, value, [.. value.Elements]));
            }
        }

        if (chosen.Count == 0)
        {
            foreach (StateElement state in equations.ContinuousStates.Concat(equations.DiscreteStates))
            {
                equations.Results.Add(new Probe(Unique(state.Name, names), state.Block, 0, [Expr.Of(state.Variable)]));
            }
        }

        return watched.Count > 0 || equations.WatchedByBlocks.Exists(watch => watch.Level != WatchLevel.Fallback);
    }

    public static IEnumerable<Diagnostic> OpenOutputs(FlatDiagram diagram, IEnumerable<Port> watched)
    {
        bool[][] used = [.. diagram.Blocks.Select(block => new bool[block.Placed.OutputCount])];
        IEnumerable<Port> wired = diagram.Blocks.SelectMany(block => block.Sources).OfType<Port>();
        foreach (Port port in wired.Concat(watched).Where(port => port.Index >= 0))
        {
            used[port.Block.Index][port.Index] = true;
        }

        foreach (FlatBlock block in diagram.Blocks.Where(block => used[block.Index].AsSpan().Contains(false)))
        {
            string[] open = [.. Enumerable.Range(0, block.Placed.OutputCount).Where(port => !used[block.Index][port])
                .Select(block.OutputLabel)];
            const int MaxListed = 8;
            string others = open.Length > MaxListed ? $" and {open.Length - MaxListed} more" : "";
            string list = string.Join(", ", open.Take(MaxListed)) + others;
            yield return block.Problem($"{list} {(open.Length == 1 ? "is" : "are")} not connected", severity: Severity.Warning);
        }
    }

    private static string Unique(string name, HashSet<string> taken) =>
        taken.Add(name) ? name : Unique($"{name}#{taken.Count}", taken);
}
