namespace BdHost.Blocks.Systems;

/// <summary>Holds a compressed file to the limit that any other file has.</summary>
internal static class UnpackedSize
{
    private const int MaxMegabytes = 256;

    public static void Check(string path, double bytes)
    {
        if (bytes > MaxMegabytes << 20)
        {
            throw new ModelException($"{path} unpacks to more than the limit of {MaxMegabytes} MB");
        }
    }
}
