using System.CommandLine;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>A command of the program. It declares its options in its constructor, and throws to report a failure.</summary>
internal abstract class ProgramCommand(string name, string description) : Command(name, description)
{
    public static bool LooksLikeOption(string word) => word is ['-', '-', ..] or ['-', _];

    /// <summary>An argument that is a word or a path, so that a misspelt option is not taken for one.</summary>
    public static Argument<string> Word(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var word }] && (word.Length == 0 || LooksLikeOption(word)))
            {
                result.AddError($"the argument {name} is missing");
            }
        });
        return argument;
    }

    /// <summary>An option that takes the path of a file or a folder.</summary>
    public static Option<string> PathOption(string name, string kind, string description)
    {
        var option = new Option<string>(name) { Description = description, HelpName = kind };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var path }] && (string.IsNullOrWhiteSpace(path) || LooksLikeOption(path)))
            {
                result.AddError($"{name} needs a path");
            }
        });
        return option;
    }

    /// <summary>An option that takes one of a few words, in any letter case. The first is its default.</summary>
    public static Option<string> Choice(string name, string description, params string[] words) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', words),
        DefaultValueFactory = _ => words[0],
        CustomParser = result =>
        {
            string? word = Array.Find(words, word => word.Equals(result.Tokens[0].Value, StringComparison.OrdinalIgnoreCase));
            if (word is null)
            {
                result.AddError($"{name} is one of {string.Join(", ", words)}, not '{result.Tokens[0].Value}'");
            }

            return word;
        },
    };

    public static Option<string[]> Repeatable(string name, string helpName, string description) =>
        new(name) { Description = $"{description} May be repeated.", HelpName = helpName };

    /// <summary>Reads the expression of an option of the form <c>NAME=EXPR</c>, where a fault is one of usage.</summary>
    public static T Understand<T>(Option option, KeyValuePair<string, string> given, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ModelException fault)
        {
            string reason = (fault as DiagnosticException)?.Diagnostics[^1].Message ?? fault.Message;
            throw new UsageException($"{option.Name} {given.Key}={given.Value}: {reason}");
        }
    }

    /// <returns>The exit status.</returns>
    public abstract int Execute(ParseResult parsed, Application application);
}
