using IcePipeline.Methods;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingData;

/// <summary>A method's simulated scenes, ready to train on.</summary>
internal static class SimulatedExamples
{
    public static LabelledFrame Prepared(int seed, int index, PreparationSettings preparation)
    {
        var method = MethodList.Of(preparation);
        var frame = method.Simulator.Scene(seed, index);
        return new LabelledFrame(method.Tracing.Prepare(frame.Echogram, preparation), frame.Labels);
    }

    public static Example Make(int seed, int index, PreparationSettings preparation)
    {
        var (frame, labels) = Prepared(seed, index, preparation);
        return MethodList.Of(preparation).Training.ToExample(frame.Picture, Example.LayerRows(frame, labels), complete: true);
    }
}
