using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Date.Checks;

/// <summary>Sets the accumulation that was measured in the field beside the radar's, for the same time and place.</summary>
internal static class StakeComparison
{
    public const double LongestYear = 1.5;

    private const int MaxListed = 5000, MaxSiteNotes = 20;

    // Stakes move with the ice, and their positions are written down anew.
    private const double SiteKm = 0.5;

    public static StakeCheck Of(string file, IEnumerable<FieldRecord> records, double radiusKm, Survey survey, MonthDay? layerDay = null)
    {
        var (sites, omitted, count) = Gather(records, survey, layerDay);
        var (pairs, siteNotes, near, unmatched, simulated) = (new List<StakePair>(), new List<string>(), 0, 0, false);
        var (yearly, longer, listedAll) = (default(Differences), default(Differences), true);
        foreach (var site in sites)
        {
            var passes = survey.Around(site.Latitude, site.Longitude).Distinct().Order()
                .Select(index => (Transect: survey.Transects[index], Bins: Array.FindAll(survey.Bins(index), bin => bin.KmTo(site.Latitude, site.Longitude) <= radiusKm)))
                .Where(pass => pass.Bins.Length > 0).ToList();
            if (passes.Count == 0)
            {
                continue;
            }

            var incomplete = new List<int>();
            var byPeriod = site.Periods(incomplete).ConvertAll(period => passes.Select(pass => Pair(site, period, pass.Transect.Id, pass.Bins)).OfType<StakePair>().ToList());
            var found = byPeriod.SelectMany(each => each).OrderBy(pair => pair.Transect, StringComparer.Ordinal).ToList();
            Differences Of(bool ofOneYear) => Differences.Of(found.Where(pair => pair.Years < LongestYear == ofOneYear).Select(pair => pair.Radar.MWePerYear - pair.FieldMWePerYear));
            (yearly, longer, listedAll) = (yearly + Of(true), longer + Of(false), listedAll && pairs.Count + found.Count <= MaxListed);
            (near, unmatched, simulated) = (near + 1, unmatched + byPeriod.Count(each => each.Count == 0), simulated || passes.Exists(pass => pass.Transect.Simulated));
            pairs.AddRange(found.Take(MaxListed - pairs.Count));
            siteNotes.AddRange(SiteNotes(site, incomplete, found));
        }

        string?[] notes =
        [
            near > 0 ? null : FormattableString.Invariant($"No record lies within {radiusKm} km of a dated part of the track. --stake-radius-km widens the search."),
            .. omitted.Select(cause => $"Left out: {Words.Count(cause.Value, "record")} {cause.Key}."),
            unmatched == 0 ? null : $"Left out: {Words.Count(unmatched, "period")} that the dated layers do not cover.",
            .. siteNotes.Take(MaxSiteNotes),
            siteNotes.Count <= MaxSiteNotes ? null : $"There are {Words.Count(siteNotes.Count - MaxSiteNotes, "more such note")}.",
            listedAll ? null : $"The first {Words.Count(MaxListed, "pair")} are listed; bias and RMSE are of all.",
        ];
        return new StakeCheck(file, radiusKm, count, near, simulated, yearly.Report(), longer.Report(), pairs, [.. notes.OfType<string>()]);
    }

    /// <summary>Only the records near the campaign are kept, so the table may be the whole of SUMup.</summary>
    private static (List<FieldSite> Sites, SortedDictionary<string, int> Omitted, int Records) Gather(IEnumerable<FieldRecord> records, Survey survey, MonthDay? layerDay)
    {
        var (sites, places, omitted, count) = (new List<FieldSite>(), new PlaceIndex<FieldSite>(SiteKm), new SortedDictionary<string, int>(StringComparer.Ordinal), 0);
        foreach (var record in records)
        {
            count++;
            if (record.Omission is { } cause)
            {
                omitted[cause] = omitted.GetValueOrDefault(cause) + 1;
            }
            else if (survey.Around(record.Latitude, record.Longitude).Any())
            {
                var site = places.Around(record.Latitude, record.Longitude).FirstOrDefault(known =>
                    known.Records[0].Site == record.Site && Geodesy.DistanceMetres(known.Latitude, known.Longitude, record.Latitude, record.Longitude) <= 1000 * SiteKm);
                if (site is null)
                {
                    sites.Add(site = new FieldSite(record, layerDay));
                    places.Add(site.Latitude, site.Longitude, site);
                }

                site.Records.Add(record);
            }
        }

        return (sites, omitted, count);
    }

    private static StakePair? Pair(FieldSite site, FieldPeriod period, string transect, SurveyBin[] bins)
    {
        var (from, to) = (site.InSnowYears(period.Start), site.InSnowYears(period.End));
        var covering = bins.Select(bin => (Bin: bin, Rate: bin.RateOver(from, to))).Where(each => each.Rate is not null).ToList();
        return covering.Count == 0 ? null : new StakePair(
            site.Name, Math.Round(site.Latitude, 5), Math.Round(site.Longitude, 5), transect, Math.Round(covering.Min(each => each.Bin.KmTo(site.Latitude, site.Longitude)), 2), period.Start, period.End,
            period.Records, Math.Round(period.Rate, 5), double.IsFinite(period.Error) ? Math.Round(period.Error, 5) : null, covering.Count, SurveyBin.Blend(covering.ConvertAll(each => (each.Rate!, 1.0))));
    }

    private static IEnumerable<string> SiteNotes(FieldSite site, List<int> incomplete, List<StakePair> pairs)
    {
        if (incomplete.Count > 0)
        {
            yield return $"{site.Name}: left out as incomplete, since the readings do not cover the whole year: {string.Join(", ", incomplete.Select(year => $"{year}–{year + 1}"))}.";
        }

        if (!site.Records[0].PerYear && pairs.Exists(pair => pair.Years > 2.5 && Math.Abs(pair.FieldMWePerYear * pair.Years / pair.Radar.MWePerYear - 1) < 0.3))
        {
            yield return $"{site.Name}: smb was read as the total of its period, but looks like a yearly mean. If it is one, name the column smb_per_year.";
        }
    }
}
