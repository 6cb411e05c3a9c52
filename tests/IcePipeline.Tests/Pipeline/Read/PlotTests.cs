using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Read;
using static IcePipeline.Tests.Support.FormatFixture;

namespace IcePipeline.Tests.Pipeline.Read;

public sealed class PlotTests
{
    [Theory]
    [InlineData("plot-bar.png", "colour bar", 8)]
    [InlineData("plot-jet.png", "jet", 4)]
    [InlineData("plot-grey.jpg", "plot", 25)]
    public void A_plot_gives_its_values_and_none_of_its_lines_or_letters(string name, string warning, double tolerance)
    {
        var frame = Frame(name);
        var kept = Enumerable.Range(0, frame.Samples.Values.Length).Where(at => !float.IsNaN(frame.Samples.Values[at])).Select(at => Math.DivRem(at, frame.Bins)).ToList();

        Assert.Equal((260, 170), (frame.Traces, frame.Bins));
        Assert.Contains(frame.Warnings, text => text.Contains(warning, StringComparison.Ordinal));
        Assert.InRange(kept.Count, 0.88 * 160 * 120, 160 * 120);
        Assert.DoesNotContain(kept, pixel => pixel is not ( > 40 and < 200, > 20 and < 140));
        Assert.InRange(kept.Max(pixel => Math.Abs(frame.Samples[pixel.Quotient, pixel.Remainder] - (128 + 100 * Math.Sin(pixel.Remainder / 10.0)))), 0, tolerance);
    }

    [Fact]
    public void A_plot_whose_box_cannot_be_found_says_so() => Assert.Contains("Crop it", Assert.Single(Frame("plot-unframed.png").Warnings));

    [Fact]
    public void A_plain_echogram_is_never_cropped_however_it_is_padded()
    {
        const int width = 120, height = 100;
        var random = new Random(3);
        for (var trial = 0; trial < 200; trial++)
        {
            int Margin() => random.Next(3) * random.Next(15);
            var (fill, left, top, right, bottom, gap, ragged) = (255 * random.Next(2), Margin(), Margin(), Margin(), Margin(), Margin(), random.Next(2) * 10);
            byte[] levels = [.. Enumerable.Range(0, width * height).Select(at => Math.DivRem(at, width) is var (y, x)
                && x >= left && x < width - right && y >= top && y < height - bottom - ragged * Math.Sin(x / 40.0) && (x < 70 || x >= 70 + gap) ? (byte)random.Next(256) : (byte)fill)];

            Assert.Equal(levels.Select(level => (float)level), FrameReader.Read("plain", GreyPng.Write(width, height, levels)).Samples.Transposed().Values);
        }
    }

    [SharedFact]
    public void The_real_plot_gives_the_echogram_of_its_cropped_twin()
    {
        var (plot, twin) = (SharedFrame("pictures", "greenland-20110329_02_049-plot.png"), SharedFrame("pictures", "greenland-20110329_02_049.png"));

        Assert.Empty(twin.Warnings);

        // The twin's 0 is its padding, and also the few pixels at the very foot of the scale.
        Assert.InRange(plot.Samples.Values.Count(float.IsFinite) - twin.Samples.Values.Count(level => level > 0), 0, 20);
        for (var trace = 0; trace < twin.Traces; trace++)
        {
            AssertNear(twin.Samples.Row(trace).ToArray(), plot.Samples.Row(77 + trace).Slice(34, twin.Bins).ToArray().Select(level => float.IsNaN(level) ? 0 : level), 2);
        }
    }
}
