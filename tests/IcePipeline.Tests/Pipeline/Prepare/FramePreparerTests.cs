using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using static IcePipeline.Tests.Support.DrawnEchogram;

namespace IcePipeline.Tests.Pipeline.Prepare;

public sealed class FramePreparerTests
{
    private static readonly (Func<int, double>, double) Surface = (SurfaceBin, 22);
    private static readonly (Func<int, double>, double) Layer = (trace => SurfaceBin(trace) + 120, 10);

    [Theory]
    [InlineData(null)]
    [InlineData(double.NaN)]
    [InlineData(6.0)]
    [InlineData(120.0)]
    [InlineData(-5000.0)]
    public void The_surface_is_found_whatever_the_file_says_of_it(double? errorBins)
    {
        var echogram = Draw(200, 400, 1, Surface, Layer) with { SurfaceBins = errorBins is { } error ? [.. Enumerable.Range(0, 200).Select(trace => SurfaceBin(trace) + error)] : null };

        AssertSurface(Prepare(echogram), SurfaceBin);
    }

    [Fact]
    public void Neither_a_sidelobe_above_nor_a_brighter_ice_layer_below_is_the_surface() =>
        AssertSurface(Prepare(Draw(200, 400, 2, (trace => SurfaceBin(trace) - 12, 6), Surface, (trace => SurfaceBin(trace) + 60, 26))), SurfaceBin);

    [Fact]
    public void The_surface_is_followed_across_a_jump()
    {
        static double Jumping(int trace) => SurfaceBin(trace) + (trace >= 100 ? 150 : 0);

        AssertSurface(Prepare(Draw(200, 400, 3, (Jumping, 22))), Jumping);
    }

    [Fact]
    public void Noise_has_no_surface()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var noise = Draw(traces: 20 + 12 * seed, bins: 500, seed);
            for (var trace = 0; trace < noise.Traces && seed % 3 == 0; trace++)
            {
                // The floor drops where the radar's window ends.
                foreach (ref var sample in noise.Samples.Row(trace)[300..])
                {
                    sample -= 7;
                }
            }

