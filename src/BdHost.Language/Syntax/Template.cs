using System.Text;

namespace BdHost.Language;

/// <summary>Plain text, then perhaps one <c>{field!conversion:format}</c>.</summary>
internal sealed record TemplatePart(string Text, string? Field = null, char Conversion = '\0', string Format = "");

/// <summary>Finds the fields of an f-string, or of the text that <c>.format</c> is called on.</summary>
internal static class Template
{
    public static List<TemplatePart> Split(string template, Func<string, Exception> error)
    {
        List<TemplatePart> parts = [];
        var text = new StringBuilder();
        for (int i = 0; i < template.Length; i++)
        {
            char c = template[i];
            if (c is not ('{' or '}') || (i + 1 < template.Length && template[i + 1] == c))
            {
                text.Append(c);
                i += c is '{' or '}' ? 1 : 0;
                continue;
            }

            (int colon, int end) = c == '{' ? FindEnd(template, i + 1) : (0, -1);
            if (end < 0)
            {
                throw error($"a '{c}' in the text has no partner; write {c}{c} for the character itself");
            }

            string field = template[(i + 1)..colon];
            char conversion = field is [.., '!', 'r' or 's'] ? field[^1] : '\0';
            string format = colon < end ? template[(colon + 1)..end] : "";
            parts.Add(new TemplatePart(text.ToString(), conversion == '\0' ? field : field[..^2], conversion, format));
            text.Clear();
            i = end;
        }

        parts.Add(new TemplatePart(text.ToString()));
        return parts;
    }

    private static (int Colon, int End) FindEnd(string template, int start)
    {
        int colon = -1;
        int depth = 0;
        for (int i = start; i < template.Length; i++)
        {
            char c = template[i];
            if (c is '"' or '\'' && colon < 0)
            {
                i = template.IndexOf(c, i + 1) is var close and >= 0 ? close : template.Length;
            }
            else if (c == '}' && depth == 0)
            {
                return (colon < 0 ? i : colon, i);
            }
            else if (c == ':' && depth == 0 && colon < 0)
            {
                colon = i;
            }
            else if (colon < 0 || c is '{' or '}')
            {
                depth += c is '(' or '[' or '{' ? 1 : c is ')' or ']' or '}' ? -1 : 0;
            }
        }

        return (0, -1);
    }
}
