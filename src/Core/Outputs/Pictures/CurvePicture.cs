using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.Charts;

namespace IcePipeline.Outputs.Pictures;

/// <summary>The precision-recall plot, over lines of equal F.</summary>
internal static class CurvePicture
{
    public static Chart Draw(Scores scores)
    {
        var chart = new Chart(
            new Axis("Recall", 0, 1, 590),
            new Axis("Precision", 1, 0, 590),
            $"Precision and recall on {Words.Count(scores.Frames, scores.Simulated ? "simulated frame" : "frame")}",
            FormattableString.Invariant($"ODS {scores.Ods:F3}, AP {scores.Ap:F3}. The dot is the threshold, {scores.Threshold:F2}."),
            scores.Simulated,
            grid: false);
        var levels = Enumerable.Range(1, 9).Select(tenths => tenths / 10.0).Select(f => (F: f, LeastRecall: f / (2 - f))).ToList();
        foreach (var (f, leastRecall) in levels)
        {
            var recalls = Enumerable.Range(0, 101).Select(step => double.Lerp(leastRecall, 1, step * step / 1e4));
            chart.Line(recalls.Select(recall => (recall, f * recall / (2 * recall - f))), Palette.NoData, 1);
        }

        chart.LabelRightEdge(levels.Select(level => (level.LeastRecall, FormattableString.Invariant($"F = {level.F:F1}"))));
        chart.Line(scores.Curve.Where(point => point.Precision > 0).Select(point => (point.Recall, point.Precision)), Palette.Blue, 2.5f);
        var chosen = scores.Curve.MinBy(point => Math.Abs(point.Threshold - scores.Threshold))!;
        chart.Dots([(chosen.Recall, chosen.Precision)], Palette.Red, 10);
        return chart;
    }
}
