using IcePipeline.Layers;
using IcePipeline.Models;
using IcePipeline.Networks.Architectures;
using TorchSharp;

namespace IcePipeline.Networks;

internal static class Detectors
{
    public static IEdgeDetector Load(Model model, string device) => model.Card.Network is { } spec
        ? new NetworkDetector(new EdgeNetwork(spec, model.Weights, torch.device(device), trainable: false))
        : new RidgeFilter();
}
