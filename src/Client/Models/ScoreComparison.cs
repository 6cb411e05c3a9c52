using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Models;

/// <summary>Two models' scores on the same frames, for the terminal.</summary>
internal static class ScoreComparison
{
    public static IEnumerable<string[]> Rows(Scores first, Scores second) =>
        StudyTable.Headings(first).Zip(StudyTable.Cells(first), StudyTable.Cells(second)).Select(row => new[] { row.First, row.Second, row.Third });

    public static IEnumerable<string> Lines(string[] names, TrainingStatus status)
    {
        var scores = status.Scores[0];
        var scoredOn = Words.Count(scores.Frames, scores.Simulated ? "simulated frame" : "frame");
        return [$"Scored on {scoredOn}, with 95% intervals. MAE and the layer counts are at each model's own threshold.", .. DifferenceLines(names, status.Difference, scores.Frames)];
    }

    public static string? LearntLine(string name, int? frames) => frames switch
    {
        0 => null,
        null => $"The card of {name} does not list the frames that it learnt from. If these are among them, its scores flatter it.",
        _ => $"{name} was trained or validated on {frames:N0} of these frames, so its scores flatter it.",
    };

    private static IEnumerable<string> DifferenceLines(string[] names, ModelDifference? difference, int frames)
    {
        static string? Line(string score, ScoreDifference? change) => change is null ? null
            : $"  {score} {change.Value:+0.000;-0.000;0.000} ({change.Interval.Low:+0.000;-0.000;0.000} to {change.Interval.High:+0.000;-0.000;0.000})"
                + (change.Interval.Low > 0 || change.Interval.High < 0 ? "" : ", no clear difference");
        return difference is null || frames < 2 ? [] : new[]
        {
            $"{names[1]} less {names[0]}, with 95% intervals paired by frame:",
            Line("ODS", difference.Ods),
            Line("within 2 px", difference.StrictOds),
            Line("AP", difference.Ap),
            Line("MAE", difference.MaePx),
        }.OfType<string>();
    }
}
