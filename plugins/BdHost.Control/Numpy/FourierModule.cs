using MathNet.Numerics.IntegralTransforms;

namespace BdHost.Control;

[ScriptModule("numpy.fft", "Fourier transforms.")]
internal sealed class FourierModule : ScriptModule
{
    private const int LongestTransform = 10_000_000;

    [Script("fft", "The discrete Fourier transform, of n values if that is given.")]
    public static Complex[] Forward(object a, int? n = null)
    {
        Complex[] values = Padded(Arguments.Complexes(a, nameof(a)), n);
        Fourier.Forward(values, FourierOptions.Matlab);
        return values;
    }

    [Script("ifft", "The inverse of fft.")]
    public static Complex[] Inverse(object a, int? n = null)
    {
        Complex[] values = Padded(Arguments.Complexes(a, nameof(a)), n);
        Fourier.Inverse(values, FourierOptions.Matlab);
        return values;
    }

    [Script("rfft", "The Fourier transform of real values, from zero frequency to Nyquist's.")]
    public static Complex[] OfReals(Signal a, int? n = null)
    {
        Complex[] all = Forward(a, n);
        return all[..(all.Length / 2 + 1)];
    }

    [Script("irfft", "The inverse of rfft, which gives n values.")]
    public static double[] ToReals(object a, int? n = null)
    {
        Complex[] half = Arguments.Complexes(a, nameof(a));
        int length = Length(n ?? 2 * (half.Length - 1));
        half = Padded(half, length / 2 + 1);
        Complex[] all =
            [.. Enumerable.Range(0, length).Select(k => k < half.Length ? half[k] : Complex.Conjugate(half[length - k]))];
        return Array.ConvertAll(Inverse(all), value => value.Real);
    }

    [Script("rfftfreq", "The frequencies, in Hz, of the rfft of n samples that are d seconds apart.")]
    public static double[] FrequenciesOfReals(int n, double d = 1) =>
        [.. Enumerable.Range(0, Length(n) / 2 + 1).Select(k => k / (n * d))];

    [Script("fftfreq", "The frequencies, in Hz, of the fft of n samples that are d seconds apart.")]
    public static double[] Frequencies(int n, double d = 1) =>
        [.. Enumerable.Range(0, Length(n)).Select(k => (2 * k < n ? k : k - n) / (n * d))];

    private static int Length(int n) =>
        n is > 0 and <= LongestTransform ? n : throw new ModelException($"a transform takes from 1 to {LongestTransform} values");

    private static Complex[] Padded(Complex[] values, int? n)
    {
        var padded = new Complex[Length(n ?? values.Length)];
        Array.Copy(values, padded, Math.Min(values.Length, padded.Length));
        return padded;
    }
}
