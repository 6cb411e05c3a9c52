using System.Text.RegularExpressions;

namespace IcePipeline.Storage;

/// <summary>The program never writes a secret. This is for text that others wrote: a library's message, or an argument repeated back.</summary>
internal static partial class Secrets
{
    public static string Hide(string text) => Credential().Replace(text, "$1=(hidden)");

    [GeneratedRegex("""(\bAccountKey|\bSharedAccessSignature|(?<=^|[?&;\s'"])sig)=[^;&\s'"]+""", RegexOptions.IgnoreCase)]
    private static partial Regex Credential();
}
