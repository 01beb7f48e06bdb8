namespace BdHost.Language;

/// <summary>A node of the syntax tree that is run for its effect. A <c>def</c> is an assignment of a function.</summary>
internal abstract record Statement(int Line)
{
    internal sealed record Evaluation(int Line, Expression Value) : Statement(Line);

    internal sealed record Assignment(int Line, List<Expression> Targets, Expression Value) : Statement(Line);

    internal sealed record Update(int Line, Expression Target, string Symbol, Expression Value) : Statement(Line);

    internal sealed record If(int Line, List<(Expression Test, List<Statement> Body)> Arms, List<Statement> Otherwise)
        : Statement(Line);

    internal sealed record For(int Line, Expression Target, Expression Source, List<Statement> Body) : Statement(Line);

    internal sealed record Assert(int Line, Expression Test, Expression? Message) : Statement(Line);

    internal sealed record Return(int Line, Expression? Value) : Statement(Line);

    /// <summary><c>import module as alias</c>. Without an alias, the first part of the module's name is set.</summary>
    internal sealed record Import(int Line, string Module, string? Alias) : Statement(Line);

    /// <summary><c>from module import name as alias</c>. With no names, it is <c>import *</c>.</summary>
    internal sealed record ImportFrom(int Line, string Module, List<(string Name, string Alias)> Names) : Statement(Line);

    internal sealed record Break(int Line) : Statement(Line);

    internal sealed record Continue(int Line) : Statement(Line);

    internal sealed record Pass(int Line) : Statement(Line);
}
