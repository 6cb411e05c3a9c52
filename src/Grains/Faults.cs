using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Grains;

internal static class Faults
{
    /// <summary>Whether the call can simply be made again. A grain that is deactivated cancels its calls in progress.</summary>
    public static bool IsPassing(Exception fault) => PassingFaults.Includes(fault) || fault is OperationCanceledException;

    // ENOSPC and EDQUOT, or Windows' ERROR_DISK_FULL and ERROR_HANDLE_DISK_FULL.
    public static bool IsFullDisk(Exception fault) => fault is IOException { HResult: 28 or unchecked((int)0x80070070) or unchecked((int)0x80070027) }
        || (fault is IOException && fault.HResult == (OperatingSystem.IsLinux() ? 122 : 69));

    /// <summary>Whether it is a problem that the user can mend, such as a full disk or bad input, rather than a bug.</summary>
    public static bool IsOfSurroundings(Exception fault) =>
        fault is RunFailedException or UnusableInputException or IOException or UnauthorizedAccessException || PassingFaults.Includes(fault);

    /// <summary>The message of an expected fault, and the stack trace too of a bug.</summary>
    public static string Describe(Exception fault) => Secrets.Hide(IsOfSurroundings(fault) ? fault.Message : fault.ToString());
}
