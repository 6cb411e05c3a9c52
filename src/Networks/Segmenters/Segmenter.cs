using IcePipeline.Formats.Weights;
using IcePipeline.Pipeline.Detect.Segmenters;
using TorchSharp.Modules;
using static IcePipeline.Networks.Scalars;
using static TorchSharp.torch;

namespace IcePipeline.Networks.Segmenters;

/// <summary>A segmenter's weights on a device.</summary>
internal sealed class Segmenter : IDisposable
{
    /// <summary>The noise that the denoiser is told of, where white is 1: 15 of 255, as in the paper.</summary>
    public const double NoiseLevel = 15 / 255.0;

    /// <summary>The prepared values from black to white, and where 0 lies among them: DRUNet works on grey levels.</summary>
    public const double GreyRange = 12, GreyOfZero = 1 / 3.0;

    private const int SizeStep = 16;

    private readonly Dictionary<string, Tensor> _weights;

    static Segmenter() => NativeHeap.KeepFreedBlocks();

    public Segmenter(SegmenterSpec spec, IReadOnlyDictionary<string, Weight> weights, Device device, bool trainable)
    {
        using var scope = NewDisposeScope();
        (Spec, Device) = (spec, device);
        _weights = spec.Weights().ToDictionary(weight => weight.Name, weight =>
        {
            var values = weights[weight.Name].ToChannelsLast(device);
            return (WeightList.IsLearnt(weight.Name) ? nn.Parameter(values, trainable) : values).DetachFromDisposeScope();
        });
        Parameters = _weights.Where(entry => entry.Value is Parameter).ToDictionary(entry => entry.Key, entry => (Parameter)entry.Value);
    }

    public SegmenterSpec Spec { get; }

    public Device Device { get; }

    public IReadOnlyDictionary<string, Parameter> Parameters { get; }

    /// <summary>Turns pictures [n, 1, h, w] of any size into scores [n, outputs, h, w]. See <see cref="SegmenterSpec.Scores"/>.</summary>
    public Tensor[] Scores(Tensor pictures, bool training)
    {
        if (Spec.DenoiserWidth > 0)
        {
            // Denoising is a step of preparation, so it learns nothing from the classes.
            using var noGradients = no_grad();
            pictures = Denoise(pictures);
        }

        return Array.ConvertAll(Spec.Scores(new TorchLayers(_weights, training), Padded(pictures), training), scores => Cropped(scores, pictures));
    }

    public Tensor Denoise(Tensor pictures)
    {
        using var scope = NewDisposeScope();
        var grey = Padded(pictures).Over(GreyRange).Plus(GreyOfZero);
        var cleaned = DrUnet.Denoise(new TorchLayers(_weights, training: false), Spec.DenoiserWidth, grey, full_like(grey, Kept(NoiseLevel)));
        return Cropped(cleaned, pictures).Plus(-GreyOfZero).Times(GreyRange).MoveToOuterDisposeScope();
    }

    public Dictionary<string, Weight> Export() => _weights.ToDictionary(entry => entry.Key, entry => entry.Value.ToWeight());

    public void Dispose()
    {
        foreach (var weight in _weights.Values)
        {
            weight.Dispose();
        }
    }

    private static Tensor Padded(Tensor pictures) => nn.functional.pad(pictures, [0, -pictures.shape[3] & (SizeStep - 1), 0, -pictures.shape[2] & (SizeStep - 1)]);

    private static Tensor Cropped(Tensor maps, Tensor like) => maps.narrow(2, 0, like.shape[2]).narrow(3, 0, like.shape[3]);
}
