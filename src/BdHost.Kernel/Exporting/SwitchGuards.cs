namespace BdHost.Kernel;

/// <summary>Derives, for a frozen comparison or rounding, functions that turn positive once its value is out of date.</summary>
internal static class SwitchGuards
{
    public static Expr[] Of(Node mode)
    {
        // A guard fires above zero, so where a tie changes the mode it is nudged there.
        const double JustAboveZero = 1e-300;
        static Expr OrTie(Expr guard) => Expr.Select(Expr.Equal(guard, 0), JustAboveZero, guard);
        Expr held = Expr.Of(mode);
        Node step = mode.Operands[0].Node!;
        Expr a = step.Operands[0];

        // A rounding is also out of date when its operand turns into a NaN, or back into a number.
        Expr OrNaN(Expr guard) => Expr.Select(Expr.Equal(Expr.Equal(a, a), Expr.Equal(held, held)), guard, 1);
        return step.Op switch
        {
            Op.Less => [Expr.Select(held, OrTie(a - step.Operands[1]), step.Operands[1] - a)],
            Op.LessOrEqual => [Expr.Select(held, a - step.Operands[1], OrTie(step.Operands[1] - a))],
            Op.Floor => [OrNaN(held - a), OrTie(a - (held + 1))],
            _ => [OrNaN(held - 0.5 - a), a - (held + 0.5)],
        };
    }
}
