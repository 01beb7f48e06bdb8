using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>What the host may ask of a session between statements, or from within a function of its own.</summary>
internal sealed partial class Session
{
    public Params Params => _workspace.Params;

    /// <summary>The full paths of the model files that have been read.</summary>
    public IReadOnlyCollection<string> Files => _workspace.Files;

    public IEnumerable<KeyValuePair<string, object?>> Variables => _globals.Visible;

    /// <summary>The variables that the statement now running has used so far.</summary>
    public Usage? Usage => _globals.Usage;

    public bool HasVariable(string name) => _globals.Holds(name, out _);

    public object? Peek(string name) => _globals.Holds(name, out object? value) ? value : null;

    /// <summary>The params that the variables of their names still hold.</summary>
    public string[] ParamVariables()
    {
        using Execution execution = Execution.Begin();
        return [.. Params.Declared.Where(param => ReferenceEquals(Peek(param.Name), param.Value)).Select(param => param.Name)];
    }

    public void Assign(string name, object? value)
    {
        using Execution execution = Execution.Begin();
        _globals.Set(name, value);
    }

    /// <summary>
    /// Does work that may call the script's functions, as compiling does, and notes the variables that they read.
    /// </summary>
    public T Observe<T>(Usage usage, Func<T> work)
    {
        Usage? outer = _globals.Usage;
        _globals.Usage = usage;
        try
        {
            return work();
        }
        finally
        {
            _globals.Usage = outer;
        }
    }

    /// <summary>All that a compile depends on. While two of these have equal items, a compiled model is still good.</summary>
    /// <param name="variables">The variables that the blocks' functions read.</param>
    public List<object?> Fingerprint(params IEnumerable<string> variables)
    {
        using Execution execution = Execution.Begin();
        List<object?> parts =
        [
            Diagram.Experiment, .. Diagram.Blocks, .. Diagram.Blocks.Select(block => block.GivenName), .. Diagram.Wires,
            .. Diagram.Watches, .. Params.Names, .. Params.PresetNames,
        ];
        foreach (object? part in ReachableValues.From(variables.Select(Peek)))
        {
            parts.Add(part);
            foreach (Expr element in part is ArrayStorage storage ? storage.Elements : [])
            {
                parts.Add(element.TryGetConstant(out double number) ? number : element);
            }
        }

        return parts;
    }

    private void NoteChangedContainers(Journal journal, Usage usage)
    {
        HashSet<object?> changed = [.. journal.Changed.Where(owner => owner is not Scope)];
        if (changed.Count > 0)
        {
            using Execution execution = Execution.Begin();
            string[] names =
                [.. Variables.Where(entry => ReachableValues.From(entry.Value).Any(changed.Contains)).Select(entry => entry.Key)];
            usage.Reads.UnionWith(names.Except(usage.Writes));
            usage.Writes.UnionWith(names);
        }
    }

    /// <summary>The faults of new wires that a script would hear of only when it is compiled.</summary>
    private IEnumerable<Diagnostic> FaultsOfWires(HashSet<Wire> before)
    {
        HashSet<PlacedBlock> present = [.. Diagram.Blocks];
        Dictionary<(PlacedBlock, int), Wire> laid = [];
        foreach (Wire wire in Diagram.Wires.Where(wire => !before.Contains(wire) && wire.Output >= 0))
        {
            if (Array.Find([wire.Source, wire.Target], end => !present.Contains(end)) is { } gone)
            {
                yield return gone.Problem("it cannot be wired, as it has been removed", wire.Location);
            }
            else if (!laid.TryAdd((wire.Target, wire.Input), wire))
            {
                string first = laid[(wire.Target, wire.Input)].Source.Name;
                yield return wire.Target.Problem(
                    $"input {wire.Input} is driven twice, by '{first}' and by '{wire.Source.Name}'", wire.Location);
            }
        }

        foreach (WatchRequest watch in Diagram.Watches)
        {
            if (watch.Source is { Block.Fault: null } source && Unwatchable(watch.Name, source, present) is { } reason)
            {
                yield return source.Block.Problem($"cannot watch {watch.Name}: {reason}", watch.Location);
            }
        }
    }

    private static string? Unwatchable(string name, Plug source, HashSet<PlacedBlock> present)
    {
        try
        {
            source.Ports(asOutputs: true);
            return name == "t" ? "that is the name of the time" : present.Contains(source.Block) ? null : "it has been removed";
        }
        catch (ModelException fault)
        {
            return fault.Message;
        }
    }
}
