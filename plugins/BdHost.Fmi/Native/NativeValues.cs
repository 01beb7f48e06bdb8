using System.Numerics;

namespace BdHost.Fmi;

/// <summary>Converts between doubles and arrays of C's numeric types.</summary>
internal static unsafe class NativeValues
{
    public static double Read(VariableType type, void* values, int index) => type switch
    {
        VariableType.Float64 => ((double*)values)[index],
        VariableType.Float32 => ((float*)values)[index],
        VariableType.Int8 => ((sbyte*)values)[index],
        VariableType.Int16 => ((short*)values)[index],
        VariableType.UInt16 => ((ushort*)values)[index],
        VariableType.Int32 => ((int*)values)[index],
        VariableType.UInt32 => ((uint*)values)[index],
        VariableType.Int64 => ((long*)values)[index],
        VariableType.UInt64 => ((ulong*)values)[index],
        _ => ((byte*)values)[index],
    };

    /// <returns>Whether the type can hold the value.</returns>
    public static bool TryWrite(VariableType type, void* values, int index, double value)
    {
        switch (type)
        {
            case VariableType.Float64:
                ((double*)values)[index] = value;
                return true;
            case VariableType.Float32:
                ((float*)values)[index] = (float)value;
                return float.IsFinite((float)value) || !double.IsFinite(value);
            default:
                return type switch
                {
                    VariableType.Int8 => TryWrite((sbyte*)values + index, value),
                    VariableType.Int16 => TryWrite((short*)values + index, value),
                    VariableType.UInt16 => TryWrite((ushort*)values + index, value),
                    VariableType.Int32 => TryWrite((int*)values + index, value),
                    VariableType.UInt32 => TryWrite((uint*)values + index, value),
                    VariableType.Int64 => TryWrite((long*)values + index, value),
                    VariableType.UInt64 => TryWrite((ulong*)values + index, value),
                    _ => TryWrite((byte*)values + index, value),
                };
        }
    }

    private static bool TryWrite<T>(T* target, double value) where T : unmanaged, IBinaryInteger<T>
    {
        *target = T.CreateSaturating(value);
        return double.CreateTruncating(*target) == value;
    }
}
