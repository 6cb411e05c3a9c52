using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Checks;
using static System.FormattableString;

namespace IcePipeline.Outputs.Report;

/// <summary>The one figure that a result leads with, in the report and in the console.</summary>
internal sealed record Answer(string Subject, string Value, string Unit, string Detail)
{
    public static Answer Of(CampaignReport report)
    {
        if (report.Transects.Count == 0)
        {
            return new Answer("No result", "None", "", "No frame could be used.");
        }

        return report.Transects.Any(transect => transect.Ice is not null) ? OfIce(report.Transects) : OfSnow(report);
    }

    /// <summary>Of the dated transects, each weighted by its traces; null if none is dated.</summary>
    public static ReportedRate? MeanRate(IEnumerable<TransectSummary> transects) =>
        transects.Where(transect => transect.Accumulation is not null).Select(transect => (transect.Accumulation!.Mean, (double)transect.Traces)).ToList() is [_, ..] rates
            ? SurveyBin.Blend(rates)
            : null;

    private static Answer OfSnow(CampaignReport report)
    {
        if (MeanRate(report.Transects) is not { } mean)
        {
            var layers = report.Transects.Max(transect => transect.Layers);
            return new Answer(
                "Snow layers", layers > 0 ? $"{layers}" : "None", report.Transects.Count > 1 && layers > 0 ? "at most in a transect" : "below the surface",
                "No whole year was dated, so there is no accumulation.");
        }

        var oldest = report.Transects.Min(transect => transect.Accumulation?.OldestYear);
        var model = report.ClimateModel is { } check ? $" {ClimateSection.Verdict(check)}." : "";
        return new Answer(
            "Mean accumulation", Invariant($"{mean.MWePerYear:F3}"), "m w.e. a year",
            $"95% interval {ReportOverview.Interval(mean)}. It is the mean along the dated track, each part over its own years, back to {oldest}.{model}");
    }

    private static Answer OfIce(IReadOnlyList<TransectSummary> transects)
    {
        var inMetres = transects.Any(transect => transect.Ice?.ThicknessM is not null);
        var measured = transects.Select(transect => (Range: inMetres ? transect.Ice!.ThicknessM : transect.Ice!.ThicknessBins, Traces: transect.Traces * (transect.Ice.BedSeenShare + transect.Ice.BedBridgedShare)))
            .Where(transect => transect.Range is not null).ToList();
        if (measured.Count == 0)
        {
            return new Answer("Ice thickness", "None", "", "No bed was found.");
        }

        var (mean, unit) = (measured.Sum(each => each.Traces * each.Range!.Mean) / measured.Sum(each => each.Traces), inMetres ? "m" : "rows");
        var seen = transects.Sum(transect => transect.Traces * transect.Ice!.BedSeenShare) / transects.Sum(transect => (double)transect.Traces);
        return new Answer("Mean ice thickness", Invariant($"{mean:N0}"), unit, Invariant(
            $"From {measured.Min(each => each.Range!.Least):N0} to {measured.Max(each => each.Range!.Greatest):N0} {unit} in {Words.Count(measured.Count, "transect")}. The bed was seen in {100 * seen:F0}% of the traces."));
    }
}
