using IcePipeline.Common;
using IcePipeline.Formats.Matlab;
using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Score.Labels;
using static IcePipeline.Tests.Support.FormatFixture;

namespace IcePipeline.Tests.Pipeline.Score.Labels;

public sealed class LabelFileTests
{
    private const float None = float.NaN;

    [Theory]
    [InlineData("layer_numbered.png")]
    [InlineData("layer_deep.png")]
    [InlineData("layer_palette.png")]
    [InlineData("layer_binary_bits.png")]
    [InlineData("layer_numbered.mat")]
    [InlineData("layer_v73.mat")]
    [InlineData("sred_2km.mat")]
    public void Every_layout_gives_the_same_layers_and_pixels(string name)
    {
        var labels = LabelReader.Read("labels", Bytes(name));

        Assert.Equal((6, 8), (labels.Traces, labels.Bins));
        Assert.Equal<float[]>([[1, 1, 1, 1, 1, 1], [None, 4, 4, 5, 5, 5]], labels.Layers);
        Assert.Equal([6, 7, 8, 9, 10, 11, 25, 26, 33, 34, 35], Assert.Single(labels.BoundaryMaps()).Index().Where(pixel => pixel.Item).Select(pixel => pixel.Index));
    }

    [Fact]
    public void Binary_layers_that_touch_stay_two()
    {
        var picture = string.Concat("##...", "..#..", "...##", ".....", "#####").Select(pixel => (byte)(pixel == '#' ? 255 : 0)).ToArray();
        picture[3 * 5 + 2] = 255;

        Assert.Equal<float[]>([[0, 0, 1, 2, 2], [4, 4, 3.5f, 4, 4]], LabelReader.Read("labels", GreyPng.Write(5, 5, picture)).Layers);
    }

    [Theory]
    [InlineData("mat5", "layer_20120401_01_001.mat", 1.25f)]
    [InlineData("png", "layer_20120401_01_001.png", 1)]
    public void Written_labels_read_back_and_mat_keeps_fractions(string format, string name, float first)
    {
        var bytes = LabelWriter.Write(new LayerLabels(3, 9, [[1.25f, 2, None], [5, 6, 8]]), format);

        Assert.Equal<float[]>([[first, 2, None], [5, 6, 8]], LabelReader.Read(name, bytes).Layers);
        Assert.Equal(name, LabelWriter.FileName("IRSNO1B_20120401_01_001.nc", format));
    }

    [Fact]
    public void An_empty_matrix_is_no_labels_however_wide_it_claims_to_be() => Assert.Contains("labels are empty", Assert.Throws<UnusableInputException>(() =>
        LabelReader.Read("layer_x.mat", Mat5Writer.Write(MatStruct.Of(("layer", new MatNumbers(0, 1_000_000, []))), compress: false))).Message);

    [Fact]
    public void An_echogram_is_not_taken_for_labels() =>
        Assert.Contains("not a label file", Assert.Throws<UnusableInputException>(() => LabelReader.Read("grey.png", Bytes("grey.png"))).Message);

    [Theory]
    [InlineData("grey.png")]
    [InlineData("prediction.mat")]
    public void Predictions_are_probabilities_with_a_row_for_each_bin(string name) =>
        AssertNear(Enumerable.Range(0, 48).Select(index => 5 * index / 255f), PredictionReader.Read(name, Bytes(name)).Transposed().Values, 1e-6);

    [SharedFact]
    public void Benchmark_ground_truth_gives_a_map_for_each_person()
    {
        var labels = LabelReader.Read("2018.mat", File.ReadAllBytes(Repository.Shared("boundary-benchmark", "labels", "2018.mat")));

        Assert.Equal((321, 481), (labels.Traces, labels.Bins));
        Assert.Equal([5093, 2470, 2595, 1827, 2333], labels.BoundaryMaps().Select(map => map.Count(marked => marked)));
    }
}
