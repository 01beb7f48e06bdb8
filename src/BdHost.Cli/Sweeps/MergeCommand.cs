using System.CommandLine;

namespace BdHost.Cli;

internal sealed class MergeCommand : ProgramCommand
{
    private readonly Argument<string[]> _parts = new("PART")
    {
        Description = "The files that 'bdhost sweep --shard' wrote, in any order.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _out = PathOption("--out", "FILE", "Write the table here; by default to standard output.");

    public MergeCommand() : base("merge", "Join the parts of a sweep into the file that one process would have written.")
    {
        Add(_parts);
        Add(_out);
    }

    public override int Execute(ParseResult parsed, Application application)
    {
        string[] paths = [.. parsed.GetRequiredValue(_parts).SelectMany(Expand)];
        string target = parsed.GetValue(_out) ?? "-";
        if (Array.Find(paths, LooksLikeOption) is { } option)
        {
            throw new UsageException($"there is no option {option}\nSee 'bdhost merge --help'.");
        }

        OutputGuard.Check(_out.Name, target, paths);
        TableConversion? conversion = target == "-" ? null : TableConversion.For(application.Catalog, target);
        var parts = new PartSet(paths, conversion?.RowsPath ?? target);
        SweepSummary tally;
        using (OutputStream output = application.Terminal.Create(conversion?.RowsPath ?? target))
        {
            tally = parts.CopyTo(output);
        }

        conversion?.Finish(application.Terminal);
        if (tally.Failed > 0)
        {
            application.Terminal.Warn($"{tally.Failed} of {tally.Rows} runs failed; the column 'status' says why");
        }

        if (target != "-")
        {
            application.Terminal.Out.WriteLine($"{target}: {tally.Rows} rows from {Kernel.Faults.Count(paths.Length, "part")}");
        }

        return CommandLine.Done;
    }

    /// <summary>Windows' shells leave wildcards to the program.</summary>
    private static string[] Expand(string word)
    {
        string folder = Path.GetDirectoryName(word) is { Length: > 0 } given ? given : ".";
        return word.Contains('*') && Directory.Exists(folder)
            && Directory.GetFiles(folder, Path.GetFileName(word), new EnumerationOptions()) is { Length: > 0 } found
            ? found
            : [word];
    }
}
