namespace BdHost.Export;

[Command("export", "Write a model, or one subsystem, as C or as an FMU.", TakesModel = true)]
internal sealed class ExportCommand : PluginCommand
{
    [Option("--to", "What to write: c, fmu (FMI 3), fmu2 (FMI 2), or what another plugin offers.", ValueName = "FORMAT")]
    public required string Format { get; init; }

    [Option("--out", "The folder for C, or the file for an FMU.", ValueName = "PATH")]
    public required string Path { get; init; }

    [Option("--subsystem", "Export this subsystem alone.", ValueName = "NAME")]
    public string? Subsystem { get; init; }

    [Option("--main", "For c: add a main.c that runs the model's experiment and prints CSV.")]
    public bool HasMain { get; init; }

    [Option("--float", "For c: use single precision.")]
    public bool IsSingle { get; init; }

    [Option("--verify", "For c: compile it, and compare it with the simulator.")]
    public bool Verifies { get; init; }

    [Option("--flag", "A flag that another plugin's format takes, without dashes. Repeatable.", ValueName = "NAME")]
    public string[] OtherFlags { get; init; } = [];

    public override int Run(CommandContext context)
    {
        Exporter exporter = context.Create<Exporter>(Format);
        (string Name, bool IsGiven)[] ownFlags = [("main", HasMain), ("float", IsSingle), ("verify", Verifies)];
        HashSet<string> flags = [.. ownFlags.Where(flag => flag.IsGiven).Select(flag => flag.Name), .. OtherFlags];
        if (flags.Except(exporter.Flags.Keys).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"--to {Format} has no flag '{unknown}'"
                + string.Concat(exporter.Flags.Select(flag => $"\n  {flag.Key}: {flag.Value}")));
        }

        if (Path is "" or "-")
        {
            throw new UsageException("--out needs the path of a folder or a file");
        }

        ModelEquations model = context.LoadEquations(Subsystem);
        context.CheckOutputPath(Path);
        if (model.FixedParameters.Count > 0)
        {
            context.Warn("these params shape the diagram, so they are constants in the export: "
                + string.Join(", ", model.FixedParameters));
        }

        try
        {
            exporter.Export(model, new ExportOptions { Path = Path, Flags = flags, Log = context.Log });
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new ModelException($"cannot write {Path}: {fault.Message}", fault);
        }

        return 0;
    }
}
