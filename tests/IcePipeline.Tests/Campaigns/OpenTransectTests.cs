using System.Text;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Viewing;
using IcePipeline.Common;
using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Campaigns;

/// <summary>The bench's frames 1 to 10 without the 8th: each is 80 traces of 14.5 m, with layers 45, 90 and 135 bins of 0.21 ns below the surface.</summary>
public sealed class OpenTransectTests(OpenTransectTests.Fixture traced) : IClassFixture<OpenTransectTests.Fixture>
{
    private const double TraceKm = 0.014506, GapFromKm = 560 * TraceKm, GapToKm = 639 * TraceKm;
    private const string Second = $"{Bench.Segment}_t02";

    private static readonly double[] Nanoseconds = [0, 9.45, 18.9, 28.35];

    [Fact]
    public async Task At_every_level_the_echogram_is_brightest_where_the_layers_were_drawn_and_blank_in_the_gap()
    {
        var open = await OpenAsync("out", Second, "store");
        var (tiles, across, down) = (open.Tiles!, open.Placement.Across, open.Placement.Down);

        Assert.Equal(2, tiles.Grid.Levels);
        Assert.False(tiles.Has(1, 1) || tiles.Has(2, 0) || tiles.Has(0, -1));
        for (var level = 0; level < tiles.Grid.Levels; level++)
        {
            float[] ColumnAt(double km)
            {
                var (index, column) = Math.DivRem((int)((km - across.From) / (tiles.Grid.Span * (1 << level)) * tiles.Grid.Width), tiles.Grid.Width);
                var picture = Picture.Decode(tiles.Png(level, index)).Levels;
                return [.. Enumerable.Range(0, picture.Rows).Select(row => picture[row, column])];
            }

            Assert.All([GapFromKm + 0.1, GapToKm - 0.1], km => Assert.All(ColumnAt(km), grey => Assert.True(float.IsNaN(grey))));
            foreach (var (km, layer) in new[] { 6.5, GapFromKm - 0.1, GapToKm + 0.1 }.SelectMany(_ => Nanoseconds.Skip(1), (km, layer) => (km, layer)))
            {
                var near = ColumnAt(km).Select((grey, row) => (Grey: grey, Ns: down.From + (row + 0.5) * down.Length() / tiles.Grid.Height)).Where(row => Math.Abs(row.Ns - layer) < 3).ToList();
                var brightest = near.Max(row => row.Grey);
                Assert.Equal(layer, near.Where(row => row.Grey >= 0.9 * brightest).Average(row => row.Ns), tolerance: 0.25);
            }
        }
    }

    [Theory]
    [InlineData("store", true)]
    [InlineData("empty-store", false)]
    public async Task Layers_lie_where_they_were_drawn_and_break_at_the_gap_with_or_without_the_store(string store, bool hasTiles)
    {
        var open = await OpenAsync("out", Second, store);
        var lines = open.Picks.Lines(0, 100, step: 0.1);

        Assert.Equal((hasTiles, hasTiles), (open.Tiles is not null, open.Absence is null));
        Assert.Equal([0, 0, 1, 1, 2, 2, 3, 3], lines.Select(line => line.Layer).Order());
        Assert.All(lines, line => Assert.All(line.Y, y => Assert.Equal(Nanoseconds[line.Layer], y, tolerance: 0.15)));
        Assert.All(lines, line => Assert.True(line.X[^1] < GapFromKm || line.X[0] > GapToKm));
        Assert.Equal(799 * TraceKm, lines.Max(line => line.X[^1]), tolerance: 0.005);

        // The 500th trace of the segment is the 21st of frame 7.
        var reading = open.Picks.At(500.4 * TraceKm)!;
        Assert.Equal(($"{Bench.Segment}_007", 20), (reading.Frame, reading.Trace));
        Assert.Equal([40, 85, 130, 175], reading.Picks.Select(pick => Math.Round(pick.Values["bin"])));
        Assert.Equal(72 + 500 * 0.00013, reading.Picks[1].Values["latitude"], precision: 6);
        Assert.Equal(reading.Picks[1].Values["distance_km"], reading.X, tolerance: 0.001);
    }

    [Fact]
    public async Task A_result_that_was_cut_elsewhere_is_laid_over_the_same_traces()
    {
        var (open, whole) = (await OpenAsync("out", Second, "store"), new LocalTree(traced.Bench["whole"]));
        var first = $"{Bench.Segment}_t01";

        var laid = open.Place(TransectRecord.Read(whole, first).ReadTable(whole, first));

        Assert.Equal(open.Picks.Traces.Select(trace => trace.X), laid.Traces.Select(trace => trace.X));
        Assert.Equal(open.Picks.At(7)!.Picks.Select(pick => pick.Y), laid.At(7)!.Picks.Select(pick => pick.Y));
    }

