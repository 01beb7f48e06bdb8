using System.Runtime.CompilerServices;
using BdHost.Kernel;
using static BdHost.Language.Expression;

namespace BdHost.Language;

/// <summary>Recursive descent over the part of Python's grammar that scripts use.</summary>
internal sealed partial class Parser
{
    private readonly List<Token> _tokens;
    private readonly string _file;
    private int _next;
    private int _depth;
    private bool _isInLoop;

    // The names that the function being read assigns to; null outside any function.
    private HashSet<string>? _locals;

    private Parser(string text, SourceLocation start)
    {
        _tokens = Lexer.Tokenize(text, start);
        _file = start.File;
    }

    private Token Current => _tokens[_next];

    private Token Following => _tokens[Math.Min(_next + 1, _tokens.Count - 1)];

    /// <param name="text">The script.</param>
    /// <param name="file">Its name in messages.</param>
    /// <param name="line">The number of its first line.</param>
    /// <param name="warn">Is told of what is valid, but probably not meant.</param>
    public static List<Statement> ParseScript(string text, string file, int line = 1, Action<Diagnostic>? warn = null)
    {
        text = text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');
        return Parse(text, new SourceLocation(file, line), warn, parser =>
        {
            List<Statement> statements = [];
            while (parser.Current.Kind != TokenKind.End)
            {
                parser.ParseStatement(statements);
            }

            return statements;
        });
    }

    public static Expression ParseExpression(string text, SourceLocation start, Action<Diagnostic>? warn = null) =>
        Parse(text.Trim(), start, warn, parser => parser.ParseWholeExpression());

    private static T Parse<T>(string text, SourceLocation start, Action<Diagnostic>? warn, Func<Parser, T> read)
    {
        try
        {
            var parser = new Parser(text, start);
            T syntax = read(parser);
            if (warn is not null)
            {
                Traps.Report(parser._tokens, text, start.File, warn);
            }

            return syntax;
        }
        catch (SyntaxException fault) when (fault is { IsIncomplete: false, Location: { } place }
            && MatlabAdvice.For(text.Split('\n').ElementAtOrDefault(place.Line - start.Line) ?? "") is { } advice)
        {
            throw new SyntaxException($"{fault.Message}; {advice}") { Location = place };
        }
    }

    private Expression ParseWholeExpression()
    {
        Expression expression = ParseList();
        Accept(TokenKind.NewLine);
        return Current.Kind == TokenKind.End ? expression : throw Expected("the end of the expression");
    }

    private void ParseStatement(List<Statement> statements)
    {
        if (Current.Kind == TokenKind.Indent)
        {
            throw Error("this line is indented, but the line before it opens no block");
        }

        if (Current.Is("if") || Current.Is("for") || Current.Is("def"))
        {
            statements.Add(Current.Is("if") ? ParseIf() : Current.Is("for") ? ParseFor() : ParseDef());
        }
        else
        {
            ParseLine(statements);
        }
    }

    private void ParseLine(List<Statement> statements)
    {
        do
        {
            if (Current.Is("import"))
            {
                ParseImport(statements);
            }
            else
            {
                statements.Add(Current.Is("from") ? ParseImportFrom() : ParseSimple());
            }
        }
        while (Accept(";") && Current.Kind != TokenKind.NewLine);

        if (!Accept(TokenKind.NewLine))
        {
            throw Expected("the end of the line");
        }
    }

    private Statement ParseSimple()
    {
        int line = Current.Line;
        if (Current.Kind == TokenKind.Keyword && SyntaxAdvice.ForStatement(Current.Spelling) is { } advice)
        {
            throw Error(advice);
        }

        if ((Current.Is("return") && _locals is null) || ((Current.Is("break") || Current.Is("continue")) && !_isInLoop))
        {
            throw Error($"'{Current.Value}' is outside any {(Current.Is("return") ? "function" : "loop")}");
        }

        return Accept("pass") ? new Statement.Pass(line)
            : Accept("break") ? new Statement.Break(line)
            : Accept("continue") ? new Statement.Continue(line)
            : Accept("return") ? new Statement.Return(line, StartsExpression() ? ParseList() : null)
            : Accept("assert") ? new Statement.Assert(line, ParseTest(), Accept(",") ? ParseTest() : null)
            : ParseAssignment(line);
    }

    private Statement ParseAssignment(int line)
    {
        Expression value = ParseList();
        if (Current.Kind == TokenKind.Symbol && Current.Spelling is [_, .., '='] symbol)
        {
            _next++;
            return value is Sequence
                ? throw Error($"'{symbol}' takes only one target")
                : new Statement.Update(line, Target(value), symbol[..^1], ParseList());
        }

        List<Expression> targets = [];
        while (Accept("="))
        {
            targets.Add(Target(value));
            value = ParseList();
        }

        if (targets.Count == 0)
        {
            return new Statement.Evaluation(line, value);
        }

        NoteVariables(targets[0], value);
        return new Statement.Assignment(line, targets, value);
    }

