using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Refuses an output that would destroy a model or its data.</summary>
internal static class OutputGuard
{
    /// <param name="option">The option that names the output.</param>
    /// <param name="output">Its value, or null if it was not given.</param>
    /// <param name="inputs">The files that must survive. They are listed only if the output exists.</param>
    /// <exception cref="UsageException">The output is one of them, or is named as a model is.</exception>
    public static void Check(string option, string? output, IEnumerable<string> inputs)
    {
        if (output is null or "-" || !File.Exists(output))
        {
            return;
        }

        if (inputs.FirstOrDefault(input => AreSame(input, output)) is { } input)
        {
            throw new UsageException($"{option} {output} would overwrite {input}, which the run reads");
        }

        if (Path.GetExtension(output).ToUpperInvariant() is ".BD" or ".BDS")
        {
            throw new UsageException($"{option} {output} would overwrite a model");
        }
    }

    /// <exception cref="UsageException">Two options name one output.</exception>
    public static void CheckApart(string option, string? output, string otherOption, string? other)
    {
        if (output is not null && other is not null && Path.GetFullPath(output) == Path.GetFullPath(other))
        {
            throw new UsageException($"{option} and {otherOption} cannot go to the same place");
        }
    }

    /// <summary>The files that blocks were given as parameters, in subsystems too.</summary>
    public static IEnumerable<string> DataFiles(Diagram diagram)
    {
        HashSet<Diagram> seen = [diagram];
        var pending = new Stack<Diagram>(seen);
        while (pending.TryPop(out Diagram? next))
        {
            foreach (PlacedBlock block in next.Blocks)
            {
                if (block.Inner is { } inner && seen.Add(inner))
                {
                    pending.Push(inner);
                }

                foreach (var property in block.Definition?.GetType().GetProperties() ?? [])
                {
                    if (property.PropertyType == typeof(TextFile) && property.GetValue(block.Definition) is TextFile file)
                    {
                        yield return file.Path;
                    }
                    else if (property.PropertyType == typeof(InputFile) && property.GetValue(block.Definition) is InputFile input)
                    {
                        yield return input.Path;
                    }
                }
            }
        }
    }

    /// <summary>
    /// .NET cannot ask for a file's identity. Equal times and contents catch links of every kind, and any letter case.
    /// </summary>
    public static bool AreSame(string a, string b)
    {
        static FileInfo Target(string path) =>
            File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
        if (!File.Exists(a))
        {
            return false;
        }

        FileInfo one = Target(Path.GetFullPath(a));
        FileInfo other = Target(Path.GetFullPath(b));
        bool lookAlike = one.Exists && other.Exists && one.Length > 0
            && (one.Length, one.LastWriteTimeUtc) == (other.Length, other.LastWriteTimeUtc);
        return one.FullName == other.FullName || (lookAlike && File.ReadAllBytes(a).AsSpan().SequenceEqual(File.ReadAllBytes(b)));
    }
}
