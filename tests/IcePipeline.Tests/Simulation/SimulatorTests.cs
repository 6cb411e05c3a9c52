using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Simulation;

namespace IcePipeline.Tests.Simulation;

public sealed class SimulatorTests
{
    [Fact]
    public void Overlapping_frames_hold_the_same_traces_and_labels()
    {
        for (ulong seed = 0; seed < 12; seed++)
        {
            var segment = new SimulatedSegment(RandomScenes.Draw(seed, 300, asPicture: false), new Recording());
            var (first, second) = (segment.Frame(0, 40), segment.Frame(34, 40));

            Assert.Equal(first.Echogram.Samples.Values[(34 * 300)..], second.Echogram.Samples.Values[..(6 * 300)]);
            Assert.Equal(first.Echogram.Navigation!.LatitudeDegrees[34..], second.Echogram.Navigation!.LatitudeDegrees[..6]);
            Assert.Equal(first.Labels.Layers.SelectMany(layer => layer[34..]), second.Labels.Layers.SelectMany(layer => layer[..6]));
        }
    }

    [Fact]
    public void Travel_time_is_the_integral_of_the_refractive_index()
    {
        var site = DemoScene.Value.Site;
        var snow = new Stratigraphy(site, new DateOnly(2012, 4, 1), seed: 1);

        // With n = 1 + 0.845 ρ, the optical depth is the depth plus 0.845 times the mass.
        var mass = Enumerable.Range(0, 10_000).Sum(millimetre => site.Firn.DensityAt((millimetre + 0.5) / 1000) / 1000);
        Assert.Equal(2 * (10 + 0.845 * mass) / 299_792_458 * 1e9, snow.SecondsBelowSurface(mass) * 1e9, 0.005);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(30)]
    public void Speckle_has_the_mean_and_variance_of_averaged_pulses(double looks)
    {
        var power = Enumerable.Repeat(1f, 200_000).ToArray();

        new Speckle(DemoScene.Value.Radar with { Bins = power.Length, Looks = looks, GainSpread = 0 }, seed: 1).Apply(0, power);

        Assert.Equal(1, power.Average(), 0.01);
        Assert.Equal(1, looks * power.Average(value => (value - 1) * (value - 1)), 0.05);
    }

    [Fact]
    public void Labels_lie_on_the_brightest_bin_of_their_layer()
    {
        var (echogram, labels) = new SimulatedSegment(DemoScene.Value, new Recording()).Frame(0, 400);

        Assert.All(labels.Layers.Take(12), layer =>
        {
            var power = Enumerable.Range(-4, 9).Select(offset => layer.Index().Where(pick => float.IsFinite(pick.Item))
                .Average(pick => echogram.Samples[pick.Index, (int)Math.Round(pick.Item) + offset])).ToList();
            Assert.Equal(4, power.IndexOf(power.Max()));
        });
    }

    [Fact]
    public void Scenes_span_the_seasons_bins_and_range_from_no_layers_to_forty()
    {
        Scene[] scenes = [.. Enumerable.Range(0, 2000).Select(seed => RandomScenes.Draw((ulong)seed, 1200, asPicture: false))];
        double[] binCentimetres = [.. scenes.Select(scene => scene.Radar.IntervalSeconds / 0.21e-9 * 2.5)];
        int[] years = [.. scenes.Where(scene => scene.Site.Zone == SnowZone.Dry).Select(scene => scene.Site.Years)];

        Assert.Equal((0.83, 3.19), (Math.Round(binCentimetres.Min(), 2), Math.Round(binCentimetres.Max(), 2)));
        Assert.Equal((2, 40), (years.Min(), years.Max()));
        Assert.Equal(Enum.GetValues<SnowZone>(), scenes.Select(scene => scene.Site.Zone).Distinct().Order());
    }

    [Theory]
    [InlineData("mat5")]
    [InlineData("mat73")]
    [InlineData("netcdf")]
    [InlineData("png")]
    public void A_seed_gives_the_same_readable_files_which_say_that_they_are_simulated(string format)
    {
        using var folder = new TempFolder();
        var settings = new SimulationSettings(Frames: 3, Seed: 5, format) { SegmentFrames = 2, Traces = 32, Bins = 200 };

        SimulatedCampaign.Write(folder["a"], settings, null, default);
        SimulatedCampaign.Write(folder["b"], settings, null, default);

        var names = Directory.GetFiles(folder["a/frames"]).Select(path => Path.GetFileName(path)).ToArray();
        Assert.Equal([1, 2], names.CountBy(name => FrameName.Parse(name).Segment!).Select(segment => segment.Value).Order());
        foreach (var name in names)
        {
            var bytes = File.ReadAllBytes(folder[$"a/frames/{name}"]);
            var (echogram, labels) = (FrameReader.Read(name, bytes), LabelReader.Read(name, File.ReadAllBytes(folder[$"a/labels/{LabelWriter.FileName(name, format)}"])));
            Assert.Equal(bytes, File.ReadAllBytes(folder[$"b/frames/{name}"]));
            Assert.Equal((32, 200, 32, 200, true), (echogram.Traces, echogram.Bins, labels.Traces, labels.Bins, echogram.Recording.Simulated));
        }
    }

    [Fact]
    public void The_demo_is_one_transect_just_short_of_250_km()
    {
        var demo = SimulationSettings.Demo;
        var (first, last) = (SimulatedCampaign.Frame(demo, 0).Frame.Echogram.Navigation!, SimulatedCampaign.Frame(demo, demo.Frames - 1).Frame.Echogram.Navigation!);

        Assert.InRange(Geodesy.DistanceMetres(first.LatitudeDegrees[0], first.LongitudeDegrees[0], last.LatitudeDegrees[^1], last.LongitudeDegrees[^1]), 249_950, 250_000);
    }
}
