namespace BdHost.Compat.Bdsim;

/// <summary>bdsim's <c>BlockDiagram</c>: a diagram whose members are the block types.</summary>
internal sealed class BlockDiagram(ScriptContext script, string name)
{
    private readonly ScriptDiagram _diagram = script.CreateDiagram();
    private readonly AutomaticNames _automaticNames = new();
    private readonly Dictionary<object, string[]> _stateNames = [];
    private CompiledModel? _compiled;

    [Script("name")]
    public string Name => name;

    [Script("compiled")]
    public bool IsCompiled { get; private set; }

    [Script("clocklist")]
    public List<Clock> Clocks { get; } = [];

    [Script("blocklist")]
    public List<object> Blocks => [.. _diagram.Blocks.Select(block => block.Value)];

    [Script("blocknames")]
    public Dictionary<string, object?> BlocksByName =>
        _diagram.Blocks.DistinctBy(block => block.Name).ToDictionary(block => block.Name, object? (block) => block.Value);

    [Script("nblocks")]
    public int BlockCount => View.Blocks.Count;

    [Script("nwires")]
    public int WireCount => View.Wires.Count;

    [Script("nstates")]
    public int ContinuousStateCount => View.Blocks.Sum(block => block.ContinuousStateCount);

    private DiagramView View => (_compiled ??= _diagram.Compile()).Diagram;

    [Script("__getattr__")]
    public ModelFunction Member(string member) => member switch
    {
        "connect" => new Callback(Connect),
        "done" => new Callback((_, _) => null),
        "dotfile" or "showgraph" or "schedule_dotfile" =>
            Callback.Declining(script, $"bd.{member}() is skipped; 'bdhost plan --format dot' and --report draw the diagram"),
        _ when !member.Any(char.IsLower) => new Callback((arguments, keywords) => Add(member, arguments, keywords)),
        _ => throw new ModelException($"a block diagram has no '{member}'; it has the block types in capitals, "
            + "connect, clock, compile, report, report_summary, report_lists and report_schedule"),
    };

    [Script("__getitem__")]
    public object? Find(object key) => key switch
    {
        string title => BdsimNamed(title)?.Value ?? _diagram.Invoke("block", [title]),
        long id when id >= 0 && id < _diagram.Blocks.Count => _diagram.Blocks[(int)id].Value,
        _ => throw new ModelException($"there is no block {key}"),
    };

    [Script("clock")]
    public Clock AddClock(Expr arg, string unit = "s", Expr offset = default, string? name = null)
    {
        Clocks.Add(BdsimModule.CreateClock(arg, unit, offset, name));
        return Clocks[^1];
    }

    /// <summary>A subsystem is checked with the diagram that holds it, since nothing feeds it until then.</summary>
    [Script("compile")]
    public bool Compile(
        bool subsystem = false, bool doimport = true, bool evaluate = true, bool report = false, bool verbose = false)
    {
        _compiled = subsystem || _diagram.Blocks.Any(block => block.TypeName == "INPORT") ? null : _diagram.Compile();
        if (report && _compiled is not null)
        {
            ReportLists();
        }

        return IsCompiled = true;
    }

    [Script("report_summary")]
    public void ReportSummary(Keywords? layout = null) => Reports.Summary(View, layout, script.Output);

    [Script("report_lists")]
    public void ReportLists(Keywords? layout = null) => Reports.Lists(View, script.Output);

    [Script("report")]
    public void Report(Keywords? layout = null) => ReportLists(layout);

    [Script("report_schedule")]
    public void ReportSchedule(Keywords? layout = null) => Reports.Schedule(View, script.Output);

    public BlockDiagram Load(string path, IReadOnlyDictionary<string, object?>? names)
    {
        _compiled = null;
        int before = _diagram.Blocks.Count;
        _diagram.Invoke("load", [path, names ?? new Dictionary<string, object?>()]);
        foreach (ScriptBlock block in _diagram.Blocks.Skip(before))
        {
            _automaticNames.NoteNamed(block.Value, block.Name);
        }

        return this;
    }

    public ScriptRun Run(ExperimentSettings settings, IReadOnlyList<object> watch, bool draws) =>
        _diagram.Run(settings, [.. watch.Select(signal => signal is string text ? Respell(text) : signal)], draws);

    /// <summary>The names that <c>snames</c> gave to the states of a block, or null.</summary>
    public string[]? StateNamesOf(string block) => _stateNames.Count == 0
        ? null
        : _diagram.Blocks.Where(one => one.Name == block)
            .Select(one => _stateNames.GetValueOrDefault(one.Value)).FirstOrDefault();

    public override string ToString() => $"<BlockDiagram '{name}' of {_diagram.Blocks.Count} blocks>";

    private static object? Unwrap(object? argument) => argument is BlockDiagram inner ? inner._diagram : argument;

    private object Add(string type, IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?> keywords)
    {
        _compiled = null;
        Dictionary<string, object?> passed = keywords.ToDictionary(keyword => keyword.Key, keyword => Unwrap(keyword.Value));
        passed.Remove("snames", out object? stateNames);
        if (type == "SUBSYSTEM" && arguments is [string module, ..] && !Path.HasExtension(module))
        {
            arguments = [module + ".py", .. arguments.Skip(1)];
        }

        object block = _diagram.Invoke(type, [.. arguments.Select(Unwrap)], passed)!;
        if (keywords.GetValueOrDefault("name") is null)
        {
            _automaticNames.NoteUnnamed(block, type);
        }
        else
        {
            _automaticNames.NoteNamed(block, $"{keywords["name"]}");
        }

        if (stateNames is IEnumerable<object?> names)
        {
            _stateNames[block] = [.. names.Select(state => $"{state}")];
        }

        return block;
    }

    private object? Connect(IReadOnlyList<object?> ends, IReadOnlyDictionary<string, object?> keywords)
    {
        _compiled = null;
        return _diagram.Invoke("connect", ends, keywords);
    }

    private ScriptBlock? BdsimNamed(string title) => _automaticNames.Find(title, _diagram.Blocks);

    /// <summary>A signal given as <c>BLOCK</c> or <c>BLOCK[PORT]</c>, with the block's name here in place of bdsim's.</summary>
    private object Respell(string signal)
    {
        int end = signal.IndexOf('[') is var bracket and > 0 ? bracket : signal.Length;
        return BdsimNamed(signal[..end]) is not { } block ? signal
            : signal[end..] is "" or "[0]" ? block.Value
            : block.Name + signal[end..];
    }
}
