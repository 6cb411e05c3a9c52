using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Commands;
using IcePipeline.Pipeline.Read;
using IcePipeline.Simulation;

namespace IcePipeline.Benchmarks.Dating;

/// <summary>From simulated files to the exported tables, with no flags, against the snow that the simulator was given.</summary>
internal static class DatingBenchmark
{
    public static Verb Create()
    {
        var flights = Options.WithDefault("--flights", 12, "Flights of 9 km in each row of the table.");
        var seed = Options.WithDefault("--seed", 2001, "The simulator's seed.");
        var core = Options.WithDefault("--core", "", "A folder with greentracs-core15-years.txt and greentracs-core15-density.txt, for a row of real years.");
        var keep = Options.WithDefault("--keep", "", "A folder in which to keep the frames, the store and the result, so that the next time infers nothing. Each flight then gets a line too.");
        return new Verb("dating", "Compare years and accumulation with simulated snow.", "dotnet run --project tests/IcePipeline.Benchmarks -- dating")
        {
            flights, seed, core, keep, RunCommand.ModelOption,
        }.Does(async call =>
        {
            using var scratch = new ScratchFolder();
            var folder = call.Get(keep) is { Length: > 0 } kept ? kept : scratch.Path;
            var (frames, output, trials) = (Path.Combine(folder, "frames"), Path.Combine(folder, "out"), new TrialFlights(call.Get(seed)));
            List<TrialFlight> all = [.. trials.All(call.Get(flights)), .. Enumerable.Range(0, call.Get(core) == "" ? 0 : 4).Select(_ => trials.OverCore(call.Get(core)))];
            Directory.CreateDirectory(frames);
            Parallel.ForEach(all.SelectMany(flight => new[] { flight.Segment, flight.Earlier }).OfType<SimulatedSegment>(), segment => Write(segment, frames));
            await MeasuredRun.OfAsync(
                ["run", frames, "--out", output, "--store", Path.Combine(folder, "store"), "--model", call.Get(RunCommand.ModelOption)], call.Cancellation);

            var scores = all.ConvertAll(flight => (flight.Group, Score: FlightScore.Of(flight, output)));
            string[] lines =
            [
                $"Simulated, seed {call.Get(seed)}",
                "| flights | summer picks dated | wrong years | flights over 10% wrong | numbers a summer | mean | RMS of flights' means | 95% intervals cover | flights under 80% |",
                "| --- | --- | --- | --- | --- | --- | --- | --- | --- |",
                .. scores.GroupBy(each => each.Group, each => each.Score).Select(group => Line(group.Key, [.. group])),
                Line("all", scores.ConvertAll(each => each.Score)),
                BetweenFlights([.. all.Zip(scores).Where(each => each.First.Earlier is not null).Select(each => each.Second.Score.BetweenFlights)]),
                Review(scores.ConvertAll(each => each.Score), output),
                .. scores.Where(_ => call.Get(keep) != "").OrderBy(each => each.Group, StringComparer.Ordinal).Select(each => Line($"{each.Score.Transect}, {each.Group}", [each.Score])),
            ];
            return call.Answer(new { Lines = lines }, lines);
        });
    }

    private static void Write(SimulatedSegment segment, string folder)
    {
        for (var frame = 0; frame < TrialFlights.Frames; frame++)
        {
            if (Path.Combine(folder, FrameWriter.FileName(segment.Id, frame + 1, "mat5")) is var path && !File.Exists(path))
            {
                File.WriteAllBytes(path, FrameWriter.Write(segment.Frame(frame * TrialFlights.Traces, TrialFlights.Traces).Echogram, "mat5"));
            }
        }
    }

    private static string Line(string group, List<FlightScore> flights)
    {
        double Share(Func<FlightScore, int> part, Func<FlightScore, int> whole) => (double)flights.Sum(part) / flights.Sum(whole);
        List<RateScore> rates = [.. flights.SelectMany(flight => flight.Rates)];
        return $"| {group} | {Share(flight => flight.VisibleDated, flight => flight.Visible):P1} | {Share(flight => flight.Wrong, flight => flight.Dated):P1} "
            + $"| {flights.Count(flight => flight.Wrong > 0.1 * flight.Dated)} of {flights.Count} | {flights.SelectMany(flight => flight.Numbers).DefaultIfEmpty().Average():F2} "
            + $"| {RateScore.Error(rates.Where(rate => rate.Years == 1)):+0.0%;-0.0%} | {RootMeanSquare(flights.Select(flight => flight.MeanError)):P1} "
            + $"| {RateScore.Coverage(rates):P1} | {flights.Count(flight => RateScore.Coverage(flight.Rates) < 0.8)} |";
    }

    private static string BetweenFlights(List<List<RateScore>> pairs)
    {
        double[] errors = [.. pairs.Where(rates => rates.Count > 0).Select(RateScore.Error)];
        return $"The snow between flights: measured for {errors.Length} of {pairs.Count} pairs, {errors.Count(error => Math.Abs(error) <= 0.06)} within 6%, "
            + $"{RootMeanSquare(errors):P1} RMS, {errors.Select(Math.Abs).DefaultIfEmpty(double.NaN).Max():P1} at worst; "
            + $"the intervals cover {RateScore.Coverage(pairs.SelectMany(rates => rates)):P1}.";
    }

    /// <summary>Goes down review.csv until a tenth of the track has been seen, and counts the wrong years in it.</summary>
    private static string Review(List<FlightScore> flights, string output)
    {
        var wrong = flights.SelectMany(flight => flight.WrongKm.Select(km => (flight.Transect, Km: km))).ToList();
        var (all, leftKm) = (wrong.Count, flights.Count * TrialFlights.Frames * TrialFlights.Traces * CrustyScenes.TraceMetres / 1000 / 10);
        foreach (var row in TableRows.Of(Path.Combine(output, "review.csv")).Where(row => flights.Exists(flight => flight.Transect == row.Text("transect"))))
        {
            var (start, length) = (row.Number("start_km"), Math.Min(leftKm, row.Number("end_km") - row.Number("start_km")));
            wrong.RemoveAll(pick => length > 0 && pick.Transect == row.Text("transect") && pick.Km >= start && pick.Km <= start + length);
            leftKm -= length;
        }

        return $"The first tenth of the track in review.csv holds {all - wrong.Count} of the {all} picks with a wrong year ({1 - (double)wrong.Count / all:P0}).";
    }

    private static double RootMeanSquare(IEnumerable<double> values) =>
        Math.Sqrt(values.Where(double.IsFinite).Select(value => value * value).DefaultIfEmpty(double.NaN).Average());
}
