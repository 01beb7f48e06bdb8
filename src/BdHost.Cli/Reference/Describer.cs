using System.Collections;
using System.Globalization;
using System.Reflection;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>
/// Describes what plugins offer, from their own classes: the one source of all help and of the block reference.
/// </summary>
internal sealed class Describer(Catalog catalog)
{
    /// <summary>Plugin by plugin; the blocks by category and name, then the functions and the types.</summary>
    public IReadOnlyList<Topic> All() =>
    [
        .. catalog.Plugins.SelectMany(plugin => plugin.Names
            .Where(entry => entry.Key == entry.Value.Name)
            .Select(entry => Describe(entry.Value))
            .OrderBy(topic => topic.Kind)
            .ThenBy(topic => topic.Category, StringComparer.Ordinal)
            .ThenBy(topic => topic.Name, StringComparer.Ordinal)),
    ];

    /// <summary>A plain or qualified name, or an old one; a block's may be in any letter case.</summary>
    /// <exception cref="ModelException">No plugin offers it.</exception>
    public Topic Find(string name) => Describe(catalog.Find(name) ?? catalog.Find(name.ToUpperInvariant())
        ?? throw new ModelException(catalog.Needs(name) is { } plugin
            ? $"{name} {plugin}"
            : $"there is no block type, function or value type {name}{Spelling.Hint(name, catalog.Names.Keys)}"));

    private static string Call(string name, IEnumerable<string> parameters) => $"{name}({string.Join(", ", parameters)})";

    private static string Usage(string name, MemberInfo member) => member is not MethodBase method ? name
        : Call(name, method.GetParameters().SkipWhile(first => first.ParameterType == typeof(ScriptContext)).Select(parameter =>
            parameter.ParameterType == typeof(Keywords) ? $"**{parameter.Name}"
            : parameter.IsDefined(typeof(ParamArrayAttribute)) ? $"*{parameter.Name}"
            : parameter.HasDefaultValue ? $"{parameter.Name}={Literal(parameter.DefaultValue)}"
            : parameter.Name!));

    private static string InCall(BlockParameter parameter, ParameterHelp help) =>
        parameter.Attribute.TakesRest ? $"*{help.Name}" : help.Default is null ? help.Name : $"{help.Name}={help.Default}";

    private static ScriptAttribute Mark(MemberInfo member) => member.GetCustomAttribute<ScriptAttribute>()!;

    private static string Literal(object? value) => value switch
    {
        null => "None",
        bool truth => truth ? "True" : "False",
        string text => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n")}\"",
        Enum choice => $"\"{choice.ToString().ToLowerInvariant()}\"",
        double number => ((Expr)number).ToString(),
        IEnumerable<KeyValuePair<string, object?>> items =>
            $"{{{string.Join(", ", items.Select(item => $"{Literal(item.Key)}: {Literal(item.Value)}"))}}}",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Literal))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" "),
    };

    private static Topic DescribeGlobal(ScriptGlobal global, string spelling) =>
        new(TopicKind.Function, global.Name, global.Plugin, spelling)
        {
            Category = "Script functions",
            Summary = Mark(global.Members[0]).Help,
            Details = string.Join(' ', global.Members.Select(member => Mark(member).Help).Distinct().Skip(1)).Trim(),
            Usage = [.. global.Members.Select(member => Usage(spelling, member)).Distinct()],
        };

    private static Topic DescribeType(ScriptType type, string spelling)
    {
        const BindingFlags reachable =
            BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy;
        MemberInfo[] members = [.. type.Type.GetMembers(reachable)
            .Where(member => member is not Type && member.IsDefined(typeof(ScriptAttribute)))];
        string NameOf(MemberInfo member) =>
            (member is MethodInfo { IsStatic: true } or PropertyInfo { GetMethod.IsStatic: true } ? spelling : "") + "."
                + (Mark(member).Name ?? member.Name);
        return new Topic(TopicKind.Type, type.Name, type.Plugin, spelling)
        {
            Category = "Value types",
            Summary = Mark(type.Type).Help,
            Usage = [.. members.OfType<ConstructorInfo>().OrderBy(member => member.MetadataToken)
                .Select(member => Usage(spelling, member)).Distinct()],
            Members =
            [
                .. members.Where(member => member is not ConstructorInfo)
                    .Select(member => new MemberHelp(Usage(NameOf(member), member), Mark(member).Help))
                    .OrderBy(member => member.Usage.StartsWith('.'))
                    .ThenBy(member => member.Usage, StringComparer.Ordinal)
                    .DistinctBy(member => member.Usage),
            ],
        };
    }

    /// <summary>
    /// A block whose constructor or getter throws is still listed, so that one fault does not hide all the help.
    /// </summary>
    private static string DefaultOf(BlockType block, BlockParameter parameter)
    {
        try
        {
            return Literal(parameter.Property.GetValue(block.CreateDefault()));
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            return "?";
        }
    }

    private Topic Describe(CatalogEntry entry)
    {
        string spelling = catalog.Find(entry.Name)?.Plugin == entry.Plugin ? entry.Name : $"{entry.Plugin}.{entry.Name}";
        return entry switch
        {
            BlockType block => DescribeBlock(block, spelling),
            ScriptType type => DescribeType(type, spelling),
            _ => DescribeGlobal((ScriptGlobal)entry, spelling),
        };
    }

    private Topic DescribeBlock(BlockType block, string spelling)
    {
        ParameterHelp[] parameters = [.. block.Parameters.Select(parameter => new ParameterHelp(
            parameter.Name, parameter.IsRequired ? null : DefaultOf(block, parameter), parameter.Attribute.Help))];
        string example = block.Attribute.Example.Replace($"{block.Name}(", $"{spelling}(");
        return new Topic(TopicKind.Block, block.Name, block.Plugin, spelling)
        {
            Category = block.Attribute.Category is "" ? "Blocks" : block.Attribute.Category,
            Summary = block.Attribute.Summary,
            Details = block.Attribute.Details,
            Example = example,
            Aliases = block.Attribute.Aliases,
            Parameters = parameters,
            Usage = [Call(spelling, block.Parameters.Zip(parameters, InCall))],
            Ports = new Lazy<PortNames?>(() => PortsOf(block, example is "" ? $"{spelling}()" : example)),
        };
    }

    private PortNames? PortsOf(BlockType type, string example)
    {
        static string[] Names(string?[] ports) => [.. ports.Select((name, i) => name ?? $"{i}")];
        try
        {
            Diagram diagram = new ModelLoader(catalog).LoadScript(example);
            return diagram.Blocks.LastOrDefault(block => block.Definition?.GetType() == type.Type) is { } made
                ? new PortNames(Names(made.InputNames), Names(made.OutputNames))
                : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
