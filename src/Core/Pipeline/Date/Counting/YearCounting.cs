using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>
/// Counts the years in a column by brightness and spacing together. Every mean accumulation, yearly spread and brightness of
/// crusts is tried; each such hypothesis is weighed by all of its counts; and counts are then drawn from them all.
/// </summary>
internal static class YearCounting
{
    /// <summary>A column is counted down to this many reflectors.</summary>
    public const int MostReflectors = 200;

    private const int Draws = 1000;
    private const double LeastMetresPerYear = 0.02, MostMetresPerYear = 4, RateStep = 1.08;

    // Reflectors this uneven are not years: they are storms' crusts, several to a year, or the ice layers of a percolation zone.
    private const double NoRhythmSpread = 0.35;

    // A first pass, with this spread and every third rate, finds the hypotheses worth trying with the others.
    private const double TrialSpread = 0.28;
    private const double NegligibleOdds = 3e-5;
    private const int MostTriedWithKnownAges = 400;

    // The chance that the snow between two flights was matched wrongly.
    private const double WrongBurial = 0.0005;

    // The share of traced crusts that a person overlooks who means to mark them all, and the share that one marks who does not.
    private const double OverlookedCrusts = 0.03, CasuallyMarkedCrusts = 0.5;

    // The chance that a person who marks them all stops at some depth, and at this one of all.
    private const double StoppedMarking = 0.1;

    // The spread of the logarithm of a year's snow, and its prior probability. In 114 real frames traced by Koenig et al. (2016) it is 0.14 to 0.31.
    private static readonly (double Spread, double Prior)[] YearSpreads =
        [(0.09, 0.02), (0.16, 0.18), (RatePrior.YearSpread, 0.5), (0.3, 0.15), (NoRhythmSpread, 0.08), (0.5, 0.07)];

    /// <param name="firstYear">The share of a year between the last summer and the flight.</param>
    /// <param name="sinceEarlierFlight">The snow that lies on the surface of an earlier flight, if there was one.</param>
    /// <returns>Null if no count agrees with the known ages.</returns>
    public static ColumnCount? Count(IReadOnlyList<ColumnReflector> column, double firstYear, RatePrior prior, Burial? sinceEarlierFlight = null)
    {
        var hypotheses = Hypotheses(column, firstYear, prior);
        return hypotheses.Count == 0 ? null : Tally(column, hypotheses, prior, sinceEarlierFlight);
    }

    private static List<Hypothesis> Hypotheses(IReadOnlyList<ColumnReflector> column, double firstYear, RatePrior prior)
    {
        var (brightnesses, tied) = (BrightnessFit.All(column, firstYear), column.Any(reflector => reflector.KnownAge > 0));
        var trials = Rates(column, firstYear).Select(rate => new CountPaths(column, firstYear, rate, TrialSpread))
            .SelectMany(paths => brightnesses.Select(brightness => new Hypothesis(paths, brightness, false, brightness.Prior * paths.Likelihood(brightness, false))));
        List<Hypothesis> hypotheses =
        [
            .. from trial in Plausible([.. trials], prior)
               group trial.Brightness by trial.Paths.MetresPerYear into atRate
               from rate in (double[])[atRate.Key / RateStep, atRate.Key, atRate.Key * RateStep]
               from spread in YearSpreads
               let paths = new CountPaths(column, firstYear, rate, spread.Spread)
               from brightness in atRate
               select new Hypothesis(paths, brightness, spread.Spread >= NoRhythmSpread && !tied, spread.Prior * brightness.Prior * paths.Likelihood(brightness, false)),
        ];
        if (tied)
        {
            // Known ages make the sums slow, so they are applied to the best few at each rate.
            var byRate = hypotheses.Where(each => each.Weight > 0).ToLookup(each => each.Paths.MetresPerYear);
            hypotheses =
            [
                .. byRate.SelectMany(atRate => atRate.OrderByDescending(each => each.Weight).Take(MostTriedWithKnownAges / byRate.Count + 1))
                    .Select(each => each with { Weight = each.Weight / each.Paths.Likelihood(each.Brightness, false) * each.Paths.Likelihood(each.Brightness, true) }),
            ];
        }

        return Plausible(hypotheses, prior);
    }

    /// <summary>The mean accumulations of the first pass: all that the radar could resolve, or those near what a known age implies.</summary>
    private static IEnumerable<double> Rates(IReadOnlyList<ColumnReflector> column, double firstYear)
    {
        var least = Math.Max(LeastMetresPerYear, column[0].ResolutionMetres);
        var most = Math.Clamp(column[^1].MassMetres / 2, least, MostMetresPerYear);
        if (column.LastOrDefault(reflector => reflector.KnownAge > 0) is { KnownAge: { } age } known)
        {
            var (implied, reach) = (known.MassMetres / (age - 1 + firstYear), Math.Exp(0.1 + 3 * RatePrior.YearSpread / Math.Sqrt(age)));
            (least, most) = (implied / reach, implied * reach);
        }

        for (var rate = least * RateStep; rate <= most * RateStep * RateStep; rate *= RateStep * RateStep * RateStep)
        {
            yield return rate;
        }
    }

    /// <summary>Those that are not negligible, with the climate or without it.</summary>
    private static List<Hypothesis> Plausible(List<Hypothesis> hypotheses, RatePrior prior)
    {
        double WithClimate(Hypothesis each) => each.Weight * each.ByClimate(prior);
        var (best, bestWithClimate) = (hypotheses.Select(each => each.Weight).DefaultIfEmpty().Max(), hypotheses.Select(WithClimate).DefaultIfEmpty().Max());
        return hypotheses.FindAll(each => each.Weight > NegligibleOdds * best || WithClimate(each) > NegligibleOdds * bestWithClimate);
    }

