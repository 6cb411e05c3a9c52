using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Segmenters;
using IcePipeline.Networks.Simd;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;
using TorchSharp;

namespace IcePipeline.Networks;

internal static class Detectors
{
    public static IDetector Load(Model model, string device, Engine engine = Engine.Torch) => model.Card.Network switch
    {
        NetworkSpec spec when engine == Engine.Simd => new SimdDetector(spec, model.Weights),
        NetworkSpec spec when device != Devices.Cpu => new BatchedNetworkDetector(new EdgeNetwork(spec, model.Weights, torch.device(device), trainable: false, halfTrunk: true)),
        NetworkSpec spec => new NetworkDetector(new EdgeNetwork(spec, model.Weights, torch.device(device), trainable: false)),
        SegmenterSpec spec => new ClassDetector(new Segmenter(spec, model.Weights, torch.device(device), trainable: false)),
        _ => new RidgeFilter(),
    };
}