    [Fact]
    public async Task A_depth_sounders_echogram_is_placed_by_its_own_two_way_time()
    {
        var record = TransectRecord.Read(new LocalTree(traced.Bench.Output), Second);
        var view = EchogramView.AsRecorded((await StoredEchogram.ReadAsync(new FolderStore(traced.Bench.Store), record)).View!.Transect);

        Assert.Equal("µs", view.Down.Unit);
        Assert.Equal(3 + 239.5 * 0.00021, view.Down.To, precision: 6);
        Assert.Equal(3 + 85 * 0.00021, view.Y(view.Transect.Pieces[1], 5, 85), precision: 6);
    }

    [Fact]
    public void The_least_certain_stretches_are_the_bridged_and_the_faint_in_that_order()
    {
        var rows = Enumerable.Range(0, 160).Select(trace => $"\"a,b\",{(trace / 16 == 7 ? 0.4 : 0.9)},{trace},{(trace / 16 == 2 ? 1 : 0)},1,50");
        var table = Table("\uFEFFframe,confidence,trace,bridged,layer,bin\r\n" + string.Join("\r\n", rows));
        var placement = Placement.Of(table);
        var picks = new PlacedPicks(table, table.Frames, placement);

        Assert.Equal([new Stretch(31.5, 47.5, 0), new Stretch(111.5, 127.5, 0.4)], Certainty.Of(table, picks, placement.Across).LeastCertain.Take(2));
        Assert.Equal([(false, 0, 31), (true, 31, 47), (false, 47, 159)], picks.Lines(0, 160, step: 50).Select(line => (line.Bridged, (int)line.X[0], (int)line.X[^1])));
    }

    [Fact]
    public void A_stretch_with_no_bed_is_the_least_certain_however_sure_its_other_picks_are()
    {
        var rows = Enumerable.Range(0, 160).SelectMany(trace => Enumerable.Range(0, trace / 16 == 5 ? 2 : 3), (trace, layer) => $"\"a,b\",{trace},{layer},{50 * layer},{(layer == 2 ? 0.6 : 1)}");
        var table = Table("frame,trace,layer,bin,confidence\n" + string.Join("\n", rows));
        var placement = Placement.Of(table);

        Assert.Equal(new Stretch(79.5, 95.5, 0), Certainty.Of(table, new PlacedPicks(table, table.Frames, placement), placement.Across, onlyLayer: 2).LeastCertain[0]);
    }

    [Theory]
    [InlineData("frame,trace,layer,bin\n")]
    [InlineData("frame,trace,layer,bin,confidence\nother,0,1,50,1\n")]
    [InlineData("frame,trace,layer,bin,confidence\n\"a,b\",160,1,50,1\n")]
    [InlineData("frame,trace,layer,bin,confidence\n\"a,b\",0,1,50,5,1\n")]
    [InlineData("frame,trace,layer,bin,confidence\n\"a,b\",0,1,5")]
    [InlineData("frame,trace,layer,bin,confidence\n\"a,b\",0,1,NaN,1\n")]
    public void An_altered_table_is_refused_by_name(string text) => Assert.StartsWith("layers.csv: ", Assert.Throws<UnusableInputException>(() => Table(text)).Message);

    private static PickTable Table(string text) => new(Encoding.UTF8.GetBytes(text), "layers.csv", [new FrameSpan("a,b", "digest", 0, 160)]);

    private Task<OpenTransect> OpenAsync(string result, string transect, string store) => OpenTransect.OpenAsync(new LocalTree(traced.Bench[result]), transect, new FolderStore(traced.Bench[store]));

    public sealed class Fixture : IAsyncLifetime, IDisposable
    {
        internal Bench Bench { get; } = new Bench().WithFrames(10);

        public async Task InitializeAsync()
        {
            File.Delete(Path.Combine(Bench.Input, FrameWriter.FileName(Bench.Segment, 8, "mat5")));
            Bench.Counts(await Icepipe.RunAsync(Bench.Run(more: ["--transect-km", "6", "--export", "none"])));
            Bench.Counts(await Icepipe.RunAsync(Bench.Run(output: "whole", more: ["--export", "none"])));
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => Bench.Dispose();
    }
}
