using IcePipeline.Formats.Weights;
using IcePipeline.Networks.Wavelets;
using IcePipeline.Pipeline.Detect;
using TorchSharp.Modules;
using static TorchSharp.torch;
using static TorchSharp.torch.nn.functional;

namespace IcePipeline.Networks.Architectures;

/// <summary>MS-CNN, WaveNet and Skip-WaveNet (Varshney et al., 2021 and 2024), which differ only in what joins the side outputs.</summary>
internal sealed class EdgeNetwork : IDisposable
{
    private readonly ScalarType _trunkType;

    static EdgeNetwork() => NativeHeap.KeepFreedBlocks();

    /// <param name="halfTrunk">Runs the trunk in half precision. The sides stay in single, since a crest is placed by small differences in their sum.</param>
    public EdgeNetwork(NetworkSpec spec, IReadOnlyDictionary<string, Weight> weights, Device device, bool trainable, bool halfTrunk = false)
    {
        using var scope = NewDisposeScope();
        (Spec, Device, _trunkType) = (spec, device, halfTrunk ? float16 : float32);
        Parameters = spec.Weights().ToDictionary(weight => weight.Name, weight =>
        {
            var values = weights[weight.Name].ToChannelsLast(device).to_type(weight.Name.StartsWith("stages.", StringComparison.Ordinal) ? _trunkType : float32);
            return (Parameter)nn.Parameter(values, trainable).DetachFromDisposeScope();
        });
    }

    public NetworkSpec Spec { get; }

    public Device Device { get; }

    public IReadOnlyDictionary<string, Parameter> Parameters { get; }

    /// <summary>Turns pictures [n, 1, h, w] into log-odds [n, sides + 1, h, w]: each side, and last their fusion.</summary>
    public Tensor Forward(Tensor pictures)
    {
        using var scope = NewDisposeScope();
        var sides = cat(Sides(pictures), 1);
        return cat([sides, Mix("fuse", sides)], 1).MoveToOuterDisposeScope();
    }

    /// <summary>The fused log-odds alone, [n, 1, h, w].</summary>
    public Tensor Fused(Tensor pictures)
    {
        using var scope = NewDisposeScope();
        return Mix("fuse", cat(Sides(pictures), 1)).MoveToOuterDisposeScope();
    }

    public Dictionary<string, Weight> Export() => Parameters.ToDictionary(entry => entry.Key, entry => entry.Value.ToWeight());

    public void Dispose()
    {
        foreach (var parameter in Parameters.Values)
        {
            parameter.Dispose();
        }
    }

    private List<Tensor> Sides(Tensor pictures)
    {
        var (rows, columns) = (pictures.shape[2], pictures.shape[3]);
        var sides = new List<Tensor>();
        var (features, transformed) = (pictures.alias().to_type(_trunkType), pictures);
        for (var stage = 0; stage < Spec.Sides; stage++)
        {
            features = Stage(stage, features);
            var side = Mix($"sides.{stage}", _trunkType == float32 ? features : features.to_type(float32));
            var joined = side;
            if (stage > 0 && Spec.Architecture != Architecture.MsCnn)
            {
                var bands = WaveletTransform.Apply(transformed, Spec.Wavelet);
                joined = Mix($"joins.{stage - 1}", cat([side, bands.narrow(1, 1, 3)], 1));
                transformed = bands.narrow(1, 0, 1);
            }

            // WaveNet goes on with the input's approximation; Skip-WaveNet starts afresh from each side.
            transformed = Spec.Architecture == Architecture.SkipWaveNet ? side : transformed;

            // The paper's transposed convolution, with the fixed bilinear kernel that it takes over from HED.
            double scale = 1 << stage;
            sides.Add(stage == 0 ? joined : interpolate(joined, scale_factor: [scale, scale], mode: InterpolationMode.Bilinear, align_corners: false).narrow(2, 0, rows).narrow(3, 0, columns));
        }

        return sides;
    }

    /// <summary>Frees each input as soon as it is used, or a frame would hold every layer's features at once.</summary>
    private Tensor Stage(int stage, Tensor features)
    {
        if (stage > 0)
        {
            using var unpooled = features;
            features = max_pool2d(unpooled, 2, 2, ceil_mode: true);
        }

        for (var index = 0; index < Spec.Convolutions(stage); index++)
        {
            using var input = features;
            features = conv2d(input, Parameters[$"stages.{stage}.{index}.weight"], Parameters[$"stages.{stage}.{index}.bias"], padding: [1, 1]).relu_();
        }

        return features;
    }

    /// <summary>A 1 × 1 convolution to one channel, as a product: the convolution kernels are slow with so few outputs.</summary>
    private Tensor Mix(string layer, Tensor channels) =>
        channels.permute(0, 2, 3, 1).matmul(Parameters[$"{layer}.weight"].flatten()).Plus(Parameters[$"{layer}.bias"]).unsqueeze(1);
}
