namespace IcePipeline.Contracts;

internal static class PassingFaults
{
    /// <summary>A call that met a busy or departing silo, or storage that is away, and can simply be made again.</summary>
    public static bool Includes(Exception fault) => fault is OutageException or TimeoutException or OrleansException;
}
