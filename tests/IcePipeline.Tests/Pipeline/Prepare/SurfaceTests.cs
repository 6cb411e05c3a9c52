using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Prepare;

public sealed class SurfaceTests
{
    private static readonly Dictionary<string, DrawnSnow> Flights = new()
    {
        ["climbing"] = new(),
        ["compressed"] = new() { Compressed = true },
        ["level over hills"] = new() { ClimbBins = 0, TerrainBins = 12 },
        ["nearly level"] = new() { ClimbBins = 0, TerrainBins = 1 },
        ["level"] = new() { ClimbBins = 0, TerrainBins = 0 },
    };

    private static readonly Dictionary<string, Func<DrawnSnow, DrawnSnow>> Faults = new()
    {
        ["strong sidelobes"] = snow => snow with { SidelobeDb = -14 },
        ["a weak leak"] = snow => snow with { Leaks = [(50, 20)] },
        ["a blinding leak"] = snow => snow with { Leaks = [(50, 60)] },
        ["three flickering leaks"] = snow => snow with { Leaks = [(1, 35), (40, 22), (70, 30)], SpeckledLeaks = true },
        ["a leak with a tail"] = snow => snow with { Leaks = [(10, 35)], LeakTailBins = 10, SpeckledLeaks = true },
        ["a leak at the surface"] = snow => snow with { Leaks = [(110, 30)] },
        ["a leak in the firn"] = snow => snow with { Leaks = [(250, 45)] },
        ["soft snow"] = snow => snow with { SurfaceDb = _ => 13, FirstSummerDb = 29 },
        ["deep soft snow"] = snow => snow with { SurfaceDb = _ => 13, FirstSummerDb = 29, FirstSummerBins = 100 },
        ["a patch of soft snow"] = snow => snow with { SurfaceDb = trace => trace is > 50 and < 110 ? 13 : 29, FirstSummerDb = 27 },
        ["soft snow and a leak"] = snow => snow with { SurfaceDb = _ => 13, FirstSummerDb = 29, Leaks = [(40, 25)] },
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void The_surface_is_found_in_any_flight_whatever_the_file_says(string fault) => Assert.All(Flights, flight =>
    {
        var snow = Faults[fault](flight.Value);
        var drawn = snow.Draw();
        Echogram Filed(Func<int, double> bin) => drawn with { SurfaceBins = [.. Enumerable.Range(0, snow.Traces).Select(bin)] };
        Echogram[] files =
        [
            drawn with { Navigation = null },
            Filed(snow.SurfaceBin),
            Filed(_ => double.NaN),
            Filed(trace => snow.SurfaceBin(trace) - 7),
            Filed(trace => snow.SurfaceBin(trace) + 200),
            Filed(trace => snow.Leaks is [var leak, ..] ? leak.Bin + (drawn.Time!.ShiftBins?[trace] ?? 0) : snow.SummerBin(1, trace)),
        ];

        Assert.All(files.Select(file => Prepare(file).Outline), outline =>
        {
            Assert.InRange(ShareNear(outline.Surface!, snow.SurfaceBin, snow.Traces), 0.9, 1);
            Assert.Null(outline.SurfaceDoubt);
        });
    });

    [Fact]
    public void A_leak_in_the_firn_is_no_layer()
    {
        var snow = new DrawnSnow { Leaks = [(340, 30)], SpeckledLeaks = true };

        var layers = Trace(snow.Draw()).Layers;

        Assert.All(layers, layer => Assert.InRange(ShareNear(layer, _ => 340, snow.Traces), 0, 0.1));
        Assert.InRange(ShareNear(layers[0], trace => snow.SummerBin(1, trace), snow.Traces), 0.95, 1);
    }

    [Fact]
    public void A_leak_over_mere_noise_is_no_surface() =>
        Assert.Null(Prepare(DrawnEchogram.Draw(160, 300, 1, (_ => 40, 30)) with { Navigation = new DrawnSnow().Draw().Navigation }).Outline.Surface);

    [Fact]
    public void Level_echoes_with_nothing_to_speak_against_them_are_a_surface_and_layers() =>
        Assert.Equal([40, 85, 130, 175], Trace(Bench.Frame(1)) is var (outline, layers) ? layers.Prepend(outline.Surface!).Select(layer => Math.Round(layer.Bins.Average())) : []);

    [Fact]
    public void A_surface_in_doubt_gives_picks_a_reason_and_no_years()
    {
        // The file's surface is on the crust, and the echo above is as close as a sidelobe could be.
        var snow = new DrawnSnow { SurfaceDb = _ => 13, FirstSummerDb = 29, FirstSummerBins = 16 };

        var (doubtful, sure) = (Date(snow.Draw(trace => snow.SummerBin(1, trace))), Date(snow.Draw(snow.SurfaceBin)));

        Assert.NotEmpty(doubtful.Transect.Layers);
        Assert.Empty(doubtful.Ages);
        Assert.Contains(doubtful.Notes, note => note.Contains("surface is in doubt", StringComparison.Ordinal));
        Assert.NotEmpty(sure.Ages);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1)]
    [InlineData(0.1, 0)]
    public void A_stop_or_a_slow_stretch_takes_the_columns_of_its_distance_and_every_trace_keeps_its_picks(double slowMetres, double jitterMetres)
    {
        // 100 traces at 12 m, 700 slow ones, and 200 at 5 m.
        var snow = new DrawnSnow { Traces = 1000, Metres = trace => 12 * Math.Min(trace, 100) + slowMetres * Math.Clamp(trace - 100, 0, 700) + 5 * Math.Max(0, trace - 800) };
        var (echogram, random) = (snow.Draw(), new Random(1));
        for (var trace = 100; trace < 800; trace++)
        {
            echogram.Navigation!.LatitudeDegrees[trace] += jitterMetres * (2 * random.NextDouble() - 1) / 111_600;
        }

        var frame = Trace(echogram);

        Assert.Equal(snow.Metres(999) / 14.5, frame.Outline.Mapping.Columns, 2.0);
        Assert.Equal(1, ShareNear(frame.Outline.Surface!, snow.SurfaceBin, snow.Traces));
        Assert.All([1, 2, 3], summer => Assert.InRange(ShareNear(frame.Layers[summer - 1], trace => snow.SummerBin(summer, trace), snow.Traces), 0.98, 1));
    }

