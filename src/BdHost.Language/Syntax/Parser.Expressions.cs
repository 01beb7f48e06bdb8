using static BdHost.Language.Expression;

namespace BdHost.Language;

internal sealed partial class Parser
{
    private enum Precedence
    {
        None,
        Or,
        And,
        Not,
        Comparison,
        BitOr,
        BitXor,
        BitAnd,
        Shift,
        Sum,
        Product,
        Sign,
    }

    private Precedence CurrentPrecedence => Current.Kind is not (TokenKind.Symbol or TokenKind.Keyword)
        ? Precedence.None
        : Current.Spelling switch
        {
            "or" => Precedence.Or,
            "and" => Precedence.And,
            "<" or ">" or "<=" or ">=" or "==" or "!=" or "in" or "is" or "not" => Precedence.Comparison,
            "|" => Precedence.BitOr,
            "^" => Precedence.BitXor,
            "&" => Precedence.BitAnd,
            "<<" or ">>" => Precedence.Shift,
            "+" or "-" => Precedence.Sum,
            "*" or "/" or "//" or "%" or "@" => Precedence.Product,
            _ => Precedence.None,
        };

    private bool StartsExpression() => Current.Kind switch
    {
        TokenKind.Symbol => Current.Spelling is "(" or "[" or "{" or "-" or "+" or "~" or "*",
        TokenKind.Keyword => Current.Spelling is "not" or "lambda" or "None" or "True" or "False",
        _ => Current.Kind < TokenKind.NewLine,
    };

    /// <summary>One expression, or a tuple without brackets.</summary>
    private Expression ParseList() => ParseTuple(ParseItem(), ParseItem);

    private Expression ParseLoopTarget()
    {
        Expression One() => Accept("*") ? new Starred(Current.Line, ParsePostfix()) : ParsePostfix();
        Expression target = ParseTuple(One(), One);
        Expect("in");
        return target;
    }

    private Expression ParseTuple(Expression first, Func<Expression> parseItem)
    {
        if (!Current.Is(","))
        {
            return first is Starred ? throw Error("a starred value belongs in a list, a tuple or a call") : first;
        }

        List<Expression> items = [first];
        while (Accept(",") && (StartsExpression() || Current.Is(":")))
        {
            items.Add(parseItem());
        }

        return new Sequence(first.Line, items, isTuple: true);
    }

    private Expression ParseItem() => Accept("*") ? new Starred(Current.Line, ParseTest()) : ParseTest();

    private Expression ParseTest()
    {
        Descend();
        Expression value = Current.Is("lambda") ? ParseLambda() : ParseOperators(Precedence.Or);
        if (Accept("if"))
        {
            Expression test = ParseOperators(Precedence.Or);
            Expect("else");
            value = new Conditional(test, value, ParseTest());
        }

        _depth--;
        return value;
    }

    private Function ParseLambda()
    {
        int line = _tokens[_next++].Line;
        List<Parameter> parameters = ParseParameters(":");
        Expect(":");
        return new Function(line, "lambda", parameters, [new Statement.Return(line, ParseTest())], []);
    }

    private Expression ParseOperators(Precedence lowest)
    {
        Expression left = lowest <= Precedence.Not && Current.Is("not") ? ParsePrefix(Precedence.Not)
            : Current.Is("-") || Current.Is("+") || Current.Is("~") ? ParsePrefix(Precedence.Sign)
            : ParsePower();
        while (CurrentPrecedence is var level && level >= lowest)
        {
            List<Link> links = [];
            while (CurrentPrecedence == level)
            {
                links.Add(new Link(Current.Line, ParseOperator(), ParseOperators(level + 1)));
            }

            left = new Chain(KindOf(level), left, links);
        }

        return left;
    }

    private static ChainKind KindOf(Precedence level) => level switch
    {
        Precedence.Or => ChainKind.Or,
        Precedence.And => ChainKind.And,
        Precedence.Comparison => ChainKind.Comparison,
        _ => ChainKind.Arithmetic,
    };

    private string ParseOperator()
    {
        string symbol = _tokens[_next++].Spelling;
        if (symbol == "not")
        {
            Expect("in");
            return "not in";
        }

        return symbol == "is" && Accept("not") ? "is not" : symbol;
    }

    private Unary ParsePrefix(Precedence level) => new(Current.Line, _tokens[_next++].Spelling, ParseOperand(level));

    private Expression ParseOperand(Precedence level)
    {
        Descend();
        Expression operand = ParseOperators(level);
        _depth--;
        return operand;
    }

    private Expression ParsePower()
    {
        Expression value = ParsePostfix();
        return Accept("**")
            ? new Chain(ChainKind.Arithmetic, value, [new Link(Current.Line, "**", ParseOperand(Precedence.Sign))])
            : value;
    }

    private Expression ParsePostfix()
    {
        Expression value = ParseAtom();
        while (true)
        {
            int line = Current.Line;
            if (Accept("("))
            {
                value = new Invocation(line, value, ParseArguments());
            }
            else if (Accept("["))
            {
                value = new Subscript(line, value, ParseTuple(ParseSubscript(), ParseSubscript));
                Expect("]");
            }
            else if (Accept("."))
            {
                value = new Member(line, value, ExpectName());
            }
            else
            {
                return value;
            }
        }
    }

    private Expression ParseSubscript()
    {
        Expression? Part() => StartsExpression() ? ParseTest() : null;
        int line = Current.Line;
        Expression? start = Part();
        return Accept(":") ? new Span(line, start, Part(), Accept(":") ? Part() : null) : start ?? throw Expected("an index");
    }

    private List<Argument> ParseArguments()
    {
        List<Argument> arguments = [];
        while (!Accept(")"))
        {
            if (Accept("**"))
            {
                arguments.Add(new Argument("**", ParseTest()));
            }
            else if (Current.Kind == TokenKind.Name && Following.Is("="))
            {
                string keyword = ExpectName();
                _next++;
                arguments.Add(new Argument(keyword, ParseTest()));
            }
            else if (arguments is [.., { Keyword: not null }] && !Current.Is("*"))
            {
                throw StartsExpression()
                    ? Error("an argument without a keyword cannot follow one with a keyword")
                    : Expected("a value");
            }
            else
            {
                Expression value = ParseItem();
                arguments.Add(new Argument(null, Current.Is("for") ? ParseComprehension(null, value) : value));
            }

            ExpectSeparator(")");
        }

        return arguments;
    }

    private void ExpectSeparator(string closer)
    {
        if (!Accept(",") && !Current.Is(closer))
        {
            throw Expected($"',' or '{closer}'");
        }
    }
}
