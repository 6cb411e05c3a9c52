using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Score;

/// <summary>All that a dataset's scores need of one frame.</summary>
/// <param name="File">Its path within the input.</param>
/// <param name="Errors">With layers picked at the dataset's threshold.</param>
internal sealed record FrameScore(string File, string Season, string Segment, bool Simulated, MatchCurves Curves, LayerErrors Errors)
{
    private const string Unknown = "unknown";

    public static FrameScore Of(string file, Recording recording, MatchCurves curves, LayerErrors errors)
    {
        var (season, segment) = PlaceOf(file, recording);
        return new FrameScore(file, season, segment ?? Unknown, recording.Simulated, curves, errors);
    }

    /// <summary>Takes the season and segment from the file's name and folders, or else from its contents.</summary>
    public static (string Season, string? Segment) PlaceOf(string file, Recording recording)
    {
        var name = FrameName.Parse(file);
        var segment = name.Segment ?? recording.Segment;
        var year = segment is { Length: >= 4 } && segment[..4].All(char.IsAsciiDigit) ? segment[..4] : FrameName.DateIn(name.Id) is { } date ? $"{date.Year}" : Unknown;
        return (name.Complete(recording).Season ?? year, segment);
    }
}
