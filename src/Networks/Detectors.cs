using IcePipeline.Layers;
using IcePipeline.Models;
using IcePipeline.Models.Segmenters;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Segmenters;
using TorchSharp;

namespace IcePipeline.Networks;

internal static class Detectors
{
    public static IDetector Load(Model model, string device) => model.Card.Network switch
    {
        NetworkSpec spec => new NetworkDetector(new EdgeNetwork(spec, model.Weights, torch.device(device), trainable: false)),
        SegmenterSpec spec => new ClassDetector(new Segmenter(spec, model.Weights, torch.device(device), trainable: false)),
        _ => new RidgeFilter(),
    };
}
