using IcePipeline.Campaigns.Corrections;
using IcePipeline.Contracts;
using IcePipeline.Formats.Matlab;
using IcePipeline.Outputs.Tables;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Simulation;
using IcePipeline.Storage;
using IcePipeline.Tests.Pipeline.Date;

namespace IcePipeline.Tests.Campaigns.Corrections;

/// <summary>Whole runs on simulated crusty snow.</summary>
public sealed class DatingRunTests : IDisposable
{
    private static readonly CrustyFlight Bright = new(CrustyFlight.Draw(seed: 3, crustDb: 1));

    private readonly Bench bench = new();

    [Fact]
    public async Task A_later_flight_measures_the_snow_since_an_earlier_one_and_running_again_changes_nothing()
    {
        var scenes = CrustyScenes.FlownTwice(CrustyFlight.Draw(seed: 5, crustDb: 0), yearsApart: 2);
        var (earlier, later) = (new CrustyFlight(scenes.Earlier), new CrustyFlight(scenes.Later));
        await RunAsync(later);

        await RunAsync(earlier);

        var rows = ResultTables.OfTransects(bench.Output, "accumulation.csv", later.Segment.Id).FindAll(row => row["period"] == "between_flights");
        double TrueRate(double metres) => (later.Segment.Snow.MassAbove(metres)[3] - earlier.Segment.Snow.MassAbove(metres - scenes.Earlier.Flight.StartMetres)[1]) / 2;
        Assert.InRange(rows.Average(row => row.Number("accumulation_m_we_per_year") / TrueRate(1000 * row.Number("distance_km"))), 0.94, 1.06);
        Assert.Equal(("2010-04-20", "2012-04-19"), (rows[0]["first_day"], rows[0]["last_day"]));

        var table = Directory.GetFiles(bench.Output, "layers.csv", SearchOption.AllDirectories).Order().Last();
        var written = File.GetLastWriteTimeUtc(table);
        await RunAsync();
        Assert.Equal(written, File.GetLastWriteTimeUtc(table));
    }

    [Fact]
    public async Task Corrections_date_bright_crusts_and_hold_for_later_runs_with_other_settings()
    {
        await RunAsync(Bright);
        Assert.True(Bright.Score(Picks()).Right > 0.95);
        Assert.Contains(ResultTables.Read(bench["out/review.csv"]), row => row["reason"] == "undated");

        var summers =
            from year in Enumerable.Range(2003, 9)
            select FormattableString.Invariant($"{Bright.FrameId(0)},100,{Bright.BinOf(year, Bright.FrameId(0), 100) + 1},{year}");
        File.WriteAllLines(bench["mine.csv"], ["frame,trace,bin,year", .. summers, "19990101_01_001,5,100,1990"]);
        var report = await RunAsync(null, "--corrections", bench["mine.csv"]);

        Assert.Equal((0, 9, 1), (report.Frames.Computed, report.Corrections!.Applied, report.Corrections.Unused));
        Assert.Contains(report.Warnings, warning => warning.Contains("no such frame", StringComparison.Ordinal));
        var score = Bright.Score(Picks());
        Assert.True(score is { Right: > 0.95, Years.Length: 9 }, $"{score.Right} of {score.Years.Length} years");

        var log = new CorrectionLog(Locations.OpenTree(bench.Output));
        var redating = await Redating.OpenAsync(Locations.OpenTree(bench.Output), report.Transects[0].Id, Locations.OpenStore(bench.Store), bench.Request);
        using var table = new MemoryStream();
        LayerTable.Write(table, redating.Date(log.Active()).Transect);
        Assert.Equal(File.ReadAllBytes(bench[$"out/transects/{report.Transects[0].Id}/layers.csv"]), table.ToArray());

        File.Delete(bench["mine.csv"]);
        var again = await RunAsync(null, "--threshold", "0.7", "--transect-km", "2");
        Assert.Equal(report.Corrections.Version, again.Corrections!.Version);
        Assert.True(Bright.Score(Picks()) is { Right: > 0.95, Years.Length: 9 });
    }

    [SharedTheory]
    [InlineData("classical", "classical")]
    [InlineData("default", "wide")]
    public async Task Strong_crusts_from_another_simulator_get_no_wrong_year_and_all_their_years_from_one_corrected_trace(string model, string laterModel)
    {
        var truth = ResultTables.Read(Repository.Shared("..", "cases", "strong-crusts", "truth.csv")).ToLookup(row => (row["frame"], row["trace"]));
        Directory.GetFiles(Repository.Shared("..", "cases", "strong-crusts", "frames")).ToList().ForEach(file => bench.Put(Path.GetFileName(file), File.ReadAllBytes(file)));
        string? TrueYear(Dictionary<string, string> pick) => truth[(pick["frame"], pick["trace"])].FirstOrDefault(row => Math.Abs(row.Number("bin") - pick.Number("bin")) < 4)?["year"];
        async Task<int> CountYearsAsync(params string[] flags)
        {
            await RunAsync(null, flags);
            var dated = Picks().FindAll(pick => pick["year"] != "" && truth.Contains((pick["frame"], pick["trace"])));
            Assert.True(dated.Count(pick => pick["year"] != TrueYear(pick)) <= dated.Count / 100);
            return dated.DistinctBy(pick => pick["year"]).Count();
        }

        await CountYearsAsync("--model", model);
        var rows = Picks().Where(pick => (pick["frame"], pick["trace"]) == ("20120401_99_002", "100") && pick["layer"] != "0" && TrueYear(pick) is null or "2007")
            .Select(pick => $"{pick["frame"]},100,{pick["bin"]},{(TrueYear(pick) is null ? "crust," : "year,2007")}");
        File.WriteAllLines(bench["mine.csv"], ["frame,trace,bin,action,year", .. rows]);

        Assert.Equal(10, await CountYearsAsync("--model", model, "--corrections", bench["mine.csv"]));
        Assert.Equal(10, await CountYearsAsync("--model", laterModel, "--threshold", "0.65", "--transect-km", "4"));
    }

