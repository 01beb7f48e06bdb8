namespace BdHost.Kernel;

/// <summary>
/// Finds how fast the waves and pulses that drive a model can turn, in radians a second. Error control alone can be fooled by
/// them: a long step may sample a sine at one phase throughout, or miss a narrow bell altogether.
/// </summary>
internal sealed class DrivingFrequency
{
    // Beyond this size of its argument an exponential or a tanh is flat, and a step may take it a share of the way back.
    private const double FlatBeyond = 2;

    // How many nested operations a state's derivative, the angle of a wave and the argument of a pulse may have for their rates to
    // count as cheap.
    private const int MaxDerivativeDepth = 2;
    private const int MaxAngleDepth = 3;
    private const int MaxPulseDepth = 6;

    private readonly Dictionary<Node, Expr> _frequencies = [];
    private readonly Differentiator _byTime;

    private DrivingFrequency(Equations equations)
    {
        // A state counts if it plainly integrates a speed, as the angle of a shaft or of an oscillator does.
        Dictionary<Variable, Expr> rates = new() { [Variable.Time] = 1 };
        for (int i = 0; i < equations.Derivatives.Length; i++)
        {
            if (IsSimpleArithmetic(equations.Derivatives[i], MaxDerivativeDepth))
            {
                rates[equations.ContinuousStates[i].Variable] = equations.Derivatives[i];
            }
        }

        _byTime = new Differentiator(variable => rates.TryGetValue(variable, out Expr rate) ? [new Partial(0, rate)] : []);
    }

    /// <summary>The highest frequency in some values of the equations; the constant zero if none is known.</summary>
    public static Expr Of(Equations equations, Expr[] values)
    {
        List<Node> nodes = GraphWalk.Collect(values, node => node.Dependence.HasFlag(Dependence.Smooth));
        if (!nodes.Exists(node => IsWave(node) || IsPulse(node)))
        {
            return 0;
        }

        var finder = new DrivingFrequency(equations);
        HashSet<Node> onStates = GraphWalk.Downstream(
            [.. equations.ContinuousStates.Select(state => state.Variable), .. nodes.Where(node => node.Op == Op.Call)], nodes);
        nodes.ForEach(node => finder.Visit(node, isOfTimeAlone: !onStates.Contains(node)));
        return finder.Highest(values);
    }

    private static bool IsWave(Node node) => node.Op is Op.Sin or Op.Cos or Op.Tan;

    private static bool IsPulse(Node node) => node.Op is Op.Exp or Op.Tanh or Op.Cosh or Op.Atan;

    /// <summary>Whether a value is a short sum or product, whose rate is cheap to work out at every step.</summary>
    private static bool IsSimpleArithmetic(Expr value, int maxDepth)
    {
        if (!value.DependsOn(Dependence.Continuous) || value.Node is Variable)
        {
            return true;
        }

        return maxDepth > 0 && value.Node!.Op is Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Divide
            && Array.TrueForAll(value.Node.Operands, operand => IsSimpleArithmetic(operand, maxDepth - 1));
    }

    /// <summary>The higher of two frequencies, with no new node where the answer is plain.</summary>
    private static Expr Higher(Expr a, Expr b) => a.Is(0) || a.IsSameAs(b) ? b : b.Is(0) ? a : Expr.Select(a < b, b, a);

    private Expr FrequencyOf(Expr value) => value.Node is { } node ? _frequencies.GetValueOrDefault(node) : 0;

    private Expr Highest(Expr[] values)
    {
        Expr highest = 0;
        double constant = 0;
        HashSet<Node> seen = [];
        foreach (Expr value in values)
        {
            Expr frequency = FrequencyOf(value);
            constant = Math.Max(constant, frequency.Constant);
            highest = frequency.Node is { } node && seen.Add(node) ? Higher(highest, frequency) : highest;
        }

        return Higher(highest, constant);
    }

    private Expr Speed(Expr value) => _byTime.Of(value) is [var only] ? Expr.Abs(only.Value) : 0;

    private void Visit(Node node, bool isOfTimeAlone)
    {
        static bool IsHeld(Expr value) => !value.DependsOn(Dependence.Continuous);
        Expr frequency = (node.Op, node.Operands) switch
        {
            (_, [var angle]) when IsWave(node) && (isOfTimeAlone || IsSimpleArithmetic(angle, MaxAngleDepth)) =>
                Higher(Speed(angle), FrequencyOf(angle)),

            // What is made of a wave is already followed as closely as the wave is.
            (_, [var x]) when IsPulse(node) && FrequencyOf(x).Is(0) && (isOfTimeAlone || IsSimpleArithmetic(x, MaxPulseDepth))
                && Speed(x) is var speed && !speed.Is(0) =>
                speed / Expr.Max(1, Expr.Abs(x) / FlatBeyond),

            // A wave that is switched off holds nothing back.
            (Op.Select, [var condition, var a, var b]) when IsHeld(condition) =>
                Expr.Select(condition, FrequencyOf(a), FrequencyOf(b)),
            (Op.Multiply, [var gate, var a]) when IsHeld(gate) && !gate.IsKnown => Expr.Select(gate, FrequencyOf(a), 0),
            (Op.Multiply, [var a, var gate]) when IsHeld(gate) && !gate.IsKnown => Expr.Select(gate, FrequencyOf(a), 0),
            _ => Array.Exists(node.Operands, operand => !FrequencyOf(operand).Is(0)) ? Highest(node.Operands) : 0,
        };
        if (!frequency.Is(0))
        {
            _frequencies[node] = frequency;
        }
    }
}
