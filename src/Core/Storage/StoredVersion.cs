using IcePipeline.Common;

namespace IcePipeline.Storage;

internal static class StoredVersion
{
    /// <summary>Refuses what a newer program wrote.</summary>
    public static void Check(string what, int found, int known)
    {
        if (found > known)
        {
            throw new UnusableInputException(
                $"{what} has format version {found}, and this icepipe reads up to {known}. Use a newer icepipe, or another --store.");
        }
    }
}
