namespace BdHost.Fitting;

/// <summary>A way downhill, a step at a time.</summary>
internal interface ISearch
{
    /// <summary>The best point so far.</summary>
    double[] Point { get; }

    double Cost { get; }

    /// <summary>Moves to a better point. False if none can be found.</summary>
    bool Step();
}
