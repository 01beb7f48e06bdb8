using System.Globalization;

namespace BdHost.Language.Tests;

internal static class Fuzzing
{
    /// <summary>How many cases to try. For a long search, set BDHOST_FUZZ to a factor.</summary>
    public static int Count(int usual) =>
        usual * int.Parse(Environment.GetEnvironmentVariable("BDHOST_FUZZ") ?? "1", CultureInfo.InvariantCulture);

    /// <summary>The text with a few of its words dropped, repeated, swapped or replaced.</summary>
    public static string Mutate(Random random, string text, string[] extras)
    {
        for (int changes = Math.Max(1, random.Next(-2, 4)); changes > 0; changes--)
        {
            List<Token> words = Lexer.Highlight(text);
            if (words.Count == 0)
            {
                break;
            }

            Token word = words[random.Next(words.Count)];
            List<Token> alike = words.FindAll(other => other.Kind == word.Kind);
            Token twin = alike[random.Next(alike.Count)];
            string replacement = random.Next(8) switch
            {
                0 => "",
                1 => ((char)random.Next(1, 200)).ToString(),
                2 => text.Substring(twin.Start, Math.Min(random.Next(40), text.Length - twin.Start)),
                < 6 => text.Substring(twin.Start, twin.Length),
                _ => extras[random.Next(extras.Length)],
            };
            text = text[..word.Start] + replacement + text[(word.Start + word.Length)..];
        }

        return text;
    }
}
