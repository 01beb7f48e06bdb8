using static BdHost.Language.Expression;

namespace BdHost.Language;

internal sealed partial class Parser
{
    private Expression ParseAtom()
    {
        Token token = Current;
        return token.Kind is TokenKind.Text or TokenKind.FormattedText ? ParseText()
            : Accept(TokenKind.Name) ? new Name(token.Line, token.Spelling)
            : Accept(TokenKind.Number) ? new Literal(token.Line, token.Value)
            : Accept("None") ? new Literal(token.Line, null)
            : Accept("True") || Accept("False") ? new Literal(token.Line, token.Is("True"))
            : Accept("(") ? ParseSequence(token.Line, ")")
            : Accept("[") ? ParseSequence(token.Line, "]")
            : Accept("{") ? ParseDict(token.Line)
            : throw Expected("a value");
    }

    private Expression ParseSequence(int line, string closer)
    {
        List<Expression> items = [];
        while (!Accept(closer))
        {
            Expression item = ParseItem();
            if (items.Count == 0 && item is not Starred && (Current.Is("for") || Current.Is(")")))
            {
                item = Current.Is("for") ? ParseComprehension(null, item) : item;
                Expect(closer);
                return item;
            }

            items.Add(item);
            ExpectSeparator(closer);
        }

        return new Sequence(line, items, isTuple: closer == ")");
    }

    private Expression ParseDict(int line)
    {
        List<(Expression?, Expression)> entries = [];
        while (!Accept("}"))
        {
            Expression? key = Accept("**") ? null : ParseTest();
            if (key is not null && !Accept(":"))
            {
                throw Error("a dict needs key: value; there are no sets, so write a list or a tuple");
            }

            Expression value = ParseTest();
            if (entries.Count == 0 && key is not null && Current.Is("for"))
            {
                Expression comprehension = ParseComprehension(key, value);
                Expect("}");
                return comprehension;
            }

            entries.Add((key, value));
            ExpectSeparator("}");
        }

        return new Dict(line, entries);
    }

    private Comprehension ParseComprehension(Expression? key, Expression item)
    {
        List<Clause> clauses = [];
        while (Current.Is("for") || Current.Is("if"))
        {
            Expression? target = _tokens[_next++].Is("for") ? Target(ParseLoopTarget(), isLocal: false) : null;
            clauses.Add(new Clause(target, ParseOperand(Precedence.Or)));
        }

        return new Comprehension(item.Line, key, item, clauses);
    }

    private Expression ParseText()
    {
        int line = Current.Line;
        List<Expression> parts = [];
        for (; Current.Kind is TokenKind.Text or TokenKind.FormattedText; _next++)
        {
            parts.Add(Current.Kind == TokenKind.Text ? new Literal(line, Current.Value) : ParseInterpolation(Current.Spelling));
        }

        return parts is [Expression only] ? only : new Interpolation(line, parts);
    }

    private Interpolation ParseInterpolation(string template)
    {
        Descend();
        int line = Current.Line;
        List<Expression> parts = [];
        foreach (TemplatePart part in Template.Split(template, message => Error(message)))
        {
            string source = part.Field?.TrimEnd() ?? "";
            bool echoes = source.EndsWith('=');
            parts.Add(new Literal(line, echoes ? part.Text + part.Field : part.Text));
            if (part.Field is not null)
            {
                string formula = (echoes ? source[..^1] : source).Trim();
                var inner = new Parser(formula, new SourceLocation(_file, line)) { _depth = _depth };
                Expression value = inner.ParseWholeExpression();
                char conversion = echoes && part is { Conversion: '\0', Format: "" } ? 'r' : part.Conversion;
                parts.Add(new Field(line, value, conversion, ParseInterpolation(part.Format)));
            }
        }

        _depth--;
        return new Interpolation(line, parts);
    }
}
