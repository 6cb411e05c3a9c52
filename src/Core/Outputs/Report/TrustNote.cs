using IcePipeline.Common;
using IcePipeline.Contracts;
using static System.FormattableString;

namespace IcePipeline.Outputs.Report;

/// <summary>One thing that a reader must know to judge a result. These stand beside the <see cref="Answer"/>.</summary>
internal sealed record TrustNote(string Title, string Text, bool IsCaution = false)
{
    /// <summary>The cautions first.</summary>
    public static List<TrustNote> Of(CampaignReport report) => [.. OfOrigin(report).Concat(OfSnow(report)).OrderByDescending(note => note.IsCaution)];

    private static IEnumerable<TrustNote> OfOrigin(CampaignReport report)
    {
        if (report.Simulated)
        {
            var which = report.Transects.All(transect => transect.Simulated) ? "These echograms" : "The transects marked so";
            yield return new("Simulated data.", $"{which} come from a simulator, not from a radar.", IsCaution: true);
        }

        if (report.Model.TrainedOnSimulatedOnly)
        {
            yield return new("The model was trained on simulated echograms only.", "Check its picks against the pictures before you use the numbers.", IsCaution: true);
        }

        if (report.Frames.Quarantined > 0)
        {
            yield return new("Frames are missing.", Invariant($"{report.Frames.Quarantined:N0} of {report.Frames.Submitted:N0} could not be used."), IsCaution: true);
        }

        if (report.Corrections is { Applied: var applied, Unused: var unused } && applied + unused > 0)
        {
            yield return new("Corrected by a person.", $"{Words.Count(applied, "correction")} applied{(unused > 0 ? $", and {unused} hit nothing" : "")}.", IsCaution: unused > 0);
        }

        if (report.Transects.Any(transect => transect.Ice?.ThicknessM is not null))
        {
            yield return new("Solid ice is assumed.", "Thickness has no correction for firn, and traces with no bed are left out of the mean.");
        }

        if (report.Transects.Count(transect => transect.Warnings.Count > 0) is > 0 and var warned)
        {
            yield return new("Warnings.", $"They are given with {Words.Count(warned, "transect")} below.");
        }
    }

    private static IEnumerable<TrustNote> OfSnow(CampaignReport report)
    {
        if (Answer.MeanRate(report.Transects) is not { } mean)
        {
            yield break;
        }

        string Percent(double error) => 100 * error / mean.MWePerYear is var share && share < 0.1 ? "under 0.1%" : Invariant($"{share:0.#}%");
        yield return new("Standard errors.", $"Density {Percent(mean.DensityError)}, dating {Percent(mean.DatingError)}, picks {Percent(mean.PickError)}.");
        var dated = report.Transects.Sum(transect => transect.Traces * (transect.DatedShare ?? (transect.Accumulation is null ? 0 : 1))) / report.Transects.Sum(transect => (double)transect.Traces);
        if (dated < 0.995)
        {
            yield return new("Not all is dated.", Invariant($"The mean is of {100 * dated:F0}% of the track. The rest is undated, as {ResultFolder.ReviewFile} lists, or was left out by a person."), IsCaution: dated < 0.5);
        }

        var field = report.Stakes?.Yearly ?? report.Stakes?.MultiYear;
        yield return field is null
            ? new("No field check.", "No stake or core record was compared with these years.")
            : new("Against stakes and cores.", InWords(field));
        if (report.Crossovers is { } crossovers)
        {
            yield return new("Where flights meet.", InWords(crossovers.Overall));
        }
    }

    private static string InWords(Agreement agreement) =>
        Invariant($"Bias {agreement.Bias:+0.000;−0.000;0.000} and RMSE {agreement.Rmse:F3} m w.e. a year, over {Words.Count(agreement.Pairs, "pair")}.");
}
