using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Tests.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Date;

public sealed class DatingObstacleTests
{
    private static readonly FirnSettings Constant = new() { ConstantDensity = 0.4 };
    private static readonly Flight Even = new() { Years = [11, 22, 19, 23, 20, 18, 21, 24, 19, 20, 22, 18] };

    [Theory]
    [InlineData("Data_20110313_01_001.mat", "snow3", 0.21, null)]
    [InlineData("Data_20110313_01_001.mat", "kuband2", 0.21, null)]
    [InlineData("Data_20110313_01_001.mat", "accum2", 0.21, "the radar is accum2")]
    [InlineData("IRMCR1B_20110313_01_001.nc", null, 0.21, "the radar is rds")]
    [InlineData("Data_20110313_01_001.mat", null, 3.3, "bins are 3.3 ns apart")]
    [InlineData("Data_20110313_01_001.mat", "snow", 0.006, "No years are given")]
    public void Only_what_a_snow_radar_resolves_and_firn_can_hold_is_dated(string file, string? radar, double binNs, string? reason)
    {
        var frame = Even.Frame(1, 0, 256).With(outline => outline with { Recording = new(Radar: radar), Time = new TimeAxis(3e-6, binNs * 1e-9) });

        var dated = Date(SegmentFrame.Of(FrameName.Parse(file), frame.InputDigest, frame.Frame));

        Assert.Equal(12, dated.Transect.Layers.Count);
        Assert.Equal(reason is null, dated.Soundings.Any(sounding => sounding.Picks.Any(pick => pick.Year is not null)));
        Assert.Equal(reason is null, dated.Mean() is not null);
        Assert.Equal(reason is null ? 0 : 1, dated.Notes.Count(note => note.Contains(reason ?? "No years", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_picture_is_dated_by_its_name()
    {
        var transect = TransectAssembler.Assemble("greenland-20110329_02_049", [Even.Frame(1, 0, 256).AsPicture()], new TransectSettings()).Single();

        Assert.Equal(new DateOnly(2011, 3, 29), DatedTransect.Of(transect, Constant, new DensityField(Constant, [])).Year?.Flown);
    }

    [Theory]
    [InlineData("Data_20110313_01_001.mat", true)]
    [InlineData("Data_img_01_20110313_01_001.mat", false)]
    public void One_waveform_of_a_sounder_gives_no_metres_of_ice(string file, bool measured)
    {
        var frame = new Flight { Years = [100] }.Frame(1, 0, 64);
        var transect = new[] { SegmentFrame.Of(FrameName.Parse(file), frame.InputDigest, frame.Frame) }.Assemble()[0];

        var ice = IceColumn.Summarise(IceColumn.Measure(transect, Constant, [IceColumn.Surface, IceColumn.Bed]));

        Assert.Equal((measured, true), (ice.ThicknessM is not null, ice.ThicknessBins is not null));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e3)]
    [InlineData(1e6)]
    public void A_time_axis_in_another_unit_is_ignored_with_the_reason(double factor)
    {
        var frame = FrameReader.Read("frame.mat", FrameWriter.Write(Bench.Frame(1) with { Time = new TimeAxis(3e-6 * factor, 0.21e-9 * factor) }, "mat5"));

        Assert.Null(frame.Time);
        Assert.Contains("another unit", Assert.Single(frame.Warnings));
    }

    private static DatedTransect Date(SegmentFrame frame)
    {
        foreach (var layer in frame.Frame.Layers)
        {
            Array.Fill(layer.Confidence, 0.95f);
        }

        return DatedTransect.Of(new[] { frame }.Assemble()[0], Constant, new DensityField(Constant, []));
    }
}
