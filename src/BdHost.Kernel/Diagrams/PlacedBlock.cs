namespace BdHost.Kernel;

/// <summary>A block in a diagram. As a <see cref="Plug"/> it stands for all its ports.</summary>
public sealed class PlacedBlock : Plug, IBlockHost
{
    private readonly int _serial;

    internal PlacedBlock(Diagram diagram, string typeName, int serial, SourceLocation? location) : base(null, null)
    {
        Diagram = diagram;
        TypeName = typeName;
        Location = location;
        _serial = serial;
    }

    /// <summary>The name that it was given, or else one such as <c>gain.3</c>.</summary>
    public string Name => GivenName ?? $"{TypeName.ToLowerInvariant()}.{_serial}";

    /// <summary>The name of its type, such as <c>GAIN</c>.</summary>
    public string TypeName { get; }

    /// <summary>How many inputs it has.</summary>
    public int InputCount => InputNames.Length;

    /// <summary>How many outputs it has.</summary>
    public int OutputCount => OutputNames.Length;

    internal Diagram Diagram { get; }

    internal SourceLocation? Location { get; }

    /// <summary>Null until it is named. A block keeps the first name that it gets.</summary>
    internal string? GivenName { get; set; }

    /// <summary>Works out where its file says to draw it, if anywhere.</summary>
    internal Func<BlockPlacement?>? Placement { get; set; }

    /// <summary>Null if it could not be made. It then takes any wiring, so that one fault gives one message.</summary>
    internal Block? Definition { get; private set; }

    /// <summary>Why it could not be made.</summary>
    internal Exception? Fault { get; private set; }

    internal BlockRole Role { get; private set; }

    /// <summary>The diagram that a subsystem stands for.</summary>
    internal Diagram? Inner { get; private set; }

    /// <summary>The numbers of ports that a subsystem has from its inner diagram.</summary>
    internal (int Inputs, int Outputs) InnerPorts { get; private set; }

    internal string?[] InputNames { get; private set; } = [];

    /// <summary>Whether each input may be left open.</summary>
    internal bool[] OptionalInputs { get; private set; } = [];

    internal string?[] OutputNames { get; private set; } = [];

    internal string Plugin => Definition is null ? "" : Diagram.Catalog.PluginOf(Definition.GetType().Assembly);

    /// <summary>One port. Assigning to it wires a source to that input.</summary>
    public Plug this[int port]
    {
        get => new(this, port);
        set => Diagram.Connect(value, this[port]);
    }

    /// <summary>One port, by name. Assigning to it wires a source to that input.</summary>
    public Plug this[string port]
    {
        get => new(this, port);
        set => Diagram.Connect(value, this[port]);
    }

    /// <summary>A run of ports. Assigning to it wires as many sources to those inputs.</summary>
    public Plug this[Range ports]
    {
        get => new(this, new Slice(Bound(ports.Start), Bound(ports.End)));
        set => Diagram.Connect(value, this[ports]);
    }

    /// <summary>Makes the block and learns its ports, or else keeps the reason why not.</summary>
    internal void Build(Func<Block> create, IReadOnlyDictionary<string, object?>? keywords)
    {
        try
        {
            GivenName ??= (string?)Conversion.To(typeof(string), keywords?.GetValueOrDefault("name"), "");
            Definition = create();
            var builder = new BlockBuilder(this);
            Definition.Define(builder);
            Role = builder.Role;
            InputNames = PortNames(builder.InputPorts.ConvertAll(port => port.Name), keywords, "inames");
            OptionalInputs = Array.ConvertAll([.. builder.InputPorts], port => port.IsOptional);
            OutputNames = PortNames(builder.OutputPorts.ConvertAll(port => port.Name), keywords, "onames");
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            Fault = fault is ModelException ? fault : new ModelException(
                Faults.Describe(fault, Definition is null ? Diagram.Catalog.Find(TypeName)?.Plugin ?? "" : Plugin), fault);
            Definition = null;
        }
    }

    internal Diagnostic Problem(
        string message, SourceLocation? location = null, string prefix = "", Severity severity = Severity.Error) =>
        new(severity, message, location ?? Location, prefix + Name, TypeName);

    int IBlockHost.SameNameIndex => throw TooEarly();

    bool IBlockHost.AllowsNativeCode => Diagram.Catalog.AllowsNativeCode;

    bool IBlockHost.IsConnected(int port) => throw TooEarly();

    Signal IBlockHost.ReadInput(int port) => throw TooEarly();

    string IBlockHost.SourceName(int port) => throw TooEarly();

    State IBlockHost.StateOf(object block) => throw TooEarly();

    (int Inputs, int Outputs) IBlockHost.Include(object source, IReadOnlyDictionary<string, object?>? names)
    {
        Inner = source as Diagram ?? Diagram.SubsystemLoader?.Invoke(source, names)
            ?? throw new ModelException($"expected a diagram, but got {Conversion.Describe(source)}");
        InnerPorts = (Inner.Boundary(BlockRole.Inport)?.OutputCount ?? 0, Inner.Boundary(BlockRole.Outport)?.InputCount ?? 0);
        return InnerPorts;
    }

    private static InvalidOperationException TooEarly() =>
        new("an input can be read only inside an equation, not in Define itself");

    private static int? Bound(Index index) => index.IsFromEnd ? (index.Value == 0 ? int.MaxValue : -index.Value) : index.Value;

    private static string?[] PortNames(List<string?> own, IReadOnlyDictionary<string, object?>? keywords, string keyword)
    {
        var given = (string[]?)Conversion.To(typeof(string[]), keywords?.GetValueOrDefault(keyword), "");
        return given is null ? [.. own]
            : given.Length == own.Count ? [.. given]
            : throw new ModelException(
                $"{keyword} has {Faults.Count(given.Length, "name")} for {Faults.Count(own.Count, "port")}");
    }
}
