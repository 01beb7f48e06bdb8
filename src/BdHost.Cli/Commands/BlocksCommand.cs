using System.CommandLine;
using System.Text.Json.Nodes;

namespace BdHost.Cli;

internal sealed class BlocksCommand : ProgramCommand
{
    private readonly Argument<string> _name = Word("NAME", "A block type, function or type to describe, or words to search for.");
    private readonly Option<bool> _json =
        new("--json") { Description = "Write an array of objects: all block types, or just NAME." };
    private readonly Option<bool> _markdown = new("--markdown") { Description = "Write the whole reference as a Markdown page." };

    public BlocksCommand() : base("blocks", "List the block types and script functions, or describe one.")
    {
        _name.Arity = ArgumentArity.ZeroOrOne;
        Add(_name);
        Add(_json);
        Add(_markdown);
    }

    public override int Execute(ParseResult parsed, Application application)
    {
        string? name = parsed.GetValue(_name);
        if (parsed.GetValue(_markdown) && (name is not null || parsed.GetValue(_json)))
        {
            throw new UsageException("--markdown goes with neither a name nor --json");
        }

        var describer = new Describer(application.Catalog);
        TextWriter output = application.Terminal.Out;
        if (parsed.GetValue(_json))
        {
            IEnumerable<Topic> topics = name is null
                ? describer.All().Where(topic => topic.Kind == TopicKind.Block)
                : TopicSearch.Find(application.Catalog, name);
            Json.Write(new JsonArray([.. topics.Select(ToJson)]), output);
        }
        else if (parsed.GetValue(_markdown))
        {
            MarkdownReference.Write(describer.All(), output);
        }
        else if (name is null)
        {
            TextReference.WriteList(describer.All(), output);
        }
        else
        {
            TopicSearch.Write(application.Catalog, name, output, "'bdhost blocks NAME'");
        }

        return CommandLine.Done;
    }

    private static JsonObject ToJson(Topic topic) => new()
    {
        ["name"] = topic.Name,
        ["plugin"] = topic.Plugin,
        ["spelling"] = topic.Spelling,
        ["kind"] = topic.Kind.ToString().ToLowerInvariant(),
        ["category"] = topic.Category,
        ["summary"] = topic.Summary,
        ["details"] = topic.Details,
        ["aliases"] = Json.List(topic.Aliases),
        ["usage"] = Json.List(topic.Usage),
        ["parameters"] = new JsonArray([.. topic.Parameters.Select(parameter => new JsonObject
        {
            ["name"] = parameter.Name,
            ["required"] = parameter.Default is null,
            ["default"] = parameter.Default,
            ["help"] = parameter.Help,
        })]),
        ["inputs"] = topic.Ports.Value is { } ports ? Json.List(ports.Inputs) : null,
        ["outputs"] = topic.Ports.Value is { } same ? Json.List(same.Outputs) : null,
        ["example"] = topic.Example,
        ["members"] = new JsonArray(
            [.. topic.Members.Select(member => new JsonObject { ["usage"] = member.Usage, ["help"] = member.Help })]),
    };
}
