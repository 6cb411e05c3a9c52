using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare.Filters;

namespace IcePipeline.Methods.Sounder;

/// <summary>The speckle filters that <c>--filter</c> can name. Each is set by the picture's own noise, so its scale does not matter.</summary>
internal static class SounderFilters
{
    public const string None = "none", Wavelet = "wavelet", Bilateral = "bilateral";

    private static readonly OrderedDictionary<string, Func<Raster, float, Raster>> Known = new()
    {
        [None] = (picture, _) => picture,
        [Wavelet] = (picture, noise) => HybridWaveletFilter.Apply(picture, threshold: noise),
        [Bilateral] = (picture, noise) => SpeckleFilters.Bilateral(picture, sigmaPixels: 1.5, sigmaValue: 2 * noise),
        ["lee"] = (picture, noise) => SpeckleFilters.Lee(picture, radius: 2, noiseVariance: 2 * noise * noise),
        ["diffusion"] = (picture, noise) => SpeckleFilters.Diffuse(picture, steps: 8, edge: 2 * noise),
    };

    public static IReadOnlyList<string> Names => Known.Keys;

    public static Raster Apply(string name, Raster picture) => Known.TryGetValue(name, out var filter)
        ? filter(picture, Math.Max(1e-4f, FilterQuality.Noise(picture)))
        : throw new UnusableInputException($"There is no filter '{name}'; choose from {string.Join(", ", Names)}.");
}
