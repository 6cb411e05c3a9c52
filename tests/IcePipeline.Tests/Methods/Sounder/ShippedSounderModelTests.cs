using IcePipeline.Common;
using IcePipeline.Methods;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score;

namespace IcePipeline.Tests.Methods.Sounder;

public sealed class ShippedSounderModelTests
{
    [Theory]
    [InlineData("boundaries", "boundary_f", 0.8)]
    [InlineData("subsurface", "overall_accuracy", 0.94)]
    public void A_model_scores_on_simulated_scenes_that_it_never_saw(string name, string measure, double least)
    {
        var method = MethodList.Named(name);
        var frames = Enumerable.Range(0, 12).Select(index => method.Simulator.Scene(77, index)).ToArray();

        var tallies = Trace(name, [.. frames.Select(frame => frame.Echogram)]).Zip(frames, (traced, frame) => method.Scoring.Count(traced, frame.Labels, new ScoreSettings()));

        Assert.InRange(method.Scoring.MeasuresOf(tallies)![measure], least, 1);
    }

    [Theory]
    [InlineData("boundaries")]
    [InlineData("subsurface")]
    public void Noise_has_no_bed(string name)
    {
        var noise = new Raster(300, 400);
        new SeededRandom(1).FillNoise(noise.Values);

        Assert.Empty(Trace(name, new Echogram { Samples = noise, Scale = SampleScale.Decibels })[0].Layers);
    }

    [Theory]
    [InlineData("boundaries")]
    [InlineData("subsurface")]
    public void A_leak_is_not_the_surface_whatever_the_file_says(string name)
    {
        const int leakBin = 70;
        var frame = DrawnIce.Frame();
        for (var trace = 0; trace < frame.Traces; trace++)
        {
            for (var off = -15; off <= 15; off++)
            {
                frame.Samples[trace, leakBin + off] = Math.Max(frame.Samples[trace, leakBin + off], -50 - 0.5f * off * off);
            }
        }

        Assert.All(Trace(name, frame, frame with { SurfaceBins = [.. Enumerable.Repeat<double>(leakBin, frame.Traces)] }), traced =>
        {
            Assert.All(traced.Outline.Surface!.Bins, bin => Assert.Equal(DrawnIce.SurfaceBin, bin, 3.0));
            Assert.Equal(DrawnIce.BedBin(200), Bed(traced)!.BinAt(200), 6.0);
        });
    }

    /// <summary>The rows are those of the darkest pixel of each echo, read from the pictures' own grey levels.</summary>
    [SharedTheory]
    [InlineData("sounder-09.png", new[] { 30, 90, 150, 200 }, new[] { 25, 25, 23, 22 }, new[] { 64, 60, 54, 55 })]
    [InlineData("sounder-16.png", new[] { 30, 150, 200 }, new[] { 22, 22, 23 }, new[] { 39, 47, 47 })]
    [InlineData("sounder-23.png", new[] { 30, 90, 200 }, new[] { 23, 37, 36 }, new[] { 115, 143, 47 })]
    public void The_surface_and_bed_of_a_real_picture_are_found_in_either_polarity(string file, int[] traces, int[] surface, int[] bed)
    {
        var picture = FrameReader.Read(file, File.ReadAllBytes(Repository.Shared("pictures", file)));
        var negative = picture with { Samples = new Raster(picture.Traces, picture.Bins, Array.ConvertAll(picture.Samples.Values, grey => 255 - grey)) };

        Assert.All(Trace("boundaries", picture, negative), traced => Assert.All(traces.Index(), trace =>
        {
            Assert.Equal(surface[trace.Index], traced.Outline.Surface!.BinAt(trace.Item), 2.0);
            Assert.Equal(bed[trace.Index], Bed(traced)!.BinAt(trace.Item), 3.0);
        }));
    }

    private static TracedLayer? Bed(TracedFrame frame) => frame.Layers.ElementAtOrDefault(frame.Layers.Count > 1 ? 1 : 0);

    private static TracedFrame[] Trace(string name, params Echogram[] frames)
    {
        var (model, method) = (ShippedModels.Find(name)!, MethodList.Named(name));
        using var detector = Detectors.Load(model, "cpu");
        return [.. frames.Select(frame => method.Tracing.Prepare(frame, model.Card.Preparation))
            .Select(frame => method.Tracing.Pick(method.Tracing.Thin(frame, detector.Maps(frame.Picture)), new PickSettings(model.Card.Threshold)))];
    }
}
