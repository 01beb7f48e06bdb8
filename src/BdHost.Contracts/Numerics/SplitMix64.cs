namespace BdHost;

/// <summary>
/// Random numbers as hashes of what they are for, so that a draw needs no other draw and no shared generator. The results are the
/// same on every machine and in every release. Steele, Lea and Flood, Fast Splittable Pseudorandom Number Generators (2014).
/// </summary>
public static class SplitMix64
{
    /// <summary>The generator's first output from a seed. Chain it to hash several numbers: <c>Mix(Mix(a) ^ b)</c>.</summary>
    public static ulong Mix(ulong seed)
    {
        ulong bits = seed + 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>A hash of a seed and a name.</summary>
    public static ulong Mix(ulong seed, ReadOnlySpan<char> name)
    {
        ulong bits = Mix(seed);
        foreach (char letter in name)
        {
            bits = Mix(bits ^ letter);
        }

        return bits;
    }

    /// <summary>Random bits as a number strictly between 0 and 1.</summary>
    public static double ToUnitInterval(ulong bits)
    {
        // As many bits as a double can hold with the half added.
        const int KeptBits = 52;
        return ((bits >> (64 - KeptBits)) + 0.5) / (1UL << KeptBits);
    }
}
