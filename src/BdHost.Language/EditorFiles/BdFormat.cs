namespace BdHost.Language;

/// <summary>The files of bdsim's editor. It is built in, but sees the diagram only as a plugin's format would.</summary>
[ModelFormat("bd", "A diagram from bdsim's editor.")]
internal sealed class BdFormat : ModelFormat
{
    private readonly Dictionary<string, JsonValue> _parsed = [];

    public override void Read(string path, DiagramBuilder diagram)
    {
        string identity = Path.GetFullPath(path);
        if (!_parsed.TryGetValue(identity, out JsonValue? model))
        {
            model = JsonReader.Read(TextFile.Read(path));
            _parsed[identity] = model;
        }

        new BdReader(path, diagram).Read(model);
    }
}
