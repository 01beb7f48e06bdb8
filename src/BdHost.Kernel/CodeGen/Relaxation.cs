namespace BdHost.Kernel;

/// <summary>
/// Puts <see cref="StepArithmetic"/> in the place of a fragment's calls into the C library, where that is faster.
/// </summary>
internal static class Relaxation
{
    public static Fragment Apply(Fragment fragment)
    {
        List<Operation> operations = [];
        var moved = new int[fragment.Operations.Count];
        for (int i = 0; i < moved.Length; i++)
        {
            Operation operation = fragment.Operations[i];
            if (RecipeFor(operation, fragment) is { } recipe)
            {
                moved[i] = Splice(recipe, moved[operation.Operands[0]], operations);
                operations[moved[i]].Target = operation.Target;
            }
            else
            {
                moved[i] = operations.Count;
                operations.Add(operation with { Operands = Array.ConvertAll(operation.Operands, operand => moved[operand]) });
            }
        }

        return fragment with { Operations = operations };
    }

    /// <summary>A formula in one variable. Series pay only in a loop, where all the lanes share their cost.</summary>
    private static Tape? RecipeFor(Operation operation, Fragment fragment)
    {
        Expr? formula = operation.Op switch
        {
            Op.Pow when fragment.Operations[operation.Operands[1]] is { Op: Op.Constant } exponent =>
                StepArithmetic.Power(Expr.Symbol(), exponent.Constant),
            _ when fragment.Repeats > 1 && StepArithmetic.HasSeries(operation.Op) =>
                StepArithmetic.Series(operation.Op, Expr.Symbol()),
            _ => null,
        };
        return formula is { } value ? new Tape([value]) : null;
    }

    private static int Splice(Tape recipe, int argument, List<Operation> operations)
    {
        var positions = new int[recipe.Code.Length];
        for (int i = 0; i < positions.Length; i++)
        {
            Instruction step = recipe.Code[i];
            positions[i] = step.Op == Op.Variable ? argument : operations.Count;
            if (step.Op != Op.Variable)
            {
                int[] operands = Array.FindAll([step.A, step.B, step.C], operand => operand >= 0);
                operands = Array.ConvertAll(operands, operand => positions[operand]);
                operations.Add(new Operation(step.Op, operands) { Constant = step.Constant });
            }
        }

        return positions[recipe.Results[0]];
    }
}
