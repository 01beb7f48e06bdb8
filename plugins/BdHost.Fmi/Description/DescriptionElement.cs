using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace BdHost.Fmi;

/// <summary>An element of a model description. Names match in any letter case, and a fault names the line.</summary>
internal sealed class DescriptionElement(XElement element)
{
    private static readonly char[] s_spaces = [' ', '\t', '\n', '\r'];

    public string Name => element.Name.LocalName;

    public IEnumerable<DescriptionElement> Children => element.Elements().Select(child => new DescriptionElement(child));

    /// <summary>A document type is passed over, so that no entity is ever defined or fetched.</summary>
    public static DescriptionElement Parse(string text)
    {
        var settings =
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CheckCharacters = false };
        try
        {
            using var reader = XmlReader.Create(new StringReader(text.TrimStart()), settings);
            return new DescriptionElement(XElement.Load(reader, LoadOptions.SetLineInfo));
        }
        catch (Exception fault) when (fault is XmlException or ArgumentException or InvalidOperationException)
        {
            throw new ModelException($"modelDescription.xml cannot be read: {fault.Message}", fault);
        }
    }

    public IEnumerable<DescriptionElement> All(string name) => Children.Where(child => Matches(child.Name, name));

    public DescriptionElement? Child(string name) => All(name).FirstOrDefault();

    public string? Text(string attribute) =>
        element.Attributes().FirstOrDefault(other => Matches(other.Name.LocalName, attribute))?.Value;

    public string Required(string attribute) => Text(attribute) ?? throw Fault($"{Name} has no {attribute}");

    public bool Flag(string attribute) => Text(attribute)?.Trim().ToUpperInvariant() is "TRUE" or "1";

    public double? Number(string attribute) => Numbers(attribute) switch
    {
        null or [] => null,
        [double only] => only,
        _ => throw Fault($"{attribute} must be one number"),
    };

    public double[]? Numbers(string attribute) => Text(attribute) is { } text
        ? Array.ConvertAll(text.Split(s_spaces, StringSplitOptions.RemoveEmptyEntries), word => ToNumber(attribute, word))
        : null;

    /// <summary>A value reference, a position or a count. Some tools write the large ones as negative numbers.</summary>
    public uint? Whole(string attribute) => Number(attribute) is double number ? ToWhole(attribute, number) : null;

    public uint[]? Wholes(string attribute) =>
        Numbers(attribute) is { } numbers ? Array.ConvertAll(numbers, number => ToWhole(attribute, number)) : null;

    public T? Choice<T>(string attribute) where T : struct, Enum => Text(attribute)?.Trim() switch
    {
        null or "" => null,
        var text when Array.Find(Enum.GetNames<T>(), name => Matches(name, text)) is { } name => Enum.Parse<T>(name),
        var text => throw Fault($"\"{text}\" is no {attribute}"),
    };

    public ModelException Fault(string message) =>
        new($"modelDescription.xml, line {((IXmlLineInfo)element).LineNumber}: {message}");

    private static bool Matches(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private uint ToWhole(string attribute, double number) =>
        double.IsInteger(number) && number is >= int.MinValue and <= uint.MaxValue
            ? unchecked((uint)(long)number)
            : throw Fault($"{attribute} must be a whole number of 32 bits, not {Words.Number(number)}");

    private double ToNumber(string attribute, string word) => word.ToUpperInvariant() switch
    {
        "TRUE" => 1,
        "FALSE" => 0,
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        _ when double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
        _ => throw Fault($"{attribute} must be a number, not \"{word}\""),
    };
}
