using System.Text;
using System.Text.RegularExpressions;

namespace BdHost.Export;

/// <summary>One statement that uses one value.</summary>
/// <param name="Value">The value.</param>
/// <param name="Block">The block that it belongs to, if the value does not say.</param>
/// <param name="Spell">Makes the statement from the value's code.</param>
internal sealed record Statement(Term Value, BlockOrigin? Block, Func<CExpression, string> Spell)
{
    public static Statement Assign(string target, Term value, BlockOrigin? block) =>
        new(value, block, code => $"{target} = {code.Real.Text};");
}

/// <summary>Writes the functions of a C file, one after another.</summary>
internal sealed partial class FunctionWriter(Storage storage, Constants constants)
{
    private const string Indent = "    ";

    private readonly StringBuilder _text = new();

    /// <summary>Adds a definition as it stands.</summary>
    public void Add(string comment, string code) =>
        _text.Append("/* ").Append(comment).Append(" */\n").Append(code).Append("\n\n");

    /// <summary>Adds a static function. C has no unnamed parameters, so those that it does not use are cast to void.</summary>
    public void Add(string comment, string signature, string body)
    {
        string code = NotCode().Replace(body, "");
        IEnumerable<string> unused = ParameterName().Matches(signature).Select(parameter => parameter.Value)
            .Where(name => !Regex.IsMatch(code, $@"(?<![\w.>]){name}\b"));
        Add(comment, $"static {signature}\n{{\n{string.Concat(unused.Select(name => $"{Indent}(void){name};\n"))}{body}}}");
    }

    public string Body(IEnumerable<Statement> statements, int depth = 1, bool readsDerived = true)
    {
        Statement[] all = [.. statements];
        var writer = new StatementWriter(
            storage, constants, Array.ConvertAll(all, one => one.Value), string.Concat(Enumerable.Repeat(Indent, depth)),
            readsDerived);
        Array.ForEach(all, one => writer.Write(one.Value, one.Block, one.Spell));
        return writer.ToString();
    }

    /// <summary>A body that runs one of several lists of statements, by its number.</summary>
    public string Cases(string selector, IEnumerable<IEnumerable<Statement>> cases)
    {
        var text = new StringBuilder($"    switch ({selector}) {{\n");
        foreach ((int number, IEnumerable<Statement> statements) in cases.Index())
        {
            if (Body(statements, depth: 2) is { Length: > 0 } body)
            {
                text.Append("    case ").Append(number).Append(": {\n").Append(body).Append("        break;\n    }\n");
            }
        }

        return text.Append("    default:\n        break;\n    }\n").ToString();
    }

    /// <summary>A body that returns one of several expressions, by its number.</summary>
    public static string Choice(string selector, IReadOnlyList<string> choices)
    {
        if (choices.Distinct().Count() == 1)
        {
            return $"    return {choices[0]};\n";
        }

        var text = new StringBuilder($"    switch ({selector}) {{\n");
        for (int number = 0; number < choices.Count; number++)
        {
            bool isLast = number == choices.Count - 1;
            text.Append(isLast ? "    default:\n" : $"    case {number}:\n");

            // A case with the same value as the next falls through to it.
            if (isLast || choices[number + 1] != choices[number])
            {
                text.Append("        return ").Append(choices[number]).Append(";\n");
            }
        }

        return text.Append("    }\n").ToString();
    }

    public override string ToString() => _text.ToString().TrimEnd('\n') + "\n";

    [GeneratedRegex(@"\w+(?=[,)])")]
    private static partial Regex ParameterName();

    [GeneratedRegex(""" /\*.*?\*/ | "(\\.|[^"\\])*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex NotCode();
}
