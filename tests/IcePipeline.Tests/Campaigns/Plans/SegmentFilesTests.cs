using IcePipeline.Campaigns.Plans;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Campaigns.Plans;

/// <summary>In the names here, # stands for the segment.</summary>
public sealed class SegmentFilesTests
{
    [Theory]
    [InlineData("IRSNO1B_#_001.nc", "IRSNO1B_#_001_deconv.nc IRSNO1B_#_001_uwb.nc IRSNO1B_#_001_kuband.nc IRSNO1B_#_001_Echogram.jpg")]
    [InlineData("IRSNO1B_#_001_uwb.nc", "IRSNO1B_#_001_kuband.nc")]
    [InlineData("CSARP_qlook/Data_#_001.mat", "CSARP_qlook/Data_img_01_#_001.mat CSARP_standard/Data_#_001.mat images/#_001_1echo.jpg images/#_001_2echo_picks.jpg")]
    [InlineData("Data_img_01_#_001.mat Data_img_01_#_002.mat", "Data_img_02_#_001.mat Data_img_02_#_002.mat")]
    [InlineData("CSARP_qlook/Data_#_001.mat IRSNO1B_#_002.nc", "CSARP_deconv/Data_#_001.mat IRSNO1B_#_002_deconv.nc")]
    [InlineData("CSARP_deconv/Data_#_001.mat CSARP_deconv/Data_#_002.mat", "CSARP_qlook/Data_#_001.mat")]
    [InlineData("rds/CSARP_standard/Data_#_001.mat snow/CSARP_qlook/Data_#_001.mat", "rds/CSARP_qlook/Data_#_001.mat")]
    [InlineData("IRKUB1B_#_001.nc IRSNO1B_#_001.nc", "IRSNO1B_#_001_kuband.nc")]
    [InlineData("Data_#_001.mat #_002_1echo.jpg", "#_001_1echo.jpg")]
    [InlineData("CSARP_deconv/Data_#_001.mat", "CSARP_qlook/Data_#_001.mat CSARP_deconv/Data_img_01_#_001.mat", "uwb, CSARP_Deconv")]
    [InlineData("CSARP_qlook/Data_img_02_#_001.mat", "CSARP_qlook/Data_#_001.mat CSARP_qlook/Data_img_01_#_001.mat", "img_02")]
    [InlineData("IRSNO1B_#_001.nc", "IRSNO1B_#_001_uwb.nc", "deconv,main")]
    public void One_product_is_traced_for_each_radar_and_the_rest_are_skipped(string traced, string skipped, string? product = null)
    {
        var choice = Choose($"{skipped} {traced}", product);

        Assert.Equal(Paths(traced).Order(), choice.Frames.SelectMany(frame => frame).Order());
        Assert.Equal(Paths(skipped).Order(), choice.Skipped.Select(file => file.Path).Order());
        Assert.All(choice.Skipped, file => Assert.Null(file.Warning));
    }

    [Theory]
    [InlineData("Data_#_001.mat Data_img_01_#_001.mat Data_img_01_#_002.mat", null, 1, "lacks 20120330_04_002")]
    [InlineData("Data_#_001.mat Data_#_001_uwb.mat", "deconv", 0, "which are main, uwb")]
    public void Frames_that_the_choice_leaves_out_are_warned_of(string files, string? product, int frames, string warning)
    {
        var choice = Choose(files, product);

        Assert.Equal(frames, choice.Frames.Count);
        Assert.Contains(warning, choice.Skipped[0].Warning);
    }

    [Theory]
    [InlineData("snow", "2012_Greenland_P3", "snow2", "2012_Greenland_P3", "#")]
    [InlineData("snow", "2012_Greenland_P3", null, null, "#")]
    [InlineData("snow", "2012_Greenland_P3", "mcords2", "2012_Greenland_P3", "#--snow #--rds")]
    [InlineData("snow", "2012_Greenland_P3", "accum", "2012_Antarctica_DC8", "#--2012_Greenland_P3 #--2012_Antarctica_DC8")]
    public void An_id_gains_only_what_a_clash_needs(string radar, string season, string? otherRadar, string? otherSeason, string ids)
    {
        FrameOutcome[] frames = [new("a", Fate.Computed, Recording: new(season, Radar: radar)), new("b", Fate.Computed, Recording: new(otherSeason, Radar: otherRadar))];

        Assert.Equal(Paths(ids), Recordings.Divide(Bench.Segment, frames).Select(segment => segment.Id));
    }

    private static string[] Paths(string names) => names.Replace("#", Bench.Segment, StringComparison.Ordinal).Split(' ');

    private static FileChoice Choose(string names, string? product)
    {
        var files = new SegmentFiles("/data", Paths(names), ProductPreference.Parse(product));
        return files.Choose(files.Samples().Select(_ => new Recording()));
    }
}