    [Fact]
    public async Task A_tie_point_becomes_a_correction_once_and_is_refused_where_it_is_ambiguous()
    {
        Bright.Files.ToList().ForEach(file => bench.Put(file.Name, file.Bytes));
        Assert.Contains("Run without it first", (await Icepipe.RunAsync(bench.Run(more: ["--tie", "3=2009"]))).Error);
        await RunAsync();
        var layer = Picks().Where(pick => pick["frame"] == Bright.FrameId(0)).MinBy(pick => Math.Abs(pick.Number("bin") - Bright.BinOf(2009, pick["frame"], (int)pick.Number("trace"))) + Math.Abs(pick.Number("trace") - 100))!["layer"];

        var unknown = await Icepipe.RunAsync(bench.Run(more: ["--tie", $"20120330_04:{layer}=2009"]));
        await RunAsync(null, "--tie", $"{layer}=2009");
        await RunAsync(null, "--tie", $"{layer}=2009", "--threshold", "0.75");

        Assert.Equal((2, true), (unknown.ExitCode, unknown.Error.Contains($"--tie {Bright.Segment.Id}:{layer}=2009", StringComparison.Ordinal)));
        Assert.Single(new CorrectionLog(Locations.OpenTree(bench.Output)).Entries());
        Assert.True(Bright.Score(Picks().Where(pick => pick["year_source"] == "person")) is { Right: > 0.95, Years: [2009] });
    }

    [Fact]
    public async Task Layer_files_saved_by_the_picker_come_back_as_the_result()
    {
        await RunAsync(Bright, "--export", "opr");
        var (frame, path) = (Bright.Frame(1), bench[$"out/layer-files/CSARP_layer/{Bright.Segment.Id}/Data_{Bright.FrameId(1)}.mat"]);
        var layers = frame.Labels.Layers;
        double[] times = [.. Enumerable.Range(0, CrustyFlight.Traces).SelectMany(trace => layers.Select(layer => frame.Echogram.Time!.TwoWayTimeSeconds(trace, layer[trace])))];
        File.WriteAllBytes(path, Mat5Writer.Write(
            MatStruct.Of(
                ("file_type", new MatText("layer")), ("gps_time", MatNumbers.Row(frame.Echogram.Navigation!.GpsTimeSeconds)),
                ("id", MatNumbers.Row([.. layers.Select((_, index) => index == 0 ? 1.0 : index + 2)])), ("twtt", new MatNumbers(layers.Count, CrustyFlight.Traces, times))),
            compress: false));

        await RunAsync(null, "--export", "opr");
        File.Delete(path);
        await RunAsync();

        var picks = Picks().Where(pick => pick["frame"] == Bright.FrameId(1)).ToLookup(pick => (int)pick.Number("trace"));
        Assert.All(Enumerable.Range(0, CrustyFlight.Traces), trace => Assert.Equal(
            layers.Select(layer => (double)layer[trace]).Where(double.IsFinite), picks[trace].Select(pick => pick.Number("bin")), (expected, found) => Math.Abs(expected - found) < 0.1));
        Assert.Equal([("model", Bright.FrameId(0)), ("person", Bright.FrameId(1))], Picks().GroupBy(pick => pick["frame"], (id, rows) => (rows.CountBy(row => row["pick_source"]).MaxBy(each => each.Value).Key, id)));
    }

    [Fact]
    public void An_edited_table_replaces_its_earlier_version_and_what_was_undone_stays_undone()
    {
        var (log, request) = (new CorrectionLog(Locations.OpenTree(bench.Output)), bench.Request with { Corrections = bench["mine.csv"] });
        int?[] Take(params int[] years)
        {
            File.WriteAllLines(bench["mine.csv"], ["frame,trace,bin,year", .. years.Select(year => $"a,1,{2100 - year},{year}")]);
            return [.. new CorrectionIntake(bench.Output, DateTimeOffset.UnixEpoch).Take(request).Active.Select(kept => kept.Correction.Year)];
        }

        Assert.Equal([2001, 2002], Take(2001, 2002));
        log.Undo([log.Active()[0].Id], "console", DateTimeOffset.UnixEpoch);
        Assert.Equal([2002], Take(2001, 2002));
        Assert.Equal([2003], Take(2001, 2003));
        Assert.Equal(3, log.Entries().Count());
    }

    public void Dispose() => bench.Dispose();

    private List<Dictionary<string, string>> Picks() => ResultTables.OfTransects(bench.Output, "layers.csv");

    private async Task<CampaignReport> RunAsync(CrustyFlight? flight = null, params string[] flags)
    {
        flight?.Files.ToList().ForEach(file => bench.Put(file.Name, file.Bytes));
        var outcome = await Icepipe.RunAsync(bench.Run(more: flags));
        Assert.True(outcome.ExitCode == 0, outcome.Error + outcome.Output);
        return Bench.Report(outcome);
    }
}
