using IcePipeline.Pipeline.Stitch;
using Xunit.Abstractions;

namespace IcePipeline.Tests.Pipeline.Stitch;

public sealed class LayerIdentityTests(ITestOutputHelper output)
{
    private static readonly List<(int, int)> EachItsOwn = [.. Enumerable.Range(1, 8).Select(layer => (layer, layer))];

    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public void Layers_keep_their_numbers_across_frames_and_transects(int overlap)
    {
        var transects = new Flight().Frames(8, overlap).Assemble(lengthKm: 10);

        Assert.Equal(3, transects.Count);
        Assert.Equal(EachItsOwn, transects.Identities());
    }

    [Fact]
    public void Layers_that_stop_short_of_the_frames_edges_are_joined()
    {
        var flight = new Flight { Shows = (layer, station) => station % 256 >= 3 + layer && station % 256 < 250 - 2 * layer };

        Assert.Equal(EachItsOwn, flight.Frames(6).Assemble().Identities());
    }

    [Fact]
    public void A_layer_that_fades_for_several_frames_returns_between_its_neighbours()
    {
        var flight = new Flight { Shows = (layer, station) => layer is not (4 or 5 or 8) || station is < 300 or > 1100 };

        Assert.Equal(EachItsOwn, flight.Frames(6).Assemble().Identities());
    }

    [Fact]
    public void A_layer_that_appears_late_is_numbered_by_its_depth_and_does_not_take_over_one_that_ended()
    {
        var flight = new Flight { Shows = (layer, station) => layer switch { 2 => station > 700, 3 => station < 650, _ => true } };

        Assert.Equal(EachItsOwn, flight.Frames(5).Assemble().Identities());
    }

