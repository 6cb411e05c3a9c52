using System.Text;
using IcePipeline.Common;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Pipeline.Score.Labels;

public sealed class LabelIndexTests
{
    [Theory]
    [InlineData("set/data_a.png", "set/LAYER_A.PNG", "set/data_a.png", "set/layer_binary_a.png", "set/LAYER_A.PNG")]
    [InlineData("set/data_a.png", "set/layer_binary_a.png", "set/data_a.mat", "set/layer_binary_a.png")]
    [InlineData("set/data_a.png", null, "set/data_a.png", "set/data_a.mat", "set/._layer_a.png")]
    [InlineData("frames/2013/data_a.tiff", "labels/2013/layer_a.png", "labels/2012/layer_a.mat", "labels/2013/layer_a.png")]
    [InlineData("L1/20120330_04_0001_2km.mat", "L1/20120330_04_0001_2km.mat", "L1/20120330_04_0001_2km.mat", "L1/20120330_04_0001_5km.mat")]
    [InlineData("predictions/2018.png", "labels/2018.mat", "labels/2018.mat")]
    [InlineData("set/my picture.png", "set/truth/7.png", "set/train.lst", "set/truth/7.png", "set/other/7.png")]
    public void A_frame_finds_its_best_label_file(string frame, string? expected, params string[] files) =>
        Assert.Equal(expected, new LabelIndex(files, _ => "\uFEFFimages\\my picture.png\t/elsewhere/truth/7.png\r\n\r\n").Find(frame));

    [Fact]
    public void Two_folders_that_fit_equally_are_reported() =>
        Assert.Contains("b/layer_x.png", Assert.Throws<UnusableInputException>(() => new LabelIndex(["a/layer_x.png", "b/layer_x.png"], _ => "").Find("data_x.png")).Message);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_list_is_read_in_any_usual_encoding(string encoding)
    {
        using var folder = new TempFolder();
        Array.ForEach(["névé 7.png", "névé 8.png"], name => File.WriteAllBytes(folder[name], [1]));
        File.WriteAllText(folder["train.lst"], "# image label\r\n\"images\\très bien.png\" \"truth\\névé 7.png\"\r\n", Encoding.GetEncoding(encoding));

        Assert.Equal("névé 7.png", new LabelFolder(new LocalTree(folder.Root)).Find("frames/très bien.png").Path);
    }

    [Fact]
    public void A_list_past_the_limit_is_refused()
    {
        using var folder = new TempFolder();
        using (var list = File.Create(folder["train.lst"]))
        {
            list.SetLength(65 << 20);
        }

        Assert.Contains("train.lst: a list of labels may have 64 MB", Assert.Throws<UnusableInputException>(() => new LabelFolder(new LocalTree(folder.Root))).Message);
    }

    [LinuxFact]
    public void A_folder_with_a_loop_of_links_is_indexed_once()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["2012"]);
        File.WriteAllBytes(folder["2012/layer_x.png"], []);
        Directory.CreateSymbolicLink(folder["2012/up"], "..");

        Assert.Equal(["2012/layer_x.png"], new LabelFolder(new LocalTree(folder.Root)).Files);
    }
}
