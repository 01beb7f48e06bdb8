namespace BdHost.Exporting;

/// <summary>A variable and a formula for it. Those of one list are all computed before any is assigned.</summary>
public sealed class Equation
{
    internal Equation(Term variable, Term value)
    {
        Variable = variable;
        Value = value;
    }

    /// <summary>A <see cref="TermKind.State"/> or a <see cref="TermKind.Held"/> variable.</summary>
    public Term Variable { get; }

    /// <summary>Its value, or for a derivative its rate of change.</summary>
    public Term Value { get; }
}

/// <summary>An input, an output or a param.</summary>
public sealed class NamedTerms
{
    internal NamedTerms(string name, Shape shape, IReadOnlyList<Term> elements, IReadOnlyList<string> columns)
    {
        Name = name;
        Shape = shape;
        Elements = elements;
        Columns = columns;
    }

    /// <summary>Its name, which may be any text.</summary>
    public string Name { get; }

    /// <summary>Its shape.</summary>
    public Shape Shape { get; }

    /// <summary>Its numbers, row by row.</summary>
    public IReadOnlyList<Term> Elements { get; }

    /// <summary>The name of each number, as in results: <c>y</c>, <c>x[0]</c>, <c>R[0][1]</c>.</summary>
    public IReadOnlyList<string> Columns { get; }
}

/// <summary>A condition whose failure ends a run.</summary>
public sealed class RequiredCondition
{
    internal RequiredCondition(BlockOrigin block, Term condition, string message)
    {
        Block = block;
        Condition = condition;
        Message = message;
    }

    /// <summary>The block that declared it.</summary>
    public BlockOrigin Block { get; }

    /// <summary>Not zero while all is well.</summary>
    public Term Condition { get; }

    /// <summary>What to say otherwise.</summary>
    public string Message { get; }
}

/// <summary>One number as it was a fixed time ago.</summary>
public sealed class FixedDelay
{
    internal FixedDelay(Term variable, Term source, Term duration, Term initial)
    {
        Variable = variable;
        Source = source;
        Duration = duration;
        Initial = initial;
    }

    /// <summary>What comes out: a <see cref="TermKind.Delayed"/> variable.</summary>
    public Term Variable { get; }

    /// <summary>What goes in.</summary>
    public Term Source { get; }

    /// <summary>How long that takes. It depends on params alone.</summary>
    public Term Duration { get; }

    /// <summary>What went in before the start. It depends on params alone.</summary>
    public Term Initial { get; }
}
