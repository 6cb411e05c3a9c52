using IcePipeline.Common;
using IcePipeline.Formats.Matlab;
using IcePipeline.Pipeline.Read;
using static IcePipeline.Tests.Support.FormatFixture;

namespace IcePipeline.Tests.Pipeline.Read;

public sealed class FrameReaderTests
{
    private static IEnumerable<float> Decibels => Enumerable.Range(1, 48).Select(amplitude => 20 * MathF.Log10(amplitude));

    [Theory]
    [InlineData("frame-v5.mat", "mat5", 0)]
    [InlineData("frame-big-endian.mat", "mat5", 0)]
    [InlineData("frame-complex.mat", "mat5", 1)]
    [InlineData("frame-transposed.mat", "mat5", 1)]
    [InlineData("fmcw-stored-time.mat", "mat5", 0)]
    [InlineData("fmcw-whole-time.mat", "mat5", 0)]
    [InlineData("frame-v73.mat", "mat73", 0)]
    [InlineData("frame-v73-complex.mat", "mat73", 1)]
    [InlineData("frame.nc", "netcdf", 0)]
    public void Every_spelling_gives_the_same_power_times_and_navigation(string name, string format, int warnings)
    {
        var frame = FrameReader.Read("wrong.PNG", Bytes(name));

        Assert.Equal((format, 6, 8, SampleScale.Decibels, warnings), (frame.Format, frame.Traces, frame.Bins, frame.Scale, frame.Warnings.Count));
        AssertNear(Decibels, frame.Samples.Values, 1e-4);
        Assert.Equal(name.StartsWith("fmcw", StringComparison.Ordinal) ? 3e-6 + 2 * 2e-10 : 3e-6 + 7 * 2e-10, frame.Time!.TwoWayTimeSeconds(5, 7), 1e-15);
        Assert.Equal(3e-6 + 2 * 2e-10, frame.Time.TwoWayTimeSeconds(5, frame.SurfaceBins![5]), 1e-15);
        Assert.Equal((1333288420, 72.005, -39), (frame.Navigation!.GpsTimeSeconds[5], frame.Navigation.LatitudeDegrees[5], frame.Navigation.LongitudeDegrees[5]));
        Assert.Equal(3000, frame.Navigation.ElevationMetres[5], 1e-6);
    }

    [Theory]
    [InlineData("frame-v5.mat")]
    [InlineData("frame-v73.mat")]
    public void The_season_and_segment_come_from_the_parameters(string name) => Assert.Equal(new Recording("2012_Greenland_P3", "20120401_01"), Frame(name).Recording);

    [Fact]
    public void Packed_netcdf_is_scaled_and_its_fill_is_no_measurement() => AssertNear([.. Decibels.SkipLast(1), float.NaN], Frame("frame-packed.nc").Samples.Values, 1e-3);

    [Fact]
    public void A_square_netcdf_frame_is_turned_by_its_dimension_names() => AssertNear(Decibels.Skip(8).Take(6), Frame("frame-square.nc").Samples.Row(1).ToArray(), 1e-4);

    [Fact]
    public void Data_already_in_decibels_is_not_converted_again() => AssertNear(Decibels.Select(value => value - 60), Frame("frame-decibels.mat").Samples.Values, 1e-4);

    [Fact]
    public void Decibels_that_are_all_positive_are_not_converted_either()
    {
        float[] decibels = [.. Decibels.Select(value => value + 60)];

        var frame = FrameReader.Read("x.mat", Mat5Writer.Write(MatStruct.Of(("Data", new MatGrid(new Raster(6, 8, decibels)))), compress: false));

        Assert.Equal(decibels, frame.Samples.Values);
        Assert.Contains(frame.Warnings, warning => warning.Contains("in dB already", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("grey.png", 0)]
    [InlineData("shallow.png", 1e-3)]
    [InlineData("grey.tiff", 0)]
    [InlineData("grey.jpg", 2)]
    [InlineData("rgb.png", 0)]
    [InlineData("rgb.tiff", 0)]
    [InlineData("palette.png", 0)]
    [InlineData("palette.tiff", 0)]
    [InlineData("rgba.png", 0)]
    [InlineData("rgba.tiff", 0)]
    [InlineData("training.mat", 1e-4)]
    [InlineData("sred_2km.mat", 0)]
    public void Every_picture_gives_the_same_levels_and_transparent_is_no_measurement(string name, double tolerance)
    {
        var frame = Frame(name);

        Assert.Equal((6, SampleScale.Brightness), (frame.Traces, frame.Scale));
        AssertNear(Enumerable.Range(0, 48).Select(index => index == 47 && name.StartsWith("rgba", StringComparison.Ordinal) ? float.NaN : 5 * index), frame.Samples.Values, tolerance);
    }

    [Fact]
    public void A_matrix_with_no_scale_is_stretched_around_its_gaps_or_known_as_power()
    {
        AssertNear([0, float.NaN, 51, 255], UnscaledFrame.Read(new(2, 2, [-10, float.NaN, -8, 0]), "mat5").Samples.Values, 1e-3);
        AssertNear([-90, float.NaN, -90, -30], UnscaledFrame.Read(new(2, 2, [1e-9f, float.NaN, 1e-9f, 1e-3f]), "mat5").Samples.Values, 1e-3);
    }

    [Theory]
    [InlineData("deep.png")]
    [InlineData("deep.tiff")]
    public void Sixteen_bit_pictures_keep_their_low_byte(string name) =>
        AssertNear(Enumerable.Range(0, 48).Select(index => (5 * index * 256 + 100) / 257f), Frame(name).Samples.Values, 1e-4);

    [Theory]
    [InlineData("2012-06-30T23:59:59Z", 15)]
    [InlineData("2012-07-01T00:00:00Z", 16)]
    [InlineData("2016-04-01T00:00:00Z", 17)]
    [InlineData("2017-04-01T00:00:00Z", 18)]
    public void Gps_time_is_ahead_by_the_leap_seconds(DateTimeOffset date, int leapSeconds)
    {
        var utc = date.ToUnixTimeSeconds();
        Assert.Equal((utc + leapSeconds, utc), (LeapSeconds.GpsFromUtc(utc), LeapSeconds.UtcFromGps(utc + leapSeconds)));
    }

    [SharedTheory]
    [InlineData("mat73", "Data_20120401_99_002.mat")]
    [InlineData("mat5-compressed", "Data_20120401_99_002.mat")]
    [InlineData("netcdf", "IRSNO1B_20120401_99_002.nc")]
    public void The_four_spellings_of_the_reference_segment_agree(string folder, string name)
    {
        var (plain, other) = (SharedFrame("frames", "mat5", "Data_20120401_99_002.mat"), SharedFrame("frames", folder, name));

        Assert.Empty(other.Warnings);
        for (var trace = 0; trace < plain.Traces; trace++)
        {
            var offset = (int)Math.Round(other.Time!.BinAt(trace, plain.Time!.TwoWayTimeSeconds(trace, 0)));
            AssertNear(plain.Samples.Row(trace)[60..1000].ToArray(), other.Samples.Row(trace)[(60 + offset)..(1000 + offset)].ToArray(), 0.01);
            Assert.Equal(plain.SurfaceBins![trace] + offset, other.SurfaceBins![trace], 1e-3);
            Assert.Equal(plain.Navigation!.GpsTimeSeconds[trace], other.Navigation!.GpsTimeSeconds[trace], 1e-5);
            Assert.Equal(plain.Navigation.ElevationMetres[trace], other.Navigation.ElevationMetres[trace], 1e-6);
        }
    }
}
