using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>A file to be written, and its format.</summary>
internal sealed record FileChoice(string Path, DoorEntry Format);

/// <summary>What the command line says is to become of a run.</summary>
internal sealed record RunChoices
{
    public FileChoice? Results { get; init; }

    public FileChoice? Report { get; init; }

    public string? Statistics { get; init; }

    public bool WantsPlots { get; init; }

    /// <summary>Null for the usual one.</summary>
    public string? PlotFolder { get; init; }

    public required string PlotFormat { get; init; }

    public bool IsRealTime { get; init; }

    /// <summary>
    /// Whether the watched signals get a picture. A run that saves files is often one of many in a script, and would be slowed by
    /// a picture that nobody asked for; so it draws one only with <c>--plots</c>.
    /// </summary>
    public bool DrawsWatched =>
        WantsPlots && (PlotFolder is not null || (Results is null && Report is null && Statistics is null));

    /// <summary>Whether one of the files is standard output, so that all else must go to standard error.</summary>
    public bool IsOutputTaken => Results?.Path == "-" || Statistics == "-" || Report?.Path == "-";
}
