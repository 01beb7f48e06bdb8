namespace BdHost.Kernel;

/// <summary>
/// Makes the switches of a model, one for each distinct argument, in an order in which each needs only earlier ones.
/// </summary>
internal sealed class SwitchTable
{
    private readonly LinearForms _forms = new();
    private readonly Dictionary<(string Key, string Kind), (Switch Switch, double Factor)> _known = [];

    public List<Switch> All { get; } = [];

    /// <summary>Whether what is being asked for has been marked as located.</summary>
    public bool IsMarking { get; set; }

    /// <summary>A held value with the sign of an argument; null if there is nothing in the argument to locate.</summary>
    public Expr? SignOf(Expr argument, Node place, bool jumps)
    {
        (Expr moving, Expr factor) = WithoutHeldFactors(argument);
        return Find(SwitchKind.Sign, moving, place, jumps) is ({ } found, double orientation)
            ? factor * orientation * Expr.Of(found.Mode)
            : (Expr?)null;
    }

    /// <summary>The same for an argument that is made of modes, and so moves only as their mixture does.</summary>
    public Expr? SignOfMixture(Expr argument, Node place) =>
        Find(SwitchKind.Sign, argument, place, jumps: true, Dependence.Discrete) is ({ } found, double orientation)
            ? orientation * Expr.Of(found.Mode)
            : (Expr?)null;

    /// <summary>The switch on an argument's sign; null if there is nothing in the argument to locate.</summary>
    public Switch? SwitchOn(Expr argument, Node place, bool jumps) =>
        Find(SwitchKind.Sign, WithoutHeldFactors(argument).Moving, place, jumps).Switch;

    /// <summary>The constant that one value is a multiple of another by; null if there is none.</summary>
    public double? Proportion(Expr value, Expr unit) =>
        _forms.Of(value) is (string form, double factor) && _forms.Of(unit) is (string unitForm, double unitFactor)
            && form == unitForm
            ? factor / unitFactor
            : null;

    /// <summary>The held floor or nearest whole number.</summary>
    public Expr? WholeOf(SwitchKind kind, Expr argument, Node place) =>
        Find(kind, argument, place, jumps: true) is ({ } found, _) ? Expr.Of(found.Mode) : (Expr?)null;

    /// <summary>
    /// Splits off the factors that cannot change during a step, so that <c>k * v</c> and <c>v</c> share a switch.
    /// </summary>
    private static (Expr Moving, Expr Sign) WithoutHeldFactors(Expr argument)
    {
        static bool IsHeld(Expr value) => !value.DependsOn(Dependence.Continuous);
        static Expr SignOf(Expr value) => (value > 0) - (value < 0);
        Expr sign = 1;
        while (true)
        {
            switch (argument.Node)
            {
                case { Op: Op.Negate, Operands: [var inner] }:
                    argument = inner;
                    sign = -sign;
                    break;
                case { Op: Op.Multiply, Operands: [var factor, var inner] } when IsHeld(factor):
                    argument = inner;
                    sign *= SignOf(factor);
                    break;
                case { Op: Op.Multiply or Op.Divide, Operands: [var inner, var factor] } when IsHeld(factor):
                    argument = inner;
                    sign *= SignOf(factor);
                    break;
                default:
                    return (argument, sign);
            }
        }
    }

    private (Switch? Switch, double Orientation) Find(
        SwitchKind kind, Expr argument, Node place, bool jumps, Dependence moving = Dependence.Smooth)
    {
        if (_forms.Of(argument, moving) is not (string form, double factor))
        {
            return default;
        }

        // Any multiple of an argument has the same sign switch, but floor(x) and floor(2 * x) jump at different places.
        (string, string) key = (form, kind == SwitchKind.Sign ? "" : $"{(int)kind} {BitConverter.DoubleToInt64Bits(factor)}");
        if (!_known.TryGetValue(key, out (Switch Switch, double Factor) entry))
        {
            entry = (new Switch(kind, argument, place.Owner as FlatBlock), factor);
            _known[key] = entry;
            All.Add(entry.Switch);
        }

        entry.Switch.IsMarked |= IsMarking;
        if (jumps && !entry.Switch.Jumps)
        {
            entry.Switch.Jumps = true;
            entry.Switch.Block = place.Owner as FlatBlock ?? entry.Switch.Block;
        }

        bool hasSameSign = (factor > 0) == (entry.Factor > 0);
        return (entry.Switch, hasSameSign ? 1 : -1);
    }
}
