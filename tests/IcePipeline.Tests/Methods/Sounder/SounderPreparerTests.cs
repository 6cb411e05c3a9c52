using IcePipeline.Common;
using IcePipeline.Methods.Sounder;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Simulation.Sounder;

namespace IcePipeline.Tests.Methods.Sounder;

public sealed class SounderPreparerTests
{
    private static readonly PreparationSettings Unfiltered = SounderPreparer.Settings("boundaries", SounderFilters.None);

    [Fact]
    public void Polarity_is_told_in_simulated_pictures_of_every_kind()
    {
        var wrong = Enumerable.Range(0, 60).Where(seed =>
        {
            var scene = RandomSounderScenes.Draw((ulong)seed, asPicture: true);
            var picture = new SounderFlight(scene, new Recording(), bins: 175, cellsPerTrace: 2).Frame(0, 100).Echogram;
            return SounderPreparer.Prepare(picture, Unfiltered).Source!.Value.Inverted != scene.Picture!.DarkLayers;
        });

        Assert.Empty(wrong);
    }

    [Fact]
    public void Decibels_and_grey_levels_of_either_polarity_give_one_picture()
    {
        var expected = SounderPreparer.Prepare(DrawnIce.Frame() with { Time = null, Navigation = null }, Unfiltered).Picture.Values;

        Assert.All([true, false], dark =>
            Assert.Equal(expected, SounderPreparer.Prepare(DrawnIce.Picture(dark), Unfiltered).Picture.Values, (one, other) => Math.Abs(one - other) < 0.15));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 3000)]
    [InlineData(300, 9)]
    public void Every_filter_gives_numbers_for_a_frame_of_any_shape_with_holes(int traces, int bins)
    {
        var samples = new Raster(traces, bins);
        new SeededRandom(1).FillNoise(samples.Values);
        samples.Values.AsSpan(1, samples.Values.Length / 2).Fill(float.NaN);

        Assert.All(SounderFilters.Names, filter =>
            Assert.True(SounderPreparer.Prepare(new Echogram { Samples = samples, Scale = SampleScale.Decibels }, Unfiltered with { Filter = filter }).Picture.Values.All(float.IsFinite)));
    }

    [Fact]
    public void A_snow_radars_frame_is_warned_of() => Assert.Contains("not a depth sounder's", Assert.Single(SounderPreparer.Prepare(Bench.Frame(1), Unfiltered).Outline.Warnings));
}
