using IcePipeline.Radar;
using static IcePipeline.Tests.Support.FormatFixture;

namespace IcePipeline.Tests.Radar;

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

    [Fact]
    public void A_simulated_picture_says_so_and_keeps_its_gaps()
    {
        var read = FrameReader.Read("frame", FrameWriter.Write(frame, "png"));

        Assert.Equal(frame.Recording with { Picture = true }, read.Recording);
        Assert.Equal((float.NaN, 255), (read.Samples[2, 3], read.Samples[5, 7]));
        Assert.Single(read.Samples.Values, float.IsNaN);
    }
}
