using System.Collections;
using System.Drawing;

namespace BdHost;

/// <summary>Reads Matplotlib's format strings and line options, in which bdsim's models give their styles.</summary>
internal static class CurveStyleParser
{
    private const string ColorLetters = "bgrcmykw";
    private static readonly string[] s_letterColors =
        ["#0000ff", "#008000", "#ff0000", "#00bfbf", "#bf00bf", "#bfbf00", "#000000", "#ffffff"];

    public static CurveStyle Parse(object? style) => style switch
    {
        null => new CurveStyle(),
        CurveStyle given => given,
        string format => ParseFormat(format),
        IDictionary options =>
            options.Keys.Cast<object>().Aggregate(new CurveStyle(), (sofar, key) => With(sofar, $"{key}", options[key])),
        _ => throw new ModelException("a style is text such as \"r--\", or a dictionary such as {\"color\": \"red\"}"),
    };

    private static CurveStyle ParseFormat(string format)
    {
        if (ColorOf(format) is { } whole)
        {
            return new CurveStyle { Color = whole };
        }

        string? color = null;
        LinePattern? line = null;
        Marker marker = Marker.None;
        for (int i = 0; i < format.Length; i++)
        {
            if (i + 1 < format.Length && format.Substring(i, 2) is "--" or "-.")
            {
                line = LineOf(format.Substring(i++, 2));
                continue;
            }

            string letter = format[i].ToString();
            if (letter is "-" or ":")
            {
                line = LineOf(letter);
            }
            else if (ColorOf(letter) is { } named)
            {
                color = named;
            }
            else
            {
                marker = MarkerOf(letter)
                    ?? throw new ModelException($"'{letter}' in the style \"{format}\" is no colour, line or marker");
            }
        }

        return new CurveStyle
        {
            Color = color,
            Marker = marker,
            Line = line ?? (marker == Marker.None ? LinePattern.Solid : LinePattern.None)
        };
    }

    private static CurveStyle With(CurveStyle style, string option, object? value)
    {
        ModelException Unknown() => new($"the style option {option} cannot be {value}");
        double Number() => Signal.From(value).Scalar.ToDouble();
        return option switch
        {
            "color" or "c" =>
                style with { Color = (value is string name ? ColorOf(name) : Rgb(Signal.From(value))) ?? throw Unknown() },
            "linestyle" or "ls" => style with { Line = LineOf($"{value}") ?? throw Unknown() },
            "marker" => style with { Marker = MarkerOf($"{value}") ?? throw Unknown() },
            "linewidth" or "lw" => style with { Width = Number() },
            "markersize" or "ms" => style with { MarkerSize = Number() },
            "alpha" => style with { Opacity = Math.Clamp(Number(), 0, 1) },
            "drawstyle" or "ds" => style with { Stairs = $"{value}".StartsWith("steps", StringComparison.Ordinal) },
            "markerfacecolor" or "mfc" or "markeredgecolor" or "mec" or "markeredgewidth" or "mew" or "zorder" => style,
            _ => throw new ModelException(
                $"there is no style option '{option}'; "
                + "there are color, linestyle, linewidth, marker, markersize, alpha and drawstyle"),
        };
    }

    private static string? Rgb(Signal parts) => parts.IsArray && parts.Count is 3 or 4
        ? "#" + Convert.ToHexStringLower(
            [.. parts.ToArray().Take(3).Select(part => (byte)Math.Round(255 * Math.Clamp(part, 0, 1)))])
        : null;

    private static string? ColorOf(string name)
    {
        if (name.Length == 1)
        {
            return ColorLetters.Contains(name[0]) ? s_letterColors[ColorLetters.IndexOf(name[0])] : null;
        }

        if (name is ['#', ..] && name.Length is 4 or 7 && name.Skip(1).All(char.IsAsciiHexDigit))
        {
            return name.Length == 7 ? name : $"#{name[1]}{name[1]}{name[2]}{name[2]}{name[3]}{name[3]}";
        }

        // The table of names is slow to load, and a style such as "k--" comes this way.
        return name.Length > 2 && char.IsAsciiLetter(name[^1]) ? NamedColor(name) : null;
    }

    private static string? NamedColor(string name)
    {
        Color known = Color.FromName(name.Replace("tab:", "").Replace("grey", "gray"));
        return known.IsKnownColor ? $"#{known.R:x2}{known.G:x2}{known.B:x2}" : null;
    }

    private static LinePattern? LineOf(string text) => text switch
    {
        "-" or "solid" => LinePattern.Solid,
        "--" or "dashed" => LinePattern.Dashed,
        ":" or "dotted" => LinePattern.Dotted,
        "-." or "dashdot" => LinePattern.DashDot,
        "" or " " or "none" or "None" => LinePattern.None,
        _ => null,
    };

    private static Marker? MarkerOf(string text) => text switch
    {
        "" or "none" or "None" => Marker.None,
        "." or "," => Marker.Dot,
        "o" or "h" or "H" or "p" => Marker.Circle,
        "s" => Marker.Square,
        "d" or "D" => Marker.Diamond,
        "^" or "v" or "<" or ">" => Marker.Triangle,
        "+" or "P" => Marker.Plus,
        "x" or "X" => Marker.Cross,
        "*" => Marker.Star,
        _ => null,
    };
}
