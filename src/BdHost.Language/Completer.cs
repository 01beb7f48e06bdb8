using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Finishes the name that is being typed. It follows dotted names, but calls no function.</summary>
internal sealed class Completer(Workspace workspace, Scope scope)
{
    public IReadOnlyList<string> Complete(string text)
    {
        List<Token> tokens = Lexer.Highlight(text);
        string prefix = "";
        if (tokens is [.., Token last] && last.Start + last.Length == text.Length && last.Kind != TokenKind.Symbol)
        {
            if (last.Kind is not (TokenKind.Name or TokenKind.Keyword))
            {
                return [];
            }

            prefix = last.Spelling;
            tokens.RemoveAt(tokens.Count - 1);
        }

        IEnumerable<string> names = tokens is [.., Token dot] && dot.Is(".")
            ? Members.Names(Resolve(tokens, tokens.Count - 1), workspace)
            : scope.Names.Concat(workspace.Names).Concat(Keywords(tokens).Select(keyword => keyword + "="));
        names = names.Where(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
        return [.. names.Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>The keywords of the innermost open call, where an argument may start.</summary>
    private IEnumerable<string> Keywords(List<Token> tokens)
    {
        int open = InnermostOpenBracket(tokens);

        bool startsArgument = open > 0 && tokens[open].Is("(") && (tokens[^1].Is("(") || tokens[^1].Is(","));
        return !startsArgument ? [] : Resolve(tokens, open) switch
        {
            BlockMaker maker when workspace.Diagram.Catalog.Find(maker.Name) is BlockType type =>
                type.Parameters.Select(parameter => parameter.Name).Concat(BlockType.CommonKeywords),
            ICallable callable => callable.Keywords,
            _ => [],
        };
    }

    /// <summary>The position of the last bracket that has not been closed, or -1.</summary>
    private static int InnermostOpenBracket(List<Token> tokens)
    {
        int depth = 0;
        for (int i = tokens.Count - 1; i >= 0; i--)
        {
            if (tokens[i].Is(")") || tokens[i].Is("]") || tokens[i].Is("}"))
            {
                depth++;
            }
            else if (tokens[i].Is("(") || tokens[i].Is("[") || tokens[i].Is("{"))
            {
                if (depth == 0)
                {
                    return i;
                }

                depth--;
            }
        }

        return -1;
    }

    /// <summary>The value of the dotted name that ends just before a token, or null.</summary>
    private object? Resolve(List<Token> tokens, int end)
    {
        int start = end - 1;
        while (start >= 2 && tokens[start].Kind == TokenKind.Name && tokens[start - 1].Is("."))
        {
            start -= 2;
        }

        try
        {
            string root = start >= 0 && tokens[start].Kind == TokenKind.Name ? tokens[start].Spelling : "";
            if (!scope.TryGet(root, out object? value) && !workspace.TryFind(root, out value))
            {
                return null;
            }

            for (int i = start + 2; i < end; i += 2)
            {
                value = Members.Get(value, tokens[i].Spelling, workspace);
            }

            return value;
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
