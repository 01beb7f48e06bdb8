namespace BdHost;

/// <summary>What a block's declarations need from the diagram that holds it.</summary>
internal interface IBlockHost
{
    string Name { get; }

    int SameNameIndex { get; }

    bool AllowsNativeCode { get; }

    bool IsConnected(int port);

    Signal ReadInput(int port);

    string SourceName(int port);

    State StateOf(object block);

    /// <summary>Finds or loads an inner diagram, and gives its port counts.</summary>
    (int Inputs, int Outputs) Include(object source, IReadOnlyDictionary<string, object?>? names);
}
