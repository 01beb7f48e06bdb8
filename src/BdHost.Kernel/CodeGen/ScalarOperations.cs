using System.Reflection.Emit;

namespace BdHost.Kernel;

/// <summary>The IL for each arithmetic operation, on operands that are already on the stack.</summary>
internal static class ScalarOperations
{
    public static void Emit(ILGenerator il, Op op)
    {
        switch (op)
        {
            case Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate:
                il.Emit(op switch
                {
                    Op.Add => OpCodes.Add,
                    Op.Subtract => OpCodes.Sub,
                    Op.Multiply => OpCodes.Mul,
                    Op.Divide => OpCodes.Div,
                    _ => OpCodes.Neg,
                });
                break;
            case Op.Less or Op.Equal:
                il.Emit(op == Op.Less ? OpCodes.Clt : OpCodes.Ceq);
                il.Emit(OpCodes.Conv_R8);
                break;
            case Op.LessOrEqual:
                il.Emit(OpCodes.Cgt_Un);
                il.Emit(OpCodes.Ldc_I4_0);
                il.Emit(OpCodes.Ceq);
                il.Emit(OpCodes.Conv_R8);
                break;
            case Op.Mod:
                il.Emit(OpCodes.Call, typeof(Arithmetic).GetMethod(nameof(Arithmetic.Mod))!);
                break;
            default:
                // The remaining operations are named as System.Math names them.
                Type[] operands = op is Op.Min or Op.Max or Op.Pow or Op.Atan2 ? [typeof(double), typeof(double)] : [typeof(double)];
                il.Emit(OpCodes.Call, typeof(Math).GetMethod(op.ToString(), operands)!);
                break;
        }
    }
}
