namespace IcePipeline.Grains;

internal static class Faults
{
    /// <summary>A call that met a busy or departing silo, and can simply be made again.</summary>
    public static bool IsPassing(Exception fault) => fault is TimeoutException or OrleansMessageRejectionException or SiloUnavailableException;

    /// <summary>A full disk, a lost entry or the like: something that the user can mend, and not a fault in the program.</summary>
    public static bool IsOfSurroundings(Exception fault) => fault is RunFailedException or UnusableInputException or IOException or UnauthorizedAccessException;

    /// <summary>A message for what the user can mend, and everything for a fault of the program's own.</summary>
    public static string Describe(Exception fault) => IsOfSurroundings(fault) ? fault.Message : fault.ToString();
}
