using System.CommandLine;
using System.CommandLine.Parsing;
using System.Reflection;
using System.Runtime.CompilerServices;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>A plugin's command, with the options that its properties declare.</summary>
internal sealed class OfferedCommand : ProgramCommand
{
    private const BindingFlags AnyProperty = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly DoorEntry _entry;
    private readonly ModelOptions? _model;
    private readonly ExperimentOptions? _experiment;
    private readonly List<(PropertyInfo Property, Func<ParseResult, object?> Read)> _options = [];

    /// <exception cref="ModelException">Its declarations are at fault.</exception>
    public OfferedCommand(DoorEntry entry) : base(entry.Name, entry.Attribute.Help)
    {
        _entry = entry;
        _model = ((CommandAttribute)entry.Attribute).TakesModel ? new ModelOptions(this) : null;
        foreach (PropertyInfo property in entry.Type.GetProperties(AnyProperty).OrderBy(property => property.MetadataToken))
        {
            if (property.GetCustomAttribute<OptionAttribute>() is { } declared)
            {
                _options.Add(
                    (property, declared.Name.StartsWith('-') ? AddOption(property, declared) : AddWord(property, declared)));
            }
        }

        _experiment = _model is null ? null : new ExperimentOptions(this);
        IEnumerable<string> names = Options.Select(option => option.Name).Concat(CommandLine.SharedOptions);
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw Fault($"it has the option {twice} twice, or the program has that already");
        }
    }

    public override int Execute(ParseResult parsed, Application application)
    {
        PluginCommand command = _entry.Create<PluginCommand>();
        foreach ((PropertyInfo property, Func<ParseResult, object?> read) in _options)
        {
            if (read(parsed) is { } value)
            {
                _entry.Guard(() => property.SetValue(command, value, BindingFlags.DoNotWrapExceptions, null, null, null));
            }
        }

        ModelSource? model = _model?.Source(parsed, application, _experiment);
        using var context = new ProgramContext(application, model);
        return context.Run(() => _entry.Guard(() => command.Run(context)));
    }

    private static string[] Words(SymbolResult? given) => [.. given?.Tokens.Select(token => token.Value) ?? []];

    private static bool IsRequired(PropertyInfo property) => property.IsDefined(typeof(RequiredMemberAttribute));

    private Func<ParseResult, object?> AddWord(PropertyInfo property, OptionAttribute declared)
    {
        bool isList = property.PropertyType == typeof(string[]);
        var argument = new Argument<string[]>(declared.Name)
        {
            Description = declared.Help,
            CustomParser = Words,
            Arity = isList
                ? IsRequired(property) ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore
                : IsRequired(property) ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne,
        };
        argument.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => LooksLikeOption(token.Value)))
            {
                result.AddError($"the argument {declared.Name} is missing");
            }
        });
        Add(argument);
        Func<string[], object> convert = Converter(property, declared.Name);
        return parsed => Words(parsed.GetResult(argument)) is { Length: > 0 } words ? convert(words) : null;
    }

    private Func<ParseResult, object?> AddOption(PropertyInfo property, OptionAttribute declared)
    {
        Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        if (type == typeof(bool))
        {
            var flag = new Option<bool>(declared.Name) { Description = declared.Help };
            Add(flag);
            return parsed => parsed.GetResult(flag) is { Implicit: false } ? parsed.GetValue(flag) : null;
        }

        string valueName = declared.ValueName ?? (type.IsEnum
            ? string.Join('|', Enum.GetNames(type)).ToLowerInvariant()
            : declared.Name.TrimStart('-').ToUpperInvariant());
        Option option = type == typeof(string[])
            ? Repeatable(declared.Name, valueName, declared.Help)
            : new Option<string>(declared.Name) { Description = declared.Help, HelpName = valueName };
        option.Required = IsRequired(property);
        option.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => token.Value is "" or ['-', '-', ..]))
            {
                result.AddError($"{declared.Name} needs a value");
            }
        });
        Add(option);
        Func<string[], object> convert = Converter(property, declared.Name);
        return parsed => Words(parsed.GetResult(option)) is { Length: > 0 } words ? convert(words) : null;
    }

    private Func<string[], object> Converter(PropertyInfo property, string name)
    {
        Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        return type == typeof(string[]) ? words => words
            : type == typeof(string) ? words => words[0]
            : type == typeof(int) ? words => (int)OptionText.Whole(name, words[0], int.MinValue, int.MaxValue)
            : type == typeof(double) ? words => OptionText.Number(name, words[0])
            : type.IsEnum ? words => OptionText.Member(name, words[0], type)
            : throw Fault($"its option {name} is of the type {type.Name}, which a command line cannot give");
    }

    private ModelException Fault(string problem) => new($"the {_entry} of the plugin '{_entry.Plugin}' is at fault: {problem}");
}
