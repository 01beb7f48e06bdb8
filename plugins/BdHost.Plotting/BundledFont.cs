using ScottPlot;
using SkiaSharp;

namespace BdHost.Plotting;

/// <summary>
/// The font that the plugin carries, so that plots look alike everywhere and have text on a machine with no fonts.
/// </summary>
internal sealed class BundledFont : IFontResolver
{
    private const string Family = "DejaVu Sans";

    private readonly SKTypeface _typeface =
        SKTypeface.FromStream(typeof(BundledFont).Assembly.GetManifestResourceStream("DejaVuSans.ttf"));

    private BundledFont() => Fonts.FontResolvers.Insert(0, this);

    public static BundledFont Instance { get; } = new();

    /// <summary>This font, unless it lacks some of the text's letters and the machine has one that does not.</summary>
    public string FamilyFor(string text) => _typeface.ContainsGlyphs(text.Replace("\n", "")) ? Family
        : text.EnumerateRunes().Where(letter => !_typeface.ContainsGlyph(letter.Value))
            .Select(letter => SKFontManager.Default.MatchCharacter(letter.Value)?.FamilyName)
            .FirstOrDefault(family => family is not null) ?? Family;

    public float Width(string text, float size)
    {
        using var font = new SKFont(_typeface, size);
        return font.MeasureText(text);
    }

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        fontName == Family ? _typeface : null;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Family ? _typeface : null;
}
