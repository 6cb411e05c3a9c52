using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Date.Checks;

/// <summary>Where two flights meet, the same year must hold the same snow.</summary>
internal static class Crossovers
{
    private const int MaxListed = 500;
    private const int RepeatBins = 5;
    private const int LeastYearsForOffset = 4;

    private static readonly int[] Offsets = [-2, -1, 1, 2];

    /// <summary>Where two tracks cross squarely, the middles of their bins are 0.71 of a bin apart at most. Beyond 5 km it is no longer one place.</summary>
    public static double RadiusKm(double binKm) => Math.Min(0.75 * binKm, 5);

    /// <returns>Null if no two flights have a year in common at one place.</returns>
    public static CrossoverCheck? Of(Survey survey, double radiusKm)
    {
        var (listed, bySeasons) = (new List<Meeting>(), new Dictionary<(string Earlier, string Later), Differences>());
        var (crossovers, repeats, joined, simulated, transects) = (0, 0, 0, false, survey.Transects);
        var several = transects.DistinctBy(Flight).Skip(1).Any();
        for (var index = 0; several && index < transects.Count; index++)
        {
            var (earlier, bins, places) = (transects[index], survey.Bins(index), new PlaceIndex<SurveyBin>(radiusKm));
            Array.ForEach(bins, bin => places.Add(bin.Latitude, bin.Longitude, bin));
            var others = bins.SelectMany(bin => survey.Around(bin.Latitude, bin.Longitude)).Distinct().Where(other => other > index && Flight(transects[other]) != Flight(earlier)).Order().ToList();
            foreach (var (later, pairs) in others.SelectMany(other => Runs(places, survey.Bins(other), radiusKm).Select(run => (transects[other], run))))
            {
                var differences = Compare(pairs, 0);
                if (differences.Report() is not { } agreement)
                {
                    continue;
                }

                if (earlier.JoinedWith.Contains(later.Segment) || later.JoinedWith.Contains(earlier.Segment))
                {
                    joined++;
                    continue;
                }

                var (middle, repeat) = (pairs[pairs.Count / 2].Later, pairs.Count >= RepeatBins);
                listed.Add(new Meeting(earlier.Id, later.Id, repeat, Math.Round(middle.Latitude, 4), Math.Round(middle.Longitude, 4), pairs.Count, Years(pairs, 0), agreement, Offset(pairs, differences)));
                bySeasons[(earlier.Season, later.Season)] = bySeasons.GetValueOrDefault((earlier.Season, later.Season)) + differences;
                (crossovers, repeats, simulated) = (crossovers + (repeat ? 0 : 1), repeats + (repeat ? 1 : 0), simulated || earlier.Simulated || later.Simulated);
            }

            listed = listed.Count > 2 * MaxListed ? Worst(listed) : listed;
        }

        return listed.Count == 0 ? null : new CrossoverCheck(
            radiusKm, crossovers, repeats, simulated, bySeasons.Values.Aggregate((a, b) => a + b).Report()!,
            [.. bySeasons.Select(pair => new SeasonAgreement(pair.Key.Earlier, pair.Key.Later, pair.Value.Report()!)).OrderBy(pair => pair.Earlier, StringComparer.Ordinal).ThenBy(pair => pair.Later, StringComparer.Ordinal)],
            Worst(listed))
        {
            Joined = joined,
        };
    }

    /// <summary>Two radars on one flight are no check on each other.</summary>
    private static string Flight(TransectSummary transect) => FrameName.ArchiveSegment(transect.Segment);

    private static List<Meeting> Worst(List<Meeting> meetings) => [.. meetings.OrderByDescending(meeting => meeting.Agreement.Rmse).Take(MaxListed)];

    /// <summary>Each stretch of the later track that is near the earlier one, with every bin paired with its nearest.</summary>
    private static List<List<(SurveyBin Earlier, SurveyBin Later)>> Runs(PlaceIndex<SurveyBin> earlier, SurveyBin[] later, double radiusKm)
    {
        var (runs, last) = (new List<List<(SurveyBin, SurveyBin)>>(), default(SurveyBin));
        foreach (var bin in later)
        {
            double Km(SurveyBin other) => other.KmTo(bin.Latitude, bin.Longitude);
            if (earlier.Around(bin.Latitude, bin.Longitude).MinBy(Km) is { } nearest && Km(nearest) <= radiusKm)
            {
                runs.AddRange(last is null || Km(last) > 4 * radiusKm ? [[]] : []);
                runs[^1].Add((nearest, bin));
                last = bin;
            }
        }

        return runs;
    }

    private static IEnumerable<(int Year, double Difference)> Common(List<(SurveyBin Earlier, SurveyBin Later)> pairs, int offset) => pairs.SelectMany(pair => pair.Earlier.Strata.Join(
        pair.Later.Strata, then => (then.StartYear, then.EndYear), now => (now.StartYear + offset, now.EndYear + offset), (then, now) => (then.StartYear, now.Rate.MWePerYear - then.Rate.MWePerYear)));

    private static Differences Compare(List<(SurveyBin, SurveyBin)> pairs, int offset) => Differences.Of(Common(pairs, offset).Select(year => year.Difference));

    private static int Years(List<(SurveyBin, SurveyBin)> pairs, int offset) => Common(pairs, offset).DistinctBy(year => year.Year).Count();

    /// <summary>The shift of years that at least halves the RMSE, or 0.</summary>
    private static int Offset(List<(SurveyBin, SurveyBin)> pairs, Differences unshifted) => Offsets.Where(offset => Years(pairs, offset) >= LeastYearsForOffset)
        .Select(offset => (Offset: offset, Compare(pairs, offset).Rmse)).Prepend((Offset: 0, Rmse: unshifted.Rmse / 2)).MinBy(fit => fit.Rmse).Offset;
}
