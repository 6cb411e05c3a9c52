namespace IcePipeline.Client.Commands;

/// <summary>Small pieces of what commands print.</summary>
internal static class MessageText
{
    public static string Duration(TimeSpan time) => time.TotalSeconds switch
    {
        < 90 => $"{Math.Ceiling(time.TotalSeconds):F0} s",
        < 90 * 60 => $"{time.TotalMinutes:F0} min",
        _ => $"{time.TotalHours:F1} h",
    };

    /// <summary>A path as a shell needs it in a suggested command.</summary>
    public static string Quoted(string path) => path.Any(char.IsWhiteSpace) ? $"\"{path}\"" : path;
}
