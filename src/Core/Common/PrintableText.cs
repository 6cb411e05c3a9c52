namespace IcePipeline.Common;

/// <summary>A file's name, or any text of a user's, may hold characters that a terminal obeys. All that is printed passes through here.</summary>
internal static class PrintableText
{
    /// <summary>Replaces line breaks, other control characters, and the marks that reorder a line, with question marks.</summary>
    public static string Line(string text) => string.Concat(text.Select(letter => IsObeyed(letter) ? '?' : letter));

    /// <summary>A text whose only line breaks are those between these lines.</summary>
    public static string Lines(IEnumerable<string> lines) => string.Join('\n', lines.Select(Line));

    private static bool IsObeyed(char letter) => (char.IsControl(letter) && letter != '\t') || letter is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
