using IcePipeline.Formats.Weights;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Training;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace IcePipeline.Networks.Training;

/// <summary>A network with its loss.</summary>
internal interface ILearner : IDisposable
{
    IReadOnlyDictionary<string, Parameter> Parameters { get; }

    /// <summary>Runs the weights as they stand.</summary>
    IDetector Detector { get; }

    /// <summary>Some crops' share of a batch's loss. The shares of all its crops add up to the whole.</summary>
    Tensor Loss(Batch batch, int firstCrop, int crops);

    Dictionary<string, Weight> Export();
}
