using IcePipeline.Common;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Pick;

/// <summary>How a method gets from an echogram to its layers. The defaults are those of Skip-WaveNet's snow layers.</summary>
internal sealed record TracingSteps(PreparationSettings Preparation)
{
    /// <summary>What <see cref="PreparationSettings.Filter"/> may be.</summary>
    public IReadOnlyList<string> Filters { get; init; } = [];

    public Func<Echogram, PreparationSettings, PreparedFrame> Prepare { get; init; } = FramePreparer.Prepare;

    /// <summary>The rows of a prepared picture that a network is run on. Only a method whose one map is of edges may leave any out.</summary>
    public Func<Raster, RowCrop> Crop { get; init; } = RowCrop.Whole;

    /// <summary>Keeps what picking needs, at any threshold, of the maps that <see cref="IDetector.Maps"/> gives.</summary>
    public Func<PreparedFrame, Raster[], InferredFrame> Thin { get; init; } = (frame, maps) => new(frame.Outline, Ridges.Find(frame, maps[0]));

    public Func<InferredFrame, PickSettings, TracedFrame> Pick { get; init; } = LayerPicker.Pick;
}
