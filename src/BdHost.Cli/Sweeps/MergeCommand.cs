using System.CommandLine;

namespace BdHost.Cli;

internal sealed class MergeCommand : ProgramCommand
{
    private const int MostNamed = 10;

    private readonly Argument<string[]> _parts = new("PART")
    {
        Description = "The files that 'bdhost sweep --shard' wrote, in any order.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _out = PathOption("--out", "FILE", "Write the CSV here; by default to standard output.");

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
        if (File.Exists(target + Journal.Suffix) && File.Exists(target))
        {
            throw new ModelException(
                $"{target} holds an unfinished sweep; choose another --out, or delete it and {target}{Journal.Suffix}");
        }

        Part[] parts = [.. paths.Select(Read).OrderBy(part => part.Heading.Shard.Index)];
        RequireOneSweep(parts);
        RequireEachOnce(parts);
        using (OutputStream output = application.Terminal.Create(target))
        {
            Array.ForEach(parts, part => part.CopyTo(output));
        }

        long runs = parts[0].Heading.Runs;
        if (parts.Sum(part => part.Failed) is var failed and > 0)
        {
            application.Terminal.Warn($"{failed} of {runs} runs failed; the column 'status' says why");
        }

        if (target != "-")
        {
            application.Terminal.Out.WriteLine($"{target}: {runs} rows from {Kernel.Faults.Count(parts.Length, "part")}");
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

    private static Part Read(string path) => path.EndsWith(Journal.Suffix, StringComparison.Ordinal) && File.Exists(path)
        ? throw new ModelException($"{path[..^Journal.Suffix.Length]} is unfinished; run its sweep again to finish it")
        : Part.Read(path);

    private static void RequireOneSweep(Part[] parts)
    {
        Part usual = parts.GroupBy(part => (part.Heading.Fingerprint, part.Heading.Shard.Count))
            .MaxBy(alike => alike.Count())!.First();
        Dictionary<string, (string Digest, Part Reader)> files = [];
        foreach (Part part in parts)
        {
            if (part.Heading.Fingerprint != usual.Heading.Fingerprint)
            {
                throw new ModelException(
                    $"{part.Path} is from another sweep than {usual.Path}: the model, options or version of bdhost differ");
            }

            if (part.Heading.Shard.Count != usual.Heading.Shard.Count)
            {
                throw new ModelException($"the sweep was split in two ways: {part.Path} is part {part.Heading.Shard}, "
                    + $"but {usual.Path} is part {usual.Heading.Shard}");
            }

            foreach ((string digest, string path) in part.Files)
            {
                if (!files.TryAdd(path, (digest, part)) && files[path].Digest != digest)
                {
                    throw new ModelException(
                        $"{part.Path} is from another sweep than {files[path].Reader.Path}: {path} differed");
                }
            }
        }
    }

    private static void RequireEachOnce(Part[] sorted)
    {
        foreach ((Part one, Part next) in sorted.Zip(sorted.Skip(1)))
        {
            if (one.Heading == next.Heading)
            {
                throw new ModelException($"part {one.Heading.Shard} is given twice: {one.Path} and {next.Path}");
            }
        }

        long count = sorted[0].Heading.Shard.Count, missing = count - sorted.Length;
        if (missing > 0)
        {
            IEnumerable<int> absent = Enumerable.Range(0, (int)Math.Min(count, int.MaxValue))
                .Except(sorted.Select(part => (int)part.Heading.Shard.Index));
            throw new ModelException($"of the sweep's {count} parts, {(missing == 1 ? "this is" : "these are")} missing: "
                + string.Join(", ", absent.Take(MostNamed)) + (missing > MostNamed ? $" and {missing - MostNamed} more" : ""));
        }
    }
}
