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
        var method = MethodList.Of(preparation);
        var scene = method.Simulator.Scene(seed, index);
        var frame = method.Tracing.Prepare(scene.Echogram, preparation);
        var example = method.Training.ToExample(frame.Picture, Example.LayerRows(frame, scene.Labels), complete: true);
        var mapping = frame.Outline.Mapping;
        for (var column = 0; column < mapping.Columns && scene.AmbiguousBins.Count > 0; column++)
        {
            var trace = mapping.NearestTrace(column);
            foreach (var bin in scene.AmbiguousBins[trace])
            {
                example.Ignore((int)Math.Round(mapping.RowAt(trace, bin)), column);
            }
        }

        return example;
    }
}
