namespace BdHost;

/// <summary>An error or a warning about a model or a run.</summary>
public sealed class ModelProblem
{
    private readonly string _line;

    internal ModelProblem(string line) => _line = line;

    /// <summary>What is wrong.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>Whether it stops the model from running.</summary>
    public bool IsError { get; internal init; }

    /// <summary>Where it was written, if that is known.</summary>
    public SourceLocation? Location { get; internal init; }

    /// <summary>The full name of the block, if it concerns one.</summary>
    public string? Block { get; internal init; }

    /// <summary>The problem as the program would print it.</summary>
    public override string ToString() => _line;
}
