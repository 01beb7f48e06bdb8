using System.Globalization;
using System.Text;
using System.Xml;

namespace BdHost.Blocks.Robotics;

/// <summary>An XML element of a URDF file, which knows its line.</summary>
internal sealed class UrdfElement(string tag, SourceLocation location)
{
    private const string ExpandXacro = "expand it first, as with: xacro robot.urdf.xacro > robot.urdf";

    private readonly Dictionary<string, string> _attributes = [];

    public string Tag => tag;

    public int Line => location.Line;

    public List<UrdfElement> Children { get; } = [];

    /// <summary>The first child with that tag.</summary>
    public UrdfElement? this[string childTag] => Children.Find(child => child.Tag == childTag);

    /// <summary>Reads the outermost element. As in ROS, whatever follows it is not looked at.</summary>
    public static UrdfElement Parse(TextFile file)
    {
        // This reader alone can take a prefix as part of a name, and real files use prefixes that they never declare.
        using var reader = new XmlTextReader(new StringReader(WithoutRemarks(file.Text)))
        {
            Namespaces = false,
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            EntityHandling = EntityHandling.ExpandEntities,
        };
        try
        {
            return ReadTree(reader, file.Path);
        }
        catch (XmlException fault)
        {
            throw new ModelException($"this is not well-formed XML: {fault.Message}", fault)
            {
                Location = new SourceLocation(file.Path, fault.LineNumber),
            };
        }
    }

    public ModelException Fault(string message) => new(message) { Location = location };

    public UrdfElement Required(string childTag) => this[childTag] ?? throw Fault($"<{Tag}> needs a <{childTag}>");

    public string? Text(string attribute) => _attributes.GetValueOrDefault(attribute) switch
    {
        { } text when text.Contains("${") || text.Contains("$(") =>
            throw Fault($"{attribute}=\"{text}\" is a xacro expression, so the file is not yet URDF; {ExpandXacro}"),
        var text => text?.Trim(),
    };

    public string RequiredText(string attribute) =>
        Text(attribute) is { Length: > 0 } text ? text : throw Fault($"<{Tag}> needs {attribute}=\"...\"");

    /// <summary>The attribute's number. With no fallback, it must be there.</summary>
    public double Number(string attribute, double? fallback = null) =>
        fallback is { } value && Text(attribute) is null ? value : Split(attribute, 1)[0];

    public double[]? Numbers(string attribute, int count) => Text(attribute) is null ? null : Split(attribute, count);

    /// <summary>The label of the robot, which no equation depends on and so may hold anything.</summary>
    public string Label() => _attributes.GetValueOrDefault("name", "");

    private static UrdfElement ReadTree(XmlTextReader reader, string path)
    {
        var open = new Stack<UrdfElement>();
        while (reader.Read())
        {
            bool ends = reader.NodeType == XmlNodeType.EndElement || reader.IsEmptyElement;
            if (reader.NodeType == XmlNodeType.Element)
            {
                var element = new UrdfElement(reader.Name, new SourceLocation(path, reader.LineNumber));
                if (element.Tag.StartsWith("xacro:", StringComparison.Ordinal) || (open.Count == 1 && element.Tag == "macro"))
                {
                    throw element.Fault($"<{element.Tag}> is xacro, so the file is not yet URDF; {ExpandXacro}");
                }

                while (reader.MoveToNextAttribute())
                {
                    element._attributes[reader.Name] = reader.Value;
                }

                if (open.TryPeek(out UrdfElement? parent))
                {
                    parent.Children.Add(element);
                }

                open.Push(element);
            }

            if (ends && open.Pop() is var closed && open.Count == 0)
            {
                return closed;
            }
        }

        throw new XmlException("It has no element.");
    }

    /// <summary>
    /// Blanks out comments and declarations. Real files break XML's rules for both, with "--" in a comment,
    /// a declaration that is not first, or version="0.0".
    /// </summary>
    private static string WithoutRemarks(string text)
    {
        var kept = new StringBuilder(text.Length);
        ReadOnlySpan<char> rest = text;
        while (rest.IndexOf('<') is var start and >= 0)
        {
            kept.Append(rest[..start]);
            rest = rest[start..];
            string closing =
                rest.StartsWith("<!--") ? "-->" : rest.StartsWith("<?") ? "?>" : rest.StartsWith("<![CDATA[") ? "]]>" : "";
            if (closing.Length == 0)
            {
                kept.Append('<');
                rest = rest[1..];
                continue;
            }

            int end = rest.IndexOf(closing);
            if (end < 0)
            {
                break;
            }

            foreach (char character in rest[..(end + closing.Length)])
            {
                kept.Append(character == '\n' ? '\n' : ' ');
            }

            rest = rest[(end + closing.Length)..];
        }

        return kept.Append(rest).ToString();
    }

    private static double ToNumber(string word) => word switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN,
    };

    private double[] Split(string attribute, int count)
    {
        // Commas may part the numbers, but only if they part all of them: "0,5 1" is not three numbers.
        string text = RequiredText(attribute);
        string[] words = text.Contains(',')
            ? text.Split(',')
            : text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        double[] numbers = Array.ConvertAll(words, ToNumber);
        bool mayBeInfinite = Tag == "limit";
        return numbers.Length == count && Array.TrueForAll(numbers, x => mayBeInfinite ? !double.IsNaN(x) : double.IsFinite(x))
            ? numbers
            : throw Fault($"{attribute}=\"{text}\" of <{Tag}> must be {(count == 1 ? "a number" : $"{count} numbers")}"
                + (text.Contains(',') ? ", with a point for decimals" : ""));
    }
}
