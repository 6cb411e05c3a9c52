using IcePipeline.Outputs.About;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Training;

namespace IcePipeline.Methods.SnowLayers;

/// <summary>Varshney et al. (2021 and 2024): layers as the crests of an edge map.</summary>
internal static class SnowLayersMethod
{
    // Stored models and plans of this method name no task, so its preparation names none.
    public static Method Create() => new(
        "layers",
        "yearly snow layers, as edges",
        new TracingSteps(new PreparationSettings()) { Crop = SignalRows.Find },
        new TrainingSteps(NetworkSpec.Architectures, new Recipe(), Recipe.Paper) { Study = Table2 })
    {
        Papers = [References.SkipWaveNet],
        ShippedModel = "default",
    };

    /// <summary>The seven networks of the 2024 paper's Table 2, in its order. Its MS-CNN fuses four sides.</summary>
    private static IReadOnlyList<Recipe> Table2(Recipe shared)
    {
        var network = (NetworkSpec)shared.Network;
        return
        [
            shared with { Network = network with { Architecture = Architecture.MsCnn, Sides = 4 } },
            .. new[] { Architecture.WaveNet, Architecture.SkipWaveNet }.SelectMany(architecture =>
                Enum.GetValues<Wavelet>().Select(wavelet => shared with { Network = network with { Architecture = architecture, Wavelet = wavelet, Sides = 5 } })),
        ];
    }
}