            Assert.Null(Prepare(seed % 2 == 0 ? noise : noise.AsPicture()).Outline.Surface);
        }
    }

    [Theory]
    [InlineData(0.07e-9, 5.0)]
    [InlineData(0.157e-9, 10.0)]
    [InlineData(0.27e-9, 14.5)]
    public void Every_season_comes_to_the_same_scale_and_maps_back(double intervalSeconds, double traceMetres)
    {
        const int traces = 300;
        var (belowBins, zeros) = (21e-9 / intervalSeconds, new double[traces]);
        var echogram = Draw(traces, 600, 4, Surface, (trace => SurfaceBin(trace) + belowBins, 12)) with
        {
            Time = new TimeAxis(3e-6, intervalSeconds),
            Navigation = new Navigation(zeros, zeros, [.. Enumerable.Range(0, traces).Select(trace => trace * traceMetres / 111_319.49)], zeros, zeros),
        };

        var frame = Prepare(echogram);

        var brightest = Enumerable.Range(30, frame.Picture.Rows - 30).MaxBy(row => RowMean(frame.Picture, row));
        Assert.Equal(FramePreparer.AirRows + 100, brightest);
        Assert.Equal(traces * traceMetres / 14.5, frame.Picture.Columns, 1.0);
        Assert.All(Enumerable.Range(0, traces), trace => Assert.Equal(SurfaceBin(trace) + belowBins, frame.Outline.Mapping.BinAt(trace, brightest), 2.0));
    }

    [Fact]
    public void A_picture_and_its_negative_are_prepared_alike()
    {
        var radar = Draw(200, 400, 5, Surface, Layer);

        var (bright, dark) = (Prepare(radar.AsPicture()), Prepare(radar.AsPicture(darkLayers: true)));

        AssertSurface(dark, SurfaceBin);
        Assert.Equal(bright.Picture.Values, dark.Picture.Values);
    }

    [Fact]
    public void The_result_does_not_depend_on_where_the_arrays_lie_in_memory()
    {
        var echogram = Draw(100, 200, 5, Surface, Layer);
        var expected = Prepare(echogram).Picture.Values;

        for (var shift = 1; shift <= 16; shift++)
        {
            GC.KeepAlive(new long[shift]);
            Assert.Equal(expected, Prepare(echogram).Picture.Values);
        }
    }

    [Fact]
    public void Padding_is_no_data_and_its_edge_is_no_brighter_than_the_noise()
    {
        var picture = Draw(200, 400, 6, (_ => 2, 22)).AsPicture();
        for (var trace = 0; trace < 200; trace++)
        {
            picture.Samples.Row(trace)[300..].Clear();
        }

        var frame = Prepare(picture);

        var edge = (int)Math.Round(frame.Outline.Mapping.RowAt(0, 300));
        Assert.All(frame.Outline.Preview[(edge * 200)..], level => Assert.Equal(0, level));
        Assert.All(Enumerable.Range(edge - 10, 10), row => Assert.InRange(RowMean(frame.Picture, row), -0.3, 0.3));
    }

    [Fact]
    public void A_line_at_constant_time_is_removed_and_a_layer_is_not()
    {
        var frame = Prepare(Draw(256, 500, 7, Surface, Layer, (_ => 400, 8)));

        double Along(Func<int, double> bin) => Enumerable.Range(0, 256).Average(trace => frame.Picture[(int)Math.Round(frame.Outline.Mapping.RowAt(trace, bin(trace))), trace]);
        Assert.InRange(Along(_ => 400), -0.5, 0.5);
        Assert.InRange(Along(Layer.Item1), 3, 8);
    }

    [Fact]
    public void A_stretched_picture_is_stacked_back()
    {
        var narrow = Draw(100, 300, 8, Surface).AsPicture();
        var stretched = narrow with { Samples = new Raster(800, 300, [.. Enumerable.Range(0, 800).SelectMany(trace => narrow.Samples.Row(trace / 8).ToArray())]) };

        Assert.Equal(100, Prepare(narrow).Picture.Columns);
        Assert.InRange(Prepare(stretched).Picture.Columns, 200, 350);
    }

    [Fact]
    public void Any_size_with_any_holes_gives_a_finite_picture()
    {
        var random = new Random(9);
        for (var trial = 0; trial < 300; trial++)
        {
            var echogram = Draw(random.Next(1, trial % 2 == 0 ? 5 : 90), random.Next(1, trial % 3 == 0 ? 8 : 200), trial, (_ => trial % 7 * 20, 25));
            echogram = trial % 4 == 0 ? echogram.AsPicture() : echogram with { Time = new TimeAxis(0, Math.Pow(10, random.Next(-12, -7))) };
            var values = echogram.Samples.Values;
            values.AsSpan(random.Next(1, values.Length + 1)..).Fill(trial % 5 == 0 ? 0 : float.NaN);

            Assert.All(Prepare(echogram).Picture.Values, value => Assert.True(float.IsFinite(value)));
        }
    }

    [Fact]
    public void A_frame_of_NaN_is_refused()
    {
        var echogram = Draw(10, 10, 1);
        Array.Fill(echogram.Samples.Values, float.NaN);

        Assert.Contains("no measurements", Assert.Throws<UnusableInputException>(() => Prepare(echogram)).Message, StringComparison.Ordinal);
    }

    private static PreparedFrame Prepare(Echogram echogram) => FramePreparer.Prepare(echogram, new PreparationSettings());

    private static float RowMean(Raster picture, int row) => picture.Row(row).ToArray().Average();

    private static void AssertSurface(PreparedFrame frame, Func<int, double> expected) =>
        Assert.All(frame.Outline.Surface!.Bins.Index(), pick => Assert.Equal(expected(pick.Index), pick.Item, 1.2));
}
