using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>
/// The IL for arithmetic on the processor's widest registers. Each lane gets exactly what scalar code would: functions such as
/// the sine go lane by lane, since the vector forms round differently and let one lane's size choose the method for all.
/// </summary>
internal sealed class VectorNumbers(ILGenerator il) : Numbers(il)
{
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;

    private static readonly (Type Vector, Type Functions, int Width) s_widest =
        Vector512.IsHardwareAccelerated ? (typeof(Vector512<double>), typeof(Vector512), 8)
        : Vector256.IsHardwareAccelerated ? (typeof(Vector256<double>), typeof(Vector256), 4)
        : (typeof(Vector128<double>), typeof(Vector128), 2);

    /// <summary>How many doubles a register holds.</summary>
    public static int Lanes => s_widest.Width;

    public override Type Type => s_widest.Vector;

    public override int Width => s_widest.Width;

    public override void Spread() => Create(1);

    public override void Read(Action<int> address, int stride)
    {
        if (stride == 1)
        {
            address(0);
            Il.Emit(OpCodes.Ldobj, Type);
            return;
        }

        int count = stride == 0 ? 1 : Width;
        for (int lane = 0; lane < count; lane++)
        {
            address(lane);
            Il.Emit(OpCodes.Ldind_R8);
        }

        Create(count);
    }

    public override void Write(Action<int> address, int stride, Action value)
    {
        if (stride == 1)
        {
            address(0);
            value();
            Il.Emit(OpCodes.Stobj, Type);
            return;
        }

        value();
        LocalBuilder vector = Keep();
        for (int lane = 0; lane < Width; lane++)
        {
            address(lane);
            LoadLane(vector, lane);
            Il.Emit(OpCodes.Stind_R8);
        }
    }

    public override void EachLane(int operands, Action scalar)
    {
        LocalBuilder[] vectors = [.. Enumerable.Range(0, operands).Select(_ => Keep()).ToArray().Reverse()];
        for (int lane = 0; lane < Width; lane++)
        {
            Array.ForEach(vectors, vector => LoadLane(vector, lane));
            scalar();
        }

        Create(Width);
    }

    public override void Choose(Op comparison, Action whenTrue, Action whenFalse)
    {
        Compare(comparison);
        whenTrue();
        whenFalse();
        Call("ConditionalSelect");
    }

    public override void Apply(Op op)
    {
        switch (op)
        {
            case Op.Less or Op.LessOrEqual or Op.Equal:
                Compare(op);
                Il.Emit(OpCodes.Ldc_R8, 1.0);
                Spread();
                Operator("op_BitwiseAnd", [Type, Type]);
                break;
            case Op.Add or Op.Subtract or Op.Multiply or Op.Divide:
                Operator(op switch
                {
                    Op.Add => "op_Addition",
                    Op.Subtract => "op_Subtraction",
                    Op.Multiply => "op_Multiply",
                    _ => "op_Division"
                }, [Type, Type]);
                break;
            case Op.Negate:
                Operator("op_UnaryNegation", [Type]);
                break;
            case Op.Abs or Op.Sqrt or Op.Min or Op.Max or Op.Floor or Op.Round:
                Call(op.ToString());
                break;
            case Op.MultiplyAdd:
                Call("FusedMultiplyAdd");
                break;
            case Op.PowerOfTwo:
                // The sum has the biased exponent in its last bits, from where a shift puts it in place.
                Il.Emit(OpCodes.Ldc_R8, (double)((1L << FractionBits) + ExponentBias));
                Spread();
                Apply(Op.Add);
                Il.Emit(OpCodes.Ldc_I4, FractionBits);
                Operator("op_LeftShift", [Type, typeof(int)]);
                break;
            default:
                EachLane(IsBinary(op) ? 2 : 1, () => base.Apply(op));
                break;
        }
    }

    private void Compare(Op op) => Call(op switch { Op.Less => "LessThan", Op.LessOrEqual => "LessThanOrEqual", _ => "Equals" });

    private void Operator(string name, Type[] operands) => Il.Emit(OpCodes.Call, Type.GetMethod(name, operands)!);

    private void Create(int count) =>
        Il.Emit(OpCodes.Call, s_widest.Functions.GetMethod("Create", 0, [.. Enumerable.Repeat(typeof(double), count)])!);

    /// <summary>Calls the generic function of this name, or else its form for doubles.</summary>
    private void Call(string name)
    {
        MethodInfo[] forms =
            [.. s_widest.Functions.GetMember(name, BindingFlags.Public | BindingFlags.Static).Cast<MethodInfo>()];
        Il.Emit(OpCodes.Call, Array.Find(forms, form => form.IsGenericMethod)?.MakeGenericMethod(typeof(double))
            ?? forms.Single(form => Array.TrueForAll(form.GetParameters(), parameter => parameter.ParameterType == Type)));
    }

    private LocalBuilder Keep()
    {
        LocalBuilder local = Il.DeclareLocal(Type);
        Il.Emit(OpCodes.Stloc, local);
        return local;
    }

    private void LoadLane(LocalBuilder vector, int lane)
    {
        Il.Emit(OpCodes.Ldloc, vector);
        Il.Emit(OpCodes.Ldc_I4, lane);
        Call("GetElement");
    }
}