    [SharedTheory]
    [InlineData("line-above-surface/Data_20120401_01_001.mat", 128.0, 6)]
    [InlineData("line-above-surface/Data_20120401_02_001.mat", 128.0, 6)]
    [InlineData("weak-surface/Data_20120401_99_001.mat", 133.7, 6)]
    public void Another_simulators_leak_and_soft_snow_give_the_true_surface(string file, double meanBin, int layers)
    {
        var path = Repository.Shared("..", "cases", file);

        var frame = Trace(FrameReader.Read(path, File.ReadAllBytes(path)));

        Assert.Equal(meanBin, frame.Outline.Surface!.Bins.Average(), 0.3);
        Assert.Equal((layers, null), (frame.Layers.Count, frame.Outline.SurfaceDoubt));
    }

    [SharedFact]
    public void Another_simulators_whole_second_clock_gives_each_trace_once()
    {
        var frames = Directory.GetFiles(Repository.Shared("..", "cases", "whole-second-clock")).Order()
            .Select((path, index) => new SegmentFrame(path, index, path, Trace(FrameReader.Read(path, File.ReadAllBytes(path)))));

        var transect = Assert.Single(TransectAssembler.Assemble("segment", frames, new TransectSettings()));

        Assert.Equal((396, 3.95), (transect.Pieces.Sum(piece => piece.Traces), Math.Round(transect.LengthKm!.Value, 2)));
        Assert.Empty(transect.Warnings);
    }

    private static PreparedFrame Prepare(Echogram echogram) => FramePreparer.Prepare(echogram, new PreparationSettings());

    private static TracedFrame Trace(Echogram echogram)
    {
        var frame = Prepare(echogram);
        using var filter = new RidgeFilter();
        return LayerPicker.Pick(new InferredFrame(frame.Outline, Ridges.Find(frame, filter.Detect(frame.Picture))), new PickSettings(0.5));
    }

    private static DatedTransect Date(Echogram echogram)
    {
        var settings = new FirnSettings();
        var transect = TransectAssembler.Assemble("segment", [new SegmentFrame("frame", 1, "", Trace(echogram))], new TransectSettings()).Single();
        return DatedTransect.Of(transect, settings, new DensityField(settings, []));
    }

    private static double ShareNear(TracedLayer layer, Func<int, double> bin, int traces) =>
        Enumerable.Range(0, traces).Average(trace => Math.Abs(layer.BinAt(trace) - bin(trace)) <= 2.5 ? 1 : 0);
}
