using IcePipeline.Models;
using IcePipeline.Preparation;
using IcePipeline.Training;

namespace IcePipeline.Tasks.SnowLayers;

/// <summary>Varshney et al. (2021 and 2024): layers as the crests of an edge map.</summary>
internal sealed class SnowLayersTask : TracingTask
{
    public override string Name => "layers";

    public override string Purpose => "yearly snow layers, as edges";

    public override string ShippedModel => "default";

    // It goes unnamed, so that the keys of stored results stay as they are.
    public override PreparationSettings Preparation => new();

    public override IReadOnlyList<Architecture> Architectures => NetworkSpec.Architectures;

    public override Recipe Recipe => new();

    public override Recipe PaperRecipe => Recipe.Paper;

    /// <summary>The seven networks of the 2024 paper's Table 2, in its order. Its MS-CNN fuses four sides.</summary>
    public override IReadOnlyList<Recipe> Study(Recipe shared)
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
