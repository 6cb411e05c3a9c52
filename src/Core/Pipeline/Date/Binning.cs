using System.Runtime.InteropServices;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Flights;
using IcePipeline.Pipeline.Date.Years;

namespace IcePipeline.Pipeline.Date;

/// <summary>Averages the snow between dated layers in bins along the track.</summary>
internal static class Binning
{
    // A layer must be seen in this share of a bin to stand for it.
    private const double LeastCoverage = 0.5;

    // Picks closer than this err together, since the network looks that far.
    private const double IndependentMetres = 100;

    // What averaging does not remove: a peak is not exactly the horizon. It is about a seventh of a model row.
    private const double PickBiasSeconds = 0.03e-9;

    // Neighbouring years differ by about this share, and summer ends about this many years early or late.
    private const double YearToYear = 0.3;
    private const double SummerEndYears = 1 / 12.0;

    public static List<TrackBin> Of(List<Sounding> soundings, double binMetres, SnowYear year, SegmentChronology chronology) =>
    [
        .. soundings.GroupBy(sounding => Math.Floor(sounding.AlongMetres / binMetres), (_, traces) => traces.ToArray())
            .Select(traces => new TrackBin(
                traces[0], traces[traces.Length / 2], traces[^1], [.. Periods(traces, year, chronology), .. BetweenFlights.Periods(traces, year, chronology.BetweenFlights)]))
            .Where(bin => bin.Periods.Count > 0),
    ];

    private static IEnumerable<Period> Periods(Sounding[] traces, SnowYear year, SegmentChronology chronology)
    {
        // For each year, where each trace has its pick of it.
        var layers = new Dictionary<int, int?[]>();
        for (var index = 0; index < traces.Length; index++)
        {
            for (var place = 0; place < traces[index].Picks.Length; place++)
            {
                if (traces[index].Picks[place] is { Year: { } summer, MassMetres: > 0 })
                {
                    (CollectionsMarshal.GetValueRefOrAddDefault(layers, summer, out _) ??= new int?[traces.Length])[index] = place;
                }
            }
        }

        int[] years = [.. layers.Where(layer => layer.Value.Count(place => place is not null) >= LeastCoverage * traces.Length).Select(layer => layer.Key).OrderDescending()];
        Period? Between(int lower, int? upper) => Measure(traces, layers[lower], upper is { } top ? layers[top] : null, lower, upper, year, chronology);
        return years.SelectMany((lower, index) => new[]
        {
            index > 0 ? Between(lower, years[index - 1]) : lower == year.LastSummer ? Between(lower, null) : null,
            index > 1 ? Between(lower, years[0]) : null,
        }).OfType<Period>();
    }

    private static Period? Measure(Sounding[] traces, int?[] lower, int?[]? upper, int startYear, int? endYear, SnowYear year, SegmentChronology chronology)
    {
        var (pairs, masses, depthSum) = (new List<int>(traces.Length), new List<double>(traces.Length), 0.0);
        for (var index = 0; index < traces.Length; index++)
        {
            if (lower[index] is { } place && (upper is null || upper[index] is not null))
            {
                var picks = traces[index].Picks;
                pairs.Add(index);
                masses.Add(picks[place].MassMetres - (upper?[index] is { } above ? picks[above].MassMetres : 0));
                depthSum += picks[place].DepthMetres;
            }
        }

        if (pairs.Count < LeastCoverage * traces.Length)
        {
            return null;
        }

        var (middle, trace) = (pairs[pairs.Count / 2], traces[pairs[pairs.Count / 2]]);
        var (deep, shallow) = (trace.Picks[lower[middle]!.Value], upper is null ? default : trace.Picks[upper[middle]!.Value]);
        var (firn, years, mass) = (trace.Firn!, endYear - startYear ?? year.SinceSummerYears, masses.Average());
        var massPerSecond = (deep.MassMetres - shallow.MassMetres) / (deep.SecondsBelowSurface - shallow.SecondsBelowSurface);
        var denser = (firn.Denser.MassMetres(deep.SecondsBelowSurface) - firn.Denser.MassMetres(shallow.SecondsBelowSurface)) / (deep.MassMetres - shallow.MassMetres) - 1;
        var independent = Math.Clamp((traces[pairs[^1]].AlongMetres - traces[pairs[0]].AlongMetres) / IndependentMetres, 1, pairs.Count);

        // The part of the bin without both layers may differ by as much as the rest varies.
        var unseen = (1 - (double)pairs.Count / traces.Length) * Math.Sqrt(masses.Average(value => (value - mass) * (value - mass))) * 2;
        var pickError = Math.Sqrt(ScatterVariance(masses) / independent + 2 * Math.Pow(PickBiasSeconds * massPerSecond, 2) + unseen * unseen);

        LayerAge[] ages = upper is null ? [chronology.Ages[deep.Layer]] : [chronology.Ages[deep.Layer], chronology.Ages[shallow.Layer]];
        var (doubt, reliance) = (1 - ages.Min(age => age.Probability!.Value), ages.Max(age => age.ClimateReliance));
        var rate = upper is null
            ? new Rate(mass / years, pickError / years, mass / years * denser, 1, mass / years * Math.Sqrt(Math.Pow(SummerEndYears / years, 2) + doubt))
            : new Rate(mass / years, pickError / years, mass / years * denser, doubt, mass / years * (years == 1 ? YearToYear : 1 / years));
        return new Period(upper is null ? PeriodKind.Partial : years == 1 ? PeriodKind.Year : PeriodKind.Span, startYear, endYear ?? year.Flown.Year, years, depthSum / pairs.Count, pairs.Count, rate)
        {
            FirstDay = year.EndOfSummer(startYear),
            LastDay = (endYear is { } summer ? year.EndOfSummer(summer) : year.Flown).AddDays(-1),
            Quality = 2 * traces.Count(each => each.Verdict == Verdict.Checked) > traces.Length ? Quality.Checked : Grade(doubt, reliance, pickError / mass),
            ClimateReliance = reliance,
            ByPerson = Array.Exists(ages, age => age.ByPerson),
        };
    }

    /// <param name="pickShare">The error from the picks, as a share of the rate.</param>
    private static Quality Grade(double doubt, double climateReliance, double pickShare) =>
        doubt > 0.15 || climateReliance > 0.5 || pickShare > 0.15 ? Quality.Poor
        : doubt > 0.03 || climateReliance >= Period.LeansOnClimate || pickShare > 0.05 ? Quality.Fair
        : Quality.Good;

    /// <summary>The variance of single traces about the smooth change along the bin, from second differences across a sixth of it.</summary>
    private static double ScatterVariance(List<double> values)
    {
        var (lag, sum) = (Math.Clamp(values.Count / 6, 1, 20), 0.0);
        for (var at = lag; at < values.Count - lag; at++)
        {
            var bend = values[at - lag] - 2 * values[at] + values[at + lag];
            sum += bend * bend;
        }

        return values.Count <= 2 * lag ? 0 : sum / (values.Count - 2 * lag) / 6;
    }
}
