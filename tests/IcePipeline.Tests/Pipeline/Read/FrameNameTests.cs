using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Pipeline.Read;

public sealed class FrameNameTests
{
    [Theory]
    [InlineData("Data_20120330_04_001.mat", "20120330_04_001", 1, null, null)]
    [InlineData("DATA_20120330_04_001 (1).MAT", "20120330_04_001", 1, null, null)]
    [InlineData("snow/2012_Greenland_P3/CSARP_qlook/20120330_04/Data_img_01_20120330_04_012.mat", "20120330_04_012", 12, "2012_Greenland_P3", "qlook_img_01")]
    [InlineData(@"a b\IRSNO1B_V01_20120330_04_001.nc", "20120330_04_001", 1, null, null)]
    [InlineData("IRSNO1B_20120330_04_001_uwb_deconv (2).nc", "20120330_04_001", 1, null, "uwb_deconv")]
    [InlineData("IRSNO1B_20120330_04_001_kuband_Echogram_Picks.jpg", "20120330_04_001", 1, null, "kuband")]
    [InlineData("2012_Greenland_P3/CSARP_post/CSARP_deconv/20120330_04/Data_20120330_04_001_deconv.mat", "20120330_04_001", 1, "2012_Greenland_P3", "deconv")]
    [InlineData("2025_thesis/Data_20120330_04_001_old.mat", "20120330_04_001", 1, null, "old")]
    [InlineData("data_20120330_04_001_left.png", "data_20120330_04_001_left", null, null, null)]
    [InlineData("Data_20120330_04_001.mat.txt", "20120330_04_001", 1, null, null)]
    [InlineData("L1/20120330_04_0123_2km.mat", "20120330_04_0123", 123, null, "2km")]
    [InlineData("greenland-20110329_02_049.png", "greenland-20110329_02_049", null, null, null)]
    public void A_path_names_its_frame(string path, string id, int? number, string? season, string? product)
    {
        var name = FrameName.Parse(path);
        Assert.Equal((id, number is null ? null : "20120330_04", number, season, product), (name.Id, name.Segment, name.Number, name.Season, name.Product));
    }

    [Theory]
    [InlineData("2012/Thumbs.db", true)]
    [InlineData("._Data_20120330_04_001.mat", true)]
    [InlineData("notes.TXT", true)]
    [InlineData("Layer_binary_20120330_04_001.png", true)]
    [InlineData("CSARP_layer/20120330_04/Data_20120330_04_001.mat", true)]
    [InlineData("IRSNO1B_20120330_04_001.nc.xml", true)]
    [InlineData("IRSNO1B_20120330_04_001_uwb_Map.jpg", true)]
    [InlineData("IRSNO1B_20120330_04_001_supplement.nc", true)]
    [InlineData("records_20120330_04.mat", true)]
    [InlineData("../Data_20120330_04_001.txt", false)]
    [InlineData("./layers of snow.png", false)]
    public void Clutter_is_known_by_name(string path, bool clutter) => Assert.Equal(clutter, FrameName.WhyNoFrame(path) is not null);

    [Theory]
    [InlineData("IRACC1B_20120330_04_001.nc", "accum")]
    [InlineData("rds/2012_Greenland_P3/CSARP_standard/20120330_04/Data_20120330_04_001.mat", "rds")]
    [InlineData("/rds/user/frames/Data_20120330_04_001.mat", null)]
    public void A_path_may_name_the_radar(string path, string? radar) => Assert.Equal(radar, FrameName.Parse(path).Radar);

    [Theory]
    [InlineData("greenland-20110329_02_049-plot", true)]
    [InlineData("summit 2011-03-29", true)]
    [InlineData("IMG_20110329_120455", false)]
    [InlineData("Screenshot 2011-03-29 at 12.04.55", false)]
    [InlineData("scan 20111399", false)]
    public void A_name_may_give_the_day_of_the_flight(string name, bool dated) => Assert.Equal(dated ? new DateOnly(2011, 3, 29) : null, FrameName.DateIn(name));
}
