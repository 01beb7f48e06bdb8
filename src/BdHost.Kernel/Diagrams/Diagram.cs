using System.Reflection;
using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Blocks and wires. Mistakes in them are gathered, and all reported together by <c>Compile</c>. Build a diagram on one
/// thread; the model that it compiles to serves many.
/// </summary>
/// <param name="catalog">Where blocks named by type, the blocks behind operators, and solvers come from.</param>
public sealed partial class Diagram(Catalog catalog)
{
    /// <summary>The most blocks in a diagram, and in all its subsystems together.</summary>
    internal const int MaxBlocks = 1_000_000;

    private readonly List<PlacedBlock> _blocks = [];
    private readonly Dictionary<string, int> _serials = [];

    /// <summary>The settings of a run, unless that gives its own.</summary>
    public Experiment Experiment { get; set; } = new();

    /// <summary>The blocks, in the order in which they were added.</summary>
    public IReadOnlyList<PlacedBlock> Blocks => _blocks;

    internal Catalog Catalog { get; } = catalog;

    internal List<Wire> Wires { get; } = [];

    internal List<WatchRequest> Watches { get; } = [];

    internal List<WiringFault> WiringFaults { get; } = [];

    /// <summary>Problems that a reader found and went on from; they are reported with the diagram's own.</summary>
    internal List<Diagnostic> Problems { get; } = [];

    internal OrderedDictionary<string, Signal> Parameters { get; } = [];

    /// <summary>Where the blocks and wires now being added were written.</summary>
    internal SourceLocation? Here { get; set; }

    /// <summary>What the paths of data files are now relative to.</summary>
    internal string Folder { get; set; } = "";

    /// <summary>Makes the diagram of a subsystem from a path or a function, and the names for its expressions.</summary>
    internal Func<object, IReadOnlyDictionary<string, object?>?, Diagram>? SubsystemLoader { get; set; }

    /// <summary>The block of this name.</summary>
    /// <exception cref="ModelException">There is none, or there are several.</exception>
    public PlacedBlock this[string name] => _blocks.FindAll(block => block.Name == name) switch
    {
        [PlacedBlock only] => only,
        [] => throw new ModelException($"there is no block '{name}'{Spelling.Hint(name, _blocks.Select(block => block.Name))}"),
        var several => throw new ModelException($"{several.Count} blocks are named '{name}'"),
    };

    /// <summary>Adds a block. The compiler supplies the file and line, for messages.</summary>
    public PlacedBlock Add(Block block, string? name = null, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        Here = new SourceLocation(file, line);
        PlacedBlock placed = Add(block);
        placed.GivenName = name;
        return placed;
    }

    /// <summary>Adds a block of the catalog by its type's name, with parameters by their keywords, as a script would.</summary>
    public PlacedBlock Add(
        string type, IReadOnlyDictionary<string, object?>? parameters = null, string? name = null,
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        Here = new SourceLocation(file, line);
        PlacedBlock placed = Make(type, [], parameters);
        placed.GivenName = name ?? placed.GivenName;
        return placed;
    }

    /// <summary>
    /// Wires outputs to the inputs of each target, in order; their counts must match. Against a single port, a whole block
    /// stands for its port 0.
    /// </summary>
    public void Connect(Plug source, params ReadOnlySpan<Plug> targets)
    {
        foreach (Plug target in targets)
        {
            int[]? outputs = PortsOf(source, asOutputs: true, target);
            int[]? inputs = PortsOf(target, asOutputs: false, target);
            if (outputs is null || inputs is null)
            {
                continue;
            }

            bool isSingle = (source.Selector, target.Selector) is (null, int or string) or (int or string, null);
            if (outputs.Length != inputs.Length && !isSingle)
            {
                WiringFaults.Add(new WiringFault(target.Block, Mismatch(source, outputs.Length, inputs.Length), Here, target));
                continue;
            }

            for (int i = 0; i < (isSingle ? 1 : outputs.Length); i++)
            {
                Wires.Add(new Wire(source.Block, outputs[i], target.Block, inputs[i], Here));
            }
        }
    }

    /// <summary>Adds an output to the results, under a name.</summary>
    public void Watch(string name, Plug source) => Watches.Add(new WatchRequest(name, Own(source), null, Here));

