using System.Reflection.Emit;

namespace BdHost.Kernel;

/// <summary>The IL for arithmetic on doubles. Operands are on the stack unless a method takes a way to put them there.</summary>
internal class Numbers(ILGenerator il)
{
    public virtual Type Type => typeof(double);

    /// <summary>How many doubles a value holds.</summary>
    public virtual int Width => 1;

    protected ILGenerator Il { get; } = il;

    /// <summary>Makes the double on the stack a value.</summary>
    public virtual void Spread()
    {
    }

    /// <param name="address">Pushes the address of a lane.</param>
    /// <param name="stride">How many doubles apart the lanes are.</param>
    public virtual void Read(Action<int> address, int stride)
    {
        address(0);
        Il.Emit(OpCodes.Ldind_R8);
    }

    public virtual void Write(Action<int> address, int stride, Action value)
    {
        address(0);
        value();
        Il.Emit(OpCodes.Stind_R8);
    }

    /// <summary>Applies IL that takes some doubles and gives one.</summary>
    public virtual void EachLane(int operands, Action scalar) => scalar();

    /// <summary>Compares two values and picks by the outcome: by a branch, so that only the side taken is computed.</summary>
    public virtual void Choose(Op comparison, Action whenTrue, Action whenFalse)
    {
        Label taken = Il.DefineLabel();
        Label done = Il.DefineLabel();
        Il.Emit(comparison switch { Op.Less => OpCodes.Blt, Op.LessOrEqual => OpCodes.Ble, _ => OpCodes.Beq }, taken);
        whenFalse();
        Il.Emit(OpCodes.Br, done);
        Il.MarkLabel(taken);
        whenTrue();
        Il.MarkLabel(done);
    }

    public virtual void Apply(Op op)
    {
        switch (op)
        {
            case Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate:
                Il.Emit(op switch
                {
                    Op.Add => OpCodes.Add,
                    Op.Subtract => OpCodes.Sub,
                    Op.Multiply => OpCodes.Mul,
                    Op.Divide => OpCodes.Div,
                    _ => OpCodes.Neg,
                });
                break;
            case Op.Less or Op.Equal:
                Il.Emit(op == Op.Less ? OpCodes.Clt : OpCodes.Ceq);
                Il.Emit(OpCodes.Conv_R8);
                break;
            case Op.LessOrEqual:
                Il.Emit(OpCodes.Cgt_Un);
                Il.Emit(OpCodes.Ldc_I4_0);
                Il.Emit(OpCodes.Ceq);
                Il.Emit(OpCodes.Conv_R8);
                break;
            case Op.MultiplyAdd:
                Il.Emit(OpCodes.Call, typeof(Math).GetMethod(nameof(Math.FusedMultiplyAdd))!);
                break;
            default:
                // The remaining operations are named as System.Math names them.
                Type[] operands = IsBinary(op) ? [typeof(double), typeof(double)] : [typeof(double)];
                Il.Emit(OpCodes.Call, (op == Op.Mod ? typeof(Arithmetic) : typeof(Math)).GetMethod(op.ToString(), operands)!);
                break;
        }
    }

    protected static bool IsBinary(Op function) => function is Op.Min or Op.Max or Op.Mod or Op.Pow or Op.Atan2;
}
