using System.Globalization;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Commands;
using IcePipeline.Simulation;

namespace IcePipeline.Benchmarks;

/// <summary>From simulated files to the exported tables, against the snowfall that the simulator was given.</summary>
internal static class AccumulationBenchmark
{
    public static Verb Create()
    {
        var segments = Options.WithDefault("--segments", 30, "Dry-snow segments, each of a scene of its own.");
        var frames = Options.WithDefault("--segment-frames", 4, "Frames in each.");
        var seed = Options.WithDefault("--seed", 2, "The simulator's seed.");
        return new Verb("accumulation", "Compare years and accumulation with a simulated history.", "dotnet run --project tests/IcePipeline.Benchmarks -- accumulation")
        {
            segments, frames, seed, RunCommand.ModelOption,
        }.Does(async call =>
        {
            var settings = new SimulationSettings(call.Get(segments) * call.Get(frames), call.Get(seed)) { SegmentFrames = call.Get(frames), Zone = SnowZone.Dry };
            using var scratch = new ScratchFolder();
            var folder = scratch.Path;
            SimulatedCampaign.Write(folder, settings, null, call.Cancellation);
            async Task<Row> MeasureAsync(string density, params string[] flags)
            {
                var output = Path.Combine(folder, "out");
                await MeasuredRun.OfAsync(["run", Path.Combine(folder, "frames"), "--out", output, "--store", Path.Combine(folder, "store"), "--model", call.Get(RunCommand.ModelOption), .. flags], call.Cancellation);
                return Compare(density, [.. Enumerable.Range(0, call.Get(segments)).Select(segment => SimulatedCampaign.Segment(settings, segment))], output);
            }

            Row[] rows = [await MeasureAsync("the true cores", "--density", Path.Combine(folder, "truth", "density.csv"), "--density-error", "0"), await MeasureAsync("the default profile")];
            return call.Answer(rows,
            [
                $"Simulated: {call.Get(segments)} dry-snow segments of {call.Get(frames)} frames, seed {call.Get(seed)}",
                "| density | picks dated | of those, right year | mean, all segments | segments with mean within 2% | yearly RMS, m w.e. | 95% intervals cover |",
                "| --- | --- | --- | --- | --- | --- | --- |",
                .. rows.Select(row => $"| {row.Density} | {row.Dated:P1} | {row.RightYear:P1} | {row.MeanError:+0.0%;-0.0%} | {row.SegmentsWithin2Percent} of {row.SegmentsDated} | {row.YearlyRms:F4} | {row.Coverage:P1} |"),
            ]);
        });
    }

    private static Row Compare(string density, SimulatedSegment[] segments, string output)
    {
        var (picks, dated, right) = (0, 0, 0);
        var years = new List<(string Segment, double Found, double True, bool Covered)>();
        foreach (var segment in segments)
        {
            var (flown, folder) = (segment.Scene.Flight.Date.Year, Path.Combine(output, "transects", $"{segment.Id}_t01"));
            foreach (var pick in Rows(Path.Combine(folder, "layers.csv")).Where(row => row("layer") > 0 && row("trace") % 4 == 0))
            {
                // A pick belongs to the true horizon nearest in time, which no density has touched.
                var mass = segment.Snow.MassAbove(1000 * pick("distance_km"));
                var age = Enumerable.Range(0, mass.Length).MinBy(horizon => Math.Abs(segment.Snow.SecondsBelowSurface(mass[horizon]) - pick("twtt_below_surface_s")));
                (picks, dated, right) = (picks + 1, dated + (double.IsNaN(pick("year")) ? 0 : 1), right + (pick("year") == flown - age ? 1 : 0));
            }

            foreach (var row in Rows(Path.Combine(folder, "accumulation.csv")).Where(row => row("years") == 1 && row("end_year") < flown))
            {
                // A year older than any that the scene has is wrong by all of its value.
                var age = flown - (int)row("start_year");
                var truth = Enumerable.Range(0, 20).Select(step => segment.Snow.MassAbove(1000 * double.Lerp(row("start_km"), row("end_km"), (step + 0.5) / 20)))
                    .Average(mass => age < mass.Length ? mass[age] - mass[age - 1] : 0);
                years.Add((segment.Id, row("accumulation_m_we_per_year"), truth, truth >= row("low_95") && truth <= row("high_95")));
            }
        }

        double[] means = [.. years.GroupBy(year => year.Segment, (_, same) => same.Sum(year => year.Found) / same.Sum(year => year.True) - 1)];
        return new Row(
            density, (double)dated / picks, (double)right / dated, years.Sum(year => year.Found) / years.Sum(year => year.True) - 1, means.Length, means.Count(error => Math.Abs(error) <= 0.02),
            Math.Sqrt(years.Average(year => Math.Pow(year.Found - year.True, 2))), years.Average(year => year.Covered ? 1 : 0));
    }

    private static IEnumerable<Func<string, double>> Rows(string path)
    {
        var lines = File.Exists(path) ? File.ReadLines(path) : [""];
        var columns = lines.First().Split(',').Index().ToDictionary(column => column.Item, column => column.Index);
        return lines.Skip(1).Select(line => line.Split(',')).Select(cells =>
            (Func<string, double>)(name => cells[columns[name]] is { Length: > 0 } cell ? double.Parse(cell, CultureInfo.InvariantCulture) : double.NaN));
    }

    private sealed record Row(string Density, double Dated, double RightYear, double MeanError, int SegmentsDated, int SegmentsWithin2Percent, double YearlyRms, double Coverage);
}
