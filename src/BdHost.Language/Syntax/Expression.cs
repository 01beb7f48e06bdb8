namespace BdHost.Language;

/// <summary>A node of the syntax tree that has a value.</summary>
internal abstract class Expression(int line)
{
    public int Line { get; } = line;

    internal sealed class Literal(int line, object? value) : Expression(line)
    {
        public object? Value { get; } = value;
    }

    internal sealed class Name(int line, string identifier) : Expression(line)
    {
        public string Identifier { get; } = identifier;
    }

    /// <summary>An f-string: its parts' texts, joined.</summary>
    internal sealed class Interpolation(int line, List<Expression> parts) : Expression(line)
    {
        public List<Expression> Parts { get; } = parts;
    }

    /// <summary>The <c>{value!r:format}</c> of an f-string.</summary>
    internal sealed class Field(int line, Expression value, char conversion, Expression format) : Expression(line)
    {
        public Expression Value { get; } = value;

        public char Conversion { get; } = conversion;

        public Expression Format { get; } = format;
    }

    internal sealed class Sequence(int line, List<Expression> items, bool isTuple) : Expression(line)
    {
        public List<Expression> Items { get; } = items;

        public bool IsTuple { get; } = isTuple;
    }

    /// <summary>An entry with no key is <c>**other</c>.</summary>
    internal sealed class Dict(int line, List<(Expression? Key, Expression Value)> entries) : Expression(line)
    {
        public List<(Expression? Key, Expression Value)> Entries { get; } = entries;
    }

    /// <summary>Makes a dict if it has a key, and otherwise a list.</summary>
    internal sealed class Comprehension(int line, Expression? key, Expression item, List<Clause> clauses) : Expression(line)
    {
        public Expression? Key { get; } = key;

        public Expression Item { get; } = item;

        public List<Clause> Clauses { get; } = clauses;
    }

    internal sealed class Starred(int line, Expression operand) : Expression(line)
    {
        public Expression Operand { get; } = operand;
    }

    internal sealed class Unary(int line, string symbol, Expression operand) : Expression(line)
    {
        public string Symbol { get; } = symbol;

        public Expression Operand { get; } = operand;
    }

    /// <summary>
    /// Operators applied from the left. It is flat, so that a sum of thousands of terms needs no deep recursion.
    /// </summary>
    internal sealed class Chain(ChainKind kind, Expression first, List<Link> links) : Expression(first.Line)
    {
        public ChainKind Kind { get; } = kind;

        public Expression First { get; } = first;

        public List<Link> Links { get; } = links;
    }

    internal sealed class Conditional(Expression test, Expression whenTrue, Expression whenFalse) : Expression(test.Line)
    {
        public Expression Test { get; } = test;

        public Expression WhenTrue { get; } = whenTrue;

        public Expression WhenFalse { get; } = whenFalse;
    }

    internal sealed class Member(int line, Expression owner, string identifier) : Expression(line)
    {
        public Expression Owner { get; } = owner;

        public string Identifier { get; } = identifier;
    }

    internal sealed class Subscript(int line, Expression owner, Expression key) : Expression(line)
    {
        public Expression Owner { get; } = owner;

        public Expression Key { get; } = key;
    }

    internal sealed class Span(int line, Expression? start, Expression? stop, Expression? step) : Expression(line)
    {
        public Expression? Start { get; } = start;

        public Expression? Stop { get; } = stop;

        public Expression? Step { get; } = step;
    }

    internal sealed class Invocation(int line, Expression callee, List<Argument> arguments) : Expression(line)
    {
        public Expression Callee { get; } = callee;

        public List<Argument> Arguments { get; } = arguments;

        /// <summary>The variable that the result is assigned to, from which a <c>param</c> takes its name.</summary>
        public string? Variable { get; set; }
    }

    /// <summary>A <c>def</c> or a <c>lambda</c>.</summary>
    internal sealed class Function(
        int line, string title, List<Parameter> parameters, List<Statement> body, HashSet<string> locals)
        : Expression(line)
    {
        public string Title { get; } = title;

        public List<Parameter> Parameters { get; } = parameters;

        public List<Statement> Body { get; } = body;

        /// <summary>The names that the body assigns to, which are therefore its own.</summary>
        public HashSet<string> Locals { get; } = locals;
    }
}

internal enum ChainKind
{
    Arithmetic,
    Comparison,
    And,
    Or,
}

internal sealed record Link(int Line, string Symbol, Expression Operand);

/// <summary><c>for target in source</c> in a comprehension, or with no target, <c>if source</c>.</summary>
internal sealed record Clause(Expression? Target, Expression Source);

/// <summary>An argument of a call. Its keyword is null if it goes by position, and <c>**</c> if it spreads a dict.</summary>
internal sealed record Argument(string? Keyword, Expression Value);

internal enum ParameterKind
{
    Positional,
    Rest,
    KeywordOnly,
    OtherKeywords,
}

internal sealed record Parameter(string Name, ParameterKind Kind, Expression? Default);