    /// <summary>
    /// Declares a value that each run can set, before it starts or as it goes, with no new compile. Give it to blocks as a
    /// parameter, or use it in arithmetic on plugs.
    /// </summary>
    public Signal Param(string name, Signal value)
    {
        double[] numbers = value.ToArray();
        Expr Element(double number, int i) => Expr.Of(
            new ParameterVariable(name + value.Shape.Subscript(i), number) { ParamName = name, ParamSize = numbers.Length });
        Signal parameter = value.WithElements([.. numbers.Select(Element)]);
        return Parameters.TryAdd(name, parameter)
            ? parameter
            : throw new ModelException($"there is already a param named {name}");
    }

    /// <summary>Adds a source whose value is a new param of the same name, for <see cref="Simulation.Set"/> to feed.</summary>
    public PlacedBlock Input(string name, Signal initial, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Add("CONSTANT", new Dictionary<string, object?> { ["value"] = Param(name, initial) }, name, file, line);

    /// <summary>Removes a block, with its wires and watches.</summary>
    public void Remove(PlacedBlock block)
    {
        _blocks.Remove(block);
        Wires.RemoveAll(wire => wire.Source == block || wire.Target == block);
        Watches.RemoveAll(watch => watch.Source?.Block == block);
        WiringFaults.RemoveAll(fault => fault.Block == block);
    }

    /// <summary>Removes the wires that end on these inputs.</summary>
    public void Disconnect(Plug target)
    {
        int[] inputs = Own(target).Ports(asOutputs: false);
        Wires.RemoveAll(wire => wire.Target == target.Block && inputs.Contains(wire.Input));
    }

    /// <summary>What a formula in params comes to with their declared values, for display. It pins none of them.</summary>
    internal static double Peek(Expr known) => TapeEvaluator.CurrentValues([known], pin: false)[0];

    /// <summary>Adds a block that was written <see cref="Here"/>.</summary>
    internal PlacedBlock Add(Block block) =>
        Place(block.GetType().GetCustomAttribute<BlockAttribute>()?.Name ?? block.GetType().Name, () => block, null);

    /// <summary>
    /// Adds a block by its type's name. One that cannot be made keeps the reason in <see cref="PlacedBlock.Fault"/>.
    /// </summary>
    internal PlacedBlock Make(
        string type, IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords = null) =>
        Place(type, () => Catalog.RequireBlock(type).Create(arguments, keywords, Folder), keywords);

    /// <summary>Adds the block that <paramref name="create"/> makes, or a stand-in that keeps what it throws.</summary>
    internal PlacedBlock Place(string type, Func<Block> create, IReadOnlyDictionary<string, object?>? keywords)
    {
        if (_blocks.Count >= MaxBlocks)
        {
            throw new ModelException($"the diagram is past the limit of {MaxBlocks} blocks");
        }

        int serial = _serials.GetValueOrDefault(type);
        _serials[type] = serial + 1;
        var block = new PlacedBlock(this, type, serial, Here);
        block.Build(create, keywords);
        _blocks.Add(block);
        return block;
    }

    /// <summary>The block through which a subsystem's inputs, or outputs, pass.</summary>
    internal PlacedBlock? Boundary(BlockRole role) => _blocks.FindAll(block => block.Role == role) switch
    {
        [] => null,
        [PlacedBlock only] => only,
        var several =>
            throw new ModelException($"a subsystem can have only one {several[0].TypeName}, but this has {several.Count}"),
    };

    private static Func<string> Mismatch(Plug source, int outputs, int inputs) =>
        () => $"{Faults.Count(outputs, "output")} of '{source}' cannot be wired to {Faults.Count(inputs, "input")}; "
            + "name the ports, as in block[0]";

    private Plug Own(Plug plug) => plug.Block.Diagram == this ? plug : throw new ModelException(
        $"block '{plug.Block.Name}' belongs to another diagram; a subsystem is wired through its own ports");

    private int[]? PortsOf(Plug plug, bool asOutputs, Plug target)
    {
        if (Own(plug).Block.Fault is not null)
        {
            // Port -1 of a block that could not be made: the other end then counts as wired.
            return asOutputs && target.Block.Fault is null && PortsOf(target, false, target) is { } inputs
                ? Array.ConvertAll(inputs, _ => -1)
                : null;
        }

        try
        {
            return plug.Ports(asOutputs);
        }
        catch (ModelException fault)
        {
            WiringFaults.Add(new WiringFault(plug.Block, () => fault.Message, Here, asOutputs ? target : null));
            return null;
        }
    }
}
