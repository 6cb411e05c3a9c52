namespace IcePipeline.Client.Commands;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;

    /// <summary>Wrong usage or unusable input: nothing was done.</summary>
    public const int Unusable = 2;

    /// <summary>Finished, with frames quarantined.</summary>
    public const int Quarantined = 3;
}
