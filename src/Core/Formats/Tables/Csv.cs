using System.Buffers;

namespace IcePipeline.Formats.Tables;

internal static class Csv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>A field that stays text: quoted where RFC 4180 needs it, and behind an apostrophe where a spreadsheet would run it.</summary>
    public static string Text(string text)
    {
        var inert = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text;
        return inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }
}
