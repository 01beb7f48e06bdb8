using System.CommandLine;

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

    /// <returns>The exit status.</returns>
    public abstract int Execute(ParseResult parsed, Application application);
}
