using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Grains;

internal static class Faults
{
    /// <summary>A call that can simply be made again. A grain that leaves its silo cancels the calls in hand.</summary>
    public static bool IsPassing(Exception fault) => PassingFaults.Includes(fault) || fault is OperationCanceledException and not CancelledException;

    // ENOSPC and EDQUOT, or Windows' ERROR_DISK_FULL and ERROR_HANDLE_DISK_FULL.
    public static bool IsFullDisk(Exception fault) => fault is IOException { HResult: 28 or unchecked((int)0x80070070) or unchecked((int)0x80070027) }
        || (fault is IOException && fault.HResult == (OperatingSystem.IsLinux() ? 122 : 69));

    /// <summary>A full disk, a lost entry or the like: something that the user can mend, and not a fault in the program.</summary>
    public static bool IsOfSurroundings(Exception fault) =>
        fault is RunFailedException or UnusableInputException or IOException or UnauthorizedAccessException || PassingFaults.Includes(fault);

    /// <summary>A message for what the user can mend, and everything for a fault of the program's own.</summary>
    public static string Describe(Exception fault) => Secrets.Hide(IsOfSurroundings(fault) ? fault.Message : fault.ToString());
}
