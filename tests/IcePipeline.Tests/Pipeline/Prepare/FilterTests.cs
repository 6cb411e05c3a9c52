using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare.Filters;

namespace IcePipeline.Tests.Pipeline.Prepare;

public sealed class FilterTests
{
    private static readonly Dictionary<string, float[]> Kept = JsonSerializer.Deserialize<Dictionary<string, float[]>>(File.ReadAllText(Repository.Fixture("filters", "filters.json")))!;

    private static readonly Raster Noisy = new(16, 24, Kept["picture"]);

    private static readonly Dictionary<string, Func<Raster>> Filters = new()
    {
        ["median"] = () => SpeckleFilters.Median(Noisy, radiusDown: 1, radiusAcross: 2),
        ["savitzky_golay"] = () => Separable.SavitzkyGolay(Noisy, radius: 3),
        ["gaussian"] = () => Separable.Gaussian(Noisy, 2, 0.7),
        ["bilateral"] = () => SpeckleFilters.Bilateral(Noisy, 1.5, 1.2),
        ["lee"] = () => SpeckleFilters.Lee(Noisy, radius: 2, noiseVariance: 0.4),
        ["diffusion"] = () => SpeckleFilters.Diffuse(Noisy, steps: 4, edge: 1.2),
        ["directional"] = () => SpeckleFilters.Directional(Noisy),
        ["approximation"] = () => UndecimatedWavelets.Of(Noisy, 3).Approximation,
        ["fine_horizontal"] = () => UndecimatedWavelets.Of(Noisy, 3).Details[0].Horizontal,
        ["fine_vertical"] = () => UndecimatedWavelets.Of(Noisy, 3).Details[0].Vertical,
        ["coarse_diagonal"] = () => UndecimatedWavelets.Of(Noisy, 3).Details[2].Diagonal,
        ["hybrid"] = () => HybridWaveletFilter.Apply(Noisy, threshold: 0.3f),
        ["canny"] = () => new Raster(16, 24, Array.ConvertAll(Canny.Edges(Noisy, sigma: 1, low: 1, high: 2.5f), edge => edge ? 1f : 0)),
    };

    public static TheoryData<string> Names => [.. Filters.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_filter_agrees_with_SciPy_scikit_image_or_PyWavelets(string name) =>
        Assert.Equal(Kept[name], Filters[name]().Values, (expected, found) => Math.Abs(expected - found) < 2e-4);

    [Fact]
    public void Looks_and_edge_preservation_agree_with_NumPy()
    {
        var lee = new Raster(16, 24, Kept["lee"]);

        Assert.Equal(Kept["enl_and_epi_of_lee"][0], FilterQuality.EquivalentLooks(lee), 1e-4);
        Assert.Equal(Kept["enl_and_epi_of_lee"][1], FilterQuality.EdgePreservation(lee, Noisy), 1e-4);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(5, 3)]
    [InlineData(37, 50)]
    public void The_undecimated_transform_is_undone_at_any_size(int rows, int columns)
    {
        var picture = Noise(rows, columns);

        Assert.Equal(picture.Values, UndecimatedWavelets.Of(picture, 3).Inverse().Values, (expected, found) => Math.Abs(expected - found) < 1e-4);
    }

    [Fact]
    public void Noise_is_measured_past_strong_layers()
    {
        var picture = Noise(120, 120);
        for (var at = 0; at < picture.Values.Length; at++)
        {
            picture.Values[at] = 3 * picture.Values[at] + 50 * (at / 120 % 4);
        }

        Assert.Equal(3, FilterQuality.Noise(picture), 0.2);
    }

    private static Raster Noise(int rows, int columns)
    {
        var picture = new Raster(rows, columns);
        new SeededRandom(1).FillNoise(picture.Values);
        return picture;
    }
}
