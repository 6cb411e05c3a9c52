using System.Text.RegularExpressions;

namespace IcePipeline.Common;

/// <summary>What operating systems, editors and file servers leave in a folder.</summary>
internal static partial class SystemFiles
{
    /// <summary>Whether any part of a path is one.</summary>
    public static bool Includes(string relativePath) => relativePath.Split('/', '\\').Any(Name().IsMatch);

    [GeneratedRegex(@"^(\.[^.].*|~\$.*|.*~|Thumbs\.db|ehthumbs\.db|desktop\.ini|__MACOSX|@eaDir|\$RECYCLE\.BIN|Icon\r|.*:Zone\.Identifier)$", RegexOptions.IgnoreCase)]
    private static partial Regex Name();
}