    private static void NoteVariables(Expression target, Expression value)
    {
        if (target is Name name && value is Invocation call)
        {
            call.Variable = name.Identifier;
        }
        else if (target is Sequence targets && value is Sequence values && targets.Items.Count == values.Items.Count)
        {
            for (int i = 0; i < targets.Items.Count; i++)
            {
                NoteVariables(targets.Items[i], values.Items[i]);
            }
        }
    }

    private Expression Target(Expression target, bool isLocal = true)
    {
        switch (target)
        {
            case Name name when isLocal:
                _locals?.Add(name.Identifier);
                break;
            case Sequence sequence when sequence.Items.Count(item => item is Starred) <= 1:
                sequence.Items.ForEach(item => Target(item is Starred starred ? starred.Operand : item, isLocal));
                break;
            case not (Name or Member or Subscript):
                throw Error("only a name, an element or a port can be assigned to; to compare, write ==");
        }

        return target;
    }

    private Statement.If ParseIf()
    {
        int line = _tokens[_next++].Line;
        List<(Expression, List<Statement>)> arms = [];
        do
        {
            arms.Add((ParseTest(), ParseBody()));
        }
        while (Accept("elif"));

        return new Statement.If(line, arms, Accept("else") ? ParseBody() : []);
    }

    private Statement.For ParseFor()
    {
        int line = _tokens[_next++].Line;
        Expression target = Target(ParseLoopTarget());
        Expression source = ParseList();
        bool wasInLoop = _isInLoop;
        _isInLoop = true;
        List<Statement> body = ParseBody();
        _isInLoop = wasInLoop;
        return new Statement.For(line, target, source, body);
    }

    private Statement.Assignment ParseDef()
    {
        int line = _tokens[_next++].Line;
        string name = ExpectName();
        Expression target = Target(new Name(line, name));
        Expect("(");
        List<Parameter> parameters = ParseParameters(")");
        Expect(")");
        if (Accept("->"))
        {
            ParseTest();
        }

        HashSet<string>? outer = _locals;
        bool wasInLoop = _isInLoop;
        HashSet<string> locals = [];
        _locals = locals;
        _isInLoop = false;
        List<Statement> body = ParseBody();
        _locals = outer;
        _isInLoop = wasInLoop;
        return new Statement.Assignment(line, [target], new Function(line, name, parameters, body, locals));
    }

    private List<Parameter> ParseParameters(string closer)
    {
        List<Parameter> parameters = [];
        HashSet<string> names = [];
        ParameterKind plain = ParameterKind.Positional;
        while (!Current.Is(closer))
        {
            ParameterKind kind = Accept("**") ? ParameterKind.OtherKeywords
                : plain == ParameterKind.Positional && Accept("*") ? ParameterKind.Rest : plain;
            plain = kind == ParameterKind.Rest ? ParameterKind.KeywordOnly : plain;
            if (kind == ParameterKind.Rest && Accept(","))
            {
                continue;
            }

            string name = ExpectName();
            if (closer == ")" && Accept(":"))
            {
                ParseTest();
            }

            parameters.Add(new Parameter(name, kind, kind == plain && Accept("=") ? ParseTest() : null));
            if (!names.Add(name))
            {
                throw Error($"the parameter '{name}' is listed twice");
            }

            if (!Accept(",") || kind == ParameterKind.OtherKeywords)
            {
                break;
            }
        }

        return parameters;
    }

    private List<Statement> ParseBody()
    {
        Expect(":");
        List<Statement> body = [];
        Descend();
        if (!Accept(TokenKind.NewLine))
        {
            ParseLine(body);
        }
        else if (!Accept(TokenKind.Indent))
        {
            bool isLast = _tokens.Skip(_next).All(token => token.Kind is TokenKind.Dedent or TokenKind.End);
            throw Error("an indented line must follow the colon", isLast);
        }
        else
        {
            while (!Accept(TokenKind.Dedent))
            {
                ParseStatement(body);
            }
        }

        _depth--;
        return body;
    }

    private void Descend()
    {
        if (++_depth > Limits.Nesting || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw Error($"this is nested past the limit of {Limits.Nesting} levels");
        }
    }

    private bool Accept(string word) => Advance(Current.Is(word));

    private bool Accept(TokenKind kind) => Advance(Current.Kind == kind);

    private bool Advance(bool matches)
    {
        _next += matches ? 1 : 0;
        return matches;
    }

    private void Expect(string word)
    {
        if (!Accept(word))
        {
            throw Expected($"'{word}'");
        }
    }

    private string ExpectName() => Current.Kind == TokenKind.Name ? _tokens[_next++].Spelling : throw Expected("a name");

    private SyntaxException Expected(string what) => Error($"expected {what}, but found {Current.Describe()}");

    private SyntaxException Error(string message, bool isIncomplete = false) =>
        new(message) { Location = new SourceLocation(_file, Current.Line), IsIncomplete = isIncomplete };
}
