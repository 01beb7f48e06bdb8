using System.Text;

namespace BdHost.Language.Tests;

/// <summary>
/// A function of nested conditions, loops, early exits and changes to containers, whose result shows all of them.
/// </summary>
internal sealed class RandomFunction
{
    private readonly Random _random;
    private readonly StringBuilder _text = new();

    public RandomFunction(int seed)
    {
        _random = new Random(seed);
        Line(0, "def g(u, v, w, d):");
        Line(1, "a, b, view = 1, u, v[1:]");
        Block(1, isInLoop: false);
        Line(1, "return a + 3 * b");
        Line(0, "def f(u):");
        Line(1, "v, w, d = np.zeros(3), [1, u], {'k': 2}");
        Line(1, "return np.r_[g(u, v, w, d), v, w, d['k']]");
    }

    public string Text => _text.ToString();

    private string Pick(params string[] options) => options[_random.Next(options.Length)];

    private string Place() => Pick("a", "b", "v[0]", "v[1]", "view[0]", "w[0]", "w[-1]", "d['k']");

    private string Number() =>
        Pick(Place(), Place(), "u", $"{_random.Next(-3, 4)}", $"{Place()} - u", $"({Place()} if u > {Place()} else 2)");

    private string Condition()
    {
        string One() => $"{Pick("u", Number())} {Pick("<", ">=", "==", "!=")} {Number()}";
        return Pick(One(), One(), $"{One()} and {One()}", $"not {One()} or {One()}", $"-2 < u <= {Number()}");
    }

    private void Line(int depth, string text) => _text.Append(' ', depth).Append(text).Append('\n');

    private void Block(int depth, bool isInLoop)
    {
        for (int count = _random.Next(1, 4) + (depth == 1 ? 2 : 0); count > 0; count--)
        {
            switch (_random.Next(depth < 5 ? 7 : 3))
            {
                case < 3:
                    Line(depth, $"{Place()} {Pick("=", "+=", "-=")} {Number()}");
                    break;
                case 3:
                    Line(depth, "for i in range(2):");
                    Block(depth + 1, isInLoop: true);
                    break;
                default:
                    foreach (string opening in Pick("if", "if else", "if elif", "if elif else").Split(' '))
                    {
                        Line(depth, opening == "else" ? "else:" : $"{opening} {Condition()}:");
                        Block(depth + 1, isInLoop);
                    }

                    break;
            }
        }

        if (depth > 1 && _random.Next(3) == 0)
        {
            Line(depth, isInLoop ? Pick("break", "continue", $"return {Number()}") : $"return {Number()}");
        }
    }
}
