using System.Globalization;
using IcePipeline.Simulation;

namespace IcePipeline.Benchmarks.Dating;

/// <summary>One flight's exported tables against its simulated snow.</summary>
/// <param name="Visible">Summers that the simulator labels, counted in each trace.</param>
/// <param name="VisibleDated">Those of them that have a dated pick.</param>
/// <param name="WrongKm">The distance of each dated pick that does not lie on the summer of their year.</param>
/// <param name="Numbers">For each summer that has picks, how many layer numbers they carry.</param>
/// <param name="Rates">Each row of accumulation.csv for a single year or a span.</param>
/// <param name="BetweenFlights">Each row for the snow between two flights.</param>
internal sealed record FlightScore(
    string Transect, int Visible, int VisibleDated, int Dated, List<double> WrongKm, int[] Numbers, List<RateScore> Rates, List<RateScore> BetweenFlights)
{
    // A pick lies on a summer if it is within three rows of the model's pictures. Time, unlike depth, owes nothing to the density.
    private const double ToleranceSeconds = 3 * 0.21e-9;

    public int Wrong => WrongKm.Count;

    /// <summary>The error of the mean of all single years, as a share; NaN if there are none.</summary>
    public double MeanError => RateScore.Error(Rates.Where(rate => rate.Years == 1));

    public static FlightScore Of(TrialFlight flight, string output)
    {
        var (segment, flown) = (flight.Segment, flight.Segment.Scene.Flight.Date.Year);
        var folder = Path.Combine(output, "transects", $"{segment.Id}_t01");
        var labels = segment.Frame(0, TrialFlights.Frames * TrialFlights.Traces).Labels.Layers;
        var picksOfTrace = TableRows.Of(Path.Combine(folder, "layers.csv")).Where(row => row.Number("layer") > 0)
            .ToLookup(row => (int.Parse(row.Text("frame")[^3..], CultureInfo.InvariantCulture) - 1) * TrialFlights.Traces + (int)row.Number("trace"));

        var (visible, visibleDated, dated, wrong, numbers) = (0, 0, 0, new List<double>(), new HashSet<(int Age, double Layer)>());
        for (var trace = 0; trace < labels[0].Length; trace += 4)
        {
            var seconds = Array.ConvertAll(segment.Snow.MassAbove(trace * CrustyScenes.TraceMetres), segment.Snow.SecondsBelowSurface);
            double Miss(CsvRow pick, int age) => age < seconds.Length ? Math.Abs(pick.Number("twtt_below_surface_s") - seconds[age]) : double.PositiveInfinity;
            foreach (var age in Enumerable.Range(1, seconds.Length - 1).Where(age => float.IsFinite(labels[age][trace])))
            {
                var near = picksOfTrace[trace].Where(pick => Miss(pick, age) <= ToleranceSeconds).ToList();
                (visible, visibleDated) = (visible + 1, visibleDated + (near.Exists(pick => pick.Text("year") != "") ? 1 : 0));
                numbers.UnionWith(near.OrderBy(pick => Miss(pick, age)).Take(1).Select(pick => (age, pick.Number("layer"))));
            }

            foreach (var pick in picksOfTrace[trace].Where(pick => pick.Text("year") != ""))
            {
                dated++;
                wrong.AddRange(Miss(pick, flown - (int)pick.Number("year")) <= ToleranceSeconds ? [] : [pick.Number("distance_km")]);
            }
        }

        var rates = TableRows.Of(Path.Combine(folder, "accumulation.csv")).ToLookup(row => row.Text("period"));
        return new FlightScore(
            Path.GetFileName(folder), visible, visibleDated, dated, wrong, [.. numbers.CountBy(number => number.Age).Select(summer => summer.Value)],
            [.. rates["year"].Concat(rates["span"]).Select(row => Score(row, metres => SnowOfYears(segment, row, metres)))],
            [.. rates["between_flights"].Select(row => Score(row, metres => SnowBetween(flight, metres)))]);
    }

    private static RateScore Score(CsvRow row, Func<double, double> trueMassAt)
    {
        var mass = Enumerable.Range(0, 20).Average(step => trueMassAt(1000 * double.Lerp(row.Number("start_km"), row.Number("end_km"), (step + 0.5) / 20)));
        var truth = mass / row.Number("years");
        return new RateScore(row.Number("years"), row.Number("accumulation_m_we_per_year"), truth, truth >= row.Number("low_95") && truth <= row.Number("high_95"));
    }

    /// <summary>A year older than any that the scene has holds no snow, so it is wrong by all of its value.</summary>
    private static double SnowOfYears(SimulatedSegment segment, CsvRow row, double metres)
    {
        var mass = segment.Snow.MassAbove(metres);
        double Above(string year) => mass[Math.Min(mass.Length - 1, segment.Scene.Flight.Date.Year - (int)row.Number(year))];
        return Above("start_year") - Above("end_year");
    }

    private static double SnowBetween(TrialFlight flight, double metres)
    {
        var (earlier, later) = (flight.Earlier!, flight.Segment);
        var summers = later.Scene.Flight.Date.Year - earlier.Scene.Flight.Date.Year;
        return later.Snow.MassAbove(metres)[summers + 1] - earlier.Snow.MassAbove(metres - earlier.Scene.Flight.StartMetres)[1];
    }
}

/// <param name="Covered">Whether the truth lies in the 95% interval.</param>
internal sealed record RateScore(double Years, double Found, double Truth, bool Covered)
{
    public static double Error(IEnumerable<RateScore> rates) => rates.Sum(rate => rate.Found) / rates.Sum(rate => rate.Truth) - 1;

    public static double Coverage(IEnumerable<RateScore> rates) => rates.Select(rate => rate.Covered ? 1.0 : 0).DefaultIfEmpty(double.NaN).Average();
}
