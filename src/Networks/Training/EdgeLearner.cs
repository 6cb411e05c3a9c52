using IcePipeline.Formats.Weights;
using IcePipeline.Networks.Architectures;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Training;
using TorchSharp.Modules;
using static IcePipeline.Networks.Scalars;
using static TorchSharp.torch;

namespace IcePipeline.Networks.Training;

internal sealed class EdgeLearner(EdgeNetwork network, Recipe recipe) : ILearner
{
    public IReadOnlyDictionary<string, Parameter> Parameters => network.Parameters;

    public IDetector Detector { get; } = new NetworkDetector(network);

    public Tensor Loss(Batch batch, int firstCrop, int crops)
    {
        Tensor Part(Tensor whole) => whole.narrow(0, firstCrop, crops).to(network.Device);

        var (pictures, marks) = batch.ToTensors(recipe);
        var (layer, background) = (marks.eq(Kept((int)Mark.Layer)).to(float32), marks.eq(Kept((int)Mark.Background)).to(float32));
        var counts = (layer.sum().item<float>(), background.sum().item<float>());
        return BalancedLoss.Of(network.Forward(Part(pictures)), Part(layer), Part(background), recipe.Balance, recipe.SideWeight, counts);
    }

    public Dictionary<string, Weight> Export() => network.Export();

    public void Dispose() => Detector.Dispose();
}
