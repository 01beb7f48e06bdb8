using System.Globalization;
using System.Text;

namespace BdHost.Language;

/// <summary>The fields of f-strings and of <c>.format</c>.</summary>
internal static class Formatting
{
    public static string Field(object? value, char conversion, string spec)
    {
        value = conversion switch { 'r' => Printer.Repr(value), 's' => Printer.Str(value), _ => value };
        return spec.Length == 0 || Value.IsUndecided(value) ? Printer.Str(value) : FormatSpec.Parse(spec).Apply(value);
    }

    public static string Format(string template, object?[] positional, ScriptDict keywords)
    {
        int next = 0;
        object? Find(string field)
        {
            int index = field.Length == 0 ? next++
                : int.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out int given) ? given
                : -1;
            return index < 0 ? keywords[field]
                : index < positional.Length ? positional[index]
                : throw new ModelException("the text has more fields than format() is given values");
        }

        string Fill(string part)
        {
            Execution.Descend();
            Execution.Charge(part.Length / PerStep.CharactersFormatted);
            var text = new StringBuilder();
            List<TemplatePart> parts = Template.Split(part, message => new ModelException(message));
            foreach ((string plain, string? field, char conversion, string spec) in parts)
            {
                Printer.Append(text, field is null ? plain : plain + Field(Find(field), conversion, Fill(spec)));
            }

            return text.ToString();
        }

        return Fill(template);
    }
}

/// <summary><c>"%.2f" % x</c>.</summary>
internal static class PercentFormatting
{
    public static string Apply(string template, object? operand)
    {
        Execution.Charge(template.Length / PerStep.CharactersFormatted);
        object?[] values = operand as object?[] ?? [operand];
        var text = new StringBuilder();
        int used = 0;
        for (int i = 0; i < template.Length; i++)
        {
            if (template[i] != '%' || template.AsSpan(i).StartsWith("%%"))
            {
                text.Append(template[i]);
                i += template[i] == '%' ? 1 : 0;
                continue;
            }

            object? value = used < values.Length
                ? values[used]
                : throw new ModelException("the text has more % fields than there are values");
            if (operand is ScriptDict dict && template.AsSpan(i).StartsWith("%(")
                && template.IndexOf(')', i) is var close and > 0)
            {
                value = dict[template[(i + 2)..close]];
                i = close;
            }
            else
            {
                used++;
            }

            Printer.Append(text, Field(template, ref i, value));
        }

        return used == values.Length || operand is ScriptDict
            ? text.ToString()
            : throw new ModelException("the text has fewer % fields than there are values");
    }

    private static string Field(string template, ref int i, object? value)
    {
        ReadOnlySpan<char> rest = template.AsSpan(i + 1);
        ReadOnlySpan<char> flags = rest[..^rest.TrimStart("-+ #0").Length];
        i += 1 + flags.Length;
        int width = FormatSpec.ReadCount(template, ref i);
        int? precision = null;
        if (template.AsSpan(i).StartsWith("."))
        {
            i++;
            precision = FormatSpec.ReadCount(template, ref i);
        }

        (char type, value) = template.ElementAtOrDefault(i) switch
        {
            'r' => ('s', Printer.Repr(value)),
            var letter when letter == 's' || Value.IsUndecided(value) => ('s', Printer.Str(value)),
            'd' or 'i' => ('d', value is long ? value : Numbers.ToInteger(Numbers.Truncate(Value.ToExpr(value)))),
            var letter when "xXeEfFgG".Contains(letter) => (letter, value),
            _ => throw new ModelException("a % field must end in one of s r d i x e f g; write %% for the character itself"),
        };
        char align = flags.Contains('-') ? '<' : flags.Contains('0') && type != 's' ? '=' : '>';
        char sign = flags.Contains('+') ? '+' : flags.Contains(' ') ? ' ' : '\0';
        return new FormatSpec(align == '=' ? '0' : ' ', align, sign, flags.Contains('#'), width, '\0', precision, type)
            .Apply(value);
    }
}