    private static ColumnCount Tally(IReadOnlyList<ColumnReflector> column, List<Hypothesis> hypotheses, RatePrior prior, Burial? burial)
    {
        AgeOdds[] odds = [.. column.Select(_ => new AgeOdds())], withoutClimate = [.. column.Select(_ => new AgeOdds())];
        var tied = column.Any(reflector => reflector.KnownAge is not null);
        var (total, logRate, contrast, noRhythm, rivals, fitsBurial) = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
        foreach (var (hypothesis, drawn, drawnWeight) in DrawCounts(hypotheses, prior))
        {
            var readings = tied || hypothesis.NoRhythm || drawn.Max() <= 0 ? [] : RivalCounts.Of(drawn, hypothesis.Brightness.OverSummersDb);
            foreach (var (ages, rateFactor, priorOdds) in readings.Prepend((drawn, 1, 1)))
            {
                var (rate, fits) = (hypothesis.Paths.MetresPerYear * rateFactor, burial is null || Fits(column, ages, burial));
                var byRadar = drawnWeight * priorOdds * prior.ByLaterFlight(rate) * (fits ? 1 : WrongBurial) * ByMarkedCrusts(column, ages);
                var weight = byRadar * hypothesis.ByClimate(prior, rateFactor);
                for (var at = 0; at < ages.Length; at++)
                {
                    var age = hypothesis.NoRhythm ? CountPaths.Uncounted : ages[at];
                    odds[at].Add(age, weight);
                    withoutClimate[at].Add(age, byRadar);
                }

                total += weight;
                logRate += weight * Math.Log(rate);
                contrast += weight * hypothesis.Brightness.SummersStandOutDb;
                noRhythm += hypothesis.NoRhythm ? weight : 0;
                rivals += rateFactor != 1 ? weight : 0;
                fitsBurial += fits ? weight : 0;
            }
        }

        return new ColumnCount(odds, withoutClimate, Math.Exp(logRate / total), contrast / total, noRhythm / total, rivals / total, fitsBurial / total);
    }

    /// <summary>
    /// Most counts come from the hypotheses that are likely under the prior, and some from those that are likely without it.
    /// A count's weight is the likelihood that it stands for. The seed is fixed, so a column always gives the same result.
    /// </summary>
    private static IEnumerable<(Hypothesis Hypothesis, int[] Ages, double Weight)> DrawCounts(List<Hypothesis> hypotheses, RatePrior prior)
    {
        var posterior = hypotheses.ConvertAll(each => each.Weight * each.ByClimate(prior) * prior.ByLaterFlight(each.Paths.MetresPerYear));
        var (random, likelihoodSum, posteriorSum, due) = (new SeededRandom(1), hypotheses.Sum(each => each.Weight), posterior.Sum(), 0.5);
        foreach (var (hypothesis, weight) in hypotheses.Zip(posterior))
        {
            var share = 0.85 * weight / posteriorSum + 0.15 * hypothesis.Weight / likelihoodSum;
            var counts = (int)(due += Draws * share);
            due -= counts;
            foreach (var ages in counts > 0 ? hypothesis.Paths.Draw(hypothesis.Brightness, counts, random) : [])
            {
                yield return (hypothesis, ages, hypothesis.Weight / likelihoodSum / share);
            }
        }
    }

    /// <summary>
    /// A person may mark every crust that is picked in a trace, or only a few that caught the eye. The more are marked, the likelier the first is,
    /// and the less likely is a count in which other picks of that trace are crusts.
    /// </summary>
    private static double ByMarkedCrusts(IReadOnlyList<ColumnReflector> column, int[] ages)
    {
        var (marked, unmarked, unmarkedAboveLast) = (0, 0, 0);
        for (var at = 0; at < ages.Length; at++)
        {
            (marked, unmarkedAboveLast) = column[at].KnownAge == 0 ? (marked + 1, unmarked) : (marked, unmarkedAboveLast);
            unmarked += column[at] is { KnownAge: null, BesideMarkedCrust: true } && ages[at] == 0 ? 1 : 0;
        }

        var overlooked = double.Lerp(Math.Pow(OverlookedCrusts, unmarked), Math.Pow(OverlookedCrusts, unmarkedAboveLast), StoppedMarking);
        return marked == 0 ? 1 : Math.Pow(1 - OverlookedCrusts, marked) * overlooked + Math.Pow(CasuallyMarkedCrusts, marked);
    }

    /// <summary>Whether the summers that ended between two flights are those above the earlier flight's surface.</summary>
    private static bool Fits(IReadOnlyList<ColumnReflector> column, int[] ages, Burial burial) => column.Zip(ages).All(layer =>
        layer.Second <= 0
        || Math.Abs(layer.First.MassMetres - burial.MassMetres) < layer.First.ResolutionMetres
        || (layer.First.MassMetres < burial.MassMetres) == (layer.Second <= burial.Summers));

    private sealed record Hypothesis(CountPaths Paths, BrightnessFit Brightness, bool NoRhythm, double Weight)
    {
        /// <summary>Where the reflectors are not yearly, a year most likely holds two or three of them.</summary>
        public double ByClimate(RatePrior prior, double rateFactor = 1) => NoRhythm
            ? 0.15 * prior.ByClimate(Paths.MetresPerYear) + 0.5 * prior.ByClimate(2 * Paths.MetresPerYear) + 0.35 * prior.ByClimate(3 * Paths.MetresPerYear)
            : prior.ByClimate(rateFactor * Paths.MetresPerYear);
    }
}
