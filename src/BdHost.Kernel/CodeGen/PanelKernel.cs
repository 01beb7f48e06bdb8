using System.Reflection.Emit;

namespace BdHost.Kernel;

/// <summary>Emits the product of a panel, stored column by column, with a vector. All its sums stay in registers.</summary>
internal static class PanelKernel
{
    /// <summary>Enough sums to hide the latency of two multiply-add units, and few enough for sixteen registers.</summary>
    public const int MaxRegisters = 10;

    private const short PanelArgument = 1;
    private const short VectorArgument = 2;
    private const short ColumnsArgument = 3;
    private const short ProductArgument = 4;

    private static readonly Multiply?[] s_kernels = new Multiply?[MaxRegisters + 1];

    public delegate void Multiply(ref double panel, ref double vector, int columns, ref double product);

    /// <summary>The code for panels of some whole registers of rows, and at least one column.</summary>
    public static Multiply For(int rows) => s_kernels[rows / VectorNumbers.Lanes] ??= Emit(rows / VectorNumbers.Lanes);

    private static Multiply Emit(int registers)
    {
        Type reference = typeof(double).MakeByRefType();
        var method = new DynamicMethod(
            "panel", null, [typeof(object), reference, reference, typeof(int), reference], typeof(PanelKernel).Module);
        ILGenerator il = method.GetILGenerator();
        var numbers = new VectorNumbers(il);
        void Offset(short argument, int amount)
        {
            il.Emit(OpCodes.Ldarg, argument);
            il.Emit(OpCodes.Ldc_I4, amount);
            il.Emit(OpCodes.Add);
        }

        void Advance(short argument, int amount)
        {
            Offset(argument, amount);
            il.Emit(OpCodes.Starg, argument);
        }

        int registerBytes = numbers.Width * sizeof(double);
        LocalBuilder[] sums = [.. Enumerable.Range(0, registers).Select(_ => il.DeclareLocal(numbers.Type))];
        LocalBuilder factor = il.DeclareLocal(numbers.Type);
        Label column = il.DefineLabel();
        il.MarkLabel(column);
        numbers.Read(_ => il.Emit(OpCodes.Ldarg, VectorArgument), stride: 0);
        il.Emit(OpCodes.Stloc, factor);
        for (int i = 0; i < registers; i++)
        {
            il.Emit(OpCodes.Ldloc, factor);
            numbers.Read(_ => Offset(PanelArgument, i * registerBytes), stride: 1);
            if (!StepArithmetic.HasFusedInstruction)
            {
                numbers.Apply(Op.Multiply);
            }

            il.Emit(OpCodes.Ldloc, sums[i]);
            numbers.Apply(StepArithmetic.HasFusedInstruction ? Op.MultiplyAdd : Op.Add);
            il.Emit(OpCodes.Stloc, sums[i]);
        }

        Advance(PanelArgument, registers * registerBytes);
        Advance(VectorArgument, sizeof(double));
        Advance(ColumnsArgument, -1);
        il.Emit(OpCodes.Ldarg, ColumnsArgument);
        il.Emit(OpCodes.Brtrue, column);
        for (int i = 0; i < registers; i++)
        {
            numbers.Write(_ => Offset(ProductArgument, i * registerBytes), stride: 1, () => il.Emit(OpCodes.Ldloc, sums[i]));
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Multiply>(new object());
    }
}
