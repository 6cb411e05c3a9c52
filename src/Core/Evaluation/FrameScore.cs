using IcePipeline.Radar;

namespace IcePipeline.Evaluation;

/// <summary>All that a dataset's scores need of one frame.</summary>
/// <param name="File">Its path within the input.</param>
/// <param name="Errors">With layers picked at the dataset's threshold.</param>
internal sealed record FrameScore(string File, string Season, string Segment, bool Simulated, MatchCurves Curves, LayerErrors Errors)
{
    /// <summary>Takes the season and segment from the file's name and folders, or else from its contents.</summary>
    public static FrameScore Of(string file, Recording recording, MatchCurves curves, LayerErrors errors)
    {
        const string unknown = "unknown";
        var name = FrameName.Parse(file);
        var segment = name.Segment ?? recording.Segment;
        var year = segment is { Length: >= 4 } && segment[..4].All(char.IsAsciiDigit) ? segment[..4] : unknown;
        return new FrameScore(file, name.Season ?? recording.Season ?? year, segment ?? unknown, recording.Simulated, curves, errors);
    }
}
