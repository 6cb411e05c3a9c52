using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Training;

/// <summary>A prepared frame with its labels, which are in the source file's traces and bins.</summary>
internal sealed record LabelledFrame(PreparedFrame Frame, LayerLabels Labels);
