using System.Text.Json;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Campaigns;

public sealed class ComparisonTests : IDisposable
{
    private readonly Bench bench = new();

    [Fact]
    public void Layers_are_paired_by_position_and_not_by_number()
    {
        Write("old", [new Piece("a", 0, 10, 50, 100, 150), new Piece("b", 0, 10, 50, 100, 150)]);

        // A new top layer shifts every number, and the deepest layer is gone.
        var comparison = Compare(Write("new", [new Piece("a", 0, 10, 30, 50, 100), new Piece("b", 0, 10, 30, 52, 99)]));

        Assert.Equal((new Turnover(2, 0, 0), new Turnover(2, 1, 1), new Turnover(40, 20, 20)), (comparison.Frames, comparison.Layers, comparison.Picks));
        Assert.Equal(30.0 / 40, comparison.MeanShiftBins);
        Assert.Equal([("b", 2 + 1 + 5 + 5.0), ("a", 5 + 5.0)], comparison.MovedMost.Select(frame => (frame.Frame, frame.ChangeBinsPerTrace)));
    }

    [Fact]
    public void Picks_that_do_not_move_may_still_change_their_years_and_the_snow()
    {
        var changes = new SnowChanges();
        List<TablePick> old = [new(0, 1, 50, 2011), new(0, 2, 80), new(0, 3, 110, 2010), new(0, 4, 140, 2009)];
        List<TablePick> fresh = [new(0, 1, 50, 2011), new(0, 2, 80, 2010), new(0, 3, 110, 2009), new(0, 4, 140)];

        changes.AddPicks(old, fresh, [.. old.Zip(fresh)]);
        changes.AddRates(new() { [("a", 2010)] = 0.67, [("a", 2009)] = 0.1 }, new() { [("a", 2010)] = 0.43, [("b", 2010)] = 0.9 });

        Assert.Equal((new YearChanges(1, 1, 1, 1), new AccumulationChange(1, 0.67, 0.43, 0.24)), (changes.Years, changes.Accumulation));
    }

    [Fact]
    public void Other_cuts_overlaps_frames_and_odd_names_are_no_change_of_the_layers()
    {
        const string odd = "=\"<b>,\r\n";
        Write("old", [new Piece("gone", 0, 10, 70), new Piece(odd, 0, 10, 50), new Piece("c", 0, 10, 50)]);

        var comparison = Compare(Write("new", [new Piece("added", 0, 10, 90), new Piece(odd, 2, 4, 50)], [new Piece(odd, 6, 4, 50), new Piece("c", 0, 10, 50)]));

        Assert.Equal((new Turnover(2, 1, 1), new Turnover(1, 0, 0), new Turnover(18, 0, 0)), (comparison.Frames, comparison.Layers, comparison.Picks));
        Assert.Empty(comparison.MovedMost);
    }

    [Fact]
    public void One_old_pick_is_paired_once_and_never_beyond_the_tolerance()
    {
        Write("old", [new Piece("a", 0, 1, 50, 100)]);

        var comparison = Compare(Write("new", [new Piece("a", 0, 1, 47, 51, 105.5)]));

        Assert.Equal((new Turnover(1, 2, 1), 1.0), (comparison.Picks, comparison.MeanShiftBins));
    }

    [Theory]
    [InlineData("transects/t0/layers.csv", "frame;trace;layer;bin\n")]
    [InlineData("transects/t0/layers.csv", "frame,trace,layer,bin\nother,0,1,50\n")]
    [InlineData("transects/t0/transect.json", "{}")]
    [InlineData("report.json", "[")]
    public void An_altered_earlier_result_gives_a_warning_that_names_the_file(string file, string text)
    {
        Write("old", [new Piece("a", 0, 1, 50)]);
        File.WriteAllText(bench[$"old/{file}"], text);

        var report = ResultComparer.AddTo(Write("new", [new Piece("a", 0, 1, 50)]), Request, Locations.OpenTree(bench["new"]));

        Assert.Null(report.Comparison);
        Assert.Contains(bench[$"old/{file}"], Assert.Single(report.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Run_compares_with_a_whole_result_and_refuses_any_other_folder()
    {
        bench.WithFrames(2);
        await Icepipe.RunAsync(bench.Run(output: "old"));

        var comparison = Bench.Report(await Icepipe.RunAsync(bench.Run(more: ["--compare-with", bench["old"], "--transect-km", "0.8"]))).Comparison!;

        Assert.Equal((new Turnover(2, 0, 0), new Turnover(3, 0, 0), 0.0), (comparison.Frames, comparison.Layers, comparison.MeanShiftBins));
        Assert.Contains("id=\"comparison\"", File.ReadAllText(bench["out/report.html"]), StringComparison.Ordinal);
        Assert.Equal(2, (await Icepipe.RunAsync(bench.Run(more: ["--compare-with", bench.Input]))).ExitCode);
        Assert.Equal(2, (await Icepipe.RunAsync(bench.Run(more: ["--compare-with", bench.Output]))).ExitCode);
    }

    public void Dispose() => bench.Dispose();

    private CampaignRequest Request => new(bench.Input, bench["new"]) { CompareWith = bench["old"] };

    private ResultComparison Compare(CampaignReport report) => ResultComparer.AddTo(report, Request, Locations.OpenTree(bench["new"])).Comparison!;

    /// <summary>A result of one segment with flat layers, numbered from the top down.</summary>
    private CampaignReport Write(string folder, params Piece[][] transects)
    {
        var plan = JsonSerializer.SerializeToElement(new { });
        foreach (var (number, pieces) in transects.Index())
        {
            var rows = pieces.SelectMany(piece => Enumerable.Range(piece.First, piece.Traces).SelectMany(trace =>
                piece.Bins.Prepend(10).Select((bin, layer) => $"{Csv.Text(piece.Frame)},{trace},{layer},{bin},1\n")));
            Put($"transects/t{number}/layers.csv", string.Concat(rows.Prepend("frame,trace,layer,bin,confidence\n")));
            Put($"transects/t{number}/transect.json", Json.Text(new TransectOrigin(1, plan, [.. pieces.Select(piece => new FrameSpan(piece.Frame, "same", piece.First, piece.Traces))])));
        }

        var summaries = transects.Select((_, number) => new { Id = $"t{number}", Segment = "s", LengthKm = 1, Layers = 0, Frames = 0, Traces = 0, Picks = 0, BridgedPicks = 0, MeanConfidence = 1, Simulated = true });
        Put("report.json", Json.Text(new { Campaign = folder, Frames = new FrameCounts(0, 0, 0, 0), Transects = summaries, Model = new ReportedModel(folder, "", "", false), Plan = plan, ProgramVersion = "" }));
        return ResultDocuments.Report(Locations.OpenTree(bench[folder]));

        void Put(string path, string text) => AtomicFile.Write(bench[$"{folder}/{path}"], System.Text.Encoding.UTF8.GetBytes(text));
    }

    private sealed record Piece(string Frame, int First, int Traces, params double[] Bins);
}
