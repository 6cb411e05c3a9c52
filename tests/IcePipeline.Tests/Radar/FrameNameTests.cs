using IcePipeline.Radar;

namespace IcePipeline.Tests.Radar;

public sealed class FrameNameTests
{
    [Theory]
    [InlineData("Data_20120330_04_001.mat", "20120330_04_001", 1, null, null)]
    [InlineData("DATA_20120330_04_001 (1).MAT", "20120330_04_001", 1, null, null)]
    [InlineData("snow/2012_Greenland_P3/CSARP_qlook/20120330_04/Data_img_01_20120330_04_012.mat", "20120330_04_012", 12, "2012_Greenland_P3", "snow_CSARP_qlook_img_01")]
    [InlineData(@"a b\IRSNO1B_V01_20120330_04_001.nc", "20120330_04_001", 1, null, "IRSNO1B")]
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
    [InlineData("../Data_20120330_04_001.txt", false)]
    [InlineData("./layers of snow.png", false)]
    public void Clutter_is_known_by_name(string path, bool clutter) => Assert.Equal(clutter, FrameName.IsClutter(path));
}
