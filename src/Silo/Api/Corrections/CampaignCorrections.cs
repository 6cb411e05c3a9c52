using IcePipeline.Common;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Silo.Api.Results;

namespace IcePipeline.Silo.Api.Corrections;

/// <summary>A campaign's corrections as they stand, beside those with which its files were written.</summary>
/// <param name="Pending">Added or taken back since then.</param>
internal sealed record CampaignCorrections(IReadOnlyList<KeptCorrection> Active, string Version, IReadOnlyList<Correction> Pending)
{
    /// <summary>The log's files never change, so their names say whether it must be read again.</summary>
    public static Task<CampaignCorrections> OfAsync(CampaignResult result, SharedCache cache) => cache.GetAsync(
        ("corrections", result.Version, Digests.OfValues(result.Tree.List(CorrectionLog.Folder).Select(entry => entry.Name))),
        () => Task.FromResult(Read(result)),
        read => read.Active.Sum(kept => 200L + 60 * kept.Correction.Points.Count));

    private static CampaignCorrections Read(CampaignResult result)
    {
        var (log, written) = (new CorrectionLog(result.Tree), result.Report?.Corrections);
        var active = log.Active();
        var version = CorrectionLog.VersionOf(active);
        if (result.Report is null || version == (written?.Version ?? CorrectionLog.VersionOf([])))
        {
            return new CampaignCorrections(active, version, []);
        }

        var differing = active.Select(kept => kept.Id).ToHashSet();
        differing.SymmetricExceptWith(written?.Outcomes.Select(outcome => outcome.Id) ?? []);

        // The same corrections in another order are another version too, since the later of two wins.
        var pending = log.Entries().SelectMany(entry => entry.Added).DistinctBy(correction => correction.Id()).Where(correction => differing.Contains(correction.Id()));
        return new CampaignCorrections(active, version, differing.Count > 0 ? [.. pending] : [.. active.Select(kept => kept.Correction)]);
    }
}
