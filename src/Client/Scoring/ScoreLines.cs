using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Scoring;

/// <summary>Scores in a few lines for people.</summary>
internal static class ScoreLines
{
    private const int MaxFiles = 20;

    public static IEnumerable<string> Of(Scores scores) =>
    [
        .. scores.Unscored.Take(MaxFiles).Select(file => $"Not scored: {file.File}: {file.Cause}"),
        .. scores.Unscored.Count > MaxFiles ? [$"  and {scores.Unscored.Count - MaxFiles:N0} more, which --json lists"] : Array.Empty<string>(),
        $"Scores on {Words.Count(scores.Frames, scores.Simulated ? "simulated frame" : "frame")}, with 95% intervals:",
        Line("ODS", scores.Ods, scores.Intervals.Ods),
        Line("ODS within 2 px", scores.StrictOds, scores.Intervals.StrictOds),
        Line("OIS", scores.Ois, scores.Intervals.Ois),
        Line("AP", scores.Ap, scores.Intervals.Ap),
        $"{Line("MAE, px", scores.MaePx, scores.Intervals.MaePx)}; {scores.Layers.Paired:N0} layers paired, {scores.Layers.Missed:N0} missed, {scores.Layers.Spurious:N0} spurious",
        .. scores.Measures?.Select(measure => $"  {measure.Key,-16} {measure.Value:F4}") ?? [],
        $"  Layers were picked at a threshold of {scores.Threshold:0.####}, {(scores.ThresholdTuned ? "tuned on these same frames" : "as given")}.",
    ];

    private static string Line(string name, double? value, Interval? interval) =>
        $"  {name,-16} {(value is null || interval is null ? "none" : $"{value:F4} ({interval.Low:F3} to {interval.High:F3})")}";
}
