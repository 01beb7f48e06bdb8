using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>A revision of the model as the live page reads it.</summary>
internal static class RevisionData
{
    private const int MaxSlidersForParam = 16;
    private const int MaxProblems = 20;
    private const int LongestQuotation = 200;

    public static JsonObject Of(Revision revision)
    {
        var data = new JsonObject { ["number"] = revision.Number, ["errors"] = Problems(revision.Errors) };
        if (revision.Model is { } model)
        {
            data["diagram"] = DiagramData.Of(model.Diagram, areParamsMoved: true);
            data["params"] = new JsonArray([.. model.Parameters.Where(HasSliders).Select(Describe)]);
            data["otherParams"] = ReportText.JsonList(model.Parameters.Where(one => !HasSliders(one)).Select(one => one.Name));
        }

        return data;
    }

    public static JsonArray Problems(IEnumerable<ModelProblem> problems) => new([.. problems.Take(MaxProblems).Select(
        problem => new JsonObject
        {
            ["text"] = problem.ToString(),
            ["block"] = problem.Block,
            ["place"] = DiagramData.PlaceOf(problem.Location),
            ["source"] = problem.Location is { Line: > 0 } place ? Quote(place) : null,
        })]);

    /// <summary>The numbers that each param had in a run. A default may follow a param that was moved.</summary>
    public static JsonObject ValuesIn(RunRecord run) => new(run.Parameters.Where(one => HasSliders(one.Value))
        .Select(one => KeyValuePair.Create<string, JsonNode?>(one.Key, Numbers(one.Value))));

    private static JsonArray Numbers(Signal value) => new([.. value.ToArray().Select(number => (JsonNode)number)]);

    private static bool HasSliders(ModelParameter parameter) => HasSliders(parameter.Value);

    /// <summary>A pose has no sliders, since its numbers cannot be moved one at a time.</summary>
    private static bool HasSliders(Signal value) =>
        value is { IsArray: true, IsBoolean: false, Count: > 0 and <= MaxSlidersForParam }
        && Array.TrueForAll(value.ToArray(), double.IsFinite);

    private static JsonObject Describe(ModelParameter parameter) => new()
    {
        ["name"] = parameter.Name,
        ["values"] = Numbers(parameter.Value),
        ["rank"] = parameter.Value.Shape.Rank,
        ["columns"] = parameter.Value.Shape.Columns,
        ["isList"] = parameter.IsList,
        ["isTunable"] = parameter.IsTunable,
    };

    private static string? Quote(SourceLocation place)
    {
        try
        {
            string? line = TextFile.Read(place.File).Text.Split('\n').ElementAtOrDefault(place.Line - 1)?.Trim();

            // In a .bd file, a block's line is just the brace that opens it.
            return line is null or "{" ? null : line[..Math.Min(line.Length, LongestQuotation)];
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