    [Fact]
    public void A_layer_first_seen_in_a_later_transect_gets_the_next_number_and_its_place_in_the_order()
    {
        var flight = new Flight { Shows = (layer, station) => layer != 2 || station > 720 };

        var transects = flight.Frames(5).Assemble(lengthKm: 10);

        Assert.Equal([1, 2, 3, 4, 5, 6, 7], transects[0].Layers);
        Assert.Equal([1, 8, 2, 3, 4, 5, 6, 7], transects[1].Layers);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Layers_are_kept_across_a_missing_frame_and_nothing_is_put_in_the_gap(bool pictures)
    {
        var transects = new Flight().Frames(5).Where(frame => frame.Number != 3).Select(frame => pictures ? frame.AsPicture() : frame).Assemble();

        Assert.Equal(EachItsOwn, transects.Identities());
        Assert.Equal([.. Enumerable.Range(0, 512), .. Enumerable.Range(768, 512)], transects.Stations());
        Assert.Contains("gap", Assert.Single(transects[0].Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Layers_are_kept_across_a_frame_with_no_surface_and_no_layers()
    {
        var frames = new Flight { Shows = (_, station) => station / 256 != 2 }.Frames(5);
        frames[2] = frames[2].With(outline => outline with { Surface = null });

        Assert.Equal(EachItsOwn, frames.Assemble().Identities());
    }

    [Fact]
    public void Layers_are_followed_through_a_frame_that_has_them_but_no_surface()
    {
        var frames = new Flight().Frames(3);
        frames[1] = frames[1].With(outline => outline with { Surface = null, Mapping = outline.Mapping with { TopBins = new float[256] } });

        Assert.Equal(EachItsOwn, frames.Assemble().Identities());
    }

    [Fact]
    public void A_stray_reflection_in_a_long_fade_does_not_lose_the_layers()
    {
        var flight = new Flight { Shows = (_, station) => station / 256 != 2 };
        var frames = flight.Frames(5);
        var stray = (flight with { Years = [48], Shows = (_, station) => station is > 600 and < 640 }).Frame(3, 512, 256).Frame.Layers[0];
        frames[2] = frames[2] with { Frame = frames[2].Frame with { Layers = [stray with { Confidence = [.. stray.Confidence.Select(_ => 0.99f)] }] } };

        var identities = frames.Assemble().Identities();

        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 99], identities.Select(identity => identity.Truth));
        Assert.Distinct(identities.Select(identity => identity.Number));
    }

    [Fact]
    public void A_layer_that_strays_as_all_fade_does_not_drag_the_others_along()
    {
        var frames = new Flight { Shows = (layer, station) => station < (layer == 3 ? 250 : 225) || station >= 256 }.Frames(2);
        var bins = frames[0].Frame.Layers[2].Bins;
        for (var trace = 225; trace < 250; trace++)
        {
            bins[trace] += 0.6f * (trace - 225);
        }

        Assert.Equal(EachItsOwn, frames.Assemble().Identities());
    }

    [Theory]
    [InlineData(61, 1)]
    [InlineData(68, 2)]
    public void A_lone_layer_is_joined_across_a_short_fade_only_at_the_same_depth(double depthAfter, int layers)
    {
        var flight = new Flight { Years = [60], Swell = 0, OwnSwell = 0, Shows = (_, station) => station is < 200 or > 300 };

        Assert.Equal(layers, new[] { flight.Frame(1, 0, 256), (flight with { Years = [depthAfter] }).Frame(2, 256, 256) }.Assemble()[0].Layers.Count);
    }

    [Fact]
    public void Evenly_spaced_deep_layers_are_not_joined_across_a_gap_because_they_could_be_one_off()
    {
        var flight = new Flight { Years = [300, 12, 12, 12, 12, 12, 12, 12, 12], Swell = 0, OwnSwell = 0, Shows = (layer, station) => station < 256 ? layer is > 2 and < 8 : true };

        Assert.Equal(14, new[] { flight.Frame(1, 0, 256), flight.Frame(3, 512, 256) }.Assemble()[0].Layers.Count);
    }

    [Fact]
    public void Layers_are_not_joined_across_a_gap_longer_than_the_setting()
    {
        var flight = new Flight { Swell = 0, OwnSwell = 0 };

        Assert.Equal(16, new[] { flight.Frame(1, 0, 256), flight.Frame(2, 2000, 256) }.Assemble()[0].Layers.Count);
    }

    [Fact]
    public void Unrelated_patterns_are_seldom_joined_across_a_gap()
    {
        var joined = Enumerable.Range(0, 100).Count(seed =>
        {
            var random = new Random(seed);
            Flight Any() => new() { Years = [.. Enumerable.Range(0, 14).Select(_ => 10 + 20 * random.NextDouble())] };
            return new[] { Any().Frame(1, 0, 128), Any().Frame(3, 384, 128) }.Assemble()[0].Layers.Count < 28;
        });

        output.WriteLine($"{joined} of 100 joined");
        Assert.InRange(joined, 0, 5);
    }

    [Fact]
    public void Frames_with_different_bin_sizes_are_matched_by_time()
    {
        var flight = new Flight();

        Assert.Equal(EachItsOwn, new[] { flight.Frame(1, 0, 256, 3), flight.Frame(2, 250, 256, 0.8), flight.Frame(3, 506, 256, 1.3) }.Assemble().Identities());
    }

    [Fact]
    public void A_gap_within_a_traced_layer_stays_a_gap_in_one_layer()
    {
        var frame = new Flight { Years = [50] }.Frame(1, 0, 256);
        Array.Fill(frame.Frame.Layers[0].Bins, float.NaN, 40, 150);

        var piece = Assert.Single(new[] { frame }.Assemble()[0].Pieces);

        Assert.Equal([(0, 0, 256), (1, 0, 40), (1, 190, 256)], piece.Layers.Select(layer => (layer.Number, layer.Picks.FirstTrace, layer.Picks.EndTrace)));
    }

    [Fact]
    public void Under_random_fades_overlaps_and_missing_frames_no_join_is_wrong_and_few_are_missed()
    {
        var (layers, numbers, wrong) = (0, 0, new List<string>());
        foreach (var seed in Enumerable.Range(0, 20))
        {
            var transects = RandomFrames(new Random(seed)).Assemble(lengthKm: 20);
            var identities = transects.Identities();
            wrong.AddRange(identities.GroupBy(identity => identity.Number).Where(group => group.Count() > 1).Select(group => $"seed {seed}: {string.Join(' ', group)}"));
            layers += identities.DistinctBy(identity => identity.Truth).Count();
            numbers += identities.DistinctBy(identity => identity.Number).Count();
            Assert.Equal(Enumerable.Range(1, transects[0].Layers.Count), transects[0].Layers);
            Assert.All(transects, AssertInOrder);
        }

        output.WriteLine($"{numbers} numbers for {layers} layers; {wrong.Count} wrong: {string.Join("; ", wrong)}");
        Assert.Empty(wrong);
        Assert.InRange(numbers, layers, 1.1 * layers);
    }

    private static void AssertInOrder(Transect transect)
    {
        var rank = transect.Layers.Prepend(0).Index().ToDictionary(layer => layer.Item, layer => layer.Index);
        foreach (var piece in transect.Pieces)
        {
            for (var trace = piece.FirstTrace; trace < piece.EndTrace; trace += 16)
            {
                var downwards = piece.Layers.Where(layer => float.IsFinite(layer.Picks.BinAt(trace))).OrderBy(layer => layer.Picks.BinAt(trace)).Select(layer => rank[layer.Number]).ToList();
                Assert.True(downwards.Zip(downwards.Skip(1)).All(pair => pair.First < pair.Second));
            }
        }
    }

    /// <summary>Twelve frames, one of them missing. Each layer fades up to five times for up to 6 km, and all fade together once.</summary>
    private static List<SegmentFrame> RandomFrames(Random random)
    {
        var spacing = 8 + 30 * random.NextDouble();
        double[] years = [.. Enumerable.Range(0, random.Next(8, 25)).Select(_ => spacing * (0.6 + 0.8 * random.NextDouble()))];
        var fades = years.Select(_ => Enumerable.Range(0, random.Next(6)).Select(_ => (Start: random.Next(3000), Length: random.Next(10, 400))).ToList()).ToList();
        var (roll, length) = (random.Next(3000), random.Next(20, 200));
        fades.ForEach(layer => layer.Add((roll - random.Next(30), length + random.Next(30, 60))));
        var flight = new Flight
        {
            Years = years,
            JitterRows = 0.7,
            Shows = (layer, station) => !fades[layer - 1].Exists(fade => station >= fade.Start && station < fade.Start + fade.Length),
        };
        var frames = flight.Frames(12, overlap: random.Next(20));
        frames.RemoveAt(random.Next(1, 11));
        return frames;
    }
}
