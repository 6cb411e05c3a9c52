using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>The frame that labels are read for. Only layer files need its times.</summary>
internal sealed record LabelTarget(int Traces, int Bins, TimeAxis? Time = null, double[]? GpsSeconds = null)
{
    /// <summary>The task's way to read a picture of labels.</summary>
    public RasterReader ReadRaster { get; init; } = LabelRaster.Read;

    public static LabelTarget Of(Echogram frame) => new(frame.Traces, frame.Bins, frame.Time, frame.Navigation?.GpsTimeSeconds);

    public static LabelTarget Of(FrameOutline frame) => new(frame.Traces, frame.Bins, frame.Time, frame.Navigation?.GpsTimeSeconds);
}
