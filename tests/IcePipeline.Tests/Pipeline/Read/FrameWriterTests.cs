using IcePipeline.Pipeline.Read;
using static IcePipeline.Tests.Support.FormatFixture;

namespace IcePipeline.Tests.Pipeline.Read;

public sealed class FrameWriterTests
{
    private readonly Echogram frame = Frame("fmcw-whole-time.mat") with { Recording = new("2012_Greenland_P3", "20120401_01", "snow2", Simulated: true) };

    public FrameWriterTests() => frame.Samples[2, 3] = float.NaN;

    [Theory]
    [InlineData("mat5")]
    [InlineData("mat73")]
    [InlineData("netcdf")]
    public void A_compressed_frame_reads_back_as_it_was_written(string format)
    {
        var bytes = FrameWriter.Write(frame, format);
        var read = FrameReader.Read("frame", bytes);

        Assert.Equal(bytes, FrameWriter.Write(frame, format));
        Assert.Equal((format, frame.Recording), (read.Format, read.Recording));
        AssertNear(frame.Samples.Values, read.Samples.Values, 1e-4);
        Assert.Equal(frame.Time!.TwoWayTimeSeconds(5, 7), read.Time!.TwoWayTimeSeconds(5, 7), 1e-15);
        Assert.Equal(frame.SurfaceBins![5], read.SurfaceBins![5], 1e-6);
        Assert.Equal(frame.Navigation!.GpsTimeSeconds, read.Navigation!.GpsTimeSeconds);
        Assert.Equal(3000, read.Navigation.ElevationMetres[5], 1e-6);
        Assert.Equal("20120401_01_007", FrameName.Parse(FrameWriter.FileName("20120401_01", 7, format)).Id);
    }

    [Theory]
    [InlineData("mat5")]
    [InlineData("mat73")]
    [InlineData("netcdf")]
    public void A_frame_of_any_shape_with_any_holes_reads_back(string format)
    {
        var random = new Random(4);
        for (var trial = 0; trial < 25; trial++)
        {
            var frame = Bench.Frame(1, traces: random.Next(1, 1 << random.Next(1, 9)), bins: random.Next(2, 2 << random.Next(1, 8)));
            var values = frame.Samples.Values;
            for (var at = 0; at < values.Length; at++)
            {
                values[at] = at > 0 && random.Next(10) == 0 ? float.NaN : -20 - 100 * random.NextSingle();
            }

            var back = FrameReader.Read("frame", FrameWriter.Write(frame, format));

            Assert.Equal((frame.Traces, frame.Bins), (back.Traces, back.Bins));
            FormatFixture.AssertNear(values, back.Samples.Values, 1e-3);
            Assert.Equal(frame.Navigation!.LatitudeDegrees, back.Navigation!.LatitudeDegrees);
        }
    }

    [Fact]
    public void A_simulated_picture_says_so_and_keeps_its_gaps()
    {
        var read = FrameReader.Read("frame", FrameWriter.Write(frame, "png"));

        Assert.Equal(frame.Recording with { Picture = true }, read.Recording);
        Assert.Equal((float.NaN, 255), (read.Samples[2, 3], read.Samples[5, 7]));
        Assert.Single(read.Samples.Values, float.IsNaN);
    }
}
