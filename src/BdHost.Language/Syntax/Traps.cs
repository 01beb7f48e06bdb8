using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Finds what is valid Python, but was almost surely written with MATLAB's meaning in mind.</summary>
internal static class Traps
{
    public static void Report(List<Token> tokens, string text, string file, Action<Diagnostic> warn)
    {
        string Spell(Token token) => text.Substring(token.Start, token.Length);
        var isInList = new Stack<bool>();
        for (int i = 0; i + 1 < tokens.Count; i++)
        {
            Token token = tokens[i];
            Token next = tokens[i + 1];
            bool followsOperand = i > 0 && EndsOperand(tokens[i - 1]);
            string? trap = null;
            if (token.Is("[") || token.Is("(") || token.Is("{"))
            {
                isInList.Push(token.Is("[") && !followsOperand);
            }
            else if (token.Is("]") || token.Is(")") || token.Is("}"))
            {
                isInList.Pop();
            }
            else if (followsOperand && token.Is("^") && LooksLikePower(tokens[i - 1], next, Spell))
            {
                trap = "'^' is the exclusive or of bits, so that 10^3 is 9; "
                    + "for a power write **, and for a mask write it as 0x...";
            }
            else if (followsOperand && (token.Is("-") || token.Is("+")) && isInList.TryPeek(out bool isItem) && isItem
                && !Touches(tokens[i - 1], token) && Touches(token, next))
            {
                string sign = token.Spelling;
                trap = $"a comma may be missing before '{sign}{Limits.Shorten(Spell(next))}': [a {sign}b] has one item; "
                    + $"write [a, {sign}b] for two, or [a {sign} b] for one";
            }

            if (trap is not null)
            {
                warn(new Diagnostic(Severity.Warning, trap, new SourceLocation(file, token.Line)));
            }
        }
    }

    private static bool EndsOperand(Token token) =>
        token.Kind is TokenKind.Name or TokenKind.Number or TokenKind.Text or TokenKind.FormattedText
        || token.Is(")") || token.Is("]");

    private static bool Touches(Token first, Token second) => first.Start + first.Length == second.Start;

    /// <summary>Those who mean bits write <c>x ^ 1</c>, names on both sides, or numbers in another base.</summary>
    private static bool LooksLikePower(Token left, Token right, Func<Token, string> spell)
    {
        bool HasBase(Token token) => token is { Kind: TokenKind.Number, Value: long } && spell(token).Any(char.IsLetter);
        return !HasBase(left) && !HasBase(right) && right.Value is not double
            && (left.Value is long || right.Value is long and > 1);
    }
}
