using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Networks.Segmenters;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;
using IcePipeline.Training;
using TorchSharp.Modules;
using static IcePipeline.Networks.Scalars;
using static TorchSharp.torch;
using static TorchSharp.torch.nn.functional;

namespace IcePipeline.Networks.Training;

/// <summary>Cross-entropy over the pixels whose class is known. A denoiser learns beside it, to remove noise that is added for it alone.</summary>
internal sealed class SegmenterLearner(Segmenter network, Recipe recipe) : ILearner
{
    // PSPNet's.
    private const double SecondLossWeight = 0.4;

    // Boundaries are rare, and this brings their loss near the size of a loss over classes.
    private const double CountingScale = 10;

    public IReadOnlyDictionary<string, Parameter> Parameters => network.Parameters;

    public IDetector Detector { get; } = new ClassDetector(network);

    public Tensor Loss(Batch batch, int firstCrop, int crops)
    {
        Tensor Part(Tensor whole) => whole.narrow(0, firstCrop, crops).to(network.Device);

        var (pictures, marks) = batch.ToTensors(recipe);
        var counting = network.Spec.Head == SegmenterHead.Counting;
        var (targets, known) = counting ? Beginnings(marks) : Classes(marks, network.Spec.Classes);
        var weights = Part(known.Over(Math.Max(1, known.sum().item<float>())));
        var losses = network.Scores(Part(pictures), training: true).Select((scores, output) =>
        {
            var byPixel = counting ? BalancedLoss.CrossEntropy(scores, Part(targets)).Times(CountingScale) : -scores.log_softmax(1).gather(1, Part(targets));
            return (byPixel * weights).sum().Times(output == 0 ? 1 : SecondLossWeight);
        });
        var loss = losses.Aggregate((sum, next) => sum.Plus(next));
        return network.Spec.DenoiserWidth > 0 ? loss.Plus(network.Denoise(Part(pictures.Plus(Noise(batch, pictures)))).Minus(Part(pictures)).abs().sum().Over(pictures.numel())) : loss;
    }

    public Dictionary<string, Weight> Export() => network.Export();

    public void Dispose() => Detector.Dispose();

    private static (Tensor Targets, Tensor Known) Classes(Tensor marks, int count)
    {
        var classes = marks.to(int64).add(Kept(-(int)Mark.FirstClass), Kept(1));
        return (classes.clamp(Kept(0), Kept(count - 1)), classes.ge(Kept(0)).logical_and(classes.lt(Kept(count))).to(float32));
    }

    /// <summary>1 where the class is not that of the pixel above.</summary>
    private static (Tensor Targets, Tensor Known) Beginnings(Tensor marks)
    {
        var above = pad(marks, [0, 0, 1, -1], value: (int)Mark.Unknown);
        return (marks.ne(above).to(float32), minimum(marks, above).ge(Kept((int)Mark.FirstClass)).to(float32));
    }

    private static Tensor Noise(Batch batch, Tensor like)
    {
        var (random, noise) = (new SeededRandom(batch.Seed), new float[batch.Pictures.Length]);
        foreach (ref var value in noise.AsSpan())
        {
            value = (float)(random.Normal() * Segmenter.NoiseLevel * Segmenter.GreyRange);
        }

        return tensor(noise, like.shape);
    }
}
