using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>The functions that change a model once it is there: one that was loaded, or that the shell has built.</summary>
internal static class EditingFunctions
{
    public static void AddTo(Module names)
    {
        names.AddAction("disconnect", "*inputs", Disconnect);
        names.AddAction("remove", "*blocks", Remove);
        names.AddAction("unwatch", "*names", Unwatch);
        names.AddAction("keep_latest", "", c => KeepLatest(c.Caller.Diagram, c.Caller.Scope));
        names.AddAction("defaults", "**params", c => c.Caller.Workspace.Params.Preset(c.Dict(0)));
        names.AddAction("paths_from", "folder", c => c.Caller.Source.Folder = Path.Combine(c.Caller.Source.Folder, c.Text(0)));
        names.Add("replace", "old, new", Replace);
        names.Add("results", "columns", c => ScriptResults.Of(c.Dict(0)));
    }

    /// <summary>Of several wires to one input, or several watches of one name, keeps the last.</summary>
    /// <returns>The wires that were dropped, or null if nothing was.</returns>
    public static List<Wire>? KeepLatest(Diagram diagram, Scope scope)
    {
        List<Wire> dropped = DropEarlier(diagram.Wires, wire => (wire.Target, wire.Input));
        List<WatchRequest> unwatched = DropEarlier(diagram.Watches, watch => watch.Name);
        Prune(diagram, scope, dropped.Select(wire => wire.Source).Concat(Sources(unwatched)));
        return dropped.Count + unwatched.Count > 0 ? dropped : null;
    }

    private static List<T> DropEarlier<T, TKey>(List<T> items, Func<T, TKey> key)
    {
        HashSet<TKey> seen = [];
        ILookup<bool, T> isLast = Enumerable.Reverse(items).ToLookup(item => seen.Add(key(item)));
        items.Clear();
        items.AddRange(isLast[true].Reverse());
        return [.. isLast[false].Reverse()];
    }

    private static IEnumerable<PlacedBlock> Sources(IEnumerable<WatchRequest> watches) =>
        watches.Select(watch => watch.Source?.Block).OfType<PlacedBlock>();

    /// <summary>Removes the blocks, such as arithmetic adds, that have no name or variable and now feed nothing.</summary>
    private static void Prune(Diagram diagram, Scope scope, IEnumerable<PlacedBlock> sources)
    {
        var waiting = new Stack<PlacedBlock>(sources);
        HashSet<PlacedBlock>? held = null;
        while (waiting.TryPop(out PlacedBlock? block))
        {
            Execution.Charge(diagram.Wires.Count / PerStep.ListItems);
            if (block.GivenName is not null || diagram.Wires.Exists(wire => wire.Source == block))
            {
                continue;
            }

            held ??= [.. Sources(diagram.Watches),
                .. ReachableValues.From(scope.Visible.Where(entry => entry.Key != "_").Select(entry => entry.Value))
                .OfType<Plug>().Select(plug => plug.Block)];
            if (!held.Contains(block))
            {
                diagram.Wires.FindAll(wire => wire.Target == block).ForEach(wire => waiting.Push(wire.Source));
                diagram.Remove(block);
            }
        }
    }

    private static void Disconnect(Call call)
    {
        Diagram diagram = call.Caller.Diagram;
        foreach (Plug input in Each(call, "input").Select(item => Wiring.Own(Wiring.ToPlug(item), diagram)))
        {
            int[] ports = input.Ports(asOutputs: false);
            List<Wire> wires = diagram.Wires.FindAll(wire => wire.Target == input.Block && ports.Contains(wire.Input));
            diagram.Disconnect(wires.Count > 0 ? input : throw new ModelException($"no wire ends on {input}"));
            Prune(diagram, call.Caller.Scope, wires.Select(wire => wire.Source));
        }
    }

    private static void Remove(Call call)
    {
        Diagram diagram = call.Caller.Diagram;
        HashSet<PlacedBlock> blocks = [.. Each(call, "block").Select(item => Present(item, diagram))];
        List<Wire> wires = diagram.Wires.FindAll(wire => blocks.Contains(wire.Target));
        foreach (PlacedBlock block in blocks)
        {
            diagram.Remove(block);
        }

        Prune(diagram, call.Caller.Scope, wires.Select(wire => wire.Source));
    }

    private static void Unwatch(Call call)
    {
        Diagram diagram = call.Caller.Diagram;
        foreach (string name in Each(call, "name").Select(item => item is Plug plug ? plug.ToString() : Value.ToText(item)))
        {
            List<WatchRequest> watches = diagram.Watches.FindAll(watch => watch.Name == name);
            if (diagram.Watches.RemoveAll(watches.Contains) == 0)
            {
                throw new ModelException(
                    $"nothing is watched as '{name}'{Spelling.Hint(name, diagram.Watches.Select(watch => watch.Name))}");
            }

            Prune(diagram, call.Caller.Scope, Sources(watches));
        }
    }

    private static PlacedBlock Replace(Call call)
    {
        Diagram diagram = call.Caller.Diagram;
        PlacedBlock old = Present(call[0], diagram);
        PlacedBlock fresh = Present(call[1], diagram);
        if (old == fresh || fresh.Fault is not null)
        {
            return fresh;
        }

        PlacedBlock Moved(PlacedBlock end, int port, int ports, string side) => end != old ? end : port < ports ? fresh
            : throw new ModelException(
                $"{side} {port} of '{old.Name}' is wired, but the {fresh.TypeName} has {Faults.Count(ports, side)}");
        for (int i = 0; i < diagram.Wires.Count; i++)
        {
            Wire wire = diagram.Wires[i];
            diagram.Wires[i] = wire with
            {
                Source = Moved(wire.Source, wire.Output, fresh.OutputCount, "output"),
                Target = Moved(wire.Target, wire.Input, fresh.InputCount, "input"),
            };
        }

        for (int i = 0; i < diagram.Watches.Count; i++)
        {
            if (diagram.Watches[i] is { Source: { } plug } watch && plug.Block == old)
            {
                diagram.Watches[i] = watch with { Source = plug.Selector is null ? fresh : new Plug(fresh, plug.Selector) };
            }
        }

        fresh.GivenName ??= old.GivenName;
        fresh.Placement ??= old.Placement;
        diagram.Remove(old);
        return fresh;
    }

    private static object?[] Each(Call call, string noun) => call.Items(0) is { Length: > 0 } items
        ? [.. items.SelectMany(item => item is ScriptList ? Value.ToItems(item) : [item])]
        : throw new ModelException($"expected at least one {noun}");

    private static PlacedBlock Present(object? value, Diagram diagram)
    {
        Execution.Charge(diagram.Blocks.Count / PerStep.ListItems);
        Plug plug = value is string name ? diagram[name] : Wiring.Own(Wiring.ToPlug(value), diagram);
        return plug is not PlacedBlock block
            ? throw new ModelException($"{plug} is a port, not a block; disconnect() removes a wire")
            : diagram.Blocks.Contains(block) ? block
            : throw new ModelException($"block '{block.Name}' has been removed");
    }
}
