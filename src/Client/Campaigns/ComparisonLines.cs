using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.Report;

namespace IcePipeline.Client.Campaigns;

internal static class ComparisonLines
{
    public static IEnumerable<string> Of(ResultComparison? comparison)
    {
        if (comparison is null)
        {
            yield break;
        }

        var (layers, shift) = (comparison.Layers, comparison.MeanShiftBins is { } bins ? $"; paired picks moved {bins:F2} bins on average" : "");
        yield return $"Against {comparison.With}, over {Words.Count(comparison.Frames.Kept, "frame")} in both:";
        foreach (var sentence in ComparisonSection.SnowInWords(comparison))
        {
            yield return $"  {sentence}";
        }

        yield return $"  {Words.Count(layers.Kept, "layer")} kept, {layers.Gained:N0} gained, {layers.Lost:N0} lost{shift}.";
        if (comparison is { OldScores: { } old, NewScores: { } now })
        {
            yield return $"  ODS went from {old.Ods:F3} to {now.Ods:F3}{(old.Simulated || now.Simulated ? ", on simulated frames" : "")}.";
        }
    }
}
